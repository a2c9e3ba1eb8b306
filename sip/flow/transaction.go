package flow

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleResponseVia    = finding.Must("flow.response-via", "RFC 3261 §8.2.6.2")
	ruleResponseMirror = finding.Must("flow.response-mirror", "RFC 3261 §8.2.6.2")
	ruleBranchReused   = finding.Must("flow.branch-reused", "RFC 3261 §8.1.1.7")
	ruleCancel         = finding.Must("flow.cancel-mismatch", "RFC 3261 §9.1")
	ruleAck            = finding.Must("flow.ack-mismatch", "RFC 3261 §17.1.1.3")
)

const magicCookie = "z9hG4bK"

// A transaction is a request on one hop, with what its responses have shown.
type transaction struct {
	id      int
	ordinal uint64
	method  sip.Method
	seq     uint32
	depth   int
	fromUE  bool
	inESP   bool
	// acksFailure marks an ACK that has the branch of its INVITE, or should have.
	acksFailure bool

	callID, fromTag, toTag hash
	from, to               hash // the URIs
	uri, route             hash
	sentBy, vias, source   hash
	// copyVias is vias in its latest copy, which may have come over another transport.
	copyVias hash

	// sibling is an earlier request with the same branch.
	sibling *transaction
	// ue is the UE that sent it, or else the one that it went to.
	ue *ue

	final    int // the status of the first final response, or 0
	finalID  int
	finalTag hash
	// minimum is the Min-SE of a 422 or the Min-Expires of a 423.
	minimum uint32
	// demand is what a failure asks of the next request.
	demand *demand

	recordRoute []string // of a request that makes a dialog
	hasContact  bool
	options     options
	expires     uint32 // of a SUBSCRIBE, if options has it
	timer       timer
	offer       *description
	legs        []*leg
}

// options are the yes-or-no facts of a request that its responses depend on.
type options struct {
	supports100rel, requires100rel             bool
	supportsPrecondition, requiresPrecondition bool
	hasExpires, hasRoute                       bool
	// hasNoSDP is false also if that cannot be told.
	hasNoSDP bool
}

func (t *transaction) failed() bool { return t.final >= 300 }

// transact places m in its transaction, and reports whether there is more to judge.
func (s *state) transact(m *message) bool {
	branch := m.header.Via[0].Branch()
	key := m.sentBy.fold(branch)
	if !strings.HasPrefix(branch, magicCookie) {
		// Such a branch need not be unique (RFC 3261 §17.2.3).
		key = key.and(m.callID).and(m.fromTag).number(uint64(m.seq)).number(uint64(m.depth))
	}
	known, _ := s.transactions.get(key)
	if m.request == nil {
		return matchResponse(m, known)
	}
	t := newTransaction(m)
	original := originalOf(t, known)
	if original != nil {
		original.copyVias = t.vias
		return false
	}
	m.transaction = t
	checkBranch(m, known, strings.HasPrefix(branch, magicCookie))
	t.sibling = known
	t.trimSiblings()
	s.transactions.put(key, t)
	if m.method == sip.MethodInvite {
		m.call.addInvite(t)
	}
	return true
}

func newTransaction(m *message) *transaction {
	h := m.header
	t := &transaction{
		id: m.ID, ordinal: m.ordinal, method: keepMethod(m.method), seq: m.seq, depth: m.depth, fromUE: m.fromUE,
		callID: m.callID, fromTag: m.fromTag, toTag: m.toTag, from: empty.uri(&h.From.URI), to: empty.uri(&h.To.URI),
		uri: empty.wholeURI(&m.request.URI), route: routeHash(h.Route), sentBy: m.sentBy, vias: viaHash(h.Via),
		ue: m.ue, hasContact: m.contact() != nil, timer: timerOf(m), inESP: m.Protection == ProtectionESP,
		options: options{
			supports100rel: m.supports("100rel"), requires100rel: m.requires("100rel"),
			supportsPrecondition: m.supports("precondition"), requiresPrecondition: m.requires("precondition"),
			hasExpires: h.Expires != nil, hasRoute: h.Route != nil,
		},
	}
	if m.Src.IsValid() {
		t.source = empty.addrPort(m.Src)
	}
	if h.Expires != nil {
		t.expires = *h.Expires
	}
	if t.makesDialog() {
		t.recordRoute = keepRoute(h.RecordRoute)
	}
	return t
}

var usualMethods = []sip.Method{
	sip.MethodInvite, sip.MethodAck, sip.MethodBye, sip.MethodPrack, sip.MethodUpdate, sip.MethodCancel,
	sip.MethodRegister, sip.MethodSubscribe, sip.MethodNotify, sip.MethodOptions, sip.MethodMessage,
}

// keepMethod returns a method that does not keep its message alive.
func keepMethod(method sip.Method) sip.Method {
	if i := slices.Index(usualMethods, method); i >= 0 {
		return usualMethods[i]
	}
	const longest = 32
	return sip.Method(strings.Clone(string(method[:min(len(method), longest)])))
}

func (t *transaction) makesDialog() bool {
	return t.toTag == empty &&
		(t.method == sip.MethodInvite || t.method == sip.MethodSubscribe || t.method == sip.MethodRefer)
}

// trimSiblings bounds the requests that are kept of a sender with only one branch.
func (t *transaction) trimSiblings() {
	for range 3 {
		if t.sibling == nil {
			return
		}
		t = t.sibling
	}
	t.sibling = nil
}

// find returns the latest of t and its siblings that fits, or nil.
func (t *transaction) find(fits func(*transaction) bool) *transaction {
	for t != nil && !fits(t) {
		t = t.sibling
	}
	return t
}

// originalOf returns the known request that t repeats in other octets, as after
// an ALG, or nil. A sender that changes the Request-URI makes a new request.
func originalOf(t, known *transaction) *transaction {
	return known.find(func(k *transaction) bool {
		isRetargeted := t.source != empty && k.source == t.source && k.uri != t.uri
		return k.method == t.method && k.seq == t.seq && k.callID == t.callID &&
			k.fromTag == t.fromTag && k.toTag == t.toTag && !isRetargeted
	})
}

func viaHash(list []sip.Via) hash {
	h := empty
	for i := range list {
		via := &list[i]
		h = h.fold(via.Transport).hostPort(via.Host, via.Port).fold(via.Branch())
	}
	return h
}

func routeHash(list []sip.Address) hash {
	h := empty
	for i := range list {
		h = h.wholeURI(&list[i].URI)
	}
	return h
}

// checkBranch judges a request against those with its branch, or that should have it.
func checkBranch(m *message, known *transaction, isUnique bool) {
	switch m.method {
	case sip.MethodCancel:
		checkCancel(m, known.find(func(k *transaction) bool { return k.method != sip.MethodAck }))
	case sip.MethodAck:
		checkAckBranch(m, known, isUnique)
	default:
		// A CANCEL or an ACK may be seen before its INVITE.
		other := known.find(func(k *transaction) bool {
			return k.callID != m.callID || k.seq != m.seq || k.method != sip.MethodCancel && k.method != sip.MethodAck
		})
		if other != nil && isUnique {
			reportReuse(m, other)
		}
	}
}

// branchRule returns the rule with the clause that binds the sender of a request.
func branchRule(m *message) finding.Rule {
	if m.depth > 1 {
		return ruleBranchReused.In("RFC 3261 §16.6")
	}
	return ruleBranchReused
}

func reportReuse(m *message, other *transaction) {
	m.report(branchRule(m), other.id, "Via", "expected a new branch, found %s, which an earlier %s has",
		quote(m.header.Via[0].Branch()), quote(string(other.method)))
}

func checkCancel(m *message, request *transaction) {
	if request != nil && request.method != sip.MethodCancel {
		checkRepeats(m, ruleCancel, request)
		if m.toTag != request.toTag {
			m.expect(ruleCancel, request.id, "To", "the To tag of the request, or none if that has none")
		}
		return
	}
	invite := m.call.inviteOnHop(m, m.seq)
	if request == nil && invite != nil && invite.depth == 1 && invite.uri == m.transaction.uri && !m.call.lossy {
		m.expect(ruleCancel, invite.id, "Via", "the branch of the INVITE")
	}
}

// checkAckBranch tells the ACK of a failure, which belongs to the transaction of
// its INVITE, from that of a 2xx, which does not.
func checkAckBranch(m *message, known *transaction, isUnique bool) {
	t := m.transaction
	invite := known.find(func(k *transaction) bool { return k.method == sip.MethodInvite })
	if invite == nil {
		other := known.find(func(k *transaction) bool { return k.callID != m.callID || k.seq != m.seq })
		if other != nil && isUnique {
			reportReuse(m, other)
		}
		t.acksFailure = m.call.hasFailed(m)
		invite = m.call.inviteOnHop(m, m.seq)
		if invite != nil && invite.depth == 1 && invite.failed() && invite.finalTag == m.toTag && !m.call.lossy {
			m.expect(ruleAck, invite.id, "Via", "the branch of the INVITE that failed")
		}
		return
	}
	switch {
	case isSuccess(invite.final) && isUnique:
		m.report(branchRule(m), invite.id, "Via",
			"expected a new branch in the ACK of a 2xx, found that of the INVITE")
	case invite.failed():
		t.acksFailure = true
		checkRepeats(m, ruleAck, invite)
		if m.toTag != invite.finalTag {
			m.expect(ruleAck, invite.finalID, "To", "the To tag of the response")
		}
	case invite.final == 0:
		t.acksFailure = true
	}
}

// checkRepeats checks what a CANCEL and the ACK of a failure copy from their request.
func checkRepeats(m *message, rule finding.Rule, request *transaction) {
	t := m.transaction
	if t.uri != request.uri {
		m.report(rule, request.id, pathRequestURI, "expected the Request-URI of the request, found %s",
			quote(m.request.URI.String()))
	}
	// A stateless proxy passes it on like any request, with one more Via (RFC 3261 §16.11).
	if m.depth > request.depth {
		m.expect(rule, request.id, "Via", "only the top Via of the request")
	}
	if t.route != request.route {
		m.expect(rule, request.id, "Route", "the Route of the request")
	}
	checkIdentity(m, rule, request)
}

// checkIdentity compares the headers that name a request, except the To tag.
func checkIdentity(m *message, rule finding.Rule, request *transaction) {
	if m.callID != request.callID {
		m.expect(rule, request.id, "Call-ID", "the Call-ID of the request")
	}
	if m.seq != request.seq {
		m.expect(rule, request.id, "CSeq", fmt.Sprintf("the request's CSeq %d", request.seq))
	}
	if m.fromTag != request.fromTag || empty.uri(&m.header.From.URI) != request.from {
		m.expect(rule, request.id, "From", "the From of the request")
	}
	if empty.uri(&m.header.To.URI) != request.to {
		m.expect(rule, request.id, "To", "the To URI of the request")
	}
}

// matchResponse judges a response against its request, and reports whether it
// can be trusted to belong to the call that it names.
func matchResponse(m *message, known *transaction) bool {
	t := requestOf(m, known)
	if t == nil {
		m.call.lossy = true
		m.call.noteFailure(m)
		if m.complete {
			m.expect(ruleResponseVia, NoID, "Via", "the top Via of a request")
		}
		return true
	}
	m.transaction = t
	if t.ue != nil && m.Sender == SenderUnknown {
		m.ue, m.fromUE, m.toUE = t.ue, !t.fromUE, t.fromUE
	}
	checkVias(m, t)
	checkIdentity(m, ruleResponseMirror, t)
	isSameMethod := keepsAs(m.method, t.method)
	if !isSameMethod {
		m.expect(ruleResponseMirror, t.id, "CSeq", "the request's method "+quote(string(t.method)))
	}
	if t.toTag != empty && m.toTag != t.toTag {
		m.expect(ruleResponseMirror, t.id, "To", "the To tag of the request")
	}
	if m.status >= 200 && t.final == 0 {
		m.firstFinal = true
		t.final, t.finalID, t.finalTag = m.status, m.ID, m.toTag
	}
	m.call.noteFailure(m)
	return isSameMethod && m.callID == t.callID && m.seq == t.seq && m.fromTag == t.fromTag
}

func checkVias(m *message, request *transaction) {
	vias := viaHash(m.header.Via)
	if vias == request.vias || vias == request.copyVias {
		return
	}
	rule, ok := ruleResponseVia, true
	overTCP := slices.Clone(m.header.Via)
	overTCP[0].Transport = "TCP"
	if ascii.EqualFold(m.header.Via[0].Transport, "UDP") && viaHash(overTCP) == request.vias {
		// The request may have been tried again over UDP (RFC 3261 §18.1.1).
		rule, ok = m.unlessLost(rule)
	}
	if ok {
		m.expect(rule, request.id, "Via", fmt.Sprintf("the request's Via values (%d) in their order", request.depth))
	}
}

// keepsAs reports whether [keepMethod] gives kept for a method.
func keepsAs(method, kept sip.Method) bool {
	return method == kept || len(method) > len(kept) && keepMethod(method) == kept
}

// requestOf picks the request of a response from those with its branch.
func requestOf(m *message, known *transaction) *transaction {
	t := known.find(func(k *transaction) bool { return k.method == m.method && k.seq == m.seq && k.callID == m.callID })
	if t != nil || !ascii.HasPrefixFold(m.header.Via[0].Branch(), magicCookie) {
		return t
	}
	return known.find(func(k *transaction) bool {
		// A CANCEL and what it cancels share a branch, and either may have been lost.
		isSameKind := k.method != sip.MethodAck && (k.method == sip.MethodCancel) == (m.method == sip.MethodCancel)
		// So may a request that used the branch of a finished one again.
		return isSameKind && (k.final == 0 || m.complete)
	})
}
