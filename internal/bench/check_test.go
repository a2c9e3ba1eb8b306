package bench

import (
	"fmt"
	"strings"
	"testing"

	sipgo "github.com/emiago/sipgo/sip"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sdp"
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

// numbered repeats a format n times, with the count as its argument.
func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

func BenchmarkScaleCheck(b *testing.B) {
	const (
		request = "MESSAGE sip:a SIP/2.0\r\nVia: SIP/2.0/UDP a;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n" +
			"From: <sip:a>;tag=1\r\nTo: <sip:b>\r\nCall-ID: c\r\nCSeq: 1 MESSAGE\r\n"
		session = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\n"
	)
	for _, c := range []struct {
		name               string
		check              func([]byte) []diag.Finding
		before, each, rest string
	}{
		{"sip-headers", sip.Check, request, "Route: <sip:p%d.example.com;lr>\r\n", "\r\n"},
		{"sip-items", sip.Check, request + "Route: <sip:a>", ", <sip:p%d.example.com;lr>", "\r\n\r\n"},
		{"sip-params", sip.Check, request + "Accept-Contact: *", `;+example.tag%d="value"`, "\r\n\r\n"},
		{"sip-folds", sip.Check, request + "Subject: a", "\r\n and line %d", "\r\n\r\n"},
		{"sip-parts", sip.Check, request + "Content-Type: multipart/mixed;boundary=b\r\n\r\n", "--b\r\nContent-Type: text/plain\r\n\r\npart %d\r\n", "--b--\r\n"},
		{"sdp-attributes", sdp.Check, session + "m=audio 1 RTP/AVP 0\r\n", "a=candidate:%d 1 UDP 1 192.0.2.1 1 typ host\r\n", ""},
		{"sdp-media", sdp.Check, session, "m=audio %d RTP/AVP 96\r\na=rtpmap:96 AMR/8000\r\n", ""},
	} {
		scale(b, c.name, func(times int) (func() error, int) {
			wire := []byte(c.before + numbered(c.each, 10*times) + c.rest)
			return func() error { return diag.FirstError(c.check(wire)) }, len(wire)
		})
	}
}
