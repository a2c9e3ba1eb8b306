package mip6

// A spec is what the standards say of one option.
type spec struct {
	name   string
	clause string
	size   int // of the data; anySize for any
	// The option starts at a multiple of align, plus skew, from its header.
	align, skew int
	places      place
}

const anySize = -1

// A place is a set of the headers that hold options.
type place uint8

const (
	inUpdate place = 1 << iota
	inAck
	inRevocation
	inRevocationAck
	inDestination

	inMobility = inUpdate | inAck | inRevocation | inRevocationAck
)

var specs = [...]*spec{
	OptionPad1: {
		name: "Pad1", clause: "RFC 6275 §6.2.2",
		align: 1, places: inMobility | inDestination,
	},
	OptionPadN: {
		name: "PadN", clause: "RFC 6275 §6.2.3",
		size: anySize, align: 1, places: inMobility | inDestination,
	},
	OptionRefreshAdvice: {
		name: "Binding Refresh Advice", clause: "RFC 6275 §6.2.4",
		size: 2, align: 2, places: inAck,
	},
	OptionAlternateCareOf: {
		name: "Alternate Care-of Address", clause: "RFC 6275 §6.2.5",
		size: 16, align: 8, skew: 6, places: inUpdate | inRevocation,
	},
	OptionNonceIndices: {
		name: "Nonce Indices", clause: "RFC 6275 §6.2.6",
		size: 4, align: 2, places: inUpdate,
	},
	OptionAuthorizationData: {
		name: "Binding Authorization Data", clause: "RFC 6275 §6.2.7",
		size: anySize, align: 1, places: inUpdate | inAck,
	},
	OptionIPv4HomeAddress: {
		name: "IPv4 Home Address", clause: "RFC 5555 §3.1.1",
		size: 6, align: 4, places: inUpdate | inRevocation,
	},
	OptionIPv4AddressAck: {
		name: "IPv4 Address Acknowledgement", clause: "RFC 5555 §3.2.1",
		size: 6, align: 4, places: inAck,
	},
	OptionNATDetection: {
		name: "NAT Detection", clause: "RFC 5555 §3.2.2",
		size: 6, align: 4, places: inAck,
	},
	OptionIPv4CareOf: {
		name: "IPv4 Care-of Address", clause: "RFC 5555 §3.1.2",
		size: 6, align: 4, places: inUpdate,
	},
	OptionHomeAddress: {
		name: "Home Address", clause: "RFC 6275 §6.3",
		size: 16, align: 8, skew: 6, places: inDestination,
	},
}

// spec returns nil for a code that has no type in that place. Destination
// options and mobility options are numbered apart.
func (c OptionCode) spec(where place) *spec {
	if where != inDestination {
		where = inMobility
	}
	if int(c) < len(specs) && specs[c] != nil && specs[c].places&where != 0 {
		return specs[c]
	}
	return nil
}

func (s *spec) fits(n int) bool { return s.size == anySize || s.size == n }

// gap returns the padding that the option needs at an offset in its header.
func (s *spec) gap(offset int) int { return (s.skew - offset) & (s.align - 1) }
