package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
)

func FuzzDHCP6(f *testing.F) {
	addFiles(f, "../testdata/dhcp6/*.bin")
	run(f, fuzz.FuzzDHCP6)
}
