package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/fuzz/lean"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sip"
)

// BenchmarkTargets shows what a target costs for each input, beside the codec itself.
func BenchmarkTargets(b *testing.B) {
	messages := fuzztest.Messages(b, 200)
	run := func(name string, target func([]byte) int) {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				target(messages[i%len(messages)])
			}
		})
	}
	run("Decode", func(data []byte) int {
		_, _ = sip.Decode(data)
		return 0
	})
	run("DecodeAndEncode", func(data []byte) int {
		m, _ := sip.Decode(data)
		_, _ = sip.Encode(m)
		return 0
	})
	run("FuzzSIPDecode", lean.FuzzSIPDecode)
	run("FuzzSIPEncode", lean.FuzzSIPEncode)
	run("FuzzSIP", fuzz.FuzzSIP)
}
