package flow

import (
	"fmt"
	"slices"
	"time"

	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleCSeq    = finding.Must("flow.cseq-order", "RFC 3261 §12.2.1.1")
	ruleAckCSeq = finding.Must("flow.ack-cseq", "RFC 3261 §13.2.2.4")
)

// A sequence is the CSeq numbers of a party's requests.
type sequence struct {
	// first made the dialog, if it was the party's. last has the highest number.
	first, last *transaction
	lastTime    time.Time
	// used has bit n set if the number n below that of last was seen.
	used uint64

	invites []uint32 // the numbers of its INVITEs
	// unacknowledged is the ID of a 2xx that awaits its ACK, if awaitsAck.
	unacknowledged int
	acknowledged   uint32 // the number of its last ACK, if hasAcked
	awaitsAck      bool
	hasAcked       bool
	// skips says that a number after that of first was not seen in its turn.
	skips bool
}

// start notes the request that made the dialog.
func (q *sequence) start(t *transaction) {
	if q.first != nil {
		return
	}
	q.first = t
	if q.last == nil {
		q.last, q.used = t, 1
	} else {
		q.skips = true
	}
}

// isWhole reports whether all of the party's requests in the dialog were seen.
func (q *sequence) isWhole() bool { return q.first != nil && !q.skips }

// add judges the number of a request other than ACK and CANCEL.
func (q *sequence) add(m *message) {
	if m.method == sip.MethodInvite {
		q.noteInvite(m.seq)
	}
	last := q.last
	if last != nil && m.seq <= last.seq {
		m.late = m.seq < last.seq
		if q.isReused(m) {
			m.expect(ruleCSeq, last.id, "CSeq", fmt.Sprintf("a CSeq above %d", last.seq))
		}
		q.used |= 1 << (last.seq - m.seq)
		return
	}
	if last != nil {
		m.noteRetry(last)
		q.used <<= m.seq - last.seq
	}
	if last != nil && m.seq > last.seq+1 {
		q.skips, m.call.lossy = true, true
		if m.complete && m.fromUE {
			m.expect(ruleCSeq, last.id, "CSeq", fmt.Sprintf("the next CSeq, %d", last.seq+1))
		}
	}
	q.last, q.lastTime = m.transaction, m.Time
	q.used |= 1
}

// isReused reports whether a number that is not the highest cannot be that of
// a request that was delayed, or sent again to another server.
func (q *sequence) isReused(m *message) bool {
	if m.seq == q.last.seq && q.last != q.first {
		return m.method != q.last.method || !mayBeSentAgain(q.last)
	}
	isOverdue := !q.lastTime.IsZero() && m.Time.Sub(q.lastTime) > timeout
	return m.complete || isOverdue || q.has(m.seq)
}

// has reports whether a number is known to be spent.
func (q *sequence) has(seq uint32) bool {
	if q.first != nil && seq <= q.first.seq {
		return true
	}
	return q.last != nil && seq <= q.last.seq && q.used&(1<<(q.last.seq-seq)) != 0
}

// mayBeSentAgain reports whether a request may go elsewhere with a new branch
// and its old CSeq (RFC 3263 §4.3, RFC 3261 §8.1.3.4).
func mayBeSentAgain(t *transaction) bool {
	return t.final == 0 || t.final/100 == 3 ||
		t.final == sip.StatusRequestTimeout || t.final == sip.StatusServiceUnavailable
}

func (q *sequence) noteInvite(seq uint32) {
	if !slices.Contains(q.invites, seq) {
		q.invites = remember(q.invites, seq)
	}
}

func (q *sequence) noteInviteResponse(m *message) {
	q.noteInvite(m.seq)
	if isSuccess(m.status) && (!q.hasAcked || q.acknowledged < m.seq) {
		q.awaitsAck, q.unacknowledged = true, m.ID
	}
}

// checkAckNumber wants the number of an INVITE where a 2xx awaits its ACK.
func checkAckNumber(m *message, p *party) {
	q := &p.sequence
	rule, ok := ruleAckCSeq, true
	if !q.has(m.seq) {
		// It may be the number of an INVITE that was not seen.
		rule, ok = m.unlessLost(rule)
	}
	if ok && q.awaitsAck && !slices.Contains(q.invites, m.seq) {
		expected := fmt.Sprintf("the INVITE's CSeq %d", q.invites[len(q.invites)-1])
		m.expect(rule, q.unacknowledged, "CSeq", expected)
	}
	q.awaitsAck = false
	q.hasAcked, q.acknowledged = true, m.seq
}

// originKey names the sender of a request outside a dialog. A UE changes its
// port, and may change its tag, from one REGISTER to the next.
func originKey(m *message) hash {
	key := empty.host(m.header.Via[0].Host)
	if m.method == sip.MethodRegister {
		return key.and(m.transaction.to)
	}
	return key.and(m.fromTag)
}

func (c *call) hasOrigin(m *message) bool {
	key := originKey(m)
	return slices.ContainsFunc(c.origins, func(o *origin) bool { return o.key == key })
}

// followOrigin judges the number of a request outside a dialog.
func followOrigin(m *message) {
	if m.isAck() {
		return
	}
	key := originKey(m)
	o := latest(m.call.origins, func(o *origin) bool { return o.key == key })
	if o == nil {
		m.call.origins = keep(m.call, m.call.origins, &origin{key: key, last: m.transaction})
		return
	}
	last := o.last
	isChallenged := last.final == sip.StatusUnauthorized || last.final == sip.StatusProxyAuthenticationRequired
	expected := fmt.Sprintf("a CSeq above %d", last.seq)
	switch {
	case m.seq > last.seq:
		m.noteRetry(last)
	case m.method != last.method:
	case m.method == sip.MethodRegister && !mayBeSentAgain(last):
		m.expect(ruleCSeq.In("RFC 3261 §10.2"), last.id, "CSeq", expected)
	case isChallenged && m.transaction.uri == last.uri:
		m.expect(ruleCSeq.In("RFC 3261 §22.2"), last.id, "CSeq", expected)
	case m.seq < last.seq:
		m.late = true
		return
	}
	o.last = m.transaction
}

// noteRetry notes whether m takes the place of the sender's last request.
func (m *message) noteRetry(last *transaction) {
	if last.failed() && last.method == m.method && m.seq == last.seq+1 {
		m.retried = last
	}
}
