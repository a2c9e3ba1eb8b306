package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzESP(f *testing.F) {
	const plain = "SPI!\x00\x00\x00\x01\x13\xc4\x13\xc4\x00\x1c\x00\x00MESSAGE sip:a SIP/2.0\x01\x01\x11"
	for suite := range esp.Suites() {
		f.Add(append([]byte{byte(suite)}, plain...))
	}
	fuzztest.Run(f, fuzz.FuzzESP)
}
