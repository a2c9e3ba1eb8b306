package main

import (
	"fmt"
	"net"
	"net/netip"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/simulator"
)

// progress tells how far a UE has come in P-CSCF discovery.
type progress int

const (
	unconfigured progress = iota
	knowsName
	knowsAddress
)

// discoverByDHCP4 is test case 7.2, P-CSCF discovery by DHCPv4 and DNS.
func (s *session) discoverByDHCP4() { s.discover(simulator.PortDHCP4, dhcp4.ServerPort, s.serveDHCP4) }

// discoverByDHCP6 is test case 7.4, P-CSCF discovery by DHCPv6 and DNS.
func (s *session) discoverByDHCP6() { s.discover(simulator.PortDHCP6, dhcp6.ServerPort, s.serveDHCP6) }

// discover serves DHCP and DNS until the UE knows the P-CSCF's address.
func (s *session) discover(dhcp simulator.Port, number int, serveDHCP func() progress) {
	s.Listen(dhcp, simulator.PortDNS)
	s.report("ready", fmt.Sprintf("DHCP on %s port %d, DNS on %s port 53", deviceOf(s.pixit.Addr), number, s.pixit.Addr))
	for state := unconfigured; state != knowsAddress; {
		s.step = "DHCP request"
		if state == knowsName {
			s.step = "DNS query for the address of " + s.pixit.PCSCFName
		}
		switch port, _ := s.Next(s.pixit.Timeout, dhcp, simulator.PortDNS); {
		case port == dhcp:
			state = max(state, serveDHCP())
		case state == knowsName:
			state = s.serveDNS()
		default:
			s.ExpectDNS() // which is too early, and gets no answer
		}
	}
}

func (s *session) serveDHCP4() progress {
	const clause = "RFC 3361 §3"
	req := s.ExpectDHCP4()
	s.step = req.Type().String()
	wanted, named := dhcp4.Find[*dhcp4.Address](req.Message, dhcp4.OptionRequestedAddress)
	state := unconfigured
	switch kind := req.Type(); {
	case kind == dhcp4.MessageTypeDiscover:
		s.judge()
	case kind != dhcp4.MessageTypeRequest && kind != dhcp4.MessageTypeInform:
		s.step = "DHCP message"
		s.Verify(false, clause, "expected DHCPDISCOVER, DHCPREQUEST or DHCPINFORM, found %v", kind)
		s.Stop()
	case named && wanted.Address != s.pixit.UEAddr: // a lease from elsewhere: the UE must start again
		s.report("note", fmt.Sprintf("%v for %s", kind, wanted.Address))
	default:
		s.Verify(req.Requests(dhcp4.OptionSIPServers), clause, "expected a request for option 120 (SIP servers), found none")
		s.judge()
		state = knowsName
	}
	s.RespondDHCP4(req)
	return state
}

func (s *session) serveDHCP6() progress {
	const clause = "RFC 3319 §4"
	req := s.ExpectDHCP6()
	s.step = req.Inner().Type.String()
	byName := req.Requests(dhcp6.OptionSIPServerNames)
	state := unconfigured
	switch kind := req.Inner().Type; {
	case kind == dhcp6.MessageTypeSolicit:
	case kind != dhcp6.MessageTypeRequest && kind != dhcp6.MessageTypeInformationRequest:
		s.Verify(false, clause, "expected SOLICIT, REQUEST or INFORMATION_REQUEST, found %v", kind)
	case !byName && req.Requests(dhcp6.OptionSIPServerAddresses):
		state = knowsAddress
	default:
		s.Verify(byName && req.Requests(dhcp6.OptionDNSServers), clause,
			"expected a request for option 22 (SIP server addresses), "+
				"or for 21 (their names) and 23 (DNS servers), found neither")
		state = knowsName
	}
	s.judge()
	s.RespondDHCP6(req)
	return state
}

func (s *session) serveDNS() progress {
	req := s.ExpectDNS()
	q := req.Questions[0]
	s.step = fmt.Sprintf("DNS query %v %s", q.Type, q.Name)
	reply := s.RespondDNS(req, func(reply *dns.Message) {
		if reply.Answers == nil { // A UE may look up other things too. That is no fault, but no step either.
			s.report("note", s.step+": no such record")
		} else {
			s.judge()
		}
	})
	if reply.Answers != nil && (q.Type == dns.TypeA || q.Type == dns.TypeAAAA) {
		return knowsAddress
	}
	return knowsName
}

// deviceOf names the interface that has an address.
func deviceOf(addr netip.Addr) string {
	devices, _ := net.Interfaces()
	for _, device := range devices {
		addrs, _ := device.Addrs()
		for _, a := range addrs {
			if prefix, _ := netip.ParsePrefix(a.String()); prefix.Addr() == addr.WithZone("") {
				return device.Name
			}
		}
	}
	return addr.String()
}
