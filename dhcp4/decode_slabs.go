package dhcp4

import (
	"net/netip"

	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/slab"
)

// slabs holds the memory that decoded values point into. A slab that a message
// does not need costs nothing. The zero value is ready to decode a value.
type slabs struct {
	block *block
	input []byte // copies of the parts of the input that octets point into
	size  int    // of the message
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
	names      slab.Slab[string]
	suboptions slab.Slab[Suboption]
	sipServers slab.Slab[SIPServers]
	client     *client
	rare       *rare
}

// A block is what nearly every message needs, in one allocation.
type block struct {
	message Message
	servers [1]SIPServers
	options [12]Option
	singles [3]Address
	lists   [2]Addresses
	addrs   [4]netip.Addr
	texts   [2]Text
	names   [2]string
	uint32s [3]Uint32
	uint16s [2]uint16
	input   [80]byte
}

// client and rare hold the types that belong to one code each. A message has at
// most one of these, because a repeated option is raw.
type (
	client struct {
		requested Codes
		id        ClientID
		codes     [16]OptionCode // enough for the usual list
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
func (s *slabs) reset(size int) *Message {
	if s.block == nil {
		h := new(block)
		s.block, s.input = h, h.input[:]
		s.sipServers.Adopt(h.servers[:])
		s.options.Adopt(h.options[:])
		s.singles.Adopt(h.singles[:])
		s.lists.Adopt(h.lists[:])
		s.addrs.Adopt(h.addrs[:])
		s.uint16s.Adopt(h.uint16s[:])
		s.uint32s.Adopt(h.uint32s[:])
		s.texts.Adopt(h.texts[:])
		s.names.Adopt(h.names[:])
	} else {
		s.block.message = Message{}
	}
	s.input, s.size = s.input[:0], size
	s.text.Hint = min(max((size-optionsOffset)/2, 64), 256)
	const some = 8
	s.singles.Reset(some)
	s.lists.Reset(some)
	s.addrs.Reset(2 * some)
	s.bools.Reset(some)
	s.uint16s.Reset(some)
	s.uint32s.Reset(some)
	s.texts.Reset(some)
	s.sipServers.Reset(1)
	s.names.Reset(some)
	s.suboptions.Reset(2)
	return &s.block.message
}

// keep returns a capacity-limited copy of b, or nil if b is empty.
func (s *slabs) keep(b []byte) []byte {
	if len(b) == 0 {
		return nil
	}
	if cap(s.input)-len(s.input) < len(b) {
		s.input = make([]byte, 0, max(s.size-cookieOffset+hardwareSize, len(b)))
	}
	s.input = append(s.input, b...)
	end := len(s.input)
	return s.input[end-len(b) : end : end]
}

// ensure returns *p, which it allocates on first use.
func ensure[T any](p **T) *T {
	if *p == nil {
		*p = new(T)
	}
	return *p
}
