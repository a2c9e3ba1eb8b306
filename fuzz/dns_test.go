package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzDNS(f *testing.F) {
	fuzztest.AddFiles(f, "../testdata/dns/*.bin")
	fuzztest.Run(f, fuzz.FuzzDNS)
}
