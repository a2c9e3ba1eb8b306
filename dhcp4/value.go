package dhcp4

import (
	"net/netip"
	"strconv"
)

// A Value is the value of an option: a pointer to one of the types below, as in
// &Addresses{a, b} or new(Uint32(3600)). Options of one format share a type.
type Value interface {
	// shape returns the format, or shapeNil for a nil pointer.
	shape() shape
}

// Raw is octets that are not structured. It can be encoded with any code.
type Raw []byte

// Address is one IPv4 address or mask.
type Address struct {
	Address netip.Addr
}

// Addresses is one or more IPv4 addresses, the best first. Only
// [OptionMobileIPHomeAgent] may have none.
type Addresses []netip.Addr

// Bool is an octet that is 0 or 1.
type Bool bool

// Uint8 is a number of one octet.
type Uint8 uint8

// Uint16 is a number of two octets.
type Uint16 uint16

// Uint16s is one or more numbers of two octets.
type Uint16s []uint16

// Uint32 is a number of four octets. In every known option it counts seconds.
type Uint32 uint32

// Int32 is a signed number of four octets.
type Int32 int32

// Text is one or more octets of text, with any trailing NUL that was sent.
type Text string

// Codes is the one or more options that a client asks for (RFC 2132 §9.8).
type Codes []OptionCode

// VendorSpecific is one or more octets that the vendor defines (RFC 2132 §8.4).
type VendorSpecific []byte

// PolicyFilters is one or more filters for source routes (RFC 2132 §4.3).
type PolicyFilters []PolicyFilter

// A PolicyFilter is a range of next hops that are allowed.
type PolicyFilter struct {
	Address netip.Addr `json:"address"`
	Mask    netip.Addr `json:"mask"`
}

// StaticRoutes is one or more routes, the best first (RFC 2132 §5.8).
type StaticRoutes []StaticRoute

// A StaticRoute names the router for a destination.
type StaticRoute struct {
	Destination netip.Addr `json:"destination"`
	Router      netip.Addr `json:"router"`
}

// ClientID identifies a client (RFC 2132 §9.14).
type ClientID struct {
	// Type is a hardware type, or 0 if ID is no hardware address.
	Type uint8 `json:"type"`
	// ID has at least one octet.
	ID []byte `json:"id,omitzero"`
}

// RelayAgentInformation is one or more sub-options (RFC 3046 §2.0).
type RelayAgentInformation []Suboption

// A Suboption is an item of [RelayAgentInformation].
type Suboption struct {
	Code uint8 `json:"code"`
	// Length is as received. Only a literal [Encoder] reads it.
	Length uint8  `json:"len"`
	Data   []byte `json:"data,omitzero"`
}

// The codes of the sub-options of RFC 3046 §3.
const (
	SuboptionCircuitID uint8 = 1
	SuboptionRemoteID  uint8 = 2
)

// DomainSearch is the domain search list (RFC 3397).
type DomainSearch struct {
	// Names is one or more domain names, in the text form of package dns: no
	// final dot, and `\.`, `\\` and `\DDD` for special octets.
	Names []string `json:"names,omitzero"`
	// Compressed tells whether a repeated suffix is written as a pointer.
	Compressed bool `json:"compressed,omitzero"`
}

// SIPServers lists outbound proxies, such as P-CSCFs, the best first
// (RFC 3361 §3). It has either Names, which is encoding 0, or Addresses, which
// is encoding 1. With neither it is the empty option by which a UE asks.
type SIPServers struct {
	// Names and Compressed are as in [DomainSearch].
	Names      []string     `json:"names,omitzero"`
	Compressed bool         `json:"compressed,omitzero"`
	Addresses  []netip.Addr `json:"addresses,omitzero"`
}

// The values of the "enc" octet of [SIPServers].
const (
	encodingNames     = 0
	encodingAddresses = 1
)

func (v *SIPServers) empty() bool { return len(v.Names) == 0 && len(v.Addresses) == 0 }

// A MessageType is the kind of a DHCP message (RFC 2132 §9.6).
type MessageType uint8

// The message types. Those after Inform are for forced renewal (RFC 3203) and
// lease queries (RFC 4388).
const (
	MessageTypeDiscover MessageType = iota + 1
	MessageTypeOffer
	MessageTypeRequest
	MessageTypeDecline
	MessageTypeAck
	MessageTypeNak
	MessageTypeRelease
	MessageTypeInform
	MessageTypeForceRenew
	MessageTypeLeaseQuery
	MessageTypeLeaseUnassigned
	MessageTypeLeaseUnknown
	MessageTypeLeaseActive
)

var messageTypeNames = [...]string{
	"0", "DHCPDISCOVER", "DHCPOFFER", "DHCPREQUEST", "DHCPDECLINE", "DHCPACK", "DHCPNAK", "DHCPRELEASE", "DHCPINFORM",
	"DHCPFORCERENEW", "DHCPLEASEQUERY", "DHCPLEASEUNASSIGNED", "DHCPLEASEUNKNOWN", "DHCPLEASEACTIVE",
}

// String returns the type's name, such as "DHCPOFFER", or else its number.
func (t MessageType) String() string {
	if int(t) < len(messageTypeNames) {
		return messageTypeNames[t]
	}
	return strconv.Itoa(int(t))
}

// Overload names the fields that hold more options (RFC 2132 §9.3).
type Overload uint8

// The legal values of [Overload].
const (
	OverloadFile       Overload = 1
	OverloadServerName Overload = 2
	OverloadBoth       Overload = 3
)

// String returns "file", "sname" or "both", or else the decimal number.
func (o Overload) String() string {
	if o > OverloadBoth {
		return strconv.Itoa(int(o))
	}
	return [...]string{"0", "file", "sname", "both"}[o]
}
