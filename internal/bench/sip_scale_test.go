package bench

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

// numbered returns format n times, with a running number for its verb.
func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

// BenchmarkScaleSIP grows a legal request, or its body, in one dimension at a time.
func BenchmarkScaleSIP(b *testing.B) {
	const (
		head = "MESSAGE sip:b@example.com SIP/2.0\r\nVia: SIP/2.0/UDP example.com;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n" +
			"From: <sip:a@example.com>;tag=1\r\nTo: <sip:b@example.com>\r\nCall-ID: 1\r\nCSeq: 1 MESSAGE\r\n"
		session = "Content-Type: application/sdp\r\n\r\nv=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\n"
		part    = "--b\r\nContent-Type: text/plain\r\n\r\nThis is the text of part %d, which is about as long as a short message is apt to be.\r\n"
	)
	for _, d := range []struct {
		name, before, each string
		usual              int
		after              string
	}{
		{"headers", "", "Vendor-Header-%d: some value\r\nRoute: <sip:proxy.example.com;lr>\r\n", 8, "\r\n"},
		{"items", "Supported: path", ", option-%d", 10, "\r\n\r\n"},
		{"addresses", "Route: <sip:example.com;lr>", ", <sip:proxy%d.example.com;lr>", 3, "\r\n\r\n"},
		{"parameters", "Route: <sip:example.com;lr>", ";name%d=value", 10, "\r\n\r\n"},
		{"folds", "Subject: a", "\r\n word%d", 5, "\r\n\r\n"},
		{"attributes", session + "m=audio 9 RTP/AVP 0\r\n", "a=vendor-attribute:value %d\r\n", 20, ""},
		{"media", session, "m=audio %d RTP/AVP 0\r\na=rtpmap:0 PCMU/8000\r\na=sendrecv\r\n", 2, ""},
		{"parts", "Content-Type: multipart/mixed;boundary=b\r\n\r\n", part, 3, "--b--\r\n"},
	} {
		message := func(times int) []byte { return []byte(head + d.before + numbered(d.each, d.usual*times) + d.after) }
		scale(b, d.name+"-decode", func(times int) (func() error, int) {
			wire := message(times)
			return func() error { return errorOf(sip.Decode(wire)) }, len(wire)
		})
		scale(b, d.name+"-encode", func(times int) (func() error, int) {
			m := must(sip.Decode(message(times)))
			dst := must(sip.Encode(m))
			return func() error { return errorOf(sip.Encoder{}.Append(dst[:0], m)) }, len(dst)
		})
		scale(b, d.name+"-check", func(times int) (func() error, int) {
			wire := message(times)
			return func() error { return diag.FirstError(sip.Check(wire)) }, len(wire)
		})
	}
	scale(b, "stream-by-octets", func(times int) (func() error, int) {
		wire := []byte(head + numbered("Vendor-Header-%d: some value\r\n", 16*times) + "\r\n")
		return func() error { return errorOf(sip.NewReader(iotest.OneByteReader(bytes.NewReader(wire))).Read()) }, len(wire)
	})
}
