package fuzztest

import (
	"crypto/sha1"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// AddFiles seeds a target with the files that match the patterns.
func AddFiles(f *testing.F, patterns ...string) {
	f.Helper()
	for _, pattern := range patterns {
		for _, path := range codectest.Glob(f, pattern) {
			f.Add(codectest.Read(f, path))
		}
	}
}

// Run hands a target to the testing package, which adds the finds that are kept
// in testdata/fuzz/FuzzXxx to its seeds. If IMSCODEC_SEEDS names a folder, all
// of them are copied there, under the names that dvyukov/go-fuzz would choose.
func Run(f *testing.F, target func([]byte) int) {
	f.Helper()
	f.Add([]byte{})
	dir := os.Getenv("IMSCODEC_SEEDS")
	f.Fuzz(func(t *testing.T, data []byte) {
		if dir != "" {
			path := filepath.Join(dir, fmt.Sprintf("%x", sha1.Sum(data)))
			if err := os.WriteFile(path, data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		target(data)
	})
}
