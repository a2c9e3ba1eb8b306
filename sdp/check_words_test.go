package sdp_test

import (
	"testing"

	"github.com/imscodec/imscodec/sdp"
)

func TestSyntaxIsSaidInPlainWords(t *testing.T) {
	const session = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nc=IN IP4 192.0.2.1\r\nt=0 0\r\n"
	const audio = session + "m=audio 4 RTP/AVP 0\r\n"
	for wire, want := range map[string]string{
		"v=0\r\no=- x 1 IN IP4 192.0.2.1\r\ns=-\r\nt=0 0": `a numeric session id after "o=-", found "x 1 IN IP4 192.0.2.1"`,

		session + "m=audio x RTP/AVP 0":  `a port number after "m=audio", found "x"`,
		session + "m=audio 4  RTP/AVP 0": `a single space after "4", found "  RTP/AVP 0"`,
		audio + "b=AS:x":                 `a number after "b=AS:", found "x"`,
		audio + "a=rtpmap:0 PCMU":        `"/" and then a clock rate after "PCMU", found the end`,
		audio + "a=rtpmap: 0 PCMU/8000":  `no blank after "rtpmap:", found one`,
		audio + "a=curr:qos local both":  `"none", "send", "recv" or "sendrecv" after "local", found "both"`,
	} {
		findings := sdp.Check([]byte(wire + "\r\n"))
		if len(findings) != 1 || findings[0].Message != "expected "+want {
			t.Errorf("%q\ngot  %v\nwant expected %s", wire, findings, want)
		}
	}
}
