package capture

import (
	"encoding/binary"

	"github.com/gopacket/gopacket/layers"
)

// Raw IP has these link types too, on some systems.
const (
	linkTypeRawBSD     layers.LinkType = 12
	linkTypeRawOpenBSD layers.LinkType = 14
)

func uint16At(b []byte, offset int) int { return int(binary.BigEndian.Uint16(b[offset:])) }

func uint32At(b []byte, offset int) uint32 { return binary.BigEndian.Uint32(b[offset:]) }

func (d *dissector) link(f frame) reason {
	b, why := linkPayload(f.link, f.data)
	if why != used {
		return why
	}
	return d.ip(b, 0)
}

// linkPayload returns the IP packet in a frame.
func linkPayload(link layers.LinkType, b []byte) ([]byte, reason) {
	switch link {
	case layers.LinkTypeEthernet:
		return typedPayload(b, 12, 14)
	case layers.LinkTypeLinuxSLL:
		return typedPayload(b, 14, 16)
	case layers.LinkTypeLinuxSLL2:
		return typedPayload(b, 0, 20)
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		return b[min(4, len(b)):], used
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, linkTypeRawBSD, linkTypeRawOpenBSD:
		return b, used
	}
	return nil, skipLink
}

// typedPayload returns the IP packet after a header that holds an EtherType,
// and after any VLAN tags.
func typedPayload(b []byte, typeOffset, length int) ([]byte, reason) {
	const oldQinQ = 0x9100
	for len(b) >= length {
		switch layers.EthernetType(uint16At(b, typeOffset)) {
		case layers.EthernetTypeIPv4, layers.EthernetTypeIPv6:
			return b[length:], used
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, oldQinQ:
			b, typeOffset, length = b[length:], 2, 4
		default:
			return nil, skipOther
		}
	}
	return nil, skipMalformed
}

// IsFrame reports whether b is a whole IP packet, bare or with a link header.
func IsFrame(b []byte) bool {
	_, ok := guessLink(b)
	return ok
}

func guessLink(b []byte) (layers.LinkType, bool) {
	const padding = 46 // at most, in a short Ethernet frame
	for _, link := range []layers.LinkType{
		layers.LinkTypeEthernet, layers.LinkTypeLinuxSLL, layers.LinkTypeLinuxSLL2, layers.LinkTypeRaw,
	} {
		packet, _ := linkPayload(link, b)
		n := ipLength(packet)
		if n > 0 && (n == len(packet) || link != layers.LinkTypeRaw && n < len(packet) && len(packet)-n <= padding) {
			return link, true
		}
	}
	return layers.LinkTypeRaw, false
}
