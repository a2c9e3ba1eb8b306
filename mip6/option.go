package mip6

import (
	"net/netip"
	"reflect"
)

// An Option is a mobility option (RFC 6275 §6.2) or, in [DestinationOptions], a
// destination option. It is a pointer to one of this package's option types, or
// a [*RawOption]. Its Length counts the data.
//
// There is no need to add [Pad1] or [PadN]: the encoder aligns each option.
type Option interface {
	// Code returns the option's type number.
	Code() OptionCode

	length() uint8
}

// Options is a list of options in wire order.
type Options []Option

// Get returns the first option that has the code, whether typed or raw.
func (list Options) Get(code OptionCode) (Option, bool) {
	for _, o := range list {
		if !isNil(o) && o.Code() == code {
			return o, true
		}
	}
	return nil, false
}

// Find returns the first option of type T, as in Find[*IPv4HomeAddress](bu.Options).
func Find[T Option](list Options) (T, bool) { return first[T](list) }

// FindND is [Find] for the options of a Router Advertisement.
func FindND[T NDOption](list NDOptions) (T, bool) { return first[T](list) }

func first[T, E any](list []E) (T, bool) {
	for _, o := range list {
		if t, ok := any(o).(T); ok && !isNil(o) {
			return t, true
		}
	}
	var none T
	return none, false
}

// isNil is true also for a nil pointer, such as a failed [Find] returns.
func isNil(x any) bool {
	v := reflect.ValueOf(x)
	return x == nil || v.Kind() == reflect.Pointer && v.IsNil()
}

// An OptionCode is the type number of an [Option].
type OptionCode uint8

// The codes of the typed options. Each is named for its type.
const (
	OptionPad1              OptionCode = 0
	OptionPadN              OptionCode = 1
	OptionRefreshAdvice     OptionCode = 2
	OptionAlternateCareOf   OptionCode = 3
	OptionNonceIndices      OptionCode = 4
	OptionAuthorizationData OptionCode = 5
	OptionIPv4HomeAddress   OptionCode = 29
	OptionIPv4AddressAck    OptionCode = 30
	OptionNATDetection      OptionCode = 31
	OptionIPv4CareOf        OptionCode = 32
	OptionHomeAddress       OptionCode = 201
)

// Pad1 is one octet of padding (RFC 6275 §6.2.2).
type Pad1 struct{}

// PadN is padding of two octets and Data, which should be zeros (RFC 6275 §6.2.3).
type PadN struct {
	Length uint8  `json:"length"`
	Data   []byte `json:"data,omitzero"`
}

// RefreshAdvice is the Binding Refresh Advice option (RFC 6275 §6.2.4).
type RefreshAdvice struct {
	Length uint8 `json:"length"`
	// Interval is in units of 4 seconds.
	Interval uint16 `json:"refreshInterval"`
}

// AlternateCareOf is the Alternate Care-of Address option (RFC 6275 §6.2.5).
type AlternateCareOf struct {
	Length  uint8      `json:"length"`
	Address netip.Addr `json:"address"`
}

// NonceIndices names the nonces of return routability (RFC 6275 §6.2.6).
type NonceIndices struct {
	Length uint8  `json:"length"`
	Home   uint16 `json:"homeNonceIndex"`
	CareOf uint16 `json:"careOfNonceIndex"`
}

// AuthorizationData is the Binding Authorization Data option (RFC 6275 §6.2.7).
// This package neither computes nor verifies the authenticator.
type AuthorizationData struct {
	Length        uint8  `json:"length"`
	Authenticator []byte `json:"authenticator,omitzero"`
}

// IPv4HomeAddress registers an IPv4 home address, or with 0.0.0.0 asks for one
// (RFC 5555 §3.1.1).
type IPv4HomeAddress struct {
	Length uint8 `json:"length"`
	// PrefixLength has 6 bits, and is 32 for a single address.
	PrefixLength  uint8 `json:"prefixLength"`
	RequestPrefix bool  `json:"p"`
	// Reserved has 9 bits.
	Reserved uint16     `json:"reserved,omitzero"`
	Address  netip.Addr `json:"address"`
}

// IPv4AddressAck is the IPv4 Address Acknowledgement option (RFC 5555 §3.2.1).
type IPv4AddressAck struct {
	Length uint8 `json:"length"`
	// Status is 0 for success, and 128 or more for a failure.
	Status uint8 `json:"status"`
	// PrefixLength has 6 bits, and Reserved 2.
	PrefixLength uint8      `json:"prefixLength"`
	Reserved     uint8      `json:"reserved,omitzero"`
	Address      netip.Addr `json:"address"`
}

// NATDetection tells the mobile node of a NAT on the path (RFC 5555 §3.2.2).
type NATDetection struct {
	Length   uint8 `json:"length"`
	ForceUDP bool  `json:"f"`
	// Reserved has 15 bits.
	Reserved uint16 `json:"reserved,omitzero"`
	// RefreshTime is in seconds; all ones means that there is no NAT.
	RefreshTime uint32 `json:"refreshTime"`
}

// IPv4CareOf is the IPv4 Care-of Address option (RFC 5555 §3.1.2).
type IPv4CareOf struct {
	Length   uint8      `json:"length"`
	Reserved uint16     `json:"reserved,omitzero"`
	Address  netip.Addr `json:"address"`
}

// HomeAddress is the destination option that names the sender's home address
// (RFC 6275 §6.3).
type HomeAddress struct {
	Length  uint8      `json:"length"`
	Address netip.Addr `json:"address"`
}

// RawOption is an option that is unknown or has the wrong length. It is encoded
// as it is, whatever its code, and is not aligned.
type RawOption struct {
	OptionCode OptionCode `json:"type"`
	Length     uint8      `json:"length"`
	Data       []byte     `json:"data,omitzero"`
}

// Code returns [OptionPad1].
func (*Pad1) Code() OptionCode { return OptionPad1 }

// Code returns [OptionPadN].
func (*PadN) Code() OptionCode { return OptionPadN }

// Code returns [OptionRefreshAdvice].
func (*RefreshAdvice) Code() OptionCode { return OptionRefreshAdvice }

// Code returns [OptionAlternateCareOf].
func (*AlternateCareOf) Code() OptionCode { return OptionAlternateCareOf }

// Code returns [OptionNonceIndices].
func (*NonceIndices) Code() OptionCode { return OptionNonceIndices }

// Code returns [OptionAuthorizationData].
func (*AuthorizationData) Code() OptionCode { return OptionAuthorizationData }

// Code returns [OptionIPv4HomeAddress].
func (*IPv4HomeAddress) Code() OptionCode { return OptionIPv4HomeAddress }

// Code returns [OptionIPv4AddressAck].
func (*IPv4AddressAck) Code() OptionCode { return OptionIPv4AddressAck }

// Code returns [OptionNATDetection].
func (*NATDetection) Code() OptionCode { return OptionNATDetection }

// Code returns [OptionIPv4CareOf].
func (*IPv4CareOf) Code() OptionCode { return OptionIPv4CareOf }

// Code returns [OptionHomeAddress].
func (*HomeAddress) Code() OptionCode { return OptionHomeAddress }

// Code returns o.OptionCode.
func (o *RawOption) Code() OptionCode { return o.OptionCode }

func (*Pad1) length() uint8                { return 0 }
func (o *PadN) length() uint8              { return o.Length }
func (o *RefreshAdvice) length() uint8     { return o.Length }
func (o *AlternateCareOf) length() uint8   { return o.Length }
func (o *NonceIndices) length() uint8      { return o.Length }
func (o *AuthorizationData) length() uint8 { return o.Length }
func (o *IPv4HomeAddress) length() uint8   { return o.Length }
func (o *IPv4AddressAck) length() uint8    { return o.Length }
func (o *NATDetection) length() uint8      { return o.Length }
func (o *IPv4CareOf) length() uint8        { return o.Length }
func (o *HomeAddress) length() uint8       { return o.Length }
func (o *RawOption) length() uint8         { return o.Length }
