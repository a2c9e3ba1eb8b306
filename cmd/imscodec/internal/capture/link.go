package capture

import (
	"encoding/binary"

	"github.com/gopacket/gopacket/layers"
)

// The link types that gopacket does not name.
const (
	linkTypeRawBSD     layers.LinkType = 12
	linkTypeRawOpenBSD layers.LinkType = 14
	linkTypeNFLOG      layers.LinkType = 239
	linkTypeExported   layers.LinkType = 252
)

// The EtherTypes that gopacket does not name.
const (
	etherTypeOldQinQ layers.EthernetType = 0x9100
	etherTypeERSPAN3 layers.EthernetType = 0x22eb
)

// Short names for the EtherTypes of Ethernet itself, and of PPP.
const (
	etherTypeEthernet = layers.EthernetTypeTransparentEthernetBridging
	etherTypePPP      = layers.EthernetTypePPP
)

func uint16At(b []byte, offset int) int { return int(binary.BigEndian.Uint16(b[offset:])) }

func uint32At(b []byte, offset int) uint32 { return binary.BigEndian.Uint32(b[offset:]) }

// A layer is octets below IP, with the EtherType that says what they are. Both
// versions of IP have that of IPv4, since a packet shows its own. The zero layer
// stands for a header that is cut short.
type layer struct {
	kind layers.EthernetType
	data []byte
}

// after returns the layer of a kind that follows a header.
func after(b []byte, header int, kind layers.EthernetType) layer {
	if header > len(b) {
		return layer{}
	}
	return layer{kind, b[header:]}
}

// afterTyped returns the layer that follows a header with an EtherType at an offset.
func afterTyped(b []byte, header, offset int) layer {
	if header > len(b) {
		return layer{}
	}
	return layer{layers.EthernetType(uint16At(b, offset)), b[header:]}
}

func (d *dissector) link(f frame) reason {
	if f.noPacket {
		return skipNoPacket
	}
	if f.link == linkTypeExported {
		return d.exportedPDU(f)
	}
	l, ok := linkLayer(f)
	if !ok {
		return d.named(skipLink, linkName(f.link))
	}
	return d.layer(l, 0)
}

// linkLayer returns the first layer of a frame, and whether its link type is known.
func linkLayer(f frame) (layer, bool) {
	switch b := f.data; f.link {
	case layers.LinkTypeEthernet:
		return layer{etherTypeEthernet, b}, true
	case layers.LinkTypeLinuxSLL:
		return afterTyped(b, 16, 14), true
	case layers.LinkTypeLinuxSLL2:
		return afterTyped(b, 20, 0), true
	case layers.LinkTypeNull, layers.LinkTypeLoop:
		return after(b, 4, layers.EthernetTypeIPv4), true
	case layers.LinkTypeRaw, layers.LinkTypeIPv4, layers.LinkTypeIPv6, linkTypeRawBSD, linkTypeRawOpenBSD:
		return layer{layers.EthernetTypeIPv4, b}, true
	case layers.LinkTypePPP, layers.LinkTypePPP_HDLC:
		return layer{etherTypePPP, b}, true
	case layers.LinkTypePPPEthernet:
		return layer{layers.EthernetTypePPPoESession, b}, true
	case linkTypeNFLOG:
		return afterNFLOG(b, f.order), true
	}
	return layer{}, false
}

// layer hands on the IP packet in l.
func (d *dissector) layer(l layer, tunnels int) reason {
	l = l.innermost()
	switch {
	case l.kind == layers.EthernetTypeIPv4:
		return d.ip(l.data, tunnels)
	case l.data == nil:
		return skipMalformed
	}
	return d.named(skipOther, etherTypeName(l.kind))
}

// innermost passes over all the headers below IP.
func (l layer) innermost() layer {
	for {
		switch b := l.data; l.kind {
		case layers.EthernetTypeIPv6:
			l.kind = layers.EthernetTypeIPv4
		case etherTypeEthernet:
			l = afterTyped(b, 14, 12)
		case layers.EthernetTypeDot1Q, layers.EthernetTypeQinQ, etherTypeOldQinQ:
			l = afterTyped(b, 4, 2)
		case layers.EthernetTypePPPoESession: // RFC 2516 §4
			l = after(b, 6, etherTypePPP)
		case layers.EthernetTypeMPLSUnicast, layers.EthernetTypeMPLSMulticast:
			l = afterMPLS(b)
		case layers.EthernetTypeERSPAN:
			l = after(b, 8, etherTypeEthernet)
		case etherTypeERSPAN3:
			l = afterERSPAN3(b)
		case etherTypePPP:
			inner, ok := afterPPP(b)
			if !ok {
				return l
			}
			l = inner
		default:
			return l
		}
	}
}

// afterPPP returns what a PPP frame carries, unless that is PPP's own. The address,
// the control field and a leading zero of the protocol are optional (RFC 1661 §6).
func afterPPP(b []byte) (layer, bool) {
	if len(b) >= 2 && b[0] == 0xff && b[1] == 0x03 {
		b = b[2:]
	}
	if len(b) < 2 {
		return layer{}, true
	}
	protocol, header := layers.PPPType(uint16At(b, 0)), 2
	if b[0]&1 != 0 {
		protocol, header = layers.PPPType(b[0]), 1
	}
	switch protocol {
	case layers.PPPTypeIPv4, layers.PPPTypeIPv6:
		return after(b, header, layers.EthernetTypeIPv4), true
	case layers.PPPTypeMPLSUnicast, layers.PPPTypeMPLSMulticast:
		return after(b, header, layers.EthernetTypeMPLSUnicast), true
	}
	return layer{}, false
}

// afterMPLS passes over one label (RFC 3032 §2.1). Nothing names what follows the
// last: it is IP, or Ethernet with or without a control word (RFC 4385 §2).
func afterMPLS(b []byte) layer {
	const label, controlWord = 4, 4
	switch {
	case len(b) <= label:
		return layer{}
	case b[2]&1 == 0:
		return after(b, label, layers.EthernetTypeMPLSUnicast)
	case ipLength(b[label:]) > 0:
		return after(b, label, layers.EthernetTypeIPv4)
	}
	if bare := afterTyped(b[label:], 14, 12); b[label]>>4 != 0 || bare.isIP() {
		return bare
	}
	return after(b, label+controlWord, etherTypeEthernet)
}

func (l layer) isIP() bool {
	return (l.kind == layers.EthernetTypeIPv4 || l.kind == layers.EthernetTypeIPv6) && ipLength(l.data) > 0
}

// afterERSPAN3 passes over the header of ERSPAN type III, whose last two octets
// give the frame type, and say whether a platform's header follows.
func afterERSPAN3(b []byte) layer {
	const length, platformLength, frameTypeIP = 12, 8, 2
	if len(b) < length {
		return layer{}
	}
	header := length + platformLength*int(b[11]&1)
	if b[10]>>2&0x1f == frameTypeIP {
		return after(b, header, layers.EthernetTypeIPv4)
	}
	return after(b, header, etherTypeEthernet)
}

// afterNFLOG finds the packet among the attributes that Linux's netfilter logs.
func afterNFLOG(b []byte, order binary.ByteOrder) layer {
	const header, attributeHeader, payload = 4, 4, 9
	for at := header; at+attributeHeader <= len(b); {
		length := int(order.Uint16(b[at:]))
		if length < attributeHeader {
			break
		}
		if order.Uint16(b[at+2:]) == payload {
			return after(b[:min(at+length, len(b))], at+attributeHeader, layers.EthernetTypeIPv4)
		}
		at += align(length)
	}
	return layer{}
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
		l, _ := linkLayer(frame{link: link, data: b})
		l = l.innermost()
		spare := len(l.data) - ipLength(l.data)
		if l.isIP() && (spare == 0 || link != layers.LinkTypeRaw && spare > 0 && spare <= padding) {
			return link, true
		}
	}
	return layers.LinkTypeRaw, false
}
