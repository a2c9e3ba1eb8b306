package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
)

func FuzzDHCP4(f *testing.F) {
	addFiles(f, "../testdata/dhcp4/*.bin")
	run(f, fuzz.FuzzDHCP4)
}
