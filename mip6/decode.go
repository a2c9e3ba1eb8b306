package mip6

import (
	"bytes"
	"fmt"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// DefaultMaxSize is the size limit of a [Decoder] that sets none: the longest
// IPv6 packet that is no jumbogram.
const DefaultMaxSize = ipv6Size + 1<<16 - 1

// The sizes of the fixed headers.
const (
	ipv4Size = 20
	udpSize  = 8
	ipv6Size = 40
)

// Decode decodes an IP packet with a zero [Decoder].
func Decode(b []byte) (*Message, error) {
	var d Decoder
	return d.Decode(b)
}

// A Decoder decodes packets. The zero value is tolerant. It is safe for concurrent use.
type Decoder struct {
	// Strict refuses a packet in which [Check] finds an error.
	Strict bool
	// MaxSize is the longest input in octets; 0 means [DefaultMaxSize].
	MaxSize int
}

// Decode decodes b, which starts with an IPv4 or IPv6 header and is not kept.
// It fails with a [*diag.Error] if b is too long, is cut short or a fragment,
// or carries neither a mobility message nor a Router Advertisement. A wrong
// checksum is for [Check] to report.
func (d *Decoder) Decode(b []byte) (*Message, error) {
	m, err := decode(b, fault.Limit(d.MaxSize, DefaultMaxSize))
	if err != nil {
		return nil, err
	}
	if d.Strict {
		if err := diag.FirstError(check(m, b)); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func decode(b []byte, limit int) (*Message, *diag.Error) {
	if len(b) > limit {
		return nil, fault.Oversize(limit)
	}
	m, r := new(Message), wire.NewReader(bytes.Clone(b))
	read := m.readIPv6
	if len(b) > 0 && b[0]>>4 == 4 {
		read = m.readIPv4
	}
	if err := read(&r); err != nil {
		return nil, err
	}
	m.Trailer = rest(&r)
	return m, nil
}

// need fails unless r has n octets of what is named.
func need(r *wire.Reader, n int, path, what string) *diag.Error {
	if r.Len() >= n {
		return nil
	}
	return fault.Truncated(r.Offset(), path, fmt.Sprintf("expected %s of %d octets, found %d", what, n, r.Len()))
}

// The flags of an IPv4 header.
const (
	ipv4Reserved     = 0x8000
	ipv4DontFragment = 0x4000
)

func (m *Message) readIPv4(r *wire.Reader) *diag.Error {
	if err := need(r, ipv4Size, "IPv4", "a header"); err != nil {
		return err
	}
	whole := *r
	h := &IPv4{
		HeaderLength: r.Uint8() & 0xF, TypeOfService: r.Uint8(), TotalLength: r.Uint16(), Identification: r.Uint16(),
	}
	flags := r.Uint16()
	h.Reserved, h.DontFragment = flags&ipv4Reserved != 0, flags&ipv4DontFragment != 0
	h.TTL, h.Protocol, h.Checksum, h.Source, h.Destination = r.Uint8(), Protocol(r.Uint8()), r.Uint16(), r.Addr4(),
		r.Addr4()
	m.IPv4 = h

	size, total := 4*int(h.HeaderLength), int(h.TotalLength)
	switch {
	case size < ipv4Size:
		return fault.Syntax(0, "IPv4.HeaderLength",
			fmt.Sprintf("expected a header length of at least 5, found %d", h.HeaderLength))
	case total < size:
		return fault.Syntax(2, "IPv4.TotalLength",
			fmt.Sprintf("expected a total length of at least %d, found %d", size, total))
	case flags&^(ipv4Reserved|ipv4DontFragment) != 0:
		return fault.Syntax(6, "IPv4", "expected a whole packet, found a fragment")
	case h.Protocol != ProtocolUDP && h.Protocol != ProtocolIPv6:
		return fault.Syntax(9, "IPv4.Protocol", fmt.Sprintf("expected UDP or IPv6, found the protocol %d", h.Protocol))
	}
	if err := need(&whole, total, "IPv4", "a packet"); err != nil {
		return err
	}
	options, payload := r.Part(size-ipv4Size), r.Part(total-size)
	h.Options = rest(&options)
	return m.readTunnel(&payload)
}

// readTunnel reads the payload of IPv4, which its inner packet must fill.
func (m *Message) readTunnel(r *wire.Reader) *diag.Error {
	if m.IPv4.Protocol == ProtocolUDP {
		if err := need(r, udpSize, "UDP", "a header"); err != nil {
			return err
		}
		start, size := r.Offset(), r.Len()
		m.UDP = &UDP{SourcePort: r.Uint16(), DestinationPort: r.Uint16(), Length: r.Uint16(), Checksum: r.Uint16()}
		m.UDP.NoChecksum = m.UDP.Checksum == 0
		if int(m.UDP.Length) != size {
			return fault.Syntax(start+4, "UDP.Length",
				fmt.Sprintf("expected the length %d that IPv4 gives, found %d", size, m.UDP.Length))
		}
	}
	if err := m.readIPv6(r); err != nil {
		return err
	}
	if r.Len() > 0 {
		return fault.Syntax(r.Offset(), "IPv6.PayloadLength",
			fmt.Sprintf("expected the IPv6 packet to fill its tunnel, found %d more octets", r.Len()))
	}
	return nil
}

func (m *Message) readIPv6(r *wire.Reader) *diag.Error {
	start, peek := r.Offset(), *r
	if version := peek.Uint8() >> 4; version != 6 && !peek.Short() {
		return fault.Syntax(start, "IPv6", fmt.Sprintf("expected IP version 6, found %d", version))
	}
	if err := need(r, ipv6Size, "IPv6", "a header"); err != nil {
		return err
	}
	word := r.Uint32()
	m.IPv6 = IPv6{
		TrafficClass: uint8(word >> 20), FlowLabel: word & (1<<20 - 1), PayloadLength: r.Uint16(),
		NextHeader: Protocol(r.Uint8()), HopLimit: r.Uint8(), Source: r.Addr16(), Destination: r.Addr16(),
	}
	if err := need(r, int(m.IPv6.PayloadLength), "IPv6", "a payload"); err != nil {
		return err
	}
	payload := r.Part(int(m.IPv6.PayloadLength))
	return m.readPayload(&payload)
}

// readPayload follows the chain of headers to the body.
func (m *Message) readPayload(r *wire.Reader) (err *diag.Error) {
	for next := m.IPv6.NextHeader; ; {
		switch {
		case next == ProtocolMobility:
			m.Body, err = readMobility(r)
			return err
		case next == ProtocolICMPv6:
			m.Body, err = readAdvertisement(r)
			return err
		case !next.isExtension():
			return fault.Syntax(r.Offset(), "Body",
				fmt.Sprintf("expected a mobility header or ICMPv6, found the protocol %d", next))
		}
		header, err := cutHeader(r, "an extension header")
		if err != nil {
			return fault.Within(fault.Index("Extensions", len(m.Extensions)), err)
		}
		raw := &RawExtension{
			Type: next, NextHeader: Protocol(header.Uint8()), Length: header.Uint8(), Data: header.Rest(),
		}
		m.Extensions, next = append(m.Extensions, raw.typed()), raw.NextHeader
	}
}

func (p Protocol) isExtension() bool {
	return p == ProtocolHopByHop || p == ProtocolRouting || p == ProtocolDestinationOptions
}

// cutHeader consumes an extension or mobility header, and returns a reader of it.
func cutHeader(r *wire.Reader, what string) (wire.Reader, *diag.Error) {
	peek := *r
	size := headerSize(uint8(peek.Uint16()))
	if err := need(r, size, "", what); err != nil {
		return wire.Reader{}, err
	}
	return r.Part(size), nil
}

// headerSize returns the octets of an extension or mobility header with that length field.
func headerSize(length uint8) int { return 8 * (int(length) + 1) }

// typed returns e as a typed header if it is a readable one.
func (e *RawExtension) typed() Extension {
	r := wire.NewReader(e.Data)
	switch e.Type {
	case ProtocolDestinationOptions:
		if options, ok := readOptions(&r, inDestination); ok {
			return &DestinationOptions{e.NextHeader, e.Length, options}
		}
	case ProtocolRouting:
		if kind, left := r.Uint8(), r.Uint8(); kind == routingType2 && left == 1 && e.Length == 2 {
			return &RoutingType2{e.NextHeader, e.Length, left, r.Uint32(), r.Addr16()}
		}
	}
	return e
}

// rest returns what is left of r, or nil if that is nothing.
func rest(r *wire.Reader) []byte {
	if r.Len() == 0 {
		return nil
	}
	return r.Rest()
}

// unpack sets the flags from the highest bits of a word that is width bits
// wide, and returns the bits below them.
func unpack[T uint8 | uint16](word T, width int, flags ...*bool) T {
	for _, flag := range flags {
		width--
		*flag = word>>width&1 != 0
	}
	return word & (1<<width - 1)
}
