package main

import (
	"fmt"
	"net"
	"net/netip"

	"github.com/imscodec/imscodec/dhcp4"
)

// discoverByDHCP4 is test case 7.2, P-CSCF discovery by DHCPv4 and DNS.
func (s *session) discoverByDHCP4() error {
	device, err := s.device()
	if err != nil {
		return err
	}
	conn, err := net.ListenUDP("udp4", &net.UDPAddr{Port: dhcp4.ServerPort})
	if err != nil {
		return err
	}
	return s.discover(conn, device, s.serveDHCP4)
}

func (s *session) serveDHCP4(p packet) (progress, error) {
	if err := conforms("DHCP message", dhcp4.Check(p.data)); err != nil {
		return 0, err
	}
	m, err := dhcp4.Decode(p.data)
	if err != nil {
		return 0, err
	}

	answer, state := dhcp4.MessageTypeAck, knowsName
	switch m.Type() {
	case dhcp4.MessageTypeDiscover:
		answer, state = dhcp4.MessageTypeOffer, unconfigured
		report("pass", m.Type().String())
	case dhcp4.MessageTypeRequest, dhcp4.MessageTypeInform:
		wanted, named := dhcp4.Find[*dhcp4.Address](m, dhcp4.OptionRequestedAddress)
		if named && wanted.Address != s.ue.Addr() { // a lease from elsewhere: the UE must start again
			report("note", fmt.Sprintf("%v for %s", m.Type(), wanted.Address))
			answer, state = dhcp4.MessageTypeNak, unconfigured
			break
		}
		err = judge(m.Type().String(),
			require(m.Requests(dhcp4.OptionSIPServers), "expected a request for option 120 (SIP servers), found none"))
	default:
		err = judge("DHCP message", fmt.Errorf("expected DHCPDISCOVER, DHCPREQUEST or DHCPINFORM, found %v", m.Type()))
	}
	if err != nil {
		return 0, err
	}

	reply := m.Reply(answer)
	reply.Set(dhcp4.OptionServerID, &dhcp4.Address{Address: s.address})
	if answer != dhcp4.MessageTypeNak {
		if m.Type() != dhcp4.MessageTypeInform {
			mask, _ := netip.AddrFromSlice(net.CIDRMask(s.ue.Bits(), 32))
			reply.YourAddress = s.ue.Addr()
			reply.Set(dhcp4.OptionLeaseTime, new(dhcp4.Uint32(lifetime)))
			reply.Set(dhcp4.OptionSubnetMask, &dhcp4.Address{Address: mask})
		}
		reply.Set(dhcp4.OptionDomainNameServer, &dhcp4.Addresses{s.address})
		reply.Set(dhcp4.OptionSIPServers, &dhcp4.SIPServers{Names: []string{s.pcscf}})
	}
	wire, err := dhcp4.Encode(reply)
	if err != nil {
		return 0, err
	}
	to := p.from // a relay agent, or a client that has an address
	if to.Addr().IsUnspecified() {
		to = netip.AddrPortFrom(netip.MustParseAddr("255.255.255.255"), dhcp4.ClientPort)
	}
	report("send", answer.String())
	return state, p.reply(wire, to)
}
