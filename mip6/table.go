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
	OptionPad1:              {"Pad1", "RFC 6275 §6.2.2", 0, 1, 0, inMobility | inDestination},
	OptionPadN:              {"PadN", "RFC 6275 §6.2.3", anySize, 1, 0, inMobility | inDestination},
	OptionRefreshAdvice:     {"Binding Refresh Advice", "RFC 6275 §6.2.4", 2, 2, 0, inAck},
	OptionAlternateCareOf:   {"Alternate Care-of Address", "RFC 6275 §6.2.5", 16, 8, 6, inUpdate | inRevocation},
	OptionNonceIndices:      {"Nonce Indices", "RFC 6275 §6.2.6", 4, 2, 0, inUpdate},
	OptionAuthorizationData: {"Binding Authorization Data", "RFC 6275 §6.2.7", anySize, 1, 0, inUpdate | inAck},
	OptionIPv4HomeAddress:   {"IPv4 Home Address", "RFC 5555 §3.1.1", 6, 4, 0, inUpdate | inRevocation},
	OptionIPv4AddressAck:    {"IPv4 Address Acknowledgement", "RFC 5555 §3.2.1", 6, 4, 0, inAck},
	OptionNATDetection:      {"NAT Detection", "RFC 5555 §3.2.2", 6, 4, 0, inAck},
	OptionIPv4CareOf:        {"IPv4 Care-of Address", "RFC 5555 §3.1.2", 6, 4, 0, inUpdate},
	OptionHomeAddress:       {"Home Address", "RFC 6275 §6.3", 16, 8, 6, inDestination},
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
