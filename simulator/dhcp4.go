package simulator

import (
	"net"
	"net/netip"

	"github.com/imscodec/imscodec/dhcp4"
)

// lifetime is the seconds for which a lease or a DNS record holds.
const lifetime = 3600

// A DHCP4Request is a DHCPv4 message from the UE.
type DHCP4Request struct {
	*dhcp4.Message
	Arrival
}

// ExpectDHCP4 waits for the next DHCPv4 message, which may be a retransmission.
// If sim_Timeout passes first, the case fails and ends.
func (s *Session) ExpectDHCP4() *DHCP4Request {
	return s.expectAt(PortDHCP4, "a DHCPv4 message").dhcp4
}

func (s *Session) receiveDHCP4(p Packet) {
	on := p.arrivedOn()
	m, err := dhcp4.Decode(p.Data)
	name := "unreadable DHCPv4"
	if err == nil {
		name = m.Type().String()
	}
	step := s.addStep(StepReceived, name, receivedMessage("dhcp4", on, p.Data))
	s.addFindings(step, dhcp4.Check(p.Data))
	if err == nil {
		s.hold(&held{port: PortDHCP4, step: step, dhcp4: &DHCP4Request{Message: m, Arrival: s.newArrival(step, on)}})
	}
}

// RespondDHCP4 sends a server's answer, after the edits have changed it, and
// returns it. It leases px_UE_IPAddr, and names the DNS server and the P-CSCF
// (RFC 3361). To a message that has no answer it sends none, and returns nil.
func (s *Session) RespondDHCP4(req *DHCP4Request, edits ...func(*dhcp4.Message)) *dhcp4.Message {
	reply := s.answerDHCP4(req.Message)
	if reply == nil {
		return nil
	}
	for _, edit := range edits {
		edit(reply)
	}
	data, err := dhcp4.Encode(reply)
	s.check(err)
	on := req.link // that of a relay agent, or of a client that has an address
	// A refusal is broadcast, unless it goes through a relay agent (RFC 2131 §4.1).
	isDirectRefusal := reply.Type() == dhcp4.MessageTypeNak && req.RelayAddress.IsUnspecified()
	if on.remote.Addr().IsUnspecified() || isDirectRefusal {
		on.remote = netip.AddrPortFrom(broadcast, dhcp4.ClientPort)
	}
	s.send("dhcp4", reply.Type().String(), on, data)
	return reply
}

func (s *Session) answerDHCP4(m *dhcp4.Message) *dhcp4.Message {
	p := s.pixit
	answer := dhcp4.MessageTypeAck
	switch m.Type() {
	case dhcp4.MessageTypeDiscover:
		answer = dhcp4.MessageTypeOffer
	case dhcp4.MessageTypeRequest:
		if server, named := dhcp4.Find[*dhcp4.Address](m, dhcp4.OptionServerID); named && server.Address != p.DHCPAddr {
			return nil // the UE has taken another server's offer (RFC 2131 §3.1)
		}
		if requestedAddress(m) != p.UEAddr {
			answer = dhcp4.MessageTypeNak // a lease from elsewhere (RFC 2131 §4.3.2)
		}
	case dhcp4.MessageTypeInform:
	default:
		return nil
	}

	reply := m.Reply(answer)
	reply.Set(dhcp4.OptionServerID, &dhcp4.Address{Address: p.DHCPAddr})
	if answer == dhcp4.MessageTypeNak {
		return reply
	}
	if m.Type() != dhcp4.MessageTypeInform {
		mask, _ := netip.AddrFromSlice(net.CIDRMask(p.UEPrefixLength, 32))
		reply.YourAddress = p.UEAddr
		reply.Set(dhcp4.OptionLeaseTime, new(dhcp4.Uint32(lifetime)))
		reply.Set(dhcp4.OptionSubnetMask, &dhcp4.Address{Address: mask})
	}
	reply.Set(dhcp4.OptionDomainNameServer, &dhcp4.Addresses{p.DNSAddr})
	reply.Set(dhcp4.OptionSIPServers, &dhcp4.SIPServers{Names: []string{p.PCSCFName}})
	return reply
}

// requestedAddress returns the address that a DHCPREQUEST asks for, or renews.
func requestedAddress(m *dhcp4.Message) netip.Addr {
	if wanted, named := dhcp4.Find[*dhcp4.Address](m, dhcp4.OptionRequestedAddress); named {
		return wanted.Address
	}
	return m.ClientAddress
}
