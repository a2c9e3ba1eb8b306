// Package codectest holds what the tests of all codecs share: outside files and
// programs, golden vectors, round trips and the injection of hostile text.
package codectest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Vectors returns the files that match a pattern, such as "sdp/*.sdp", in the
// folder that IMSCODEC_VECTORS names. It skips the test if that is unset, and
// fails it if nothing matches.
func Vectors(t testing.TB, pattern string) []string {
	t.Helper()
	dir := os.Getenv("IMSCODEC_VECTORS")
	if dir == "" {
		t.Skip("IMSCODEC_VECTORS does not name the folder of outside test vectors")
	}
	return Glob(t, filepath.Join(dir, pattern))
}

// Vector returns the content of one file of [Vectors].
func Vector(t testing.TB, name string) []byte {
	t.Helper()
	return Read(t, Vectors(t, name)[0])
}

// Index returns the rows of a tab-separated file of [Vectors], by column name.
func Index(t testing.TB, name string) []map[string]string {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(string(Vector(t, name))), "\n")
	columns := strings.Split(lines[0], "\t")
	var rows []map[string]string
	for _, line := range lines[1:] {
		row := make(map[string]string)
		for i, cell := range strings.SplitN(line, "\t", len(columns)) {
			row[columns[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Program returns the path of an outside program, or skips the test.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Skipf("the program %s is not installed", name)
	}
	return path
}

// Glob returns the files that match pattern, and fails the test if there are none.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no file matches %s (%v)", pattern, err)
	}
	return paths
}

// Read returns the content of a file, or fails the test.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	b, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return b
}
