package flow

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleRegisterIdentity = finding.Must("ims.register-identity", "TS 24.229 §5.1.1.2.1")
	ruleHomeDomain       = finding.Should("ims.home-domain", "TS 23.003 §13.2")
	ruleAuthorization    = finding.Must("ims.register-authorization", "TS 24.229 §5.1.1.2.2")
	ruleRegisterExpires  = finding.Must("ims.register-expires", "TS 24.229 §5.1.1.2.1")
	ruleRegisterPath     = finding.Must("ims.register-path", "TS 24.229 §5.1.1.2.1")
	ruleRegisterCallID   = finding.Must("ims.register-call-id", "TS 24.229 §5.1.1.5.1")
	ruleRegisterRoute    = finding.Should("ims.register-route", "TS 34.229-1 §A.1.1")
	ruleInstance         = finding.Should("ims.register-instance", "TS 24.229 §5.1.1.2.1")
	ruleRPort            = finding.Should("ims.register-rport", "TS 24.229 §5.1.1.2.1")
)

// desiredExpiry is the seconds that a UE asks for, for a registration and its subscription.
const desiredExpiry = 600000

// operatorDomain is an operator's part of 3gppnetwork.org. An ISIM may name any domain in it.
var operatorDomain = regexp.MustCompile(`(^|\.)mnc[0-9]{3}\.mcc[0-9]{3}\.(pub\.)?3gppnetwork\.org$`)

// clause returns the clause that lists the headers of a REGISTER with any kind of security.
func (a *attempt) clause() string {
	switch {
	case a.leaves:
		return "TS 24.229 §5.1.1.6.1"
	case a.kind == attemptRefresh:
		return "TS 24.229 §5.1.1.4.1"
	}
	return "TS 24.229 §5.1.1.2.1"
}

func checkRegister(m *message, a *attempt) {
	h := m.header
	checkRegisterIdentity(m, a)
	checkAuthorization(m, a)
	checkLastNonce(m, a)
	if h.Route != nil {
		m.expect(ruleRegisterRoute, NoID, "Route", "no Route in a REGISTER")
	}
	via := &h.Via[0]
	if a.kind == attemptInitial && !a.leaves && ascii.EqualFold(via.Transport, "UDP") && !hasParam(via.Params, "rport") {
		m.expect(ruleRPort, NoID, "Via", "rport in an unprotected REGISTER over UDP")
	}
	if a.kind == attemptAnswer && m.callID != a.agreement.callID {
		rule := ruleRegisterCallID
		if !isAKA(credentialsOf(m)) {
			rule = rule.In("TS 24.229 §5.1.1.5.4")
		}
		m.expect(rule, a.agreement.id, "Call-ID", "the Call-ID of the challenge")
	}
	// Without a Contact it only asks what is registered.
	contact := m.contact()
	if a.leaves || contact == nil {
		return
	}
	checkRegisterExpiry(m)
	if !has(h.Supported, "path") {
		m.expect(ruleRegisterPath.In(a.clause()), NoID, "Supported", "the option tag path")
	}
	if !hasParam(contact.Params, "+sip.instance") {
		m.report(ruleInstance.In(a.clause()), NoID, "Contact", "expected a +sip.instance parameter, found none")
	}
}

func checkRegisterIdentity(m *message, a *attempt) {
	t := m.transaction
	if t.from != t.to {
		m.expect(ruleRegisterIdentity.In(a.clause()), NoID, "From", "the identity of To")
	}
	domain := ascii.ToLower(m.request.URI.Host)
	if strings.HasSuffix(domain, ".3gppnetwork.org") && !operatorDomain.MatchString(domain) {
		m.report(ruleHomeDomain, NoID, pathRequestURI,
			"expected ims.mnc<MNC>.mcc<MCC>.3gppnetwork.org with three digits in each, found %s", quote(domain))
	}
	if a.agreement == nil || a.agreement.challenged == nil {
		return
	}
	first := a.agreement.challenged
	rule := ruleRegisterIdentity.In("TS 24.229 §5.1.1.5.1")
	if a.kind == attemptRefresh {
		rule = rule.In("TS 24.229 §5.1.1.4.2")
	}
	// A later REGISTER may be for another public identity of the user.
	if a.kind == attemptAnswer && t.to != first.transaction.to {
		m.expect(rule, first.transaction.id, "To", "the identity of the REGISTER that was challenged")
	}
	none := empty.text("")
	isDue := a.kind == attemptAnswer || a.username != none
	if isDue && a.username != first.username && first.username != none {
		m.reportParam(rule, first.transaction.id, "Authorization", credentialsOf(m), "username",
			"the private identity of the REGISTER that was challenged")
	}
}

// checkAuthorization judges the credentials that stand in for none. GIBA and some
// fixed accesses have no Authorization, and no IPsec either.
func checkAuthorization(m *message, a *attempt) {
	const name = "Authorization"
	got := credentialsOf(m)
	offersIPsec := hasIPsec(m.header.SecurityClient)
	expect := func(param, expected string) { m.reportParam(ruleAuthorization, NoID, name, got, param, expected) }
	switch {
	case got == nil && offersIPsec:
		m.expect(ruleAuthorization, NoID, name, "Digest credentials with the private identity")
		return
	case got == nil:
		return
	case a.kind == attemptUnknown && offersIPsec && m.complete && m.retried == nil && m.ue.registration == nil &&
		m.header.SecurityVerify == nil && value(got, "nonce") != "":
		expect("nonce", "an empty value, before any challenge,")
	case a.kind == attemptInitial && value(got, "response") != "":
		expect("response", "an empty value, before any challenge,")
	}
	if hasParam(got, "username") && value(got, "username") == "" {
		expect("username", "the private identity")
	}
	if a.kind != attemptInitial {
		return
	}
	home := &m.request.URI
	if hasParam(got, "realm") && !ascii.EqualFold(value(got, "realm"), home.Host) {
		expect("realm", "the home domain "+quote(home.Host))
	}
	uri, err := sip.ParseURI(value(got, "uri"))
	if hasParam(got, "uri") && (err != nil || empty.uri(&uri) != empty.uri(home)) {
		expect("uri", "the home domain's URI "+quote(home.String()))
	}
}

// checkLastNonce judges the credentials of a protected re-registration or deregistration.
func checkLastNonce(m *message, a *attempt) {
	got := credentialsOf(m)
	isProtected := m.header.SecurityVerify != nil && m.Protection != ProtectionNone
	if got == nil || !isProtected || !m.renews.usesIPsec() {
		return
	}
	rule := ruleAuthorization.In("TS 24.229 §5.1.1.4.2")
	if a.leaves {
		rule = rule.In("TS 24.229 §5.1.1.6.2")
	}
	if m.renews.hasNonce(got) {
		if value(got, "response") == "" {
			m.reportParam(rule, m.renews.id, "Authorization", got, "response", "the last calculated value")
		}
		return
	}
	// The UE may have been deregistered, or challenged, unseen.
	rule, ok := m.unlessLost(rule)
	if ok {
		m.reportParam(rule, m.renews.id, "Authorization", got, "nonce", "that of the last challenge")
	}
}

func checkRegisterExpiry(m *message) {
	seconds, header, ok := expiryOf(m)
	minimum := uint64(m.ue.minExpires)
	failed := m.ue.last.tooBrief
	found := "none"
	if ok {
		found = fmt.Sprint(seconds)
	}
	switch {
	case !ok && (header == "Contact" || m.isMalformed(header)):
	case failed != nil && seconds < uint64(failed.minimum):
		m.report(ruleRegisterExpires, failed.finalID, header, "expected an expiry of at least Min-Expires, %d, found %s",
			failed.minimum, found)
	case seconds == desiredExpiry, minimum != 0 && seconds >= minimum:
	case seconds > desiredExpiry && !m.complete:
		// It may follow a 423 that was not seen.
	default:
		m.report(ruleRegisterExpires.In(m.ue.last.clause()), NoID, header,
			"expected an expiry of %d seconds, found %s", desiredExpiry, found)
	}
}
