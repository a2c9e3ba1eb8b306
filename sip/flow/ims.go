package flow

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleAccessInfo       = finding.Must("ims.access-network-info", "TS 24.229 §5.1.2A.1.1")
	ruleAccessUnknown    = finding.Should("ims.access-network-unknown", "TS 34.229-1 §A.1.1")
	rulePreloadedRoute   = finding.Must("ims.route", "TS 24.229 §5.1.2A.1.1")
	ruleIdentity         = finding.Should("ims.identity", "TS 24.229 §5.1.2A.1.1")
	ruleRegSubscribe     = finding.Must("ims.reg-subscribe", "TS 24.229 §5.1.1.3")
	ruleSubscribeMissing = finding.Should("ims.reg-subscribe-missing", "TS 24.229 §5.1.1.3")
)

// checkUE applies the IMS rules to a message from a UE.
func checkUE(m *message) {
	u := m.ue
	if m.method == sip.MethodRegister {
		if m.request != nil {
			checkRegister(m, u.last)
			checkRegisterSecurity(m, u.last)
			checkAccessInfo(m, u.last.kind != attemptRefusal && u.last.agreement.usesIPsec() && m.header.SecurityVerify != nil)
		}
		return
	}
	// An emergency call has a route of its own, and may go without security (TS 24.229 §5.1.6.8).
	isOrdinary := m.isSettled() && !isEmergency(m)
	isProtected := (isOrdinary || m.isSettled() && m.Protection == ProtectionESP) && u.current.usesIPsec()
	if isProtected {
		checkMessageSecurity(m, u.current)
	}
	isExempt := m.method == sip.MethodAck || m.method == sip.MethodCancel || m.status == 100
	checkAccessInfo(m, isProtected && !isExempt && m.Protection != ProtectionNone)
	isInitial := m.request != nil && m.toTag == empty && !m.isHopByHop() && !m.isAck()
	if isInitial && isOrdinary && u.registration != nil {
		checkPreloadedRoute(m, u.registration)
		checkIdentities(m, u.registration)
	}
	if m.isRequest(sip.MethodSubscribe) && m.header.Event != nil && m.header.Event.Value == "reg" {
		checkRegSubscribe(m)
	}
	if isInitial && m.method == sip.MethodInvite {
		checkInvite(m)
	}
	if m.session.description != nil {
		checkMedia(m)
	}
}

func isEmergencyURN(u *sip.URI) bool {
	return u.Scheme == "urn" && ascii.HasPrefixFold(u.Opaque, "service:sos")
}

func isEmergency(m *message) bool {
	return isEmergencyURN(&m.header.To.URI) || isEmergencyURN(&m.header.From.URI) ||
		m.request != nil && isEmergencyURN(&m.request.URI)
}

// checkAccessInfo wants the header where it is due. It is due only "if
// available", which is known once the UE has sent it.
func checkAccessInfo(m *message, isDue bool) {
	const name = "P-Access-Network-Info"
	const expected = "the access network in " + name
	switch {
	case m.header.PAccessNetworkInfo != nil:
		m.ue.hasAccessInfo = m.ue.hasAccessInfo || !m.ambiguous
	case !isDue:
	case !m.ue.hasAccessInfo:
		m.expect(ruleAccessUnknown, NoID, name, expected)
	case m.request == nil:
		m.expect(ruleAccessInfo.In("TS 24.229 §5.1.2A.2"), NoID, name, expected)
	case m.method == sip.MethodRegister:
		m.expect(ruleAccessInfo.In(m.ue.last.clause()), NoID, name, expected)
	default:
		m.expect(ruleAccessInfo, NoID, name, expected)
	}
}

// checkPreloadedRoute wants the P-CSCF, and then the Service-Route.
func checkPreloadedRoute(m *message, r *registration) {
	route := m.header.Route
	if !r.route.known {
		return
	}
	fits := func(set routeSet) bool { return set.known && len(route) > 0 && isRoute(set.uris, route[1:]) }
	hasCrossed := m.mayPredate(r.time) && fits(r.formerRoute)
	if !fits(r.route) && !hasCrossed {
		if len(r.route.uris) == 0 {
			m.expect(rulePreloadedRoute, r.id, "Route", "the P-CSCF alone, as there is no Service-Route")
		} else {
			m.expectRoute(rulePreloadedRoute, r.id, "Route", "the P-CSCF and then the Service-Route", r.route.uris, route, 1)
		}
		return
	}
	a := m.ue.current
	port := portOf(route[0].URI.Port)
	isServerPort := func(p ipsec) bool { return int(p.portS) == port }
	wasServerPort := m.ue.previous != nil && slices.ContainsFunc(m.ue.previous.proxy, isServerPort)
	if a.usesIPsec() && !slices.ContainsFunc(a.proxy, isServerPort) && !wasServerPort {
		m.report(rulePreloadedRoute, a.serverID, "Route", "expected the P-CSCF's protected server port %d, found %d",
			a.proxy[0].portS, port)
	}
}

// has reports whether an identity may be a registered one that is not barred.
func (r *registration) has(u *sip.URI) bool {
	return r.identities == nil || slices.Contains(r.identities, identityOf(u))
}

func checkIdentities(m *message, r *registration) {
	const expected = "an identity of P-Associated-URI"
	isUnknown := func(a sip.Address) bool { return !r.has(&a.URI) }
	if slices.ContainsFunc(m.header.PPreferredIdentity, isUnknown) {
		m.expect(ruleIdentity, r.id, "P-Preferred-Identity", expected)
	}
	// From may be anything, but the identity that was registered is barred unless it is listed.
	from := &m.header.From.URI
	isRegEvent := m.header.Event != nil && m.header.Event.Value == "reg"
	if identityOf(from) == r.registered && !r.has(from) && !isRegEvent {
		m.expect(ruleIdentity.In("TS 24.229 §5.1.1.2.1"), r.id, "From", expected+", and not the barred one")
	}
}

func checkRegSubscribe(m *message) {
	h := m.header
	isEnd := h.Expires != nil && *h.Expires == 0
	// It may follow a 423, seen or not.
	mayBeRaised := h.Expires != nil && *h.Expires > desiredExpiry
	if m.toTag != empty || isEnd {
		return
	}
	if !mayBeRaised && (h.Expires == nil || *h.Expires != desiredExpiry) {
		m.expect(ruleRegSubscribe, NoID, "Expires", fmt.Sprintf("%d seconds", desiredExpiry))
	}
	acceptsRegInfo := func(a sip.Item) bool {
		return ascii.EqualFold(a.Value, "application/reginfo+xml") || strings.HasSuffix(a.Value, "/*")
	}
	if h.Accept != nil && !slices.ContainsFunc(h.Accept, acceptsRegInfo) {
		m.expect(ruleRegSubscribe.In("RFC 3680 §4.5"), NoID, "Accept", "application/reginfo+xml")
	}
	resource := identityOf(&m.request.URI)
	if identityOf(&h.From.URI) != resource {
		m.expect(ruleRegSubscribe, NoID, "From", "the identity of the Request-URI")
	}
	if identityOf(&h.To.URI) != resource {
		m.expect(ruleRegSubscribe, NoID, "To", "the identity of the Request-URI")
	}
	r := m.ue.registration
	if r == nil || r.identities == nil || !m.isSettled() {
		return
	}
	const format = "expected the default identity, the first of P-Associated-URI, found %s"
	switch {
	case !r.has(&m.request.URI):
		m.report(ruleRegSubscribe, r.id, pathRequestURI, format, quote(m.request.URI.String()))
	case resource != r.identities[0] && resource != r.registered:
		m.report(ruleIdentity.In("TS 24.229 §5.1.1.3"), r.id, pathRequestURI, format, quote(m.request.URI.String()))
	}
}

// missingSubscriptions reports each UE that has had the time to subscribe, in the order of the REGISTERs.
func (s *state) missingSubscriptions() []Finding {
	var registers []*transaction
	for u := range s.ues.all() {
		if u.unsubscribed != nil && !u.registeredAt.IsZero() && s.now.Sub(u.registeredAt) > timeout {
			registers = append(registers, u.unsubscribed)
			u.unsubscribed = nil
		}
	}
	slices.SortFunc(registers, func(a, b *transaction) int { return cmp.Compare(a.ordinal, b.ordinal) })
	var findings []Finding
	for _, t := range registers {
		rule := ruleSubscribeMissing
		findings = append(findings, Finding{ID: t.id, Earlier: NoID, Finding: diag.Finding{
			Severity: rule.Severity, Rule: rule.ID, Clause: rule.Clause,
			Message: "expected a SUBSCRIBE to the reg event after this registration, found no trace of one",
		}})
	}
	return findings
}
