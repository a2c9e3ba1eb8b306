package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
)

func FuzzDNS(f *testing.F) {
	addFiles(f, "../testdata/dns/*.bin")
	run(f, fuzz.FuzzDNS)
}
