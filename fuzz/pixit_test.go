package fuzz_test

import (
	"bytes"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzPIXIT(f *testing.F) {
	for line := range bytes.Lines(codectest.Read(f, "../simulator/testdata/stored.toml")) {
		f.Add(line)
	}
	f.Add([]byte("px_AuthAMF = \"'0000000000000001'B\"\n[table]\na.b = [1, {c = 2}]\n"))
	fuzztest.Run(f, fuzz.FuzzPIXIT)
}
