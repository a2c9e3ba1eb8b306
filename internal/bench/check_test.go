package bench

import (
	"testing"

	sipgo "github.com/emiago/sipgo/sip"

	"github.com/imscodec/imscodec/sip"
)

// BenchmarkSIPCheck compares checking with the peers' decoding, since they have no check.
func BenchmarkSIPCheck(b *testing.B) {
	parser := sipgo.NewParser()
	for _, c := range sipCases(b) {
		compare(b, c.name, c.size,
			c.each("peer", func(wire []byte) error { return errorOf(decodeWithPeers(parser, wire)) }),
			c.each("imscodec", func(wire []byte) error {
				sip.Check(wire)
				return nil
			}))
	}
}
