package flow

import (
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleOfferMissing  = finding.Must("flow.offer-missing", "RFC 3261 §13.2.1")
	ruleAnswerMissing = finding.Must("flow.answer-missing", "RFC 3261 §13.2.1")
	ruleOfferPending  = finding.Must("flow.offer-pending", "RFC 3264 §4")
	ruleMisplaced     = finding.Should("flow.sdp-misplaced", "RFC 6337 §2.2")
	ruleAnswerChanged = finding.Should("flow.answer-changed", "RFC 6337 §3.1.1")
)

// followOffers finds out whether a message has an offer or an answer (RFC 6337
// §2.2), and judges it as that.
func followOffers(m *message) {
	switch m.method {
	case sip.MethodInvite, sip.MethodAck, sip.MethodPrack, sip.MethodUpdate:
	default:
		return
	}
	if m.isHopByHop() || m.status == 100 || m.status == 199 || m.status >= 300 {
		return
	}
	m.session = readSession(m)
	t := m.transaction
	switch {
	case t == nil:
	case m.isAck():
		followAck(m)
	case m.request != nil:
		followOfferingRequest(m)
	case m.method == sip.MethodInvite:
		followInviteResponse(m, t, t.leg(m.toTag))
	case isSuccess(m.status):
		followUpdateResponse(m, t)
	}
	if m.session.description == nil {
		return
	}
	m.call.noteVersion(m)
	if m.method == sip.MethodPrack || m.method == sip.MethodUpdate {
		m.call.updated = m.ordinal
	}
	checkPreconditionLines(m)
}

// followOfferingRequest is for INVITE, UPDATE and PRACK.
func followOfferingRequest(m *message) {
	t, s := m.transaction, &m.session
	t.options.hasNoSDP = s.absent
	s.isOffer = s.description != nil
	if m.method == sip.MethodPrack {
		s.isOffer = s.isOffer && m.invite != nil && m.invite.offer != nil
		l := m.offeringLeg()
		if l != nil && l.inRSeq == m.header.RAck.RSeq {
			expectAnswer(m, ruleAnswerMissing.In("RFC 3262 §5"), l.description)
		}
	}
	if s.isOffer {
		t.offer = s.description
		checkNoOfferPending(m)
	}
	followSession(m, t)
}

// offeringLeg returns the leg that an ACK or PRACK belongs to, if that has an offer.
func (m *message) offeringLeg() *leg {
	if m.invite == nil {
		return nil
	}
	l := m.invite.leg(m.toTag)
	if l == nil || !l.isOffer {
		return nil
	}
	return l
}

// expectAnswer judges a message that must answer an offer.
func expectAnswer(m *message, rule finding.Rule, offer *description) {
	switch {
	case m.session.absent:
		m.reportBody(rule, offer.id, "expected an SDP answer to the offer, found none")
	case m.session.description != nil:
		checkAnswer(m, offer)
	}
}

// checkNoOfferPending needs all messages, since it rests on an answer not having come.
func checkNoOfferPending(m *message) {
	p := m.party
	if p == nil || !m.complete {
		return
	}
	last := p.lastOffer
	if last == nil && p.isCaller && p.established.offer != nil {
		last = p.established
	}
	p.lastOffer = m.transaction
	if last == nil || last.final != 0 {
		return
	}
	l := last.leg(m.toTag)
	if l == nil || !l.settled {
		m.reportBody(ruleOfferPending, last.id, "expected no new offer before the last one is answered, found one")
	}
}

func followAck(m *message) {
	l := m.offeringLeg()
	switch {
	case l != nil && l.inRSeq == 0:
		expectAnswer(m, ruleAnswerMissing, l.description)
		followSession(m, m.invite)
	case m.session.description != nil && m.invite != nil && (m.invite.offer != nil || l != nil):
		m.reportBody(ruleMisplaced, m.invite.id, "expected no SDP in an ACK whose 2xx has no offer, found some")
	}
}

func followUpdateResponse(m *message, t *transaction) {
	switch {
	case t.offer != nil && m.method == sip.MethodPrack:
		expectAnswer(m, ruleAnswerMissing.In("RFC 3262 §5"), t.offer)
	case t.offer != nil:
		expectAnswer(m, ruleAnswerMissing.In("RFC 3311 §5.2"), t.offer)
	case t.options.hasNoSDP && m.session.description != nil:
		m.reportBody(ruleMisplaced, t.id, "expected no SDP, as the request has no offer, found some")
		return
	}
	followSession(m, t)
}

// followInviteResponse is for a provisional response or a 2xx.
func followInviteResponse(m *message, t *transaction, l *leg) {
	d := m.session.description
	isReliable := m.isReliable() || isSuccess(m.status)
	// After an UPDATE, SDP in a response to the INVITE may repeat any earlier SDP.
	isSuperseded := m.call.updated > t.ordinal
	checkAlerting(m, t, l)
	if l.settled {
		if d != nil && l.description != nil && d.content != l.description.content && !isSuperseded {
			reportChangedAnswer(m, l)
		}
		return
	}
	if m.call.missedReliable(t, l) {
		return
	}
	if m.session.absent {
		checkMissingSDP(m, t, isReliable)
		return
	}
	isRepeat := d != nil && l.description != nil && d.content == l.description.content
	if d != nil && l.description != nil && !isRepeat && t.offer != nil && !isSuperseded {
		reportChangedAnswer(m, l)
	}
	l.description, l.settled = d, isReliable
	if d == nil || isSuperseded && !m.complete {
		return
	}
	if t.offer != nil && !isRepeat {
		checkAnswer(m, t.offer)
	}
	if !isReliable {
		return
	}
	if m.isReliable() {
		l.inRSeq = *m.header.RSeq
	}
	l.isOffer = t.options.hasNoSDP && (!t.options.supports100rel || m.complete || !m.call.lossy)
	m.session.isOffer = l.isOffer
	followSession(m, t)
}

func reportChangedAnswer(m *message, l *leg) {
	m.reportBody(ruleAnswerChanged, l.description.id, "expected the SDP of the earlier response, found other SDP")
}

// checkMissingSDP is for a response without SDP, in a leg that has had none reliably.
func checkMissingSDP(m *message, t *transaction, isReliable bool) {
	rule, text := ruleAnswerMissing, "expected an SDP answer to the offer, found none"
	switch {
	case t.offer != nil && isSuccess(m.status):
	case t.options.hasNoSDP && isReliable:
		rule, text = ruleOfferMissing, "expected an SDP offer, as the INVITE has none, found none"
	default:
		return
	}
	ok := true
	if t.options.supports100rel {
		// It may have come in a reliable response that was lost.
		rule, ok = m.unlessLost(rule)
	}
	if ok {
		m.reportBody(rule, t.id, text)
	}
}
