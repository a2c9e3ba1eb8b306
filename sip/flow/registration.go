package flow

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// An attempt is a REGISTER of a UE.
type attempt struct {
	transaction *transaction
	kind        attemptKind
	// agreement is the challenge that it answers or refuses, or what protects a refresh.
	agreement *agreement

	client    ipsec // zero if it offers none, or several
	offer     hash  // Security-Client
	username  hash
	leaves    bool // it deregisters
	emergency bool
}

type attemptKind uint8

const (
	// attemptUnknown has credentials for a challenge that was not seen.
	attemptUnknown attemptKind = iota
	// attemptInitial answers no challenge, and has no security associations.
	attemptInitial
	attemptAnswer
	// attemptRefusal calls a challenge invalid (TS 24.229 §5.1.1.5.3).
	attemptRefusal
	// attemptRefresh follows a successful authentication.
	attemptRefresh
)

// An agreement is a challenge to a REGISTER, and the security that goes with it.
type agreement struct {
	id     int
	callID hash
	nonces []hash
	// challenged is nil if that REGISTER was not seen.
	challenged *attempt

	// serverID is the ID of the message with Security-Server, and server its hash, or empty.
	serverID int
	server   hash
	// proxy has the P-CSCF's parameters. It is empty without IPsec.
	proxy []ipsec
	// client has the UE's, or is zero if they are unknown. clientID is that of their REGISTER.
	client   ipsec
	clientID int
}

// A registration is what a 2xx to a REGISTER has told a UE.
type registration struct {
	id         int
	registered hash   // the identity in To
	identities []hash // from P-Associated-URI; nil if they are unknown
	route      routeSet
	// formerRoute is the Service-Route before, which a request that crossed the 2xx has.
	formerRoute routeSet
}

// An ipsec is the parameters of one end's security associations (TS 33.203 annex H).
type ipsec struct {
	spiC, spiS   uint32
	portC, portS uint16
}

func isIPsec(mechanism sip.Item) bool { return ascii.EqualFold(mechanism.Value, "ipsec-3gpp") }

func hasIPsec(list []sip.Item) bool { return slices.ContainsFunc(list, isIPsec) }

// ipsecOf returns the different sets of parameters in a list, leaving out those
// that are not whole.
func ipsecOf(list []sip.Item) []ipsec {
	var sets []ipsec
	for _, mechanism := range list {
		ok := isIPsec(mechanism)
		number := func(name string, limit uint64) uint64 {
			n, err := strconv.ParseUint(value(mechanism.Params, name), 10, 32)
			ok = ok && err == nil && n <= limit
			return n
		}
		set := ipsec{
			spiC: uint32(number("spi-c", math.MaxUint32)), spiS: uint32(number("spi-s", math.MaxUint32)),
			portC: uint16(number("port-c", math.MaxUint16)), portS: uint16(number("port-s", math.MaxUint16)),
		}
		if ok && !slices.Contains(sets, set) {
			sets = remember(sets, set)
		}
	}
	return sets
}

// clientOf returns the parameters in Security-Client, if it has just one set.
func clientOf(m *message) (ipsec, bool) {
	sets := ipsecOf(m.header.SecurityClient)
	if len(sets) != 1 {
		return ipsec{}, false
	}
	return sets[0], true
}

func (a *agreement) usesIPsec() bool { return a != nil && len(a.proxy) > 0 }

func (a *agreement) hasNonce(credentials sip.Params) bool {
	return a != nil && slices.Contains(a.nonces, empty.text(value(credentials, "nonce")))
}

// credentialsOf returns the parameters of the first Digest credentials in Authorization, or nil.
func credentialsOf(m *message) sip.Params {
	for i := range m.header.Authorization {
		if isDigest(&m.header.Authorization[i]) {
			return m.header.Authorization[i].Params
		}
	}
	return nil
}

// expiryOf returns the seconds that a REGISTER asks for, and the header that has them.
func expiryOf(m *message) (seconds uint64, header string, ok bool) {
	contact := m.contact()
	if contact != nil && hasParam(contact.Params, "expires") {
		seconds, err := strconv.ParseUint(value(contact.Params, "expires"), 10, 64)
		return seconds, "Contact", err == nil
	}
	if m.header.Expires == nil {
		return 0, "Expires", false
	}
	return uint64(*m.header.Expires), "Expires", true
}

// isSettled reports whether what is known of a UE's registration holds for a message.
// While a REGISTER lacks its response, that may have come unseen.
func (m *message) isSettled() bool {
	last := m.ue.last
	return !m.ambiguous && (last == nil || last.transaction.final != 0 || m.complete)
}

// followRegistration follows a UE's registration, and judges its Security-Verify.
func followRegistration(m *message) {
	u := m.ue
	if m.fromUE && !m.complete && u.mayHaveRenewed(m) {
		m.report(ruleGap.In("TS 33.203 §7.4"), u.current.serverID, pathMessage,
			"expected the security associations that were agreed, found others")
		u.current, u.previous = nil, nil
	}
	switch {
	case m.method != sip.MethodRegister:
		u.noteSubscription(m)
	case m.request != nil && m.fromUE:
		u.noteRegister(m)
	case m.status >= 200 && m.toUE:
		u.noteResponse(m)
	}
	if m.request != nil && m.fromUE && m.header.SecurityVerify != nil && !m.isHopByHop() {
		checkSecurityVerify(m)
	}
}

// mayHaveRenewed reports whether a message of the UE looks as if it had
// authenticated again unseen. A REGISTER shows that by its nonce.
func (u *ue) mayHaveRenewed(m *message) bool {
	if m.method == sip.MethodRegister || !m.isSettled() || !u.current.usesIPsec() {
		return false
	}
	return u.current.isStrangerTo(m) && (!u.previous.usesIPsec() || u.previous.isStrangerTo(m))
}

// isStrangerTo reports whether a message of the UE has SPIs and a client port, and none of the agreement's.
func (a *agreement) isStrangerTo(m *message) bool {
	hasSPI := func(spi uint32) bool {
		return slices.ContainsFunc(a.proxy, func(p ipsec) bool { return p.spiC == spi || p.spiS == spi })
	}
	if m.Protection == ProtectionESP && m.Src.IsValid() {
		return !hasSPI(m.SPI) && m.Src.Port() != a.client.portC && (m.SPI != 0 || m.Src.Port() != a.client.portS)
	}
	named := ipsecOf(m.header.SecurityVerify)
	return len(named) > 0 && !hasSPI(named[0].spiC) && !hasSPI(named[0].spiS)
}

func (u *ue) forget() {
	u.pending, u.current, u.previous, u.registration, u.unsubscribed = nil, nil, nil, nil, nil
}

func (u *ue) noteRegister(m *message) {
	if !m.isSettled() {
		u.current, u.previous, u.registration = nil, nil, nil
	}
	if u.last != nil && !m.complete && m.callID == u.last.transaction.callID && m.seq > u.last.transaction.seq+1 {
		u.forget() // A REGISTER was not seen.
	}
	credentials := credentialsOf(m)
	expiry, _, hasExpiry := expiryOf(m)
	a := &attempt{
		transaction: m.transaction, offer: empty.items(m.header.SecurityClient),
		username: empty.text(value(credentials, "username")),
		leaves:   hasExpiry && expiry == 0, emergency: isEmergencyRegister(m),
	}
	a.client, _ = clientOf(m)
	hasNonce := value(credentials, "nonce") != ""
	isRefusal := value(credentials, "response") == "" || hasParam(credentials, "auts")
	switch {
	case hasNonce && u.pending.hasNonce(credentials) && isRefusal:
		a.kind, a.agreement = attemptRefusal, u.pending
	case hasNonce && u.pending.hasNonce(credentials):
		a.kind, a.agreement = attemptAnswer, u.pending
	case hasNonce && u.current.hasNonce(credentials):
		a.kind, a.agreement = attemptRefresh, u.current
	case hasNonce || m.isMalformed("Authorization"):
		u.current, u.previous = nil, nil
	case m.header.SecurityVerify == nil || m.Protection == ProtectionNone:
		a.kind = attemptInitial
		u.current, u.previous = nil, nil
	}
	u.pending, u.last = nil, a
}

func (u *ue) noteResponse(m *message) {
	var a *attempt
	switch {
	case m.transaction == nil:
		u.forget()
	case u.last == nil || u.last.transaction != m.transaction || !m.firstFinal:
		return
	default:
		a = u.last
	}
	switch {
	case m.status == sip.StatusUnauthorized:
		u.pending = newAgreement(m, a, u.current)
	case m.status == sip.StatusIntervalTooBrief && m.header.MinExpires != nil:
		u.minExpires = *m.header.MinExpires
	case !isSuccess(m.status) || a == nil:
	case a.leaves:
		u.forget()
		u.subscribed = false
	default:
		u.noteSuccess(m, a)
	}
}

func newAgreement(m *message, challenged *attempt, current *agreement) *agreement {
	a := &agreement{
		id: m.ID, callID: m.callID, challenged: challenged,
		serverID: m.ID, server: empty.items(m.header.SecurityServer), proxy: ipsecOf(m.header.SecurityServer),
	}
	for _, c := range m.header.WWWAuthenticate {
		a.nonces = remember(a.nonces, empty.text(value(c.Params, "nonce")))
	}
	switch {
	case a.server == empty && current != nil:
		// The security associations stay.
		a.serverID, a.server, a.proxy = current.serverID, current.server, current.proxy
		a.client, a.clientID = current.client, current.clientID
	case challenged != nil:
		a.client, a.clientID = challenged.client, challenged.transaction.id
	}
	if challenged != nil {
		// It must not keep every agreement before it alive.
		challenged.agreement = nil
	}
	return a
}

func (u *ue) noteSuccess(m *message, a *attempt) {
	if a.kind == attemptAnswer {
		u.previous, u.current = u.current, a.agreement
	}
	route := keepRoute(m.header.ServiceRoute)
	r := &registration{
		id: m.ID, registered: identityOf(&m.header.To.URI), identities: identitiesOf(m.header.PAssociatedURI),
		route: routeSet{known: isWhole(route) && !m.isMalformed("Service-Route"), id: m.ID, uris: route},
	}
	former := u.registration
	if former != nil {
		r.formerRoute = former.route
		if former.registered != r.registered {
			r.identities = nil // Those of the other identity are still registered.
		}
	}
	// Without a challenge, a refresh looks like an initial registration but for its CSeq.
	wasInitial := a.kind == attemptInitial && (a.transaction.seq <= 1 || m.complete) ||
		a.kind == attemptAnswer && a.agreement.followsInitial()
	if former == nil && wasInitial && !u.subscribed && !a.emergency {
		u.unsubscribed, u.registeredAt = a.transaction, m.Time
	}
	u.registration = r
}

func (a *agreement) followsInitial() bool {
	return a.challenged != nil && a.challenged.kind == attemptInitial
}

// identitiesOf returns nil for a list that is too long to keep, or has a wildcard.
func identitiesOf(list []sip.Address) []hash {
	var identities []hash
	for i := range list {
		if i == maxRoute || strings.Contains(list[i].URI.User, "!") {
			return nil
		}
		identities = append(identities, identityOf(&list[i].URI))
	}
	return identities
}

// identityOf gives a global number one hash in a tel and in a SIP URI (TS 23.003 §13.4).
func identityOf(u *sip.URI) hash {
	if strings.HasPrefix(u.User, "+") {
		return empty.text(visualSeparators.Replace(u.User))
	}
	return empty.uri(u)
}

// noteSubscription takes any trace of a subscription for that to the reg event.
func (u *ue) noteSubscription(m *message) {
	if m.method != sip.MethodSubscribe && m.method != sip.MethodNotify {
		return
	}
	isOtherEvent := m.request != nil && m.header.Event != nil && m.header.Event.Value != "reg"
	if !isOtherEvent && (m.request != nil || m.transaction == nil) {
		u.subscribed, u.unsubscribed = true, nil
	}
}

// checkSecurityVerify compares it with the Security-Server that the UE is known to have had.
func checkSecurityVerify(m *message) {
	const expected = "the mechanisms of Security-Server in their order, with their parameters"
	u := m.ue
	got := empty.items(m.header.SecurityVerify)
	a := u.current
	switch {
	case m.method == sip.MethodRegister && u.last.kind == attemptAnswer:
		a = u.last.agreement
	case m.retried != nil && m.retried.demand != nil && m.retried.final != sip.StatusUnauthorized &&
		m.retried.demand.server != empty:
		if got != m.retried.demand.server {
			m.expect(ruleSecurityVerify, m.retried.finalID, "Security-Verify", expected)
		}
		return
	case m.method != sip.MethodRegister && !m.isSettled(), u.previous != nil && got == u.previous.server:
		return
	}
	if a != nil && a.server != empty && got != a.server {
		m.expect(ruleSecurityVerify, a.serverID, "Security-Verify", expected)
	}
}
