package titan

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/ttcn"
)

var (
	typePattern = regexp.MustCompile(`(?m)^type ([^{;]*?)(?:;| \{([^}]*)\})`)
	// The parameters of a template may hold one level of brackets.
	callablePattern = regexp.MustCompile(
		`(?m)^(?:external function|function|template(?: \(value\))? \w+) \w+` +
			`(?:\((?:[^()]|\([^()]*\))*\))?(?:\sreturn (?:universal )?\w+)?`)
)

// declarations returns a line for each type, member, function and template that [Write] writes.
func declarations(t *testing.T) []string {
	dir := t.TempDir()
	require.NoError(t, Write(dir))
	oneLine := strings.NewReplacer("(\n  ", "(", "\n)", ")", "\n  ", " ", "\n", " ")
	var lines []string
	for _, path := range codectest.Glob(t, filepath.Join(dir, libraryFolder, "*.ttcn")) {
		module := strings.TrimPrefix(strings.TrimSuffix(filepath.Base(path), ".ttcn"), modulePrefix)
		text := string(codectest.Read(t, path))
		for _, match := range typePattern.FindAllStringSubmatch(text, -1) {
			head := module + ": " + match[1]
			if match[2] == "" {
				lines = append(lines, head)
				continue
			}
			for member := range strings.SplitSeq(match[2], ",") {
				lines = append(lines, head+": "+strings.TrimSpace(member))
			}
		}
		for _, callable := range callablePattern.FindAllString(text, -1) {
			lines = append(lines, module+": "+oneLine.Replace(callable))
		}
	}
	return lines
}

// TestNamesAreKept lets the flag -update add to the record, but never take from it.
func TestNamesAreKept(t *testing.T) {
	const record = "testdata/declarations.txt"
	current := declarations(t)
	for line := range strings.Lines(string(codectest.Read(t, record))) {
		if !slices.Contains(current, strings.TrimSuffix(line, "\n")) {
			t.Errorf("users' modules may need this, and it is gone: %s", line)
		}
	}
	if !t.Failed() {
		codectest.GoldenFile(t, record, []byte(strings.Join(current, "\n")+"\n"))
	}
}

func TestEveryMessageTypeHasFunctions(t *testing.T) {
	all := strings.Join(declarations(t), "\n")
	for _, name := range append(ttcn.TypeNames(), "RequestUnion", "Raw") {
		if !strings.Contains(all, " f_decode_"+name+"(") || !strings.Contains(all, " f_encode_"+name+"(") {
			t.Errorf("%s lacks a function", name)
		}
	}
}

func TestTypeWithoutARow(t *testing.T) {
	type newcomer struct {
		Number int `json:"number"`
	}
	m := module{name: "Common", content: func() content {
		c := commonContent()
		c.functions = append(c.functions,
			operation("f_new", "", func(*session, nothing) (newcomer, error) { return newcomer{}, nil }))
		return c
	}}
	_, err := m.generate()
	require.ErrorContains(t, err, "the type at f_new(p_result) has no row")
}

func TestWrongRows(t *testing.T) {
	for table, want := range map[string]string{
		"nowhere A":                  "there is no place nowhere",
		"message A\nA.nothing B":     "there is no place A.nothing",
		"message A of B":             "there is no place A[]",
		"message":                    "expected NAME",
		"message A\nA.origin A":      "A has another form",
		"message A\nA.origin B or C": "expected NAME",
	} {
		err := newNamer(nil).read(table, roots{"message": describe[sdp.Message]()})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", table, err, want)
		}
	}
}
