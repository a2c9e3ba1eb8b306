package capture

import "net/netip"

const maxPeerMemory = 4 << 20

// peers are two hosts, in either direction.
type peers [2]netip.Addr

func (p Place) peers() peers {
	if a, b := p.Src.Addr(), p.Dst.Addr(); a.Less(b) {
		return peers{a, b}
	}
	return peers{p.Dst.Addr(), p.Src.Addr()}
}

// noteSIP remembers who has exchanged SIP.
func (d *dissector) noteSIP(place Place) {
	d.sipPeers.put(place.peers(), struct{}{}, 0)
	d.sipPorts.put(place.Src, struct{}{}, 0)
	d.sipPorts.put(place.Dst, struct{}{}, 0)
}

func (d *dissector) betweenSIPHosts(p packet) bool {
	_, ok := d.sipPeers.get(d.place(p, "ip", 0, 0).peers())
	return ok
}

// expectsSIP reports whether a place is one for SIP: SIP's own port, a port that
// has had SIP, or ESP between hosts that have.
func (d *dissector) expectsSIP(place Place) bool {
	if place.uses(portSIP) {
		return true
	}
	_, hosts := d.sipPeers.get(place.peers())
	_, src := d.sipPorts.get(place.Src)
	_, dst := d.sipPorts.get(place.Dst)
	if portName(place) != "" {
		return hosts && src && dst // as with WebSocket on HTTP's port
	}
	return hosts && (src || dst || place.SPI != 0)
}
