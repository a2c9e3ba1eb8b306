package capture

import (
	"encoding/binary"
	"net/netip"

	"github.com/gopacket/gopacket/layers"
)

const (
	ipv4Length = 20
	ipv6Length = 40

	// maxTunnels bounds the IP headers around a packet.
	maxTunnels = 8

	protocolMobility layers.IPProtocol = 135
)

// A packet is an IP packet whose headers have been read up to payload.
type packet struct {
	src, dst netip.Addr
	protocol layers.IPProtocol // of payload
	payload  []byte
	tunnels  int

	spi       uint32 // of the ESP around payload, or 0
	authentic bool   // a key has verified its ICV

	ipv4       []byte      // the whole packet, unless it came in fragments
	ipv6       []byte      // the fixed header
	extensions []extension // of options and routing
}

// ipLength returns the length that the IP header in b declares, or 0.
func ipLength(b []byte) int {
	switch {
	case len(b) >= ipv4Length && b[0]>>4 == 4 && b[0]&0x0f >= ipv4Length/4:
		return uint16At(b, 2)
	case len(b) >= ipv6Length && b[0]>>4 == 6:
		return ipv6Length + uint16At(b, 4)
	}
	return 0
}

func (d *dissector) ip(b []byte, tunnels int) reason {
	switch {
	case tunnels > maxTunnels:
		return skipNested
	case len(b) >= ipv4Length && b[0]>>4 == 4:
		return d.ipv4(b, tunnels)
	case len(b) >= ipv6Length && b[0]>>4 == 6:
		return d.ipv6(b, tunnels)
	}
	return skipMalformed
}

// ipv4 follows RFC 791 §3.1. Like every checksum here, the header's is not
// verified: a sender that leaves them to its network card captures wrong ones.
func (d *dissector) ipv4(b []byte, tunnels int) reason {
	header, length := int(b[0]&0x0f)*4, uint16At(b, 2)
	if length == 0 {
		length = len(b) // segmentation is left to the network card
	}
	if header < ipv4Length || length < header || header > len(b) {
		return skipMalformed
	}
	p := packet{
		src: netip.AddrFrom4([4]byte(b[12:])), dst: netip.AddrFrom4([4]byte(b[16:])),
		protocol: layers.IPProtocol(b[9]), payload: b[header:], tunnels: tunnels,
	}
	d.serial.ip = uint32(uint16At(b, 4))
	flags := uint16At(b, 6)
	piece := fragment{id: uint32(uint16At(b, 4)), offset: flags & 0x1fff * 8, more: flags&0x2000 != 0}
	if length > len(b) {
		if piece.offset > 0 {
			return skipMalformed // the first fragment has shown what it is
		}
		return d.cutShort(p, length-header)
	}
	p.payload, p.ipv4 = b[header:length], b[:length]
	if piece.isPart() {
		if complete, why := d.reassemble(&p, piece); !complete {
			return why
		}
	}
	return d.payload(p)
}

// ipv6 follows RFC 8200 §3.
func (d *dissector) ipv6(b []byte, tunnels int) reason {
	length := ipLength(b)
	if length == ipv6Length && layers.IPProtocol(b[6]) == layers.IPProtocolTCP {
		length = len(b) // segmentation is left to the network card
	}
	p := packet{
		src: netip.AddrFrom16([16]byte(b[8:])), dst: netip.AddrFrom16([16]byte(b[24:])),
		protocol: layers.IPProtocol(b[6]), payload: b[ipv6Length:], tunnels: tunnels, ipv6: b[:ipv6Length],
	}
	if length > len(b) {
		return d.cutShort(p, length-ipv6Length)
	}
	p.payload = b[ipv6Length:length]
	return d.payload(p)
}

// payload passes over extension headers, and hands on what follows them.
func (d *dissector) payload(p packet) reason {
	for {
		ok := true
		switch b := p.payload; p.protocol {
		case layers.IPProtocolUDP:
			return d.udp(p)
		case layers.IPProtocolTCP:
			return d.tcp(p)
		case layers.IPProtocolSCTP:
			return d.sctp(p)
		case layers.IPProtocolGRE:
			return d.gre(b, p.tunnels)
		case layers.IPProtocolMPLSInIP:
			return d.layer(layer{layers.EthernetTypeMPLSUnicast, b}, p.tunnels+1)
		case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
			return d.tunnel(p, d.place(p, "ip", 0, 0), b)
		case protocolMobility, layers.IPProtocolICMPv6:
			return d.mobility(p)
		case layers.IPProtocolIPv6HopByHop, layers.IPProtocolIPv6Routing, layers.IPProtocolIPv6Destination:
			kind := p.protocol
			ok = len(b) >= 2 && p.advance((int(b[1])+1)*8)
			if ok {
				p.extensions = append(p.extensions, extension{kind, b[:len(b)-len(p.payload)]})
			}
		case layers.IPProtocolAH:
			ok = len(b) >= 2 && p.advance((int(b[1])+2)*4)
		case layers.IPProtocolESP:
			if why := d.esp(&p); why != used {
				return why
			}
		case layers.IPProtocolIPv6Fragment:
			ok = p.advance(8)
			if !ok {
				break
			}
			piece := fragment{id: binary.BigEndian.Uint32(b[4:]), offset: uint16At(b, 2) &^ 7, more: b[3]&1 != 0}
			d.serial.ip = piece.id
			if piece.isPart() {
				if complete, why := d.reassemble(&p, piece); !complete {
					return why
				}
			}
		default:
			return d.named(skipOther, ipProtocolName(p.protocol))
		}
		if !ok {
			return skipMalformed
		}
	}
}

// advance passes over an extension header of the given length.
func (p *packet) advance(length int) bool {
	if length > len(p.payload) {
		return false
	}
	p.protocol, p.payload = layers.IPProtocol(p.payload[0]), p.payload[length:]
	return true
}

func (d *dissector) place(p packet, transport string, srcPort, dstPort int) Place {
	return Place{
		Frame: d.frame, Time: d.time, Transport: transport, SPI: p.spi, Exported: d.exported,
		Src: netip.AddrPortFrom(p.src, uint16(srcPort)), Dst: netip.AddrPortFrom(p.dst, uint16(dstPort)),
	}
}
