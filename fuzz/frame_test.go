package fuzz_test

import (
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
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

// run hands a target to the testing package, which adds the finds that are kept
// in testdata/fuzz/FuzzXxx to its seeds.
func run(f *testing.F, target func([]byte) int) {
	f.Helper()
	f.Add([]byte{})
	f.Fuzz(func(_ *testing.T, data []byte) { target(data) })
}
