package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
)

func FuzzPCO(f *testing.F) {
	addFiles(f, "../testdata/pco/*.ul", "../testdata/pco/*.dl")
	run(f, fuzz.FuzzPCO)
}
