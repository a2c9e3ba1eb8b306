// Package packet makes the IP packets and the UDP and TCP segments that a socket
// would, for a capture, a network in memory and a tunnel.
package packet

import (
	"encoding/binary"
	"net/netip"
	"slices"

	"github.com/imscodec/imscodec/esp"
)

// ProtocolESP is the IP protocol number of ESP.
const ProtocolESP = 50

// MaxSegment is the most data in a TCP segment. With ESP and IPv6 around it, it
// fits a link of 1500 octets.
const MaxSegment = 1300

const (
	ipv4Header = 20
	udpHeader  = 8
	tcpHeader  = 20
	hopLimit   = 64
)

// The flags of a TCP segment (RFC 9293 §3.1).
const (
	flagSyn  = 0x02
	flagPush = 0x08
	flagAck  = 0x10
)

var order = binary.BigEndian

// IP returns an IPv4 or IPv6 packet, without options (RFC 791, RFC 8200).
func IP(src, dst netip.Addr, protocol uint8, payload []byte) []byte {
	if src.Is6() {
		header := order.AppendUint16([]byte{6 << 4, 0, 0, 0}, uint16(len(payload)))
		return slices.Concat(header, []byte{protocol, hopLimit}, src.AsSlice(), dst.AsSlice(), payload)
	}
	const dontFragment = 0x40
	header := order.AppendUint16([]byte{4<<4 | ipv4Header/4, 0}, uint16(ipv4Header+len(payload)))
	header = slices.Concat(header, []byte{0, 0, dontFragment, 0, hopLimit, protocol, 0, 0}, src.AsSlice(), dst.AsSlice())
	order.PutUint16(header[10:], ^sum(header))
	return append(header, payload...)
}

// FromIPv4 returns the segment in an IPv4 packet, or false if it has none that is whole.
func FromIPv4(data []byte) (esp.Segment, bool) {
	const fragmentBits = 0x3FFF
	if len(data) < ipv4Header || data[0] != 4<<4|ipv4Header/4 || order.Uint16(data[6:])&fragmentBits != 0 {
		return esp.Segment{}, false
	}
	segment := esp.Segment{Protocol: esp.Protocol(data[9]), Data: data[ipv4Header:]}
	return segment, checksumOf(segment) != nil
}

// Payload returns the data of a UDP datagram or a TCP segment, or nil.
func Payload(s esp.Segment) []byte {
	switch {
	case s.Protocol == esp.ProtocolUDP && len(s.Data) >= udpHeader:
		return s.Data[udpHeader:]
	case s.Protocol == esp.ProtocolTCP && len(s.Data) >= tcpHeader:
		return s.Data[min(4*int(s.Data[12]>>4), len(s.Data)):]
	}
	return nil
}

// A Builder makes segments, and keeps TCP's sequence numbers. The zero value is ready to use.
type Builder struct {
	next map[direction]uint32
}

type direction struct{ src, dst netip.AddrPort }

// Segments returns one UDP datagram, or the next segments of a TCP connection.
func (b *Builder) Segments(tcp bool, src, dst netip.AddrPort, data []byte) []esp.Segment {
	if !tcp {
		ports := order.AppendUint16(order.AppendUint16(nil, src.Port()), dst.Port())
		length := order.AppendUint16(nil, uint16(udpHeader+len(data)))
		return []esp.Segment{newSegment(esp.ProtocolUDP, src, dst, slices.Concat(ports, length, []byte{0, 0}, data))}
	}
	var segments []esp.Segment
	for piece := range slices.Chunk(data, MaxSegment) {
		segments = append(segments, b.tcp(src, dst, flagPush|flagAck, piece))
	}
	return segments
}

// Handshake returns the segments that open a connection: the client's, the
// server's and the client's. Both sides start from the sequence number first.
func (b *Builder) Handshake(client, server netip.AddrPort, first uint32) [3]esp.Segment {
	b.setNext(direction{client, server}, first)
	b.setNext(direction{server, client}, 0)
	syn := b.tcp(client, server, flagSyn, nil)
	b.setNext(direction{server, client}, first)
	return [3]esp.Segment{syn, b.tcp(server, client, flagSyn|flagAck, nil), b.tcp(client, server, flagAck, nil)}
}

func (b *Builder) tcp(src, dst netip.AddrPort, flags byte, data []byte) esp.Segment {
	next := b.next[direction{src, dst}]
	header := order.AppendUint16(order.AppendUint16(nil, src.Port()), dst.Port())
	header = order.AppendUint32(header, next)
	header = order.AppendUint32(header, b.next[direction{dst, src}])
	header = append(header, tcpHeader/4<<4, flags, 0xFF, 0xFF, 0, 0, 0, 0) // the widest window
	if flags&flagSyn != 0 {
		next++
	}
	b.setNext(direction{src, dst}, next+uint32(len(data)))
	return newSegment(esp.ProtocolTCP, src, dst, append(header, data...))
}

func (b *Builder) setNext(d direction, number uint32) {
	if b.next == nil {
		b.next = map[direction]uint32{}
	}
	b.next[d] = number
}

func newSegment(protocol esp.Protocol, src, dst netip.AddrPort, data []byte) esp.Segment {
	s := esp.Segment{Protocol: protocol, Data: data}
	pseudoHeader := order.AppendUint16([]byte{0, byte(protocol)}, uint16(len(data)))
	setChecksum(s, add(sum(pseudoHeader), addressSum(src.Addr(), dst.Addr()), sum(data)))
	return s
}

// Readdress corrects the checksum of a segment that moves from one pair of
// addresses to another, of either IP version. A wrong checksum stays wrong (RFC 1624).
func Readdress(s esp.Segment, from, to [2]netip.Addr) {
	field := checksumOf(s)
	if field == nil {
		return
	}
	old := order.Uint16(field)
	if s.Protocol == esp.ProtocolUDP && old == 0 {
		return // the sender computed none
	}
	setChecksum(s, add(^old, ^addressSum(from[0], from[1]), addressSum(to[0], to[1])))
}

// checksumOf returns the two octets of a segment's checksum, or nil.
func checksumOf(s esp.Segment) []byte {
	switch {
	case s.Protocol == esp.ProtocolUDP && len(s.Data) >= udpHeader:
		return s.Data[6:8]
	case s.Protocol == esp.ProtocolTCP && len(s.Data) >= tcpHeader:
		return s.Data[16:18]
	}
	return nil
}

func setChecksum(s esp.Segment, total uint16) {
	checksum := ^total
	if checksum == 0 && s.Protocol == esp.ProtocolUDP {
		checksum = 0xFFFF // RFC 768
	}
	order.PutUint16(checksumOf(s), checksum)
}

func addressSum(a, b netip.Addr) uint16 { return add(sum(a.AsSlice()), sum(b.AsSlice())) }

// sum returns the ones' complement sum of data (RFC 1071).
func sum(data []byte) (total uint16) {
	for word := range slices.Chunk(data, 2) {
		var padded [2]byte
		copy(padded[:], word)
		total = add(total, order.Uint16(padded[:]))
	}
	return total
}

func add(words ...uint16) uint16 {
	var total uint32
	for _, word := range words {
		total += uint32(word)
		total = total&0xFFFF + total>>16
	}
	return uint16(total)
}
