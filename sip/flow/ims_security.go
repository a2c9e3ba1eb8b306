package flow

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleSecurityClient = finding.Must("ims.security-client", "TS 33.203 §7.1")
	ruleAlgorithms     = finding.Should("ims.security-algorithms", "TS 34.229-1 §A.1.1")
	ruleClientChanged  = finding.Must("ims.security-client-changed", "TS 24.229 §5.1.1.5.1")
	ruleRenewal        = finding.Must("ims.security-renewal", "TS 33.203 §7.4")
	ruleVerifyPresence = finding.Must("ims.security-verify", "TS 24.229 §5.1.1.5.1")
	ruleSecAgree       = finding.Must("ims.sec-agree", "RFC 3329 §2.3.1")
	ruleProtectedPort  = finding.Must("ims.protected-port", "TS 24.229 §5.1.2A.1.1")
	ruleProtectedAddr  = finding.Must("ims.protected-address", "TS 33.203 §7.1")
	ruleUnprotected    = finding.Must("ims.unprotected", "TS 33.203 §7.1")
	ruleAssociation    = finding.Must("ims.security-association", "TS 33.203 §7.1")
)

// checkRegisterSecurity judges the security of a REGISTER. One that offers no
// IPsec, and was offered none, is left alone.
func checkRegisterSecurity(m *message, a *attempt) {
	h := m.header
	isProtected := (a.kind == attemptAnswer || a.kind == attemptRefresh) && a.agreement.usesIPsec()
	switch {
	case hasIPsec(h.SecurityClient):
		checkSecurityClient(m)
		checkClientAgainstEarlier(m, a)
	case isProtected || hasIPsec(h.SecurityVerify):
		m.expect(ruleSecurityClient.In("TS 24.229 §5.1.1.2.2"), NoID, "Security-Client", "the mechanism ipsec-3gpp")
	default:
		return
	}
	checkSecAgree(m)
	// A UE that has lost its associations may send a REGISTER unprotected at any time (TS 33.203 §7.4.0).
	isFallback := a.kind == attemptRefresh && h.SecurityVerify == nil && m.Protection != ProtectionESP
	switch {
	case a.kind == attemptInitial && hasIPsec(h.SecurityVerify):
		m.expect(ruleVerifyPresence.In("TS 34.229-1 §A.1.1"), NoID, "Security-Verify",
			"no Security-Verify in an unprotected REGISTER")
	case isProtected && !isFallback:
		checkHasVerify(m, a.agreement)
		checkProtection(m, a.agreement)
		checkRegisterAddrs(m)
		checkRegisterPorts(m, a.agreement.serverID, cmp.Or(a.agreement.client, a.client))
	case m.Protection == ProtectionESP:
		checkRegisterPorts(m, NoID, a.client)
	}
}

func checkSecurityClient(m *message) {
	const name = "Security-Client"
	sets := ipsecOf(m.header.SecurityClient)
	if len(sets) == 0 {
		return
	}
	c := sets[0]
	isStandard := func(port uint16) bool { return port == 5060 || port == 5061 || port == 0 }
	if len(sets) > 1 {
		m.report(ruleSecurityClient.In("TS 33.203 §7.2"), NoID, name,
			"expected the same ports and SPIs with each algorithm, found %d sets", len(sets))
	}
	if isStandard(c.portC) || isStandard(c.portS) || c.portC == c.portS {
		m.report(ruleSecurityClient, NoID, name,
			"expected two different ports other than 5060 and 5061, found port-c=%d and port-s=%d", c.portC, c.portS)
	}
	if c.spiC == c.spiS || c.spiC == 0 || c.spiS == 0 {
		m.report(ruleSecurityClient, NoID, name,
			"expected two different SPIs other than 0, found spi-c=%d and spi-s=%d", c.spiC, c.spiS)
	}
	isBeyondMD5 := func(mechanism sip.Item) bool {
		return isIPsec(mechanism) && !ascii.EqualFold(value(mechanism.Params, "alg"), "hmac-md5-96")
	}
	if !slices.ContainsFunc(m.header.SecurityClient, isBeyondMD5) {
		m.report(ruleAlgorithms, NoID, name, "expected hmac-sha-1-96 or a later algorithm, found only hmac-md5-96")
	}
}

// checkClientAgainstEarlier wants the same offer in the answer to a challenge, and otherwise a new one.
func checkClientAgainstEarlier(m *message, a *attempt) {
	const name = "Security-Client"
	for _, old := range slices.Backward(a.spent) {
		if !checkNewOffer(m, ruleRenewal.In("TS 24.229 §5.1.1.5.3"), a.client, old) {
			return
		}
	}
	if !a.agreement.usesIPsec() || a.agreement.challenged == nil {
		return
	}
	first := a.agreement.challenged
	old, c := spentOffer{ipsec: a.agreement.client, id: first.transaction.id}, a.client
	switch {
	case a.kind == attemptAnswer && a.offer != first.offer:
		m.expect(ruleClientChanged, old.id, name, "the Security-Client of the REGISTER that was challenged")
	case a.kind == attemptRefresh && old.ipsec != (ipsec{}) && c != (ipsec{}):
		checkNewOffer(m, ruleRenewal, c, old)
		if c.portS != old.portS && m.header.SecurityVerify != nil {
			m.report(ruleRenewal, old.id, name, "expected port-s to stay %d, found %d", old.portS, c.portS)
		}
	}
}

// checkNewOffer wants other SPIs and another client port than in an earlier
// offer, and reports whether it has found no fault.
func checkNewOffer(m *message, rule finding.Rule, c ipsec, old spentOffer) bool {
	isOldSPI := func(spi uint32) bool { return spi == old.spiC || spi == old.spiS }
	isNew := !isOldSPI(c.spiC) && !isOldSPI(c.spiS) && c.portC != old.portC
	if isNew || old.ipsec == (ipsec{}) || c == (ipsec{}) {
		return true
	}
	m.report(rule, old.id, "Security-Client",
		"expected new values of spi-c, spi-s and port-c, found %d, %d and %d after %d, %d and %d",
		c.spiC, c.spiS, c.portC, old.spiC, old.spiS, old.portC)
	return false
}

func checkSecAgree(m *message) {
	if !m.requires("sec-agree") {
		m.expect(ruleSecAgree, NoID, "Require", "the option tag sec-agree")
	}
	if !has(m.header.ProxyRequire, "sec-agree") {
		m.expect(ruleSecAgree, NoID, "Proxy-Require", "the option tag sec-agree")
	}
}

func checkHasVerify(m *message, a *agreement) {
	rule := ruleVerifyPresence
	if m.method != sip.MethodRegister {
		rule = rule.In("RFC 3329 §2.3.1")
	}
	if m.header.SecurityVerify == nil {
		m.expect(rule, a.serverID, "Security-Verify", "a Security-Verify that mirrors Security-Server")
	}
}

func checkRegisterPorts(m *message, earlier int, client ipsec) {
	if client == (ipsec{}) {
		return
	}
	rule := ruleProtectedPort.In("TS 24.229 §5.1.1.2.2")
	if ascii.EqualFold(m.header.Via[0].Transport, "UDP") {
		checkPort(m, rule, earlier, "Via", m.header.Via[0].Port, client.portS)
	}
	// A deregistration may name other contacts of the user.
	contact := m.contact()
	if contact != nil && !m.ue.last.leaves {
		checkPort(m, rule, earlier, "Contact", contact.URI.Port, client.portS)
	}
}

// checkRegisterAddrs wants the address that the associations are bound to. A
// recording may have been made behind a NAT, or have had its addresses changed.
func checkRegisterAddrs(m *message) {
	if !m.complete || m.Protection != ProtectionESP || !m.Src.IsValid() {
		return
	}
	want := unmapped(m.Src).Addr()
	check := func(rule finding.Rule, header, host string) {
		got := hostAddr(host)
		if got.IsValid() && got != want {
			m.report(rule, NoID, header, "expected the address of the security associations, %s, found %s", want, got)
		}
	}
	check(ruleProtectedAddr, "Via", m.header.Via[0].Host)
	contact := m.contact()
	if contact != nil && !m.ue.last.leaves {
		check(ruleProtectedAddr.In("TS 24.229 §5.1.1.2.1"), "Contact", contact.URI.Host)
	}
}

func checkPort(m *message, rule finding.Rule, earlier int, header string, port *int, want uint16) {
	if portOf(port) != int(want) {
		m.report(rule, earlier, header, "expected the protected server port %d, found %d", want, portOf(port))
	}
}

// checkMessageSecurity judges any other message of a UE that has security associations.
func checkMessageSecurity(m *message, a *agreement) {
	if a.answersOutside(m) {
		// It may refuse the request (TS 33.203 §7.1). To accept it, it must have lost the associations, as in a restart.
		rule, ok := m.unlessLost(ruleUnprotected)
		if ok && m.status < 400 {
			m.report(rule, a.serverID, pathMessage, "expected a refusal of the unprotected request or no response, found %d",
				m.status)
		}
		return
	}
	checkProtection(m, a, m.ue.former(m))
	// RFC 3329 §2.6 has no Security-Verify in these.
	isExempt := m.method == sip.MethodAck || m.method == sip.MethodCancel || m.method == sip.MethodPrack
	if m.request != nil && !isExempt {
		checkSecAgree(m)
		checkHasVerify(m, a)
	}
	if a.client == (ipsec{}) {
		return
	}
	earlier := a.clientID
	if m.request != nil && !m.isHopByHop() {
		checkPort(m, ruleProtectedPort, earlier, "Via", m.header.Via[0].Port, a.client.portS)
	}
	contact := m.contact()
	if contact != nil && m.status < 300 && refreshesTarget(m.method) && !hasParam(contact.URI.Params, "gr") {
		rule := ruleProtectedPort
		if m.request == nil {
			rule = rule.In("TS 24.229 §5.1.2A.2")
		}
		checkPort(m, rule, earlier, "Contact", contact.URI.Port, a.client.portS)
	}
}

// answersOutside reports whether a message may be an unprotected response to an
// unprotected request. Nothing unprotected may leave a protected port.
func (a *agreement) answersOutside(m *message) bool {
	port := m.Src.Port()
	isProtectedPort := port != 0 && (port == a.client.portC || port == a.client.portS)
	answersESP := m.transaction != nil && m.transaction.inESP
	return m.request == nil && m.Protection == ProtectionNone && !isProtectedPort && !answersESP
}

// checkProtection wants ESP, on an association of one of the agreements.
func checkProtection(m *message, a *agreement, others ...*agreement) {
	if m.Protection == ProtectionNone {
		m.report(ruleUnprotected, a.serverID, pathMessage, "expected the message in ESP, found it unprotected")
		return
	}
	if m.Protection != ProtectionESP || a.carries(m) {
		return
	}
	if slices.ContainsFunc(others, func(other *agreement) bool { return other != nil && other.carries(m) }) {
		return
	}
	m.report(ruleAssociation, a.serverID, pathMessage, "expected %s, found %s",
		describePacket(a.client.portC, a.proxy[0].portS, a.proxy[0].spiS), describePacket(m.Src.Port(), m.Dst.Port(), m.SPI))
}

// describePacket leaves out what is 0.
func describePacket(from, to uint16, spi uint32) string {
	text := "a packet"
	if from != 0 {
		text += fmt.Sprintf(" from port %d", from)
	}
	if to != 0 {
		text += fmt.Sprintf(" to port %d", to)
	}
	if spi != 0 {
		text += fmt.Sprintf(" with SPI %d", spi)
	}
	return text
}

// carries reports whether a packet from the UE may belong to the agreement. Over
// UDP it goes from the client port. Over TCP it may use the P-CSCF's connection too.
func (a *agreement) carries(m *message) bool {
	fits := func(from, to uint16, spi uint32) bool {
		return (from == 0 || !m.Src.IsValid() || m.Src.Port() == from) && (!m.Dst.IsValid() || m.Dst.Port() == to) &&
			(m.SPI == 0 || m.SPI == spi)
	}
	return slices.ContainsFunc(a.proxy, func(p ipsec) bool {
		return fits(a.client.portC, p.portS, p.spiS) ||
			!ascii.EqualFold(m.Transport, "UDP") && fits(a.client.portS, p.portC, p.spiC)
	})
}
