package capture

import (
	"encoding/binary"
	"slices"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
)

// An extension is an IPv6 extension header.
type extension struct {
	protocol layers.IPProtocol
	data     []byte
}

// mobility emits a mobility message or a Router Advertisement as an IPv6 packet,
// without the headers that fragmentation and IPsec added.
func (d *dissector) mobility(p packet) reason {
	isAdvertisement := len(p.payload) > 0 && p.payload[0] == layers.ICMPv6TypeRouterAdvertisement
	if p.ipv6 == nil || p.protocol != protocolMobility && !isAdvertisement {
		return d.named(skipOther, ipProtocolName(p.protocol))
	}
	b, next := slices.Clone(p.ipv6), 6
	for _, e := range append(p.extensions, extension{p.protocol, p.payload}) {
		b[next] = byte(e.protocol)
		b, next = append(b, e.data...), len(b)
	}
	binary.BigEndian.PutUint16(b[4:], uint16(len(b)-ipv6Length))
	d.emit(Message{Place: d.place(p, "ip", 0, 0), Type: protocol.MIP6, Data: b})
	return used
}

// tunnel hands on the IP packet in p. Around a mobility message, IPv4 and UDP are
// part of the message (RFC 5555 §4.1).
func (d *dissector) tunnel(p packet, place Place, inner []byte) reason {
	if p.ipv4 == nil || !protocol.MIP6.Decodes(p.ipv4) {
		return d.ip(inner, p.tunnels+1)
	}
	d.emit(Message{Place: place, Type: protocol.MIP6, Data: p.ipv4})
	return used
}
