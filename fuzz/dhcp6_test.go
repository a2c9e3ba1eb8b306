package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzDHCP6(f *testing.F) {
	fuzztest.AddFiles(f, "../testdata/dhcp6/*.bin")
	fuzztest.Run(f, fuzz.FuzzDHCP6)
}
