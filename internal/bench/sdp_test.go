package bench

import (
	"testing"

	pion "github.com/pion/sdp/v3"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
)

var lastDescription *pion.SessionDescription

func BenchmarkSDPDecode(b *testing.B) {
	wire := codectest.Read(b, "testdata/offer.sdp")
	reusing := sdp.Decoder{Reuse: true}
	compare(b, "offer", len(wire),
		impl{"peer", func() error {
			lastDescription = new(pion.SessionDescription)
			return lastDescription.Unmarshal(wire)
		}},
		impl{"imscodec", func() error { return errorOf(sdp.Decode(wire)) }},
		impl{"reuse", func() error { return errorOf(reusing.Decode(wire)) }})
}

func BenchmarkSDPEncode(b *testing.B) {
	wire := codectest.Read(b, "testdata/offer.sdp")
	var theirs pion.SessionDescription
	if err := theirs.Unmarshal(wire); err != nil {
		b.Fatal(err)
	}
	ours := must(sdp.Decode(wire))
	var dst []byte
	compare(b, "offer", len(wire),
		impl{"peer", func() error { return errorOf(theirs.Marshal()) }},
		impl{"imscodec", func() error { return errorOf(sdp.Encode(ours)) }},
		impl{"reuse", func() (err error) {
			dst, err = sdp.Encoder{}.Append(dst[:0], ours)
			return err
		}})
}
