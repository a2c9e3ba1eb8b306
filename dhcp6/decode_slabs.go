package dhcp6

import (
	"net/netip"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/slab"
	"github.com/imscodec/imscodec/internal/wire"
)

// A parser hands out the memory of a message. Option types with the same fields
// share a slab.
//
// Decoding time goes mostly by the octets allocated. So the parser lives on the
// stack unless it is reused, and the slabs of a usual message start in four
// small blocks, each allocated when it is first needed.
type parser struct {
	outer  *Message
	size   int     // of the input
	octets []byte  // holds the octet strings
	lists  Options // holds the lists of options
	text   dnsname.Text

	relayDepth, iaDepth int
	tooDeep             *diag.Error

	hasClientBlock, hasLeaseBlock, hasServerBlock bool

	ids          slab.Slab[ClientID]
	oros         slab.Slab[ORO]
	codes        slab.Slab[OptionCode]
	times        slab.Slab[ElapsedTime]
	ias          slab.Slab[IANA]
	leases       slab.Slab[IAAddress]
	statuses     slab.Slab[StatusCode]
	nameLists    slab.Slab[DomainList]
	names        slab.Slab[string]
	addressLists slab.Slab[DNSServers]
	addresses    slab.Slab[netip.Addr]

	raws            slab.Slab[RawOption]
	messages        slab.Slab[Message]
	relays          slab.Slab[RelayMessage]
	temporaries     slab.Slab[IATA]
	prefixes        slab.Slab[IAPrefix]
	preferences     slab.Slab[Preference]
	authentications slab.Slab[Authentication]
	unicasts        slab.Slab[ServerUnicast]
	flags           slab.Slab[RapidCommit]
	classes         slab.Slab[[]byte]
	userClasses     slab.Slab[UserClass]
	vendorClasses   slab.Slab[VendorClass]
	vendorLists     slab.Slab[VendorInformation]
	vendorOptions   slab.Slab[VendorOption]
	interfaces      slab.Slab[InterfaceID]
	reconfigures    slab.Slab[ReconfigureMessage]
	intervals       slab.Slab[SolMaxRT]
}

// start allocates what every message needs.
func (p *parser) start() {
	block := new(struct {
		message Message
		lists   [9]Option
		ids     [2]ClientID
		octets  [32]byte
	})
	p.outer, p.octets, p.lists = &block.message, block.octets[:0], block.lists[:0]
	p.ids.Adopt(block.ids[:])
}

func (p *parser) needClientBlock() {
	if p.hasClientBlock {
		return
	}
	block := new(struct {
		oros  [1]ORO
		codes [14]OptionCode
		times [1]ElapsedTime
	})
	p.hasClientBlock = true
	p.oros.Adopt(block.oros[:])
	p.codes.Adopt(block.codes[:])
	p.times.Adopt(block.times[:])
}

func (p *parser) needLeaseBlock() {
	if p.hasLeaseBlock {
		return
	}
	block := new(struct {
		ias      [1]IANA
		leases   [1]IAAddress
		statuses [1]StatusCode
	})
	p.hasLeaseBlock = true
	p.ias.Adopt(block.ias[:])
	p.leases.Adopt(block.leases[:])
	p.statuses.Adopt(block.statuses[:])
}

func (p *parser) needServerBlock() {
	if p.hasServerBlock {
		return
	}
	block := new(struct {
		nameLists    [2]DomainList
		names        [3]string
		addressLists [2]DNSServers
		addresses    [3]netip.Addr
	})
	p.hasServerBlock = true
	p.nameLists.Adopt(block.nameLists[:])
	p.names.Adopt(block.names[:])
	p.addressLists.Adopt(block.addressLists[:])
	p.addresses.Adopt(block.addresses[:])
}

// reset takes back the memory of the previous message.
func (p *parser) reset() {
	*p.outer, p.octets, p.lists, p.tooDeep = Message{}, p.octets[:0], p.lists[:0], nil
	for _, s := range [...]interface{ Reset(int) }{
		&p.ids, &p.oros, &p.codes, &p.times, &p.ias, &p.leases, &p.statuses, &p.nameLists, &p.names,
		&p.addressLists, &p.addresses, &p.raws, &p.messages, &p.relays, &p.temporaries, &p.prefixes,
		&p.preferences, &p.authentications, &p.unicasts, &p.flags, &p.classes, &p.userClasses,
		&p.vendorClasses, &p.vendorLists, &p.vendorOptions, &p.interfaces, &p.reconfigures, &p.intervals,
	} {
		s.Reset(1)
	}
}

// carve returns a capacity-limited list of n options to fill in, or nil for none.
func (p *parser) carve(n int) Options {
	if n == 0 {
		return nil
	}
	if cap(p.lists)-len(p.lists) < n {
		p.lists = make(Options, 0, max(n, 2*cap(p.lists)))
	}
	end := len(p.lists) + n
	p.lists = p.lists[:end]
	return p.lists[end-n : end : end]
}

// keep returns a capacity-limited copy of b, which is a part of the input.
func (p *parser) keep(b []byte) []byte {
	if cap(p.octets)-len(p.octets) < len(b) {
		p.octets = make([]byte, 0, p.size)
	}
	start := len(p.octets)
	p.octets = append(p.octets, b...)
	return p.octets[start:len(p.octets):len(p.octets)]
}

// rest returns a copy of what is left of r, or nil if that is nothing.
func (p *parser) rest(r *wire.Reader) []byte {
	if r.Len() == 0 {
		return nil
	}
	return p.keep(r.Rest())
}
