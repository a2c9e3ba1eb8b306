package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
)

func FuzzMIP6(f *testing.F) {
	addFiles(f, "../testdata/mip6/*.bin")
	run(f, fuzz.FuzzMIP6)
}
