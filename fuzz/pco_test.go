package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzPCO(f *testing.F) {
	fuzztest.AddFiles(f, "../testdata/pco/*.ul", "../testdata/pco/*.dl")
	fuzztest.Run(f, fuzz.FuzzPCO)
}
