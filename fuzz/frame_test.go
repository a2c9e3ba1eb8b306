package fuzz_test

import (
	"crypto/sha1"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/cli"
	"github.com/imscodec/imscodec/internal/codectest"
)

func Example() {
	fmt.Println(fuzz.FuzzSDP([]byte("v=0\r\ns=-\r\n")), fuzz.FuzzSDP([]byte("junk")))
	// Output: 1 0
}

// addFiles seeds a target with the files that match the patterns.
func addFiles(f *testing.F, patterns ...string) {
	f.Helper()
	for _, pattern := range patterns {
		for _, path := range codectest.Glob(f, pattern) {
			f.Add(codectest.Read(f, path))
		}
	}
}

// addGenerated seeds a target with a corpus from "imscodec gen". Each sentence
// is put in the place of %s in frame. Under -short it takes only a few.
func addGenerated(f *testing.F, frame string, flags ...string) {
	f.Helper()
	if testing.Short() {
		flags = append(flags, "-n", "20")
	}
	dir := f.TempDir()
	if cli.Run(append([]string{"gen", "--out", dir}, flags...), nil, os.Stdout, os.Stderr) != 0 {
		f.Fatalf("imscodec gen %v failed", flags)
	}
	for _, path := range codectest.Glob(f, filepath.Join(dir, "*")) {
		f.Add(fmt.Appendf(nil, frame, codectest.Read(f, path)))
	}
}

// run hands a target to the testing package, which adds the finds that are kept
// in testdata/fuzz/FuzzXxx to its seeds. If IMSCODEC_SEEDS names a folder, all
// of them are copied there, under the names that dvyukov/go-fuzz would choose.
func run(f *testing.F, target func([]byte) int) {
	f.Helper()
	f.Add([]byte{})
	dir := os.Getenv("IMSCODEC_SEEDS")
	f.Fuzz(func(t *testing.T, data []byte) {
		if dir != "" {
			if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("%x", sha1.Sum(data))), data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		target(data)
	})
}
