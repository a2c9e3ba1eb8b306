package flow

import (
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/internal/finding"
)

var (
	ruleOrigin       = finding.Must("flow.sdp-origin", "RFC 3264 §8")
	ruleVersion      = finding.Must("flow.sdp-version", "RFC 3264 §8")
	ruleMediaRemoved = finding.Must("flow.media-removed", "RFC 3264 §8")
	rulePayloadType  = finding.Must("flow.payload-type-changed", "RFC 3264 §8.3.2")
)

const firstDynamicType = 96

// A history is the descriptions that a party has sent in a dialog.
type history struct {
	last        *description
	transaction *transaction // that last belongs to
	// bound has the dynamic payload types of the descriptions before last.
	bound []binding
}

// A binding is the codec of a dynamic payload type in a stream.
type binding struct {
	format
	stream uint8
	id     int
}

func versionKey(m *message, version uint64) hash {
	if m.request != nil {
		return m.fromTag.number(version)
	}
	return m.toTag.number(version)
}

func (c *call) noteVersion(m *message) {
	key := versionKey(m, m.session.description.version)
	if !slices.Contains(c.versions, key) {
		c.versions = remember(c.versions, key)
	}
}

// followSession judges a party's description, which belongs to t, against its last.
func followSession(m *message, t *transaction) {
	d := m.session.description
	if m.party == nil || d == nil || m.late {
		return
	}
	h := &m.party.history
	last := h.last
	// A refused offer changes nothing, and one whose response was not seen may have been refused.
	isInForce := last != nil && (isSuccess(h.transaction.final) || h.transaction.toTag == empty)
	switch {
	case !isInForce || last.origin == empty || d.origin == empty:
		h.bound = nil
	case d.version < last.version && t.ordinal < last.ordinal:
		return // It was made before the last one.
	default:
		checkVersion(m, last)
		h.checkStreams(m)
	}
	h.last, h.transaction = d, t
}

func checkVersion(m *message, last *description) {
	d := m.session.description
	next := last.version + 1
	switch {
	case d.origin != last.origin:
		m.reportOrigin(ruleOrigin, last.id, "expected the o= line of the last SDP but for its version, found another")
	case d.version == last.version && d.content != last.content:
		m.reportOrigin(ruleVersion, last.id, "expected the version %d for SDP that has changed, found %d", next, d.version)
	case d.version < last.version:
		m.reportOrigin(ruleVersion, last.id, "expected the version %d or %d, found %d", last.version, next, d.version)
	case d.version > next && !slices.Contains(m.call.versions, versionKey(m, d.version-1)):
		rule, ok := m.unlessLost(ruleVersion)
		if ok {
			m.reportOrigin(rule, last.id, "expected the next version, %d, found %d", next, d.version)
		}
	}
}

func (h *history) checkStreams(m *message) {
	d, last := m.session.description, h.last
	if len(d.streams) < len(last.streams) && m.session.answers == nil {
		m.reportLine(ruleMediaRemoved, last.id, "m=", len(d.streams)-1, ".Media",
			fmt.Sprintf("expected at least as many m= lines as the last SDP has, %d, found %d",
				len(last.streams), len(d.streams)))
	}
	// A description that was not seen may have ended a stream, and freed its payload types.
	if d.version-last.version > 1 || len(d.streams) < len(last.streams) {
		h.bound = nil
		return
	}
	for i := range last.streams {
		h.bind(i, d.streams[i].kind)
	}
	for _, b := range h.bound {
		isRebound := func(f format) bool { return f.number == b.number && !f.isSame(b.format) }
		s := &d.streams[b.stream]
		if !s.disabled && slices.ContainsFunc(s.formats, isRebound) {
			m.reportStream(rulePayloadType, b.id, int(b.stream),
				"expected the payload type %d to keep its codec, found another codec", b.number)
		}
	}
}

// bind notes the payload types of a stream of the last description, which has
// a kind in the next. The slot of a stream that has ended starts afresh.
func (h *history) bind(i int, kind hash) {
	s := &h.last.streams[i]
	if s.disabled || s.refused || s.kind != kind {
		h.bound = slices.DeleteFunc(h.bound, func(b binding) bool { return int(b.stream) == i })
		return
	}
	for _, f := range s.formats {
		if f.number < firstDynamicType || f.codec == 0 {
			continue
		}
		h.bound = slices.DeleteFunc(h.bound, func(b binding) bool { return int(b.stream) == i && b.number == f.number })
		h.bound = append(h.bound, binding{format: f, stream: uint8(i), id: h.last.id})
	}
}
