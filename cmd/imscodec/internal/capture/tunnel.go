package capture

import (
	"math/bits"

	"github.com/gopacket/gopacket/layers"
)

// gtp hands on the user's packet in a G-PDU (TS 29.281 §5).
func (d *dissector) gtp(b []byte, tunnels int) reason {
	const (
		length, optionalLength = 8, 4
		version1, gPDU         = 0x30, 0xff
		hasOptional, hasNext   = 0x07, 0x04
	)
	if len(b) < length || b[0]&0xf0 != version1 || b[1] != gPDU {
		return d.named(skipOther, "GTP")
	}
	end := length
	if b[0]&hasOptional != 0 {
		end += optionalLength
	}
	// The last octet of each header gives the type of the next.
	for b[0]&hasNext != 0 && end < len(b) && b[end-1] != 0 {
		if b[end] == 0 {
			return skipMalformed
		}
		end += int(b[end]) * 4
	}
	if end > len(b) {
		return skipMalformed
	}
	return d.ip(b[end:], tunnels+1)
}

// gre hands on what GRE carries (RFC 2784 §2, RFC 2890 §2), which may be ERSPAN.
func (d *dissector) gre(b []byte, tunnels int) reason {
	const (
		length                           = 4
		hasChecksum, hasKey, hasSequence = 0x8000, 0x2000, 0x1000
		hasRouting, hasAcknowledgement   = 0x4000, 0x0080 // RFC 1701, RFC 2637
	)
	if len(b) < length {
		return skipMalformed
	}
	flags := uint16(uint16At(b, 0))
	if flags&hasRouting != 0 {
		return d.named(skipOther, "GRE with routing")
	}
	words := bits.OnesCount16(flags & (hasChecksum | hasKey | hasSequence | hasAcknowledgement))
	inner := afterTyped(b, length+4*words, 2)
	if inner.kind == layers.EthernetTypeERSPAN && flags&hasSequence == 0 {
		inner.kind = etherTypeEthernet // type I has no header of its own
	}
	return d.layer(inner, tunnels+1)
}

// vxlan hands on the frame in a VXLAN packet (RFC 7348 §5).
func (d *dissector) vxlan(b []byte, tunnels int) reason {
	const length = 8
	return d.layer(after(b, length, etherTypeEthernet), tunnels+1)
}

func isVXLAN(b []byte) bool {
	const hasNetworkID = 0x08
	return len(b) > 0 && b[0]&0x7f == hasNetworkID // the top bit announces a group policy
}
