package ue

import (
	"net/netip"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/simulator"
)

const (
	dnsPort      = 53
	resolverPort = 40053
	ethernet     = 1 // as a hardware type
)

var (
	hardwareAddress = []byte{0x02, 0, 0, 0, 0, 0x01}
	broadcast       = netip.AddrPortFrom(netip.AddrFrom4([4]byte{255, 255, 255, 255}), dhcp4.ServerPort)
	allDHCPServers  = netip.AddrPortFrom(netip.MustParseAddr("ff02::1:2"), dhcp6.ServerPort)
	linkLocal       = netip.AddrPortFrom(netip.MustParseAddr("fe80::ff:fe00:1"), dhcp6.ClientPort)
)

// discover finds the P-CSCF, and registers there (TS 24.229 clause 9.2.1).
func (u *UE) discover(options pco.Options) {
	given := options.Addresses(pco.PCSCF(u.PIXIT.UEAddr).ID)
	takesGiven := !u.radio.byDHCP || u.Habit == HabitTakesUnaskedPCO || u.Fault == FaultBothDiscoveries
	switch {
	case len(given) > 0 && takesGiven:
		u.found(netip.AddrPortFrom(given[0], u.PIXIT.UnprotectedPort))
		if u.Fault == FaultBothDiscoveries {
			u.after(t1, u.inform6)
		}
	case !u.radio.byDHCP:
		u.found(netip.AddrPortFrom(u.PIXIT.Addr, u.PIXIT.UnprotectedPort))
	case u.PIXIT.UEAddr.Is4():
		u.lease4()
	case u.Habit == HabitInforms:
		u.solicit6()
	default:
		u.inform6()
	}
}

func (u *UE) found(pcscf netip.AddrPort) {
	if !u.pcscf.IsValid() {
		u.pcscf = pcscf
		u.registerAfresh()
	}
}

// A query is a DHCP or DNS request that awaits its answer.
type query struct {
	port uint16
	// take reports whether a datagram is the answer.
	take func([]byte) bool
}

// ask sends a datagram until it has its answer.
func (u *UE) ask(src, dst netip.AddrPort, data []byte, take func([]byte) bool) {
	q := &query{port: src.Port(), take: take}
	u.query = q
	send := func() { u.network.Inject(simulator.Packet{Transport: simulator.UDP, Src: src, Dst: dst, Data: data}) }
	send()
	u.repeat(t2, func() bool { return u.query != q }, send, nothing)
}

func (u *UE) receiveAnswer(p simulator.Packet) {
	q := u.query
	if q != nil && q.port == p.Dst.Port() && q.take(p.Data) && u.query == q {
		u.query = nil
	}
}

// lease4 gets an address, and with it or after it the P-CSCF (RFC 2131 §3.1, §3.4).
func (u *UE) lease4() {
	asks := u.Habit != HabitInforms
	u.ask4(u.newDHCP4(dhcp4.MessageTypeDiscover, asks), dhcp4.MessageTypeOffer, func(offer *dhcp4.Message) {
		request := u.newDHCP4(dhcp4.MessageTypeRequest, asks)
		request.Set(dhcp4.OptionRequestedAddress, &dhcp4.Address{Address: offer.YourAddress})
		if server, ok := offer.Get(dhcp4.OptionServerID); ok {
			request.Set(dhcp4.OptionServerID, server)
		}
		u.ask4(request, dhcp4.MessageTypeAck, func(ack *dhcp4.Message) {
			if asks {
				u.configure4(ack)
				return
			}
			inform := u.newDHCP4(dhcp4.MessageTypeInform, true)
			inform.TransactionID++
			inform.ClientAddress = ack.YourAddress
			u.ask4(inform, dhcp4.MessageTypeAck, u.configure4)
		})
	})
}

func (u *UE) newDHCP4(t dhcp4.MessageType, asksForSIP bool) *dhcp4.Message {
	wanted := dhcp4.Codes{dhcp4.OptionSubnetMask, dhcp4.OptionDomainNameServer}
	if asksForSIP && u.Fault != FaultNoSIPServerOption {
		wanted = append(wanted, dhcp4.OptionSIPServers)
	}
	m := &dhcp4.Message{Op: dhcp4.OpRequest, HardwareType: ethernet, HardwareAddress: hardwareAddress, TransactionID: 1}
	m.Set(dhcp4.OptionMessageType, &t)
	m.Set(dhcp4.OptionParameterRequestList, &wanted)
	return m
}

func (u *UE) ask4(m *dhcp4.Message, answer dhcp4.MessageType, then func(*dhcp4.Message)) {
	src := netip.IPv4Unspecified()
	if m.ClientAddress.IsValid() {
		src = m.ClientAddress
	}
	u.ask(netip.AddrPortFrom(src, dhcp4.ClientPort), broadcast, must(dhcp4.Encode(m)), func(data []byte) bool {
		reply, err := dhcp4.Decode(data)
		if err != nil || reply.TransactionID != m.TransactionID || reply.Type() != answer {
			return false
		}
		then(reply)
		return true
	})
}

func (u *UE) configure4(ack *dhcp4.Message) {
	servers, ok := dhcp4.Find[*dhcp4.SIPServers](ack, dhcp4.OptionSIPServers)
	if !ok {
		return
	}
	var resolvers []netip.Addr
	if addresses, ok := dhcp4.Find[*dhcp4.Addresses](ack, dhcp4.OptionDomainNameServer); ok {
		resolvers = *addresses
	}
	u.locate(servers.Addresses, servers.Names, resolvers)
}

// solicit6 looks for a server before it asks for the P-CSCF (TS 34.229-1 clause C.3).
func (u *UE) solicit6() {
	solicit := newDHCP6(dhcp6.MessageTypeSolicit, dhcp6.OptionSolMaxRT)
	solicit.Options = append(solicit.Options, &dhcp6.IANA{IAID: 1})
	u.ask6(solicit, func(*dhcp6.Message) { u.inform6() })
}

func (u *UE) inform6() {
	wanted := []dhcp6.OptionCode{dhcp6.OptionInformationRefreshTime, dhcp6.OptionInfMaxRT}
	switch {
	case u.Fault == FaultNoSIPServerOption:
		wanted = append(wanted, dhcp6.OptionDNSServers)
	case u.Fault == FaultNoDNSOption:
		wanted = append(wanted, dhcp6.OptionSIPServerNames)
	case u.Habit == HabitAsksForAddresses:
		wanted = append(wanted, dhcp6.OptionSIPServerAddresses)
	default:
		wanted = append(wanted, dhcp6.OptionSIPServerNames, dhcp6.OptionDNSServers)
	}
	u.ask6(newDHCP6(dhcp6.MessageTypeInformationRequest, wanted...), u.configure6)
}

func newDHCP6(t dhcp6.MessageType, wanted ...dhcp6.OptionCode) *dhcp6.Message {
	duid := dhcp6.DUID{Type: dhcp6.DUIDTypeLL, HardwareType: ethernet, Identifier: hardwareAddress}
	options := dhcp6.Options{&dhcp6.ClientID{DUID: duid}, &dhcp6.ElapsedTime{}, &dhcp6.ORO{Codes: wanted}}
	return &dhcp6.Message{Type: t, TransactionID: uint32(t), Options: options}
}

func (u *UE) ask6(m *dhcp6.Message, then func(*dhcp6.Message)) {
	u.ask(linkLocal, allDHCPServers, must(dhcp6.Encode(m)), func(data []byte) bool {
		reply, err := dhcp6.Decode(data)
		if err != nil || reply.TransactionID != m.TransactionID {
			return false
		}
		then(reply)
		return true
	})
}

func (u *UE) configure6(reply *dhcp6.Message) {
	var addresses, resolvers []netip.Addr
	var names []string
	for _, option := range reply.Options {
		switch option := option.(type) {
		case *dhcp6.SIPServerAddresses:
			addresses = option.Addresses
		case *dhcp6.SIPServerNames:
			names = option.Names
		case *dhcp6.DNSServers:
			resolvers = option.Addresses
		}
	}
	u.locate(addresses, names, resolvers)
}

// locate takes the first SIP server that DHCP has named.
func (u *UE) locate(addresses []netip.Addr, names []string, resolvers []netip.Addr) {
	switch {
	case u.Fault == FaultNoSIPServerOption: // nor does it read the option
	case len(addresses) > 0:
		u.found(netip.AddrPortFrom(addresses[0], u.PIXIT.UnprotectedPort))
	case len(names) > 0 && len(resolvers) > 0 && u.Fault != FaultNoDNSQuery:
		u.resolve(resolvers[0], names[0])
	}
}

// resolve follows NAPTR, SRV and address records (RFC 3263 §4).
func (u *UE) resolve(resolver netip.Addr, name string) {
	service, addressType := "SIP+D2U", dns.TypeA
	if u.PIXIT.Transport == simulator.TCP {
		service = "SIP+D2T"
	}
	if u.PIXIT.UEAddr.Is6() {
		addressType = dns.TypeAAAA
	}
	var port uint16
	var follow func(dns.RData)
	follow = func(data dns.RData) {
		switch data := data.(type) {
		case *dns.NAPTR:
			if data.Services == service {
				u.lookUp(resolver, data.Replacement, dns.TypeSRV, follow)
			}
		case *dns.SRV:
			port = data.Port
			u.lookUp(resolver, data.Target, addressType, follow)
		case *dns.A:
			u.found(netip.AddrPortFrom(data.Address, port))
		case *dns.AAAA:
			u.found(netip.AddrPortFrom(data.Address, port))
		}
	}
	u.lookUp(resolver, name, dns.TypeNAPTR, follow)
}

// lookUp calls each for every record of the answer.
func (u *UE) lookUp(resolver netip.Addr, name string, t dns.Type, each func(dns.RData)) {
	m := &dns.Message{
		Header:    dns.Header{ID: uint16(t), RecursionDesired: true},
		Questions: []dns.Question{{Name: name, Type: t, Class: dns.ClassIN}},
	}
	u.ask(u.local(resolverPort), netip.AddrPortFrom(resolver, dnsPort), must(dns.Encode(m)), func(data []byte) bool {
		reply, err := dns.Decode(data)
		if err != nil || reply.Header.ID != m.Header.ID {
			return false
		}
		for _, record := range reply.Answers {
			each(record.Data)
		}
		return true
	})
}
