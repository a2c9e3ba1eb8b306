package cases

import (
	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

const (
	clauseDiscovery = "TS 24.229 §9.2.1"
	clauseContext   = "TS 24.229 §B.2.2.1"
)

// discoveryByPCO is 7.1.
func discoveryByPCO(r *run) {
	r.needRadio("the options of a PDP context")
	r.Ask(simulator.MMIDedicatedContext)
	r.Ask(simulator.MMIDiscoveryByPCO)

	pcscf := pco.PCSCF(r.pixit.Addr)
	asked := r.switchOn(simulator.MMISwitchOn)
	r.Verify(asked.Has(pco.IDSignallingFlag), clauseContext,
		"expected the IM CN subsystem signalling flag in the options, found none")
	r.Verify(asked.Has(pcscf.ID), clauseContext,
		"expected a request for the P-CSCF's address (%v) in the options, found none", pcscf.ID)
	r.acceptContext(asked, pco.Option{ID: pco.IDSignallingFlag}, pcscf)

	r.dismiss(r.Expect(sip.MethodRegister))
}

// discoveryByDHCP4 is 7.2. The UE may ask in a DHCPREQUEST or in a DHCPINFORM,
// after any other messages.
func discoveryByDHCP4(r *run) {
	r.Listen(simulator.PortDHCP4)
	r.Serve(simulator.PortDNS)
	r.Ask(simulator.MMIDiscoveryByDHCP)
	r.acceptContext(r.switchOn(simulator.MMISwitchOn))

	req := r.ExpectDHCP4()
	for deadline := r.Now().Add(r.pixit.Timeout); ; req = r.ExpectDHCP4() {
		_, hasEmptyOption := req.Get(dhcp4.OptionSIPServers)
		asks := hasEmptyOption || req.Requests(dhcp4.OptionSIPServers)
		if reply := r.RespondDHCP4(req); asks && reply != nil && reply.Type() == dhcp4.MessageTypeAck {
			break
		}
		_, more := r.Next(r.until(deadline), simulator.PortDHCP4)
		if !r.Verify(more, clauseDiscovery,
			"expected a DHCPREQUEST or DHCPINFORM that asks for SIP servers (option 120), found none") {
			r.abandon()
		}
	}
	r.Serve(simulator.PortDHCP4)
	r.resolve()
}

// discoveryByDHCP6 is 7.4. The UE may ask in any message that has an answer.
func discoveryByDHCP6(r *run) {
	r.Listen(simulator.PortDHCP6)
	r.Serve(simulator.PortDNS)
	r.Ask(simulator.MMIDiscoveryByDHCP)
	r.acceptContext(r.switchOn(simulator.MMISwitchOn))

	req := r.ExpectDHCP6()
	for deadline := r.Now().Add(r.pixit.Timeout); !r.answerDHCP6(req); req = r.ExpectDHCP6() {
		_, more := r.Next(r.until(deadline), simulator.PortDHCP6)
		if !r.Verify(more, clauseDiscovery,
			"expected a DHCPv6 message that asks for SIP servers (option 21 or 22), found none") {
			r.abandon()
		}
	}
}

// unaskedAddressInPCO is 7.6. The UE either ignores the address and goes on with
// DHCP, or uses it and does not.
func unaskedAddressInPCO(r *run) {
	r.needRadio("the options of a PDP context")
	r.Listen(simulator.PortDHCP6)
	r.Serve(simulator.PortDNS)
	r.Ask(simulator.MMIDiscoveryByDHCP)

	pcscf := pco.PCSCF(r.pixit.Addr)
	asked := r.switchOn(simulator.MMISwitchOn)
	if asked.Has(pcscf.ID) {
		r.Inconclusive("the case needs a UE that does not ask for the P-CSCF's address in its options")
	}
	r.acceptContext(asked, pcscf)

	usesDHCP := false
	for deadline := r.Now().Add(r.pixit.Timeout); !usesDHCP; {
		port, more := r.Next(r.until(deadline), simulator.PortDHCP6, simulator.PortSIP)
		if !r.Verify(more, clauseContext,
			"expected a REGISTER, or a DHCPv6 request for SIP servers, within %v, found neither", r.pixit.Timeout) {
			r.abandon()
		}
		if port == simulator.PortSIP {
			break
		}
		usesDHCP = r.answerDHCP6(r.ExpectDHCP6())
	}
	r.dismiss(r.Expect(sip.MethodRegister))
	if !usesDHCP {
		r.verifyNoDiscovery()
	}
}

// verifyNoDiscovery serves DHCPv6 to a UE that has its P-CSCF from the PDP context.
func (r *run) verifyNoDiscovery() {
	for deadline := r.Now().Add(quietTime); ; {
		if _, more := r.Next(r.until(deadline), simulator.PortDHCP6); !more {
			break
		}
		req := r.ExpectDHCP6()
		r.Verify(!asksForSIPServers(req), clauseContext,
			"expected no DHCPv6 request for SIP servers from a UE that uses the address in the options, found one")
		r.RespondDHCP6(req)
	}
	r.Serve(simulator.PortDHCP6)
}

// answerDHCP6 answers a message, and reports whether that has told the UE of the
// P-CSCF. If it was by name, the UE has resolved it.
func (r *run) answerDHCP6(req *simulator.DHCP6Request) bool {
	reply := r.RespondDHCP6(req)
	if reply == nil || !asksForSIPServers(req) {
		return false
	}
	r.Verify(req.Requests(dhcp6.OptionSIPServerAddresses) || req.Requests(dhcp6.OptionDNSServers), clauseDiscovery,
		"expected a request for DNS servers (option 23) beside that for the names of SIP servers, found none")
	r.Serve(simulator.PortDHCP6)
	if _, byName := reply.Options.Get(dhcp6.OptionSIPServerNames); byName {
		r.resolve()
	}
	return true
}

func asksForSIPServers(req *simulator.DHCP6Request) bool {
	return req.Requests(dhcp6.OptionSIPServerNames) || req.Requests(dhcp6.OptionSIPServerAddresses)
}

// resolve answers DNS queries until the UE has the P-CSCF's address. It may ask
// for NAPTR and SRV records first (RFC 3263 §4), and for other names.
func (r *run) resolve() {
	wanted := dns.TypeA
	if r.pixit.Addr.Is6() {
		wanted = dns.TypeAAAA
	}
	for deadline := r.Now().Add(r.pixit.Timeout); ; {
		_, more := r.Next(r.until(deadline), simulator.PortDNS)
		if !r.Verify(more, clauseDiscovery,
			"expected a DNS query for the %v record of %s, found none", wanted, r.pixit.PCSCFName) {
			r.abandon()
		}
		query := r.ExpectDNS()
		if answer := r.RespondDNS(query); len(answer.Answers) > 0 && query.Questions[0].Type == wanted {
			break
		}
	}
	r.Serve(simulator.PortDNS)
}

// needRadio ends a case that cannot be run without an IP-CAN.
func (r *run) needRadio(purpose string) {
	if !r.HasIPCAN() {
		r.Inconclusive("the case needs the radio for %s, and no IP-CAN is given", purpose)
	}
}
