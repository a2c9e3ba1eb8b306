package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
)

func FuzzSDP(f *testing.F) {
	addFiles(f, "../testdata/sdp/*.sdp")
	run(f, fuzz.FuzzSDP)
}
