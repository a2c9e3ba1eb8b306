package simulator

import (
	"fmt"

	"github.com/imscodec/imscodec/dns"
)

// A DNSRequest is a standard query from the UE, with one question.
type DNSRequest struct {
	*dns.Message
	Arrival
}

// ExpectDNS waits for the next DNS query over UDP, which may be for any name. If
// sim_Timeout passes first, the case fails and ends.
func (s *Session) ExpectDNS() *DNSRequest {
	return s.expectAt(PortDNS, "a DNS query").dns
}

func (s *Session) receiveDNS(p Packet) {
	on := p.arrivedOn()
	m, err := dns.Decode(p.Data)
	isQuery := err == nil && !m.Header.Response && m.Header.Opcode == dns.OpcodeQuery && len(m.Questions) == 1
	name := "unreadable DNS"
	if isQuery {
		name = fmt.Sprintf("DNS query %v %s", m.Questions[0].Type, m.Questions[0].Name)
	} else if err == nil {
		name = "DNS message"
	}
	step := s.addStep(StepReceived, name, receivedMessage("dns", on, p.Data))
	s.addFindings(step, dns.Check(p.Data))
	if isQuery {
		s.hold(&held{port: PortDNS, step: step, dns: &DNSRequest{Message: m, Arrival: s.newArrival(step, on)}})
	} else if err == nil {
		s.report(step, ruleDNSQuery, "expected a standard query with one question, found QR %t, %v and %d questions",
			m.Header.Response, m.Header.Opcode, len(m.Questions))
	}
}

// RespondDNS sends an answer, after the edits have changed it, and returns it.
// The zone leads from px_P_CSCF_DomainName to the P-CSCF's address, by NAPTR, SRV
// and A or AAAA records (RFC 3263). No other name exists.
func (s *Session) RespondDNS(req *DNSRequest, edits ...func(*dns.Message)) *dns.Message {
	question, reply := req.Questions[0], req.Reply()
	reply.Header.Authoritative = true
	reply.Header.RCode = dns.RCodeNXDomain
	for _, record := range s.zone() {
		if !dns.EquivalentNames(record.Name, question.Name) {
			continue
		}
		reply.Header.RCode = dns.RCodeNoError
		if record.Type == question.Type && record.Class == question.Class {
			reply.Answers = append(reply.Answers, record)
		}
	}
	for _, edit := range edits {
		edit(reply)
	}
	data, err := dns.Encode(reply)
	s.check(err)
	s.send("dns", "DNS response "+reply.Header.RCode.String(), req.link, data)
	return reply
}

func (s *Session) zone() []dns.Record {
	p := s.pixit
	var address dns.RData = &dns.AAAA{Address: p.Addr}
	if p.Addr.Is4() {
		address = &dns.A{Address: p.Addr}
	}
	name := p.PCSCFName
	udp, tcp := "_sip._udp."+name, "_sip._tcp."+name
	return []dns.Record{
		dns.NewRecord(name, lifetime, &dns.NAPTR{Order: 10, Flags: "s", Services: "SIP+D2U", Replacement: udp}),
		dns.NewRecord(name, lifetime, &dns.NAPTR{Order: 20, Flags: "s", Services: "SIP+D2T", Replacement: tcp}),
		dns.NewRecord(udp, lifetime, &dns.SRV{Port: p.UnprotectedPort, Target: name}),
		dns.NewRecord(tcp, lifetime, &dns.SRV{Port: p.UnprotectedPort, Target: name}),
		dns.NewRecord(name, lifetime, address),
	}
}
