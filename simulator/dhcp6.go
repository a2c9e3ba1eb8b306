package simulator

import (
	"net/netip"

	"github.com/imscodec/imscodec/dhcp6"
)

// exampleEnterprise is the enterprise number for documentation (RFC 5612).
const exampleEnterprise = 32473

// A DHCP6Request is a DHCPv6 message from the UE. If a relay agent has wrapped
// it, Inner returns the UE's own, which is never nil.
type DHCP6Request struct {
	*dhcp6.Message
	Arrival
}

// ExpectDHCP6 waits for the next DHCPv6 message, which may be a retransmission.
// If sim_Timeout passes first, the case fails and ends.
func (s *Session) ExpectDHCP6() *DHCP6Request {
	return s.expectAt(PortDHCP6, "a DHCPv6 message").dhcp6
}

func (s *Session) receiveDHCP6(p Packet) {
	on := p.arrivedOn()
	m, err := dhcp6.Decode(p.Data)
	readable := err == nil && m.Inner() != nil
	name := "unreadable DHCPv6"
	if readable {
		name = m.Inner().Type.String()
	}
	step := s.addStep(StepReceived, name, receivedMessage("dhcp6", on, p.Data))
	s.addFindings(step, dhcp6.Check(p.Data))
	if readable {
		s.hold(&held{port: PortDHCP6, step: step, dhcp6: &DHCP6Request{Message: m, Arrival: s.newArrival(step, on)}})
	}
}

// RespondDHCP6 sends a server's answer, after the edits have changed it, and
// returns it; both see it without any relay agent's wrapping. It names the DNS
// server and the P-CSCF, and leases px_UE_IPAddr if an address is asked for. To a
// message that has no answer it sends none, and returns nil.
func (s *Session) RespondDHCP6(req *DHCP6Request, edits ...func(*dhcp6.Message)) *dhcp6.Message {
	answer, options := dhcp6.MessageTypeReply, s.dhcp6Options(req.Message)
	switch req.Inner().Type {
	case dhcp6.MessageTypeSolicit:
		answer = dhcp6.MessageTypeAdvertise
		options = append(options, &dhcp6.Preference{Value: 255}) // so that the UE waits for no other server
	case dhcp6.MessageTypeRequest, dhcp6.MessageTypeRenew, dhcp6.MessageTypeRebind, dhcp6.MessageTypeInformationRequest:
	default:
		return nil
	}
	reply := req.Reply(answer, options...)
	for _, edit := range edits {
		edit(reply.Inner())
	}
	data, err := dhcp6.Encode(reply)
	s.check(err)
	s.send("dhcp6", reply.Inner().Type.String(), req.link, data)
	return reply.Inner()
}

func (s *Session) dhcp6Options(m *dhcp6.Message) dhcp6.Options {
	p := s.pixit
	duid := dhcp6.DUID{Type: dhcp6.DUIDTypeEN, EnterpriseNumber: exampleEnterprise, Identifier: p.DHCPAddr.AsSlice()}
	options := dhcp6.Options{&dhcp6.ServerID{DUID: duid}, &dhcp6.DNSServers{Addresses: []netip.Addr{p.DNSAddr}}}
	if ia, ok := dhcp6.Find[*dhcp6.IANA](m.Inner().Options); ok {
		lease := &dhcp6.IAAddress{Address: p.UEAddr, PreferredLifetime: lifetime, ValidLifetime: lifetime}
		options = append(options, &dhcp6.IANA{IAID: ia.IAID, Options: dhcp6.Options{lease}})
	}
	// Only a UE that asks for addresses alone gets them (RFC 3319 §5).
	if m.Requests(dhcp6.OptionSIPServerAddresses) && !m.Requests(dhcp6.OptionSIPServerNames) {
		return append(options, &dhcp6.SIPServerAddresses{Addresses: []netip.Addr{p.Addr}})
	}
	return append(options, &dhcp6.SIPServerNames{Names: []string{p.PCSCFName}})
}
