package main

import (
	"errors"
	"fmt"
	"net"
	"net/netip"

	"github.com/imscodec/imscodec/dhcp6"
)

// discoverByDHCP6 is test case 7.4, P-CSCF discovery by DHCPv6 and DNS.
func (s *session) discoverByDHCP6() error {
	device, err := s.device()
	if err != nil {
		return err
	}
	allServers := &net.UDPAddr{IP: net.ParseIP("ff02::1:2"), Port: dhcp6.ServerPort} // RFC 3315 §5.1
	conn, err := net.ListenMulticastUDP("udp6", device, allServers)
	if err != nil {
		return err
	}
	return s.discover(conn, device, s.serveDHCP6)
}

func (s *session) serveDHCP6(p packet) (progress, error) {
	if err := conforms("DHCP message", dhcp6.Check(p.data)); err != nil {
		return 0, err
	}
	m, err := dhcp6.Decode(p.data)
	if err != nil {
		return 0, err
	}
	client := m.Inner()
	if client == nil {
		return 0, judge("DHCP message", errors.New("expected a relayed message, found none"))
	}

	address := s.address.WithZone("")
	options := dhcp6.Options{ // enterprise 32473 is for examples (RFC 5612)
		&dhcp6.ServerID{DUID: dhcp6.DUID{Type: dhcp6.DUIDTypeEN, EnterpriseNumber: 32473,
			Identifier: address.AsSlice()}},
		&dhcp6.DNSServers{Addresses: []netip.Addr{address}},
	}
	if ia, ok := dhcp6.Find[*dhcp6.IANA](client.Options); ok {
		lease := &dhcp6.IAAddress{Address: s.ue.Addr(), PreferredLifetime: lifetime, ValidLifetime: lifetime}
		options = append(options, &dhcp6.IANA{IAID: ia.IAID, Options: dhcp6.Options{lease}})
	}
	// Only a UE that asks for addresses alone gets them (RFC 3319 §5).
	state, byName := knowsName, m.Requests(dhcp6.OptionSIPServerNames)
	var cause error
	if !byName && m.Requests(dhcp6.OptionSIPServerAddresses) {
		state = knowsAddress
		options = append(options, &dhcp6.SIPServerAddresses{Addresses: []netip.Addr{address}})
	} else {
		options = append(options, &dhcp6.SIPServerNames{Names: []string{s.pcscf}})
		cause = require(byName && m.Requests(dhcp6.OptionDNSServers),
			"expected a request for option 22 (SIP server addresses), "+
				"or for 21 (their names) and 23 (DNS servers), found neither")
	}

	answer := dhcp6.MessageTypeReply
	switch client.Type {
	case dhcp6.MessageTypeRequest, dhcp6.MessageTypeInformationRequest:
	case dhcp6.MessageTypeSolicit:
		answer, state, cause = dhcp6.MessageTypeAdvertise, unconfigured, nil
		options = append(options, &dhcp6.Preference{Value: 255}) // so that the UE waits for no other server
	default:
		cause = fmt.Errorf("expected SOLICIT, REQUEST or INFORMATION_REQUEST, found %v", client.Type)
	}
	if err := judge(client.Type.String(), cause); err != nil {
		return 0, err
	}
	wire, err := dhcp6.Encode(m.Reply(answer, options...))
	if err != nil {
		return 0, err
	}
	report("send", answer.String())
	return state, p.reply(wire, p.from)
}
