// Package mip6 decodes, encodes and checks the packets of Dual-Stack Mobile
// IPv6 (RFC 6275, RFC 5555, RFC 5846) that TS 34.108 clause 9.1.4 tests with:
// Router Advertisement, Binding Update and Acknowledgement, and Binding
// Revocation Indication and Acknowledgement.
//
// A [Message] is a whole IP packet, since its checksum depends on the headers
// around it. Every length, checksum and next-header field holds what was
// received. Leave them 0 when building: only an [Encoder] with Literal set
// looks at them.
//
// [Decode] reads what it can, legal or not. [Check] lists each place where a
// packet departs from the standards.
package mip6

import "net/netip"

// Port is the home agent's UDP port in an IPv4 network (RFC 5555 §8).
const Port = 4191

// A Message is an IPv6 packet, perhaps in an IPv4 tunnel. The conditions of
// TS 34.108 clause 9.1.4 are:
//
//   - in an IPv4 visited network, IPv4 and UDP are set;
//   - in the IPv6 home network, there are only IPv6 and Body;
//   - in an IPv6 visited network, Extensions holds [DestinationOptions] with a
//     [HomeAddress] from the mobile node, or a [RoutingType2] towards it.
type Message struct {
	IPv4 *IPv4 `json:"ipv4,omitzero"`
	// UDP needs IPv4. Without it, IPv6 lies directly in IPv4 (RFC 5555 §4.1).
	UDP        *UDP        `json:"udp,omitzero"`
	IPv6       IPv6        `json:"ipv6"`
	Extensions []Extension `json:"extensionHeaders,omitzero"`
	Body       Body        `json:"body"`
	// Trailer is what follows the outermost packet, such as link padding.
	Trailer []byte `json:"trailer,omitzero"`
}

// A Body is a [*RouterAdvertisement], [*BindingUpdate], [*BindingAck],
// [*RevocationIndication], [*RevocationAck] or [*RawMobility].
type Body interface{ protocol() Protocol }

// HomeAddress returns the mobile node's address in the Home Address option or
// the type 2 routing header, if m has one.
func (m *Message) HomeAddress() (netip.Addr, bool) {
	if home, ok := m.homeSource(); ok {
		return home, true
	}
	return m.homeDestination()
}

func (m *Message) homeSource() (netip.Addr, bool) {
	for _, e := range m.Extensions {
		if e, ok := e.(*DestinationOptions); ok && e != nil {
			if o, ok := Find[*HomeAddress](e.Options); ok {
				return o.Address, true
			}
		}
	}
	return netip.Addr{}, false
}

func (m *Message) homeDestination() (netip.Addr, bool) {
	for _, e := range m.Extensions {
		if e, ok := e.(*RoutingType2); ok && e != nil {
			return e.HomeAddress, true
		}
	}
	return netip.Addr{}, false
}

// Reply returns a packet that carries body back the way m came. Addresses and
// ports are swapped, a Home Address option becomes a type 2 routing header and
// the reverse, and the hop limits are 64.
func (m *Message) Reply(body Body) *Message {
	const hopLimit = 64
	reply := &Message{
		IPv6: IPv6{HopLimit: hopLimit, Source: m.IPv6.Destination, Destination: m.IPv6.Source}, Body: body,
	}
	if m.IPv4 != nil {
		reply.IPv4 = &IPv4{TTL: hopLimit, Source: m.IPv4.Destination, Destination: m.IPv4.Source}
	}
	if m.UDP != nil {
		reply.UDP = &UDP{SourcePort: m.UDP.DestinationPort, DestinationPort: m.UDP.SourcePort}
	}
	if home, ok := m.homeSource(); ok {
		reply.Extensions = append(reply.Extensions, &RoutingType2{HomeAddress: home})
	}
	if home, ok := m.homeDestination(); ok {
		reply.Extensions = append(reply.Extensions, &DestinationOptions{Options: Options{&HomeAddress{Address: home}}})
	}
	return reply
}

// A Protocol is an IP protocol number, which names a header.
type Protocol uint8

// The protocols that a [Message] involves.
const (
	ProtocolHopByHop           Protocol = 0
	ProtocolUDP                Protocol = 17
	ProtocolIPv6               Protocol = 41
	ProtocolRouting            Protocol = 43
	ProtocolICMPv6             Protocol = 58
	ProtocolNone               Protocol = 59
	ProtocolDestinationOptions Protocol = 60
	ProtocolMobility           Protocol = 135
)

// IPv4 is the header of an IPv4 packet that is no fragment (RFC 791 §3.1).
type IPv4 struct {
	// HeaderLength is in units of 4 octets.
	HeaderLength   uint8      `json:"ihl"`
	TypeOfService  uint8      `json:"typeOfService"`
	TotalLength    uint16     `json:"totalLength"`
	Identification uint16     `json:"identification"`
	Reserved       bool       `json:"reserved,omitzero"`
	DontFragment   bool       `json:"dontFragment"`
	TTL            uint8      `json:"timeToLive"`
	Protocol       Protocol   `json:"protocol"`
	Checksum       uint16     `json:"checksum"`
	Source         netip.Addr `json:"sourceAddress"`
	Destination    netip.Addr `json:"destinationAddress"`
	Options        []byte     `json:"options,omitzero"`
}

// UDP is a UDP header (RFC 768).
type UDP struct {
	SourcePort      uint16 `json:"sourcePort"`
	DestinationPort uint16 `json:"destinationPort"`
	Length          uint16 `json:"length"`
	Checksum        uint16 `json:"checksum"`
	// NoChecksum stands for a checksum of 0 on the wire, which means none.
	NoChecksum bool `json:"noChecksum,omitzero"`
}

// IPv6 is the fixed IPv6 header (RFC 8200 §3).
type IPv6 struct {
	TrafficClass uint8 `json:"trafficClass"`
	// FlowLabel has 20 bits.
	FlowLabel     uint32     `json:"flowLabel"`
	PayloadLength uint16     `json:"payloadLength"`
	NextHeader    Protocol   `json:"nextHeader"`
	HopLimit      uint8      `json:"hopLimit"`
	Source        netip.Addr `json:"sourceAddress"`
	Destination   netip.Addr `json:"destinationAddress"`
}

// An Extension is an IPv6 extension header: a [*DestinationOptions], a
// [*RoutingType2] or a [*RawExtension]. Its Length is in units of 8 octets,
// without the first.
type Extension interface{ extension() Protocol }

// DestinationOptions is the header that carries a [HomeAddress] (RFC 8200 §4.6).
type DestinationOptions struct {
	NextHeader Protocol `json:"nextHeader"`
	Length     uint8    `json:"hdrExtLen"`
	Options    Options  `json:"options,omitzero"`
}

// RoutingType2 leads from the care-of address to the home address (RFC 6275 §6.4).
type RoutingType2 struct {
	NextHeader Protocol `json:"nextHeader"`
	Length     uint8    `json:"hdrExtLen"`
	// SegmentsLeft is a count, so the encoder makes it 1.
	SegmentsLeft uint8      `json:"segmentsLeft"`
	Reserved     uint32     `json:"reserved,omitzero"`
	HomeAddress  netip.Addr `json:"homeAddress"`
}

// RawExtension is a hop-by-hop header, a routing header of another type, or an
// extension header that could not be read.
type RawExtension struct {
	Type       Protocol `json:"type"`
	NextHeader Protocol `json:"nextHeader"`
	Length     uint8    `json:"hdrExtLen"`
	// Data is what follows Length.
	Data []byte `json:"data,omitzero"`
}

func (*DestinationOptions) extension() Protocol { return ProtocolDestinationOptions }
func (*RoutingType2) extension() Protocol       { return ProtocolRouting }
func (e *RawExtension) extension() Protocol     { return e.Type }
