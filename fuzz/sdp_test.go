package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sdp"
)

func FuzzSDP(f *testing.F) {
	fuzztest.AddFiles(f, "../testdata/sdp/*.sdp")
	fuzztest.AddGenerated(f, "%s", sdp.Grammar(), "session-description", 200)
	fuzztest.Run(f, fuzz.FuzzSDP)
}
