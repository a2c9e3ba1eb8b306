package flow

import (
	"cmp"
	"slices"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleStrength        = finding.Must("flow.precondition-strength", "RFC 3312 §5.2")
	ruleCurrentStatus   = finding.Must("flow.precondition-status", "RFC 3312 §5.1.1")
	rulePreconditionTag = finding.Must("flow.precondition-tag", "RFC 3312 §11")
	ruleAlerting        = finding.Should("flow.precondition-alerting", "RFC 3312 §6")
)

// The status types, which index a [qos].
const (
	endToEnd = iota
	local
	remote
)

var (
	statusNames   = []string{"e2e", "local", "remote"}
	strengthNames = []string{"none", "optional", "mandatory"}
	// statusDirections is indexed by [direction].
	statusDirections = []string{"none", "send", "recv", "sendrecv"}
)

// mandatory is the index of the highest strength.
const mandatory = 2

// A qos is the status table of a stream's preconditions of the type qos (RFC 3312 §5.1).
type qos [3]status

// A status is the rows of one status type.
type status struct {
	hasCurrent, hasDesired, hasConfirm bool
	current                            direction
	strength                           [2]uint8 // for send and receive
}

func indexFold(list []string, word string) int {
	return slices.IndexFunc(list, func(s string) bool { return ascii.EqualFold(s, word) })
}

func qosOf(media *sdp.Media) qos {
	var q qos
	for _, a := range media.Attributes {
		p := a.Precondition
		if p == nil || !ascii.EqualFold(p.Type, "qos") {
			continue
		}
		i := indexFold(statusNames, p.Status)
		if i < 0 {
			continue
		}
		s := &q[i]
		d := direction(max(indexFold(statusDirections, p.Direction), 0))
		switch a.Name {
		case "curr":
			s.hasCurrent, s.current = true, d
		case "conf":
			s.hasConfirm = true
		case "des":
			s.desire(d, uint8(max(indexFold(strengthNames, p.Strength), 0)))
		}
	}
	return q
}

func (s *status) desire(d direction, strength uint8) {
	s.hasDesired = true
	for row := range s.strength {
		if d&(1<<row) != 0 {
			s.strength[row] = max(s.strength[row], strength)
		}
	}
}

func (s *status) isMandatory() bool { return slices.Contains(s.strength[:], mandatory) }

// isUnmet reports whether a mandatory precondition is not met.
func (s *status) isUnmet() bool {
	return s.strength[0] == mandatory && s.current&send == 0 || s.strength[1] == mandatory && s.current&receive == 0
}

func (q *qos) isUsed() bool {
	return q[endToEnd].hasDesired || q[local].hasDesired || q[remote].hasDesired
}

func (d *description) usesPreconditions() bool {
	return slices.ContainsFunc(d.streams, func(s stream) bool { return !s.disabled && s.qos.isUsed() })
}

// checkPreconditionLines judges the preconditions of an offer or an answer as it leaves its author.
func checkPreconditionLines(m *message) {
	d := m.session.description
	if m.party == nil && !m.isOwnRequest() {
		return
	}
	for i := range d.streams {
		for j, s := range d.streams[i].qos {
			if s.hasDesired && !s.hasCurrent && !d.streams[i].disabled {
				m.reportStream(ruleCurrentStatus, NoID, i, "expected a=curr:qos %s beside its a=des, found none", statusNames[j])
			}
		}
	}
	if m.isRequest(sip.MethodInvite) && d.usesPreconditions() && !m.supports("precondition") {
		m.expect(rulePreconditionTag, NoID, "Supported", "precondition in Supported or Require, as the offer has some")
	}
}

// checkAnsweredPreconditions wants no strength lowered. An answerer that was not
// required to know preconditions may leave them all out.
func checkAnsweredPreconditions(m *message, offer *description, i int) {
	offered, answered := &offer.streams[i].qos, &m.session.description.streams[i].qos
	isRequired := m.request == nil && m.transaction.options.requiresPrecondition
	if !answered.isUsed() && !isRequired {
		return
	}
	for j, mirror := range [...]int{endToEnd: endToEnd, local: remote, remote: local} {
		for row, want := range offered[j].strength {
			got := answered[mirror].strength[1-row]
			if got < want {
				m.reportStream(ruleStrength, offer.id, i, "expected a=des:qos %s %s or stronger, as offered, found %s",
					strengthNames[want], statusNames[mirror], strengthNames[got])
				break
			}
		}
	}
}

// checkAlerting wants no ringing while the caller has not said that its resources are there.
func checkAlerting(m *message, t *transaction, l *leg) {
	// It may have said so in an UPDATE that was not seen.
	rule, ok := m.unlessLost(ruleAlerting)
	if !ok || m.status != sip.StatusRinging || t.offer == nil || m.call.updated > t.ordinal {
		return
	}
	answer := cmp.Or(l.description, m.session.description)
	if answer == nil || len(answer.streams) != len(t.offer.streams) {
		return
	}
	for i, s := range answer.streams {
		if !s.disabled && s.qos[remote].isUnmet() && t.offer.streams[i].qos[local].isUnmet() {
			m.report(rule, t.id, pathMessage, "expected no 180 before the caller's mandatory preconditions are met")
			return
		}
	}
}
