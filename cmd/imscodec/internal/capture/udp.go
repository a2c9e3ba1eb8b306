package capture

import (
	"bytes"
	"encoding/binary"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/sigcomp"
)

const udpLength = 8

// The well-known ports.
const (
	portDNS         = 53
	portDHCP4Server = 67
	portDHCP4Client = 68
	portDHCP6Client = 546
	portDHCP6Server = 547
	portGTPU        = 2152
	portMobility    = 4191 // RFC 5555
	portESP         = 4500 // RFC 3948
	portSIP         = 5060
)

func (p Place) uses(port uint16) bool { return p.Src.Port() == port || p.Dst.Port() == port }

func (d *dissector) udp(p packet) reason {
	b := p.payload
	if len(b) < udpLength || uint16At(b, 4) < udpLength || uint16At(b, 4) > len(b) {
		return skipMalformed
	}
	m := Message{Place: d.place(p, "udp", uint16At(b, 0), uint16At(b, 2)), Data: b[udpLength:uint16At(b, 4)]}
	b = m.Data
	switch {
	case siptext.Resembles(b):
		m.Type = protocol.SIP
	case m.uses(portDNS):
		m.Type = protocol.DNS
	case m.uses(portDHCP4Server) || m.uses(portDHCP4Client):
		m.Type = protocol.DHCP4
	case m.uses(portDHCP6Server) || m.uses(portDHCP6Client):
		m.Type = protocol.DHCP6
	case len(bytes.Trim(b, "\r\n\x00\xff ")) == 0:
		return skipKeepAlive
	case m.uses(portGTPU):
		return d.gtp(b, p.tunnels)
	case m.uses(portMobility):
		return d.tunnel(p, m.Place, b)
	case m.uses(portESP) && len(b) > espLength && binary.BigEndian.Uint32(b) != 0 && p.tunnels < maxTunnels:
		p.protocol, p.payload = layers.IPProtocolESP, b
		p.tunnels++
		return d.payload(p)
	case sigcomp.IsCompressed(b):
		return d.decompress(m.Place, b)
	default:
		return skipOther
	}
	d.emit(m)
	return used
}

// gtp hands on the user's packet in a G-PDU (TS 29.281 §5).
func (d *dissector) gtp(b []byte, tunnels int) reason {
	const (
		length, optionalLength = 8, 4
		version1, gPDU         = 0x30, 0xff
		hasOptional, hasNext   = 0x07, 0x04
	)
	if len(b) < length || b[0]&0xf0 != version1 || b[1] != gPDU {
		return skipOther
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
