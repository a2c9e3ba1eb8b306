package dhcp6

import (
	"net/netip"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/slab"
)

// A parser holds a message together with the memory that it points into. Option
// types with the same fields share a slab.
type parser struct {
	outer Message
	input []byte // a copy, which every octet string is a part of
	text  dnsname.Text

	relayDepth, iaDepth int
	tooDeep             *diag.Error

	lists        slab.Slab[Option]
	addresses    slab.Slab[netip.Addr]
	names        slab.Slab[string]
	codes        slab.Slab[OptionCode]
	ids          slab.Slab[ClientID]
	ias          slab.Slab[IANA]
	leases       slab.Slab[IAAddress]
	oros         slab.Slab[ORO]
	times        slab.Slab[ElapsedTime]
	statuses     slab.Slab[StatusCode]
	nameLists    slab.Slab[DomainList]
	addressLists slab.Slab[DNSServers]
	raws         slab.Slab[RawOption]
	rare         *rareSlabs

	// first is where the slabs start: room for a usual message.
	first struct {
		lists        [12]Option
		addresses    [4]netip.Addr
		names        [4]string
		ids          [2]ClientID
		ias          [1]IANA
		leases       [1]IAAddress
		oros         [1]ORO
		statuses     [1]StatusCode
		nameLists    [2]DomainList
		addressLists [2]DNSServers
		codes        [12]OptionCode
		times        [1]ElapsedTime
	}
}

// rareSlabs holds the memory that most messages do without.
type rareSlabs struct {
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

func newParser() *parser {
	p := new(parser)
	p.lists.Adopt(p.first.lists[:])
	p.addresses.Adopt(p.first.addresses[:])
	p.names.Adopt(p.first.names[:])
	p.codes.Adopt(p.first.codes[:])
	p.ids.Adopt(p.first.ids[:])
	p.ias.Adopt(p.first.ias[:])
	p.leases.Adopt(p.first.leases[:])
	p.oros.Adopt(p.first.oros[:])
	p.times.Adopt(p.first.times[:])
	p.statuses.Adopt(p.first.statuses[:])
	p.nameLists.Adopt(p.first.nameLists[:])
	p.addressLists.Adopt(p.first.addressLists[:])
	return p
}

func (p *parser) reset(b []byte) {
	p.outer, p.tooDeep = Message{}, nil
	p.input = append(p.input[:0], b...)
	p.text.Hint = len(b)
	resetAll(&p.lists, &p.addresses, &p.names, &p.codes, &p.ids, &p.ias, &p.leases, &p.oros, &p.times,
		&p.statuses, &p.nameLists, &p.addressLists, &p.raws)
	if s := p.rare; s != nil {
		resetAll(&s.messages, &s.relays, &s.temporaries, &s.prefixes, &s.preferences, &s.authentications,
			&s.unicasts, &s.flags, &s.classes, &s.userClasses, &s.vendorClasses, &s.vendorLists,
			&s.vendorOptions, &s.interfaces, &s.reconfigures, &s.intervals)
	}
}

func resetAll(slabs ...interface{ Reset(int) }) {
	for _, s := range slabs {
		s.Reset(2)
	}
}
