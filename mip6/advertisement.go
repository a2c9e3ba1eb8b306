package mip6

import "net/netip"

// A RouterAdvertisement is the ICMPv6 message of RFC 4861 §4.2, with the flags
// of RFC 6275 §7.1, RFC 4191 §2.2 and RFC 4389 §4.1.3.3. It needs a link-local
// source and a hop limit of 255.
type RouterAdvertisement struct {
	Code        uint8  `json:"code"`
	Checksum    uint16 `json:"checksum"`
	CurHopLimit uint8  `json:"curHopLimit"`
	Managed     bool   `json:"m"`
	Other       bool   `json:"o"`
	HomeAgent   bool   `json:"h"`
	// Preference has 2 bits: 0 is medium, 1 high and 3 low.
	Preference uint8 `json:"prf"`
	Proxy      bool  `json:"p"`
	// Reserved has 2 bits.
	Reserved uint8 `json:"reserved,omitzero"`
	// RouterLifetime is in seconds, and the two that follow in milliseconds.
	RouterLifetime uint16    `json:"routerLifetime"`
	ReachableTime  uint32    `json:"reachableTime"`
	RetransTimer   uint32    `json:"retransTimer"`
	Options        NDOptions `json:"options,omitzero"`
	// Malformed is the rest of the message, from the first option whose
	// length is 0 or runs past the end.
	Malformed []byte `json:"malformed,omitzero"`
}

func (*RouterAdvertisement) protocol() Protocol { return ProtocolICMPv6 }

const (
	icmpRouterAdvertisement = 134
	advertisementSize       = 16 // up to the options
)

// An NDOption is a Neighbor Discovery option (RFC 4861 §4.6): a pointer to one
// of the types below, or a [*RawNDOption]. Its Length counts the whole option,
// in units of 8 octets.
type NDOption interface {
	// Code returns the option's type number.
	Code() NDOptionCode

	units() uint8
}

// NDOptions is a list of options in wire order.
type NDOptions []NDOption

// An NDOptionCode is the type number of an [NDOption].
type NDOptionCode uint8

// The codes of the typed options. Each is named for its type.
const (
	NDOptionSourceLinkAddress     NDOptionCode = 1
	NDOptionPrefixInformation     NDOptionCode = 3
	NDOptionMTU                   NDOptionCode = 5
	NDOptionAdvertisementInterval NDOptionCode = 7
	NDOptionHomeAgentInformation  NDOptionCode = 8
)

// SourceLinkAddress is the router's link-layer address (RFC 4861 §4.6.1).
type SourceLinkAddress struct {
	Length uint8 `json:"length"`
	// Address includes any padding.
	Address []byte `json:"address,omitzero"`
}

// PrefixInformation announces a prefix (RFC 4861 §4.6.2, RFC 6275 §7.2).
type PrefixInformation struct {
	Length       uint8 `json:"length"`
	PrefixLength uint8 `json:"prefixLength"`
	OnLink       bool  `json:"l"`
	Autonomous   bool  `json:"a"`
	// RouterAddress tells that Prefix is a whole address of the router.
	RouterAddress bool `json:"r"`
	// Reserved1 has 5 bits.
	Reserved1 uint8 `json:"reserved1,omitzero"`
	// The lifetimes are in seconds; all ones is for ever.
	ValidLifetime     uint32     `json:"validLifetime"`
	PreferredLifetime uint32     `json:"preferredLifetime"`
	Reserved2         uint32     `json:"reserved2,omitzero"`
	Prefix            netip.Addr `json:"prefix"`
}

// MTU is the link's maximum transmission unit (RFC 4861 §4.6.4).
type MTU struct {
	Length   uint8  `json:"length"`
	Reserved uint16 `json:"reserved,omitzero"`
	Octets   uint32 `json:"mtu"`
}

// AdvertisementInterval is the longest time between advertisements (RFC 6275 §7.3).
type AdvertisementInterval struct {
	Length       uint8  `json:"length"`
	Reserved     uint16 `json:"reserved,omitzero"`
	Milliseconds uint32 `json:"advertisementInterval"`
}

// HomeAgentInformation describes the router as a home agent (RFC 6275 §7.4).
type HomeAgentInformation struct {
	Length uint8 `json:"length"`
	// MobileRouter is the R flag of RFC 3963 §7.3.
	MobileRouter bool `json:"r"`
	// Reserved has 15 bits.
	Reserved   uint16 `json:"reserved,omitzero"`
	Preference uint16 `json:"homeAgentPreference"`
	// Lifetime is in seconds.
	Lifetime uint16 `json:"homeAgentLifetime"`
}

// RawNDOption is an option that is unknown or has the wrong length.
type RawNDOption struct {
	OptionCode NDOptionCode `json:"type"`
	Length     uint8        `json:"length"`
	// Data is what follows Length.
	Data []byte `json:"data,omitzero"`
}

// units returns the one length that the option may have, or 0 if there is no such.
func (c NDOptionCode) units() uint8 {
	switch c {
	case NDOptionPrefixInformation:
		return 4
	case NDOptionMTU, NDOptionAdvertisementInterval, NDOptionHomeAgentInformation:
		return 1
	}
	return 0
}

// Code returns [NDOptionSourceLinkAddress].
func (*SourceLinkAddress) Code() NDOptionCode { return NDOptionSourceLinkAddress }

// Code returns [NDOptionPrefixInformation].
func (*PrefixInformation) Code() NDOptionCode { return NDOptionPrefixInformation }

// Code returns [NDOptionMTU].
func (*MTU) Code() NDOptionCode { return NDOptionMTU }

// Code returns [NDOptionAdvertisementInterval].
func (*AdvertisementInterval) Code() NDOptionCode { return NDOptionAdvertisementInterval }

// Code returns [NDOptionHomeAgentInformation].
func (*HomeAgentInformation) Code() NDOptionCode { return NDOptionHomeAgentInformation }

// Code returns o.OptionCode.
func (o *RawNDOption) Code() NDOptionCode { return o.OptionCode }

func (o *SourceLinkAddress) units() uint8     { return o.Length }
func (o *PrefixInformation) units() uint8     { return o.Length }
func (o *MTU) units() uint8                   { return o.Length }
func (o *AdvertisementInterval) units() uint8 { return o.Length }
func (o *HomeAgentInformation) units() uint8  { return o.Length }
func (o *RawNDOption) units() uint8           { return o.Length }
