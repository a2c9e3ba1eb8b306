package flow

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// An attempt is a REGISTER of a UE.
type attempt struct {
	transaction *transaction
	time        time.Time
	kind        attemptKind
	// agreement is the challenge that it answers or refuses, or what protects a refresh.
	agreement *agreement

	client    ipsec // zero if it offers none, or several
	offer     hash  // Security-Client
	username  hash
	leaves    bool // it deregisters
	fetches   bool // it only asks what is registered
	addsFlow  bool // it has a reg-id other than the first (RFC 5626 §4.2)
	emergency bool

	// tooBrief is the REGISTER whose 423 it must heed, or nil.
	tooBrief *transaction
	// spent has the offers of the REGISTERs whose challenges it and those before it call invalid.
	spent []spentOffer
}

// A spentOffer is the parameters in a REGISTER that the next one must not have again.
type spentOffer struct {
	ipsec
	id int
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

// A registration is what a 2xx to a REGISTER has told a UE.
type registration struct {
	id         int
	time       time.Time
	registered hash   // the identity in To
	identities []hash // from P-Associated-URI; nil if they are unknown
	route      routeSet
	// formerRoute is the Service-Route before, which a request that crossed the 2xx has.
	formerRoute routeSet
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

// followRegistration follows a UE's registration.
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
		u.noteIdentities(m)
		u.mayDropNonce = u.mayDropNonce || endsContact(m)
	case m.request != nil && m.fromUE:
		u.noteRegister(m)
	case m.status >= 200 && m.toUE:
		u.noteResponse(m)
	}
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
	if u.isRenewedBy(m) {
		m.renews = u.current
	}
	credentials := credentialsOf(m)
	expiry, _, hasExpiry := expiryOf(m)
	a := &attempt{
		transaction: m.transaction, time: m.Time, offer: empty.items(m.header.SecurityClient),
		username: empty.text(value(credentials, "username")),
		leaves:   hasExpiry && expiry == 0, emergency: isEmergencyRegister(m),
	}
	a.client, _ = clientOf(m)
	a.fetches = m.header.Contact == nil && !m.isMalformed("Contact")
	contact := m.contact()
	a.addsFlow = contact != nil && hasParam(contact.Params, "reg-id") && value(contact.Params, "reg-id") != "1"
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
	a.inherit(m, u.pending)
	u.pending, u.last, u.mayDropNonce = nil, a, false
}

// inherit gives a REGISTER what binds it of those that failed just before it.
// The challenge may be nil.
func (a *attempt) inherit(m *message, challenge *agreement) {
	if m.retried != nil && m.retried.final == sip.StatusIntervalTooBrief {
		a.tooBrief = m.retried
	}
	if challenge == nil || challenge.challenged == nil {
		return
	}
	before := challenge.challenged
	// A refusal need not echo the nonce. It may then be a UE that gave up on a lost 401 instead.
	isBareRefusal := a.kind == attemptInitial && !a.leaves && m.complete && m.retried == before.transaction &&
		m.mayPredate(before.time)
	isRefusal := a.kind == attemptRefusal || isBareRefusal
	if isRefusal || a.kind == attemptAnswer {
		a.tooBrief = before.tooBrief // TS 24.229 §5.1.1.5.1
	}
	if isRefusal && challenge.usesIPsec() {
		a.spent = remember(slices.Clone(before.spent), spentOffer{ipsec: before.client, id: before.transaction.id})
	}
}

// isRenewedBy reports whether a REGISTER directly follows one for its identity that was authenticated.
func (u *ue) isRenewedBy(m *message) bool {
	if u.last == nil || u.last.kind != attemptAnswer && u.last.kind != attemptRefresh || u.mayDropNonce {
		return false
	}
	last := u.last.transaction
	// With another Call-ID, it may follow a registration that was not seen.
	return isSuccess(last.final) && last.to == m.transaction.to && (last.callID == m.callID || m.complete)
}

// endsContact reports whether a message has reginfo with something terminated.
func endsContact(m *message) bool {
	if m.body == nil || m.body.RegInfo == nil {
		return false
	}
	isEnded := func(c xmlbody.Contact) bool { return c.State == xmlbody.StateTerminated }
	return slices.ContainsFunc(m.body.RegInfo.Registrations, func(r xmlbody.Registration) bool {
		return r.State == xmlbody.StateTerminated || slices.ContainsFunc(r.Contacts, isEnded)
	})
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

func (u *ue) noteSuccess(m *message, a *attempt) {
	if a.kind == attemptAnswer {
		u.previous, u.current = u.current, a.agreement
		u.current.since = m.Time
	}
	u.mayDropNonce = u.mayDropNonce || hasParam(m.header.AuthenticationInfo, "nextnonce")
	if a.fetches {
		return
	}
	route := keepRoute(m.header.ServiceRoute)
	r := &registration{
		id: m.ID, time: m.Time, registered: identityOf(&m.header.To.URI), identities: identitiesOf(m.header.PAssociatedURI),
		route: routeSet{known: isWhole(route) && !m.isMalformed("Service-Route"), id: m.ID, uris: route},
	}
	former := u.registration
	if former != nil {
		r.formerRoute = former.route
	}
	u.hasSeveral = u.hasSeveral || a.addsFlow || former != nil && former.registered != r.registered
	if u.hasSeveral {
		// What the other responses have said still holds.
		r.identities = nil
		r.route.known = r.route.known && r.formerRoute.known && slices.Equal(route, r.formerRoute.uris)
	}
	// Without a challenge, a refresh looks like an initial registration but for its CSeq.
	wasInitial := a.kind == attemptInitial && (a.transaction.seq <= 1 || m.complete) ||
		a.kind == attemptAnswer && a.agreement.followsInitial()
	if former == nil && wasInitial && !u.subscribed && !a.emergency {
		u.unsubscribed, u.registeredAt = a.transaction, m.Time
	}
	u.registration = r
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

// noteIdentities adds those that the network has registered since (TS 24.229 §5.1.2.1).
func (u *ue) noteIdentities(m *message) {
	r := u.registration
	if r == nil || m.body == nil || m.body.RegInfo == nil {
		return
	}
	for _, element := range m.body.RegInfo.Registrations {
		uri, err := sip.ParseURI(element.AOR)
		if err != nil || element.State != xmlbody.StateActive || r.has(&uri) || identityOf(&uri) == r.registered {
			continue
		}
		r.identities = append(r.identities, identityOf(&uri))
		if len(r.identities) > maxRoute {
			r.identities = nil
		}
	}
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
