package capture

import (
	"bytes"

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
	portVXLAN       = 4789
	portSIP         = 5060
	portLinuxVXLAN  = 8472
	portSCAT        = 47290
)

func (p Place) uses(port uint16) bool { return p.Src.Port() == port || p.Dst.Port() == port }

func (d *dissector) udp(p packet) reason {
	b := p.payload
	if len(b) < udpLength || uint16At(b, 4) < udpLength {
		return skipMalformed
	}
	if uint16At(b, 4) > len(b) {
		return d.cutShort(p, uint16At(b, 4))
	}
	place := d.place(p, "udp", uint16At(b, 0), uint16At(b, 2))
	b = b[udpLength:uint16At(b, 4)]
	switch t := typeOf(place, b); {
	case p.tunnels > maxTunnels:
		return skipNested
	case t != "":
		d.emit(Message{Place: place, Type: t, Data: b})
		return used
	case isKeepAlive(b):
	case isHEP(b):
		return d.hep(place, b)
	default:
		if why, ok := d.udpTunnel(p, place, b); ok {
			return why
		}
		if place.uses(portESP) && len(b) > espLength && uint32At(b, 0) != 0 {
			p.protocol, p.payload = layers.IPProtocolESP, b
			p.tunnels++
			return d.payload(p)
		}
	}
	return d.message(place, b)
}

// udpTunnel hands on the packet in the data of a datagram, and reports whether
// that is a tunnel's.
func (d *dissector) udpTunnel(p packet, place Place, b []byte) (why reason, ok bool) {
	switch {
	case place.uses(portGTPU):
		return d.gtp(b, p.tunnels), true
	case place.uses(portMobility):
		return d.tunnel(p, place, b), true
	case (place.uses(portVXLAN) || place.uses(portLinuxVXLAN)) && isVXLAN(b):
		return d.vxlan(b, p.tunnels), true
	case place.uses(portSCAT) && ipLength(b) > 0:
		d.exported = true
		return d.ip(b, p.tunnels+1), true
	}
	return used, false
}

// message emits octets whose transport has shown them to be one message.
func (d *dissector) message(place Place, b []byte) reason {
	switch t := typeOf(place, b); {
	case t != "":
		d.emit(Message{Place: place, Type: t, Data: b})
		return used
	case isKeepAlive(b):
		return skipKeepAlive
	case sigcomp.IsCompressed(b):
		if why := d.decompress(place, sigcomp.Link{}, b, d.expectsSIP(place)); why != skipOther {
			return why
		}
	}
	return d.named(skipOther, trafficName(place, b))
}

// typeOf returns the type of a message, or "".
func typeOf(place Place, b []byte) protocol.Type {
	switch {
	case siptext.Resembles(b):
		return protocol.SIP
	case place.uses(portDNS):
		return protocol.DNS
	case place.uses(portDHCP4Server) || place.uses(portDHCP4Client):
		return protocol.DHCP4
	case place.uses(portDHCP6Server) || place.uses(portDHCP6Client):
		return protocol.DHCP6
	}
	return ""
}

func isKeepAlive(b []byte) bool {
	for _, c := range b {
		if bytes.IndexByte([]byte("\r\n\x00\xff "), c) < 0 {
			return false
		}
	}
	return true
}
