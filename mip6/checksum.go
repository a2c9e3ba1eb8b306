package mip6

import "net/netip"

// A sum is a running Internet checksum (RFC 1071).
type sum uint64

// add adds b, which has an even length unless it comes last.
func (s sum) add(b []byte) sum {
	for ; len(b) > 1; b = b[2:] {
		s += sum(b[0])<<8 | sum(b[1])
	}
	if len(b) == 1 {
		s += sum(b[0]) << 8
	}
	return s
}

// over returns the checksum of s and b, leaving out the field at b[at:].
func (s sum) over(b []byte, at int) uint16 {
	s = s.add(b[:at]).add(b[at+2:])
	for s > 0xFFFF {
		s = s>>16 + s&0xFFFF
	}
	return ^uint16(s)
}

// Where each checksum lies in its header.
const (
	ipv4ChecksumAt     = 10
	udpChecksumAt      = 6
	icmpChecksumAt     = 2
	mobilityChecksumAt = 4
)

// udpChecksum returns the checksum of a datagram, which is never 0 (RFC 768).
func (m *Message) udpChecksum(datagram []byte) uint16 {
	s := sum(ProtocolUDP) + sum(len(datagram))
	for _, a := range []netip.Addr{m.IPv4.Source, m.IPv4.Destination} {
		b := a.As16()
		s = s.add(b[12:])
	}
	if checksum := s.over(datagram, udpChecksumAt); checksum != 0 {
		return checksum
	}
	return 0xFFFF
}

// bodyChecksum returns the checksum of m's body, which is encoded in b. The
// pseudo-header has the home address in place of the care-of address (RFC 6275
// §6.1.1), and the last address of any route (RFC 8200 §8.1).
func (m *Message) bodyChecksum(b []byte, at int) uint16 {
	source, destination := m.IPv6.Source.As16(), m.IPv6.Destination.As16()
	if home, ok := m.homeSource(); ok {
		source = home.As16()
	}
	for _, e := range m.Extensions {
		switch e := e.(type) {
		case *RoutingType2:
			destination = e.HomeAddress.As16()
		case *RawExtension:
			if last, ok := e.lastHop(); ok {
				destination = last
			}
		}
	}
	return (sum(m.Body.protocol()) + sum(len(b))).add(source[:]).add(destination[:]).over(b, at)
}

const routingType2 = 2

// lastHop returns the end of an unfinished route of type 0 or 2.
func (e *RawExtension) lastHop() (address [16]byte, ok bool) {
	const fixed = 6 // type, segments left, reserved
	if e.Type != ProtocolRouting || len(e.Data) < fixed+len(address) {
		return address, false
	}
	kind, left := e.Data[0], e.Data[1]
	return [16]byte(e.Data[len(e.Data)-len(address):]), (kind == 0 || kind == routingType2) && left > 0
}
