package mip6

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// Encode encodes m with a zero [Encoder].
func Encode(m *Message) ([]byte, error) { return Encoder{}.Append(nil, m) }

// An Encoder encodes packets.
type Encoder struct {
	// Literal is for negative tests (TS 34.229-3 clause 7.3.6). A length,
	// count, checksum or next-header field that is not 0 goes out as given. A
	// header whose length is given is neither aligned, padded nor cut.
	Literal bool
}

// Append appends the encoding of m to dst, with its lengths, checksums,
// next-header fields and padding. On failure it returns dst and a
// [*diag.Error] that names the field. It does not change m. A zero address is
// written as the unspecified one.
func (e Encoder) Append(dst []byte, m *Message) ([]byte, error) {
	if m == nil {
		return dst, fault.Value("", "the message is nil")
	}
	var w writer
	// A packet that was received misaligned and full has no room for padding.
	for _, align := range []bool{true, false} {
		w = writer{wire.Writer{Buf: dst, Literal: e.Literal}, m, align}
		w.packet()
		if w.Err == nil {
			break
		}
	}
	return w.Result(dst)
}

type writer struct {
	wire.Writer
	m     *Message
	align bool
}

// computes reports whether a field with the value given is to be computed.
func (w *writer) computes(given uint8) bool { return !w.Literal || given == 0 }

// choose returns the value given if that is to be written, or else the one computed.
func choose[T ~uint8 | ~uint16](w *writer, given, computed T) T {
	if w.Literal {
		return cmp.Or(given, computed)
	}
	return computed
}

func (w *writer) put16(at int, v uint16) { binary.BigEndian.PutUint16(w.Buf[at:], v) }

// length16 fills in the two-octet length at offset at with the octets since start.
func (w *writer) length16(at, start int, field string, given uint16) {
	w.put16(at, uint16(w.Length(field, int(given), len(w.Buf)-start, math.MaxUint16)))
}

// bits returns v, and fails if it is wider than its field.
func bits[T uint8 | uint16 | uint32](w *writer, field string, v T, width int) T {
	if v>>width != 0 {
		w.Fail(field, "expected at most %d bits, found %#x", width, v)
	}
	return v
}

// pack returns a word that is width bits wide, with the flags in its highest bits.
func pack(width int, flags ...bool) (word uint16) {
	for _, flag := range flags {
		width--
		if flag {
			word |= 1 << width
		}
	}
	return word
}

func (w *writer) packet() {
	switch {
	case w.m.IPv4 != nil:
		w.ipv4(w.m.IPv4)
	case w.m.UDP != nil:
		w.Fail("IPv4", "expected an IPv4 header around UDP, found none")
	default:
		w.ipv6(&w.m.IPv6)
	}
	w.Bytes(w.m.Trailer)
}

func (w *writer) ipv4(h *IPv4) {
	protocol, start := ProtocolIPv6, len(w.Buf)
	if w.m.UDP != nil {
		protocol = ProtocolUDP
	}
	w.Uint16(uint16(h.TypeOfService))
	w.Uint16(0)
	w.Uint16(h.Identification)
	w.Uint16(pack(16, h.Reserved, h.DontFragment))
	w.Uint8(h.TTL)
	w.Uint8(uint8(choose(w, h.Protocol, protocol)))
	w.Uint16(0)
	w.Addr4("IPv4.Source", h.Source)
	w.Addr4("IPv4.Destination", h.Destination)
	w.Bytes(h.Options)
	if w.computes(h.HeaderLength) {
		w.Zeros(-len(h.Options) & 3)
	}
	end := len(w.Buf)
	words := uint8(w.Length("IPv4.HeaderLength", int(h.HeaderLength), (end-start)/4, 15))
	w.Buf[start] = 4<<4 | bits(w, "IPv4.HeaderLength", words, 4)

	if w.m.UDP != nil {
		w.udp(w.m.UDP)
	} else {
		w.ipv6(&w.m.IPv6)
	}
	w.length16(start+2, start, "IPv4.TotalLength", h.TotalLength)
	w.put16(start+ipv4ChecksumAt, choose(w, h.Checksum, sum(0).over(w.Buf[start:end], ipv4ChecksumAt)))
}

func (w *writer) udp(h *UDP) {
	start := len(w.Buf)
	w.Uint16(h.SourcePort)
	w.Uint16(h.DestinationPort)
	w.Uint32(0)
	w.ipv6(&w.m.IPv6)
	w.length16(start+4, start, "UDP.Length", h.Length)
	var checksum uint16
	if !h.NoChecksum {
		checksum = w.m.udpChecksum(w.Buf[start:])
	}
	w.put16(start+udpChecksumAt, choose(w, h.Checksum, checksum))
}

func (w *writer) ipv6(h *IPv6) {
	for i, e := range w.m.Extensions {
		if isNil(e) {
			w.Fail(fault.Index("Extensions", i), "the header is nil")
		}
	}
	if isNil(w.m.Body) {
		w.Fail("Body", "the body is nil")
	}
	if w.Err != nil {
		return
	}
	start := len(w.Buf)
	w.Uint32(6<<28 | uint32(h.TrafficClass)<<20 | bits(w, "IPv6.FlowLabel", h.FlowLabel, 20))
	w.Uint16(0)
	w.nextHeader(h.NextHeader, 0)
	w.Uint8(h.HopLimit)
	w.Addr16("IPv6.Source", h.Source)
	w.Addr16("IPv6.Destination", h.Destination)
	for i := 0; i < len(w.m.Extensions) && w.Err == nil; i++ {
		w.extension(i)
		w.Element("Extensions", i)
	}
	if w.Err == nil {
		w.body()
		w.Within("Body")
	}
	w.length16(start+4, start+ipv6Size, "IPv6.PayloadLength", h.PayloadLength)
}

// nextHeader writes the field that names extension i, or the body after the last.
func (w *writer) nextHeader(given Protocol, i int) {
	next := w.m.Body.protocol()
	if i < len(w.m.Extensions) {
		next = w.m.Extensions[i].extension()
	}
	w.Uint8(uint8(choose(w, given, next)))
}

func (w *writer) extension(i int) {
	start := len(w.Buf)
	switch e := w.m.Extensions[i].(type) {
	case *DestinationOptions:
		w.nextHeader(e.NextHeader, i+1)
		w.Uint8(0)
		w.options(e.Options, inDestination, start, e.Length)
		w.endHeader(start, "Length", e.Length)
	case *RoutingType2:
		w.nextHeader(e.NextHeader, i+1)
		w.Buf = append(w.Buf, 0, routingType2, choose(w, e.SegmentsLeft, 1))
		w.Uint32(e.Reserved)
		w.Addr16("HomeAddress", e.HomeAddress)
		w.endHeader(start, "Length", e.Length)
	case *RawExtension:
		if !e.Type.isExtension() && !w.Literal {
			w.Fail("Type", "expected a hop-by-hop, routing or destination options header, found the protocol %d",
				e.Type)
		}
		w.nextHeader(e.NextHeader, i+1)
		w.Uint8(0)
		w.Bytes(e.Data)
		w.endHeader(start, "Length", e.Length)
	default:
		w.foreign(e)
	}
}

// endHeader fills up the extension or mobility header at start, and sets its length.
func (w *writer) endHeader(start int, field string, given uint8) {
	if w.computes(given) {
		w.Zeros((start - len(w.Buf)) & 7)
	}
	w.Buf[start+1] = uint8(w.Length(field, int(given), (len(w.Buf)-start)/8-1, math.MaxUint8))
}

// foreign refuses a user's type that embeds one of ours.
func (w *writer) foreign(v any) { w.Fail("", "expected a type of this package, found %T", v) }
