package main

import (
	"fmt"
	"net"
	"net/netip"

	"github.com/imscodec/imscodec/dns"
)

const (
	dnsPort  = 53
	lifetime = 3600 // seconds, of leases and DNS records
)

// progress tells how far a UE has come in P-CSCF discovery.
type progress int

const (
	unconfigured progress = iota
	knowsName
	knowsAddress
)

// discover serves DHCP on conn, and DNS, until the UE knows the P-CSCF's address.
func (s *session) discover(conn *net.UDPConn, device *net.Interface, serveDHCP func(packet) (progress, error)) error {
	if err := bindToDevice(conn, device.Name); err != nil {
		return err
	}
	if err := s.listenUDP(dnsPort); err != nil {
		return err
	}
	port := conn.LocalAddr().(*net.UDPAddr).Port
	go s.readUDP(conn, uint(port))
	report("ready", fmt.Sprintf("DHCP on %s port %d, DNS on %s port %d", device.Name, port, s.address, dnsPort))

	for state := unconfigured; state != knowsAddress; {
		var next progress
		var err error
		select {
		case p := <-s.inbox:
			if p.port != dnsPort {
				next, err = serveDHCP(p)
			} else if state == knowsName {
				next, err = s.serveDNS(p)
			}
		case <-s.deadline:
			if state == knowsName {
				return s.timedOut("DNS query for the address of " + s.pcscf)
			}
			return s.timedOut("DHCP request")
		}
		if err != nil {
			return err
		}
		state = max(state, next)
	}
	return nil
}

// device returns the interface that has the simulator's address.
func (s *session) device() (*net.Interface, error) {
	devices, err := net.Interfaces()
	if err != nil {
		return nil, err
	}
	for _, device := range devices {
		addrs, _ := device.Addrs()
		for _, a := range addrs {
			if prefix, _ := netip.ParsePrefix(a.String()); prefix.Addr() == s.address.WithZone("") {
				return &device, nil
			}
		}
	}
	return nil, fmt.Errorf("no interface has the address %s", s.address)
}

// zone returns the records by which RFC 3263 leads from the P-CSCF's name to its address.
func (s *session) zone() []dns.Record {
	var address dns.RData = &dns.AAAA{Address: s.address.WithZone("")}
	if s.address.Is4() {
		address = &dns.A{Address: s.address}
	}
	udp, tcp := "_sip._udp."+s.pcscf, "_sip._tcp."+s.pcscf
	return []dns.Record{
		dns.NewRecord(s.pcscf, lifetime, &dns.NAPTR{Order: 10, Flags: "s", Services: "SIP+D2U", Replacement: udp}),
		dns.NewRecord(s.pcscf, lifetime, &dns.NAPTR{Order: 20, Flags: "s", Services: "SIP+D2T", Replacement: tcp}),
		dns.NewRecord(udp, lifetime, &dns.SRV{Port: uint16(s.port), Target: s.pcscf}),
		dns.NewRecord(tcp, lifetime, &dns.SRV{Port: uint16(s.port), Target: s.pcscf}),
		dns.NewRecord(s.pcscf, lifetime, address),
	}
}

func (s *session) serveDNS(p packet) (progress, error) {
	if err := conforms("DNS query", dns.Check(p.data)); err != nil {
		return 0, err
	}
	query, err := dns.Decode(p.data)
	if err != nil {
		return 0, err
	}
	if query.Header.Response || query.Header.Opcode != dns.OpcodeQuery || len(query.Questions) != 1 {
		return 0, judge("DNS query",
			fmt.Errorf("expected a standard query with one question, found QR %t, %v and %d questions",
				query.Header.Response, query.Header.Opcode, len(query.Questions)))
	}

	q, reply, state := query.Questions[0], query.Reply(), knowsName
	reply.Header.Authoritative, reply.Header.RCode = true, dns.RCodeNXDomain
	for _, record := range s.zone() {
		if !dns.EquivalentNames(record.Name, q.Name) {
			continue
		}
		reply.Header.RCode = dns.RCodeNoError
		if record.Type == q.Type && record.Class == q.Class {
			reply.Answers = append(reply.Answers, record)
			if q.Type == dns.TypeA || q.Type == dns.TypeAAAA {
				state = knowsAddress
			}
		}
	}
	// A UE may look up other things too. That is no fault, but no step either.
	if step := fmt.Sprintf("DNS query %v %s", q.Type, q.Name); reply.Answers == nil {
		report("note", step+": no such record")
	} else {
		report("pass", step)
	}
	wire, err := dns.Encode(reply)
	if err != nil {
		return 0, err
	}
	report("send", "DNS response "+reply.Header.RCode.String())
	return state, p.reply(wire, p.from)
}
