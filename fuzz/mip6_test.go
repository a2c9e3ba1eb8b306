package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzMIP6(f *testing.F) {
	fuzztest.AddFiles(f, "../testdata/mip6/*.bin")
	fuzztest.Run(f, fuzz.FuzzMIP6)
}
