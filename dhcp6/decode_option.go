package dhcp6

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// option reads the data of an option, and leaves it raw if that fails.
func (p *parser) option(code OptionCode, data []byte) Option {
	if s := code.spec(); s != nil && s.size.fits(len(data)) {
		r := wire.NewReader(data)
		if o, ok := p.typed(code, &r); ok {
			return o
		}
	}
	r := wire.NewReader(data)
	return p.raws.New(RawOption{code, uint16(len(data)), p.rest(&r)})
}

// typed reads an option whose length suits its code.
func (p *parser) typed(code OptionCode, r *wire.Reader) (Option, bool) {
	n := uint16(r.Len())
	switch code {
	case OptionClientID, OptionServerID:
		o := p.ids.New(ClientID{Length: n})
		return either(code == OptionClientID, o, (*ServerID)(o)), p.duid(&o.DUID, r)
	case OptionIANA, OptionIAPD:
		p.needLeaseBlock()
		o := p.ias.New(IANA{Length: n, IAID: r.Uint32(), T1: r.Uint32(), T2: r.Uint32()})
		return either(code == OptionIANA, o, (*IAPD)(o)), p.encapsulated(&o.Options, r)
	case OptionIAAddress:
		p.needLeaseBlock()
		o := p.leases.New(IAAddress{Length: n, Address: r.Addr16(), PreferredLifetime: r.Uint32(),
			ValidLifetime: r.Uint32()})
		return o, p.encapsulated(&o.Options, r)
	case OptionORO:
		p.needClientBlock()
		o := p.oros.New(ORO{Length: n})
		for r.Len() > 0 {
			o.Codes = p.codes.Append(o.Codes, OptionCode(r.Uint16()))
		}
		return o, true
	case OptionElapsedTime:
		p.needClientBlock()
		return p.times.New(ElapsedTime{n, r.Uint16()}), true
	case OptionStatusCode:
		p.needLeaseBlock()
		return p.statuses.New(StatusCode{n, Status(r.Uint16()), p.text.String(r.Rest())}), true
	case OptionSIPServerNames, OptionDomainList:
		p.needServerBlock()
		o := p.nameLists.New(DomainList{Length: n})
		return either(code == OptionDomainList, o, (*SIPServerNames)(o)), p.domainNames(&o.Names, r.Rest())
	case OptionSIPServerAddresses, OptionDNSServers:
		p.needServerBlock()
		o := p.addressLists.New(DNSServers{Length: n})
		for r.Len() > 0 {
			o.Addresses = p.addresses.Append(o.Addresses, r.Addr16())
		}
		return either(code == OptionDNSServers, o, (*SIPServerAddresses)(o)), true
	case OptionIATA:
		o := p.temporaries.New(IATA{Length: n, IAID: r.Uint32()})
		return o, p.encapsulated(&o.Options, r)
	case OptionIAPrefix:
		o := p.prefixes.New(IAPrefix{Length: n, PreferredLifetime: r.Uint32(), ValidLifetime: r.Uint32(),
			PrefixLength: r.Uint8(), Prefix: r.Addr16()})
		return o, p.encapsulated(&o.Options, r)
	case OptionPreference:
		return p.preferences.New(Preference{n, r.Uint8()}), true
	case OptionRelayMessage:
		o := p.relays.New(RelayMessage{n, p.messages.New(Message{})})
		return o, p.relayed(o.Message, r)
	case OptionAuthentication:
		return p.authentications.New(Authentication{n, r.Uint8(), r.Uint8(), r.Uint8(), [8]byte(r.Bytes(8)),
			p.rest(r)}), true
	case OptionServerUnicast:
		return p.unicasts.New(ServerUnicast{n, r.Addr16()}), true
	case OptionRapidCommit:
		return p.flags.New(RapidCommit{}), true
	case OptionReconfigureAccept:
		return (*ReconfigureAccept)(p.flags.New(RapidCommit{})), true
	case OptionUserClass:
		o := p.userClasses.New(UserClass{Length: n})
		return o, p.readClasses(&o.Classes, r)
	case OptionVendorClass:
		o := p.vendorClasses.New(VendorClass{Length: n, EnterpriseNumber: r.Uint32()})
		return o, p.readClasses(&o.Classes, r)
	case OptionVendorInformation:
		o := p.vendorLists.New(VendorInformation{Length: n, EnterpriseNumber: r.Uint32()})
		for r.Len() > 0 {
			v := p.vendorOptions.Extend(&o.Options)
			v.Code, v.Length = r.Uint16(), r.Uint16()
			if v.Length > 0 {
				v.Data = p.keep(r.Bytes(int(v.Length)))
			}
		}
		return o, r.Done()
	case OptionInterfaceID:
		return p.interfaces.New(InterfaceID{n, p.rest(r)}), true
	case OptionReconfigureMessage:
		return p.reconfigures.New(ReconfigureMessage{n, MessageType(r.Uint8())}), true
	case OptionInformationRefreshTime:
		return (*InformationRefreshTime)(p.intervals.New(SolMaxRT{n, r.Uint32()})), true
	case OptionSolMaxRT, OptionInfMaxRT:
		o := p.intervals.New(SolMaxRT{n, r.Uint32()})
		return either(code == OptionSolMaxRT, o, (*InfMaxRT)(o)), true
	}
	return nil, false
}

func either(first bool, a, b Option) Option {
	if first {
		return a
	}
	return b
}

func (p *parser) relayed(m *Message, r *wire.Reader) bool {
	if p.relayDepth == MaxRelayDepth {
		return p.refuseDepth(r, "relay messages", MaxRelayDepth)
	}
	p.relayDepth++
	ok := p.message(m, r)
	p.relayDepth--
	return ok
}

func (p *parser) encapsulated(list *Options, r *wire.Reader) bool {
	if p.iaDepth == maxIADepth {
		return p.refuseDepth(r, "IA options", maxIADepth)
	}
	p.iaDepth++
	ok := p.options(list, r)
	p.iaDepth--
	return ok
}

func (p *parser) refuseDepth(r *wire.Reader, what string, limit int) bool {
	p.tooDeep = fault.TooLarge(r.Offset(), "",
		fmt.Sprintf("expected %s nested at most %d deep, found more", what, limit))
	return false
}

// domainNames reads the names that fill data. Each is read as if nothing stood
// before it, because compression is forbidden (RFC 3315 §8).
func (p *parser) domainNames(names *[]string, data []byte) bool {
	for len(data) > 0 {
		name, err := p.text.Read(data, 0)
		if err != nil {
			return false
		}
		*names, data = p.names.Append(*names, name.Text), data[name.End:]
	}
	return true
}

func (p *parser) readClasses(classes *[][]byte, r *wire.Reader) bool {
	for r.Len() > 0 {
		*classes = p.classes.Append(*classes, p.keep(r.Bytes(int(r.Uint16()))))
	}
	return r.Done()
}

// duid reads all of r into d, and reports whether its length suits the type.
func (p *parser) duid(d *DUID, r *wire.Reader) bool {
	n := r.Len()
	d.Type = DUIDType(r.Uint16())
	switch d.Type {
	case DUIDTypeLLT:
		d.HardwareType, d.Time = r.Uint16(), r.Uint32()
	case DUIDTypeEN:
		d.EnterpriseNumber = r.Uint32()
	case DUIDTypeLL:
		d.HardwareType = r.Uint16()
	}
	d.Identifier = p.rest(r)
	return d.Type.size().fits(n)
}
