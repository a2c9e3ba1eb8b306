package capture

import (
	"bytes"
	"cmp"
	"unicode/utf8"

	"github.com/gopacket/gopacket/layers"
)

// longestKeepAlive is the length of the double CR LF of RFC 5626 §4.4.1.
const longestKeepAlive = 4

// unread notes that a frame holds a part of a SIP message that nobody gets to see.
func (d *dissector) unread(frame int) {
	d.summary.firstUnread = earlier(d.summary.firstUnread, frame)
}

// earlier returns the lower of two frame numbers, of which the first may be 0 for none.
func earlier(first, frame int) int { return min(cmp.Or(first, frame), frame) }

// cutShort counts a packet whose payload should have had the given length.
func (d *dissector) cutShort(p packet, length int) reason {
	const fragmentHeader = 8
	if b := p.payload; p.protocol == layers.IPProtocolIPv6Fragment && p.advance(fragmentHeader) {
		if uint16At(b, 2)&^7 > 0 {
			return skipMalformed // the first fragment has shown what it is
		}
		length -= fragmentHeader
	}
	if d.heldSIP(p, length) {
		d.unread(d.frame)
	}
	// The packet in a tunnel is cut short too, and its ports may tell more.
	switch b := p.payload; p.protocol {
	case layers.IPProtocolGRE, layers.IPProtocolMPLSInIP, layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		d.payload(p)
	case layers.IPProtocolUDP:
		if len(b) > udpLength {
			d.udpTunnel(p, d.place(p, "udp", uint16At(b, 0), uint16At(b, 2)), b[udpLength:])
		}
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
		return (d.summary.keysGiven || d.betweenSIPHosts(p)) && length > longestEmpty || showsSIP(b)
	case layers.IPProtocolSCTP:
		const typeAt, typeData = 12, 0
		if len(b) > typeAt && b[typeAt] == typeData && d.expectsSIP(d.place(p, "ip", uint16At(b, 0), uint16At(b, 2))) {
			return true
		}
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
		data := b[min(header, len(b)):]
		if isHEP(data) || startsWebSocketSIP(data) {
			return true
		}
		place := d.place(p, "ip", uint16At(b, 0), uint16At(b, 2))
		if contentName(data) == "" && length-header > longestKeepAlive && d.expectsSIP(place) {
			return true
		}
	}
	return showsSIP(b)
}

// continuesSIP judges a datagram by a fragment other than its first, which has no
// ports. Between SIP hosts, lines of text are enough.
func (d *dissector) continuesSIP(p packet) bool {
	isText := bytes.Contains(p.payload, []byte("\r\n")) && utf8.Valid(p.payload)
	return showsSIP(p.payload) || d.betweenSIPHosts(p) && (isText || p.protocol == layers.IPProtocolESP)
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
