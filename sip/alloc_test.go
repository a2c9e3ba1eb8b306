package sip_test

import (
	"sync"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

func TestAllocations(t *testing.T) {
	for name, most := range map[string]float64{"registration-1-register": 12, "call-4-prack-ok": 12, "call-1-invite": 20} {
		wire := codectest.Read(t, "../testdata/sip/"+name+".sip")
		m, dst := codectest.SIP().RoundTrip(t, wire)
		reusing := sip.Decoder{Reuse: true}
		fresh := testing.AllocsPerRun(100, func() { _, _ = sip.Decode(wire) })
		reused := testing.AllocsPerRun(100, func() { _, _ = reusing.Decode(wire) })
		encoding := testing.AllocsPerRun(100, func() { dst, _ = sip.Encoder{}.Append(dst[:0], m) })
		if fresh > most || reused > 3 || encoding > 0 {
			t.Errorf("%s: %v allocations fresh, %v with Reuse, %v to encode", name, fresh, reused, encoding)
		}
	}
}

// The race detector gives this test its edge.
func TestSharedDecoder(t *testing.T) {
	wire := codectest.Read(t, "../testdata/sip/multipart.sip")
	want := string(codectest.Read(t, "../testdata/sip/multipart.norm"))
	var d sip.Decoder
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 50 {
				m, _ := d.Decode(wire)
				if got, err := sip.Encode(m); err != nil || string(got) != want {
					t.Errorf("got %q, %v", got, err)
					return
				}
			}
		})
	}
	group.Wait()
}
