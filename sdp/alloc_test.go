package sdp_test

import (
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
)

func TestAllocations(t *testing.T) {
	wire := codectest.Read(t, "../testdata/sdp/volte-offer.sdp")
	m, dst := codectest.SDP().RoundTrip(t, wire)
	reusing := sdp.Decoder{Reuse: true}
	fresh := testing.AllocsPerRun(100, func() { _, _ = sdp.Decode(wire) })
	reused := testing.AllocsPerRun(100, func() { _, _ = reusing.Decode(wire) })
	encoding := testing.AllocsPerRun(100, func() { dst, _ = sdp.Encoder{}.Append(dst[:0], m) })
	if fresh > 8 || reused > 1 || encoding > 0 {
		t.Errorf("%v allocations fresh, %v with Reuse, %v to encode", fresh, reused, encoding)
	}
}
