//go:build !race

package dhcp6_test

import (
	"testing"

	"github.com/imscodec/imscodec/dhcp6"
)

func TestAllocations(t *testing.T) {
	reply, relayed := golden(t, "reply"), golden(t, "relay-forward")
	m, reusing, dst := decode(t, reply), dhcp6.Decoder{Reuse: true}, make([]byte, 0, 512)
	for _, tt := range []struct {
		name string
		most float64
		do   func()
	}{
		{"Decode", 4, func() { _, _ = dhcp6.Decode(reply) }},
		{"Reuse", 1, func() { _, _ = reusing.Decode(reply) }},
		{"Reuse without text", 0, func() { _, _ = reusing.Decode(relayed) }},
		{"Encode", 1, func() { _, _ = dhcp6.Encode(m) }},
		{"Append", 0, func() { _, _ = dhcp6.Encoder{}.Append(dst, m) }},
	} {
		if got := testing.AllocsPerRun(100, tt.do); got > tt.most {
			t.Errorf("%s allocates %v times, want at most %v", tt.name, got, tt.most)
		}
	}
}
