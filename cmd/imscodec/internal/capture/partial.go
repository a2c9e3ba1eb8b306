package capture

import (
	"bytes"

	"github.com/gopacket/gopacket/layers"
)

// longestKeepAlive is the length of the double CR LF of RFC 5626 §4.4.1.
const longestKeepAlive = 4

// unread notes that a frame holds a part of a SIP message that nobody gets to see.
func (d *dissector) unread(frame int) {
	if first := d.summary.firstUnread; first == 0 || frame < first {
		d.summary.firstUnread = frame
	}
}

// cutShort counts a packet whose payload should have had the given length.
func (d *dissector) cutShort(p packet, length int) reason {
	if d.heldSIP(p, length) {
		d.unread(d.frame)
	}
	return skipMalformed
}

// heldSIP judges a payload of the given length by its start.
func (d *dissector) heldSIP(p packet, length int) bool {
	b := p.payload
	switch p.protocol {
	case layers.IPProtocolICMPv4, layers.IPProtocolICMPv6:
		return false // it quotes another packet
	case layers.IPProtocolESP:
		const longestEmpty = 120 // a TCP header with options, in AES-CBC
		_, betweenSIPHosts := d.sipPeers.get(d.place(p, "ip", 0, 0).peers())
		return betweenSIPHosts && length > longestEmpty || showsSIP(b)
	case layers.IPProtocolUDP, layers.IPProtocolTCP:
		if len(b) < 4 {
			return false
		}
		header := udpLength
		if p.protocol == layers.IPProtocolTCP {
			const longestHeader, lengthAt = 60, 12
			header = longestHeader
			if len(b) > lengthAt {
				header = int(b[lengthAt]>>4) * 4
			}
		}
		isOther := len(b) > header && contentName(b[header:]) != ""
		place := d.place(p, "ip", uint16At(b, 0), uint16At(b, 2))
		if !isOther && length-header > longestKeepAlive && d.expectsSIP(place) {
			return true
		}
	}
	return showsSIP(b)
}

// showsSIP reports whether b holds the telling part of a start line or a Via header.
func showsSIP(b []byte) bool {
	for _, scheme := range []string{" sip:", " sips:", " tel:"} {
		const shortestMethod = 3
		if at := bytes.Index(b, []byte(scheme)); at >= shortestMethod && isUpper(b[at-shortestMethod:at]) {
			return true
		}
	}
	return bytes.Contains(b, []byte("SIP/2.0"))
}

func isUpper(b []byte) bool {
	return !bytes.ContainsFunc(b, func(r rune) bool { return r < 'A' || r > 'Z' })
}
