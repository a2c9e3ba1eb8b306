package flow

import (
	"fmt"
	"hash/maphash"
	"slices"

	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	rule100rel = finding.Must("flow.reliability", "RFC 3262 §3")
	ruleRSeq   = finding.Must("flow.rseq", "RFC 3262 §3")
	ruleRAck   = finding.Must("flow.rack", "RFC 3262 §7.2")
)

// A leg is the responses to an INVITE that have one To tag.
type leg struct {
	tag      hash
	id       int // of the first
	reliable []reliable

	// description is the latest SDP in them, up to the first that is reliable.
	description *description
	// settled says that description came in a reliable response or a 2xx.
	settled bool
	// inRSeq is the RSeq of the response with description, or 0 for a 2xx.
	inRSeq uint32
	// isOffer says that description is known to be an offer.
	isOffer bool
}

// A reliable is a reliable provisional response.
type reliable struct {
	id     int
	rseq   uint32
	status int
	body   hash
	source hash
	hasSDP bool
}

// An acknowledgement is what a PRACK on any hop has acknowledged.
type acknowledgement struct {
	tag       hash // of the responder
	seq, rseq uint32
}

func (t *transaction) leg(tag hash) *leg {
	return latest(t.legs, func(l *leg) bool { return l.tag == tag })
}

func (l *leg) find(rseq uint32) *reliable {
	i := slices.IndexFunc(l.reliable, func(r reliable) bool { return r.rseq == rseq })
	if i < 0 {
		return nil
	}
	return &l.reliable[i]
}

func (m *message) isReliable() bool {
	return 100 < m.status && m.status < 200 && m.header.RSeq != nil && m.requires("100rel")
}

// missedReliable reports whether a PRACK shows a response that the leg lacks.
func (c *call) missedReliable(t *transaction, l *leg) bool {
	return slices.ContainsFunc(c.acknowledged, func(a acknowledgement) bool {
		return a.tag == l.tag && a.seq == t.seq && l.find(a.rseq) == nil
	})
}

// followReliability judges provisional responses and their PRACKs.
func followReliability(m *message) {
	t := m.transaction
	if m.isRequest(sip.MethodPrack) && m.header.RAck != nil {
		followPrack(m, m.header.RAck)
	}
	if t == nil || m.method != sip.MethodInvite || m.status <= 100 || m.status >= 300 {
		return
	}
	l := t.leg(m.toTag)
	if l == nil {
		l = &leg{tag: m.toTag, id: m.ID}
		t.legs = keep(m.call, t.legs, l)
	}
	checkAwaitsPrack(m, t, l)
	switch {
	case m.isReliable():
		if !t.options.supports100rel {
			m.report(rule100rel, t.id, "Require", "expected no 100rel, which the request does not support")
		}
		checkRSeq(m, t, l)
	// A proxy sends a 199 of its own unreliably.
	case m.status < 199 && t.options.requires100rel && !m.requires("100rel"):
		m.expect(rule100rel, t.id, "Require", "100rel, which the request requires")
	}
}

// checkAwaitsPrack wants a UE to hold a response back until a PRACK has come. It
// needs all messages, since it rests on that PRACK not having been sent.
func checkAwaitsPrack(m *message, t *transaction, l *leg) {
	if !m.complete || !m.fromUE || m.call.lossy {
		return
	}
	for i, r := range l.reliable {
		switch {
		case m.call.isAcknowledged(t, l, r.rseq):
		case i == 0 && m.isReliable() && l.find(*m.header.RSeq) == nil:
			m.report(rule100rel, r.id, pathMessage, "expected no second reliable response before the PRACK of the first")
			return
		case r.hasSDP && isSuccess(m.status):
			m.report(rule100rel, r.id, pathMessage, "expected no 2xx before the PRACK of a response with SDP")
			return
		}
	}
}

func (c *call) isAcknowledged(t *transaction, l *leg, rseq uint32) bool {
	return slices.Contains(c.acknowledged, acknowledgement{tag: l.tag, seq: t.seq, rseq: rseq})
}

func checkRSeq(m *message, t *transaction, l *leg) {
	r := reliable{id: m.ID, rseq: *m.header.RSeq, status: m.status, source: empty.addrPort(m.Src)}
	if m.body != nil {
		r.body = hash(maphash.Bytes(seed, m.body.Raw))
		r.hasSDP = findSession(m.header, m.body, "").sdp != nil
	}
	same := l.find(r.rseq)
	if same != nil {
		// An ALG may change the body of a copy, but then its source differs too.
		if same.status != r.status || same.body != r.body && same.source == r.source {
			m.expect(ruleRSeq, same.id, "RSeq", "a new RSeq for a new response")
		}
		return
	}
	if len(l.reliable) > 0 {
		last := l.reliable[len(l.reliable)-1]
		rule, ok := m.unlessLost(ruleRSeq)
		if ok && r.rseq != last.rseq+1 && !m.call.missedReliable(t, l) {
			m.expect(rule, last.id, "RSeq", fmt.Sprintf("the next RSeq, %d", last.rseq+1))
		}
	}
	l.reliable = keep(m.call, l.reliable, r)
}

func followPrack(m *message, rack *sip.RAck) {
	if m.party != nil {
		checkRAck(m, rack)
	}
	a := acknowledgement{tag: m.toTag, seq: rack.Seq, rseq: rack.RSeq}
	if !slices.Contains(m.call.acknowledged, a) {
		m.call.acknowledged = keep(m.call, m.call.acknowledged, a)
	}
}

// checkRAck wants the response that awaits its PRACK. PRACKs come in order,
// so if all requests were seen, only an earlier response can have been missed.
func checkRAck(m *message, rack *sip.RAck) {
	invite := latest(m.call.invites, func(t *transaction) bool {
		return t.fromTag == m.fromTag && t.depth == 1 && t.leg(m.toTag) != nil &&
			(t.sentBy == m.sentBy || t.fromUE && m.fromUE)
	})
	if m.invite != nil && rack.Method == sip.MethodInvite {
		l := m.invite.leg(m.toTag)
		if l != nil && l.find(rack.RSeq) != nil {
			return
		}
	}
	if invite == nil || len(invite.leg(m.toTag).reliable) == 0 {
		if m.complete {
			m.expect(ruleRAck, NoID, "RAck", "the numbers of a reliable provisional response")
		}
		return
	}
	l := invite.leg(m.toTag)
	first, last := l.reliable[0], l.reliable[len(l.reliable)-1]
	isAwaited := !m.call.isAcknowledged(invite, l, last.rseq)
	// Only the first response must be acknowledged before the next is sent (RFC 3262 §3).
	mayBeMissed := invite == m.invite && rack.Method == sip.MethodInvite && first.rseq < rack.RSeq && rack.RSeq < last.rseq
	if m.complete || isAwaited && !mayBeMissed && invite.final == 0 && m.party.sequence.isWhole() {
		m.expect(ruleRAck, last.id, "RAck", fmt.Sprintf(`"%d %d INVITE"`, last.rseq, invite.seq))
	}
}
