package dhcp4

import (
	"net/netip"

	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/slab"
)

// A store is the memory that decoded values point into. A slab that a message
// does not need costs nothing. The zero value is ready to decode a value.
type store struct {
	head  *head
	input []byte // copies of the parts of the input that octets point into
	text  dnsname.Text

	options    slab.Slab[Option]
	raws       slab.Slab[Raw]
	singles    slab.Slab[Address]
	lists      slab.Slab[Addresses]
	addrs      slab.Slab[netip.Addr]
	bools      slab.Slab[Bool]
	uint16s    slab.Slab[uint16]
	uint32s    slab.Slab[Uint32]
	texts      slab.Slab[Text]
	codes      slab.Slab[OptionCode]
	names      slab.Slab[string]
	suboptions slab.Slab[Suboption]
	common     *common
	rare       *rare
}

// A head is what nearly every message needs, in one allocation.
type head struct {
	message Message
	common  common
	options [12]Option
	singles [3]Address
	lists   [2]Addresses
	addrs   [4]netip.Addr
	texts   [2]Text
	names   [2]string
	uint32s [3]Uint32
	uint16s [2]uint16
	codes   [16]OptionCode
	input   [160]byte
}

// common and rare hold the types that belong to one code each. A message has at
// most one of these, because a repeated option is raw.
type (
	common struct {
		requested  Codes
		clientID   ClientID
		sipServers SIPServers
	}
	rare struct {
		timeOffset Int32
		plateaus   Uint16s
		filters    PolicyFilters
		routes     StaticRoutes
		relay      RelayAgentInformation
		search     DomainSearch
	}
)

// reset takes back all memory and returns an empty message for size octets.
func (s *store) reset(size int) *Message {
	if s.head == nil {
		h := new(head)
		s.head, s.common, s.input = h, &h.common, h.input[:]
		s.options.Adopt(h.options[:])
		s.singles.Adopt(h.singles[:])
		s.lists.Adopt(h.lists[:])
		s.addrs.Adopt(h.addrs[:])
		s.uint16s.Adopt(h.uint16s[:])
		s.uint32s.Adopt(h.uint32s[:])
		s.texts.Adopt(h.texts[:])
		s.codes.Adopt(h.codes[:])
		s.names.Adopt(h.names[:])
	} else {
		s.head.message = Message{}
	}
	s.input = s.input[:0]
	s.text.Hint = max(min(size-optionsOffset, 256), 32)
	const some = 8
	s.singles.Reset(some)
	s.lists.Reset(some)
	s.addrs.Reset(2 * some)
	s.bools.Reset(some)
	s.uint16s.Reset(some)
	s.uint32s.Reset(some)
	s.texts.Reset(some)
	s.codes.Reset(64)
	s.names.Reset(some)
	s.suboptions.Reset(2)
	return &s.head.message
}

// keep returns a copy of b, as octets does.
func (s *store) keep(b []byte) []byte {
	s.input = append(s.input, b...)
	return octets(s.input[len(s.input)-len(b):])
}

// ensure returns *p, which it allocates on first use.
func ensure[T any](p **T) *T {
	if *p == nil {
		*p = new(T)
	}
	return *p
}
