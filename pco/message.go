// Package pco decodes, encodes and checks Protocol Configuration Options
// (TS 24.008 clause 10.5.6.3): the ConfigOptList of TS 34.229-3 clause 6.1.3,
// by which a UE learns its P-CSCF and DNS servers.
//
// [Decode] reads what it can, legal or not. [Check] lists each place where a
// message departs from the standard.
//
// A message is the value of the information element, from its octet 3 on. The
// same id means different things in the two directions, so both functions take
// a [Direction].
package pco

import (
	"net/netip"
	"slices"
	"strconv"
)

// A Direction tells who sends a message. The zero value is neither direction.
type Direction uint8

// The directions.
const (
	DirectionUplink   Direction = iota + 1 // from the UE to the network
	DirectionDownlink                      // from the network to the UE
)

// String returns "uplink", "downlink" or else the number.
func (d Direction) String() string {
	switch d {
	case DirectionUplink:
		return "uplink"
	case DirectionDownlink:
		return "downlink"
	}
	return strconv.Itoa(int(d))
}

func (d Direction) valid() bool { return d == DirectionUplink || d == DirectionDownlink }

// A Message is the value of a (possibly extended) Protocol Configuration Options
// element. With Protocol, Spare and NoExtension zero, its first octet is the
// usual 0x80.
type Message struct {
	Direction Direction `json:"direction"`
	// Protocol is the configuration protocol, of 3 bits; 0 is PPP.
	Protocol uint8 `json:"configurationProtocol"`
	// Spare holds the 4 spare bits.
	Spare uint8 `json:"spare,omitzero"`
	// NoExtension tells that the extension bit is 0, which is illegal.
	NoExtension bool `json:"noExtension,omitzero"`

	Options Options `json:"configOptList,omitzero"`
}

// An Option is a ConfigOpt: a container or a PPP packet.
type Option struct {
	ID ID `json:"containerId"`
	// Length is the length that was received. Leave it 0: only an [Encoder]
	// with Literal set looks at it.
	Length uint16 `json:"containerLength"`
	// Contents is nil if there are none, as in a request or the signalling flag.
	Contents Contents `json:"containerContents,omitzero"`
}

// PCSCF returns the downlink option that gives a P-CSCF's IPv4 or IPv6 address.
func PCSCF(addr netip.Addr) Option { return byFamily(addr, IDPCSCFIPv4, IDPCSCFIPv6) }

// DNS returns the downlink option that gives a DNS server's IPv4 or IPv6 address.
func DNS(addr netip.Addr) Option { return byFamily(addr, IDDNSIPv4, IDDNSIPv6) }

// HomeAgent returns the downlink option that gives a DSMIPv6 home agent's IPv4
// or IPv6 address.
func HomeAgent(addr netip.Addr) Option { return byFamily(addr, IDHomeAgentIPv4, IDHomeAgentIPv6) }

// byFamily takes an IPv4-mapped address, as package net gives them, for IPv4.
func byFamily(addr netip.Addr, v4, v6 ID) Option {
	addr = addr.Unmap()
	if addr.Is4() {
		return Option{ID: v4, Contents: &Address{addr}}
	}
	return Option{ID: v6, Contents: &Address{addr}}
}

// Options is a list of options in wire order.
type Options []Option

// Get returns the first option that has the id.
func (list Options) Get(id ID) (Option, bool) {
	for _, o := range list {
		if o.ID == id {
			return o, true
		}
	}
	return Option{}, false
}

// Has reports whether an option has the id, such as a request or [IDSignallingFlag].
func (list Options) Has(id ID) bool {
	_, ok := list.Get(id)
	return ok
}

// Addresses returns the addresses in the options that have one of the ids, in
// wire order, which is the order of preference.
func (list Options) Addresses(ids ...ID) []netip.Addr {
	var addresses []netip.Addr
	for _, o := range list {
		if a, ok := o.Contents.(*Address); ok && a != nil && slices.Contains(ids, o.ID) {
			addresses = append(addresses, a.Address)
		}
	}
	return addresses
}

// Contents is what an [Option] holds: a pointer to an [Address], a [Prefix], an
// [MTU], a [Code], a [PPP] packet or [Raw] octets, as in new(MTU(1400)). Each
// [ID] says which is its own.
type Contents interface {
	// form returns the layout, and whether the pointer is not nil.
	form() (form, bool)
}

// An Address is the IPv4 or IPv6 address of a server.
type Address struct {
	Address netip.Addr
}

// A Prefix is a DSMIPv6 home network prefix.
type Prefix struct {
	Address netip.Addr `json:"address"`
	Bits    uint8      `json:"prefixLength"`
}

// An MTU is the size of the largest packet, in octets.
type MTU uint16

// A Code is a value of one octet.
type Code uint8

// Raw is contents that are unknown or could not be read. They are encoded as
// they are, whatever the id.
type Raw []byte

func (c *Address) form() (form, bool) {
	if c != nil && c.Address.Is4() {
		return formIPv4, true
	}
	return formIPv6, c != nil
}

func (c *Prefix) form() (form, bool) { return formPrefix, c != nil }
func (c *MTU) form() (form, bool)    { return formMTU, c != nil }
func (c *Code) form() (form, bool)   { return formCode, c != nil }
func (c *PPP) form() (form, bool)    { return formPPP, c != nil }
func (c *Raw) form() (form, bool)    { return formRaw, c != nil }
