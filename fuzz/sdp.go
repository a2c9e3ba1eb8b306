package fuzz

import (
	"slices"

	"github.com/imscodec/imscodec/sdp"
)

// FuzzSDP is the target for session descriptions.
func FuzzSDP(data []byte) int {
	return codec[*sdp.Message]{
		decode:          sdp.Decode,
		encode:          sdp.Encode,
		check:           sdp.Check,
		staysConforming: true,
		malformed:       malformedSDP,
		reuse:           (&sdp.Decoder{Reuse: true}).Decode,
		primer:          []byte(sdpPrimer),
	}.fuzz(data)
}

func malformedSDP(m *sdp.Message) bool {
	return m.Unparsed != nil ||
		slices.ContainsFunc(m.Media, func(m sdp.Media) bool { return m.Malformed != "" || m.Unparsed != nil })
}

const sdpPrimer = "v=1\r\no=a 1 2 IN IP4 h\r\ns=s\r\ni=i\r\nu=u\r\ne=a@b\r\np=+1 2\r\nc=IN IP4 233.252.0.1/1/2\r\n" +
	"b=AS:1\r\nt=1 2\r\nr=1d 1h 0\r\nz=1 -1h\r\nk=clear:k\r\na=a:b\r\nx\r\n" +
	"m=audio 1/2 RTP/AVP 0 8\r\ni=i\r\nc=IN IP6 ff15::1/2\r\nb=RR:1\r\nk=prompt\r\n" +
	"a=des:qos none e2e send\r\nx\r\nm=x\r\n"
