package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
)

func FuzzSDP(f *testing.F) {
	addFiles(f, "../testdata/sdp/*.sdp")
	addGenerated(f, "%s", "--grammar", "sdp", "-n", "200")
	run(f, fuzz.FuzzSDP)
}
