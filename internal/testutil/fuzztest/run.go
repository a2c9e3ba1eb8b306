package fuzztest

import (
	"crypto/sha1"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// AddFiles seeds a target with the files that match the patterns.
func AddFiles(f *testing.F, patterns ...string) {
	f.Helper()
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			f.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(data)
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
