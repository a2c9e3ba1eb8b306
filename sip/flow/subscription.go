package flow

import (
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

var (
	ruleSubscriptionExpires = finding.Must("flow.subscription-expires", "RFC 6665 §4.2.1.1")
	ruleNotifyEvent         = finding.Must("flow.notify-event", "RFC 6665 §8.2.1")
	ruleNotifyTerminated    = finding.Should("flow.notify-terminated", "RFC 6665 §4.4.1")
	ruleRegInfoVersion      = finding.Must("flow.reginfo-version", "RFC 3680 §5.1")
	ruleRegInfoState        = finding.Should("flow.reginfo-state", "RFC 6665 §5.3.2")
)

// A subscription is what the SUBSCRIBEs for one event have asked, on any hop.
type subscription struct {
	tag, event hash // the subscriber's
	id         int
	ordinal    uint64 // of the latest SUBSCRIBE
	// initial says that the SUBSCRIBE which made the dialog was seen.
	initial bool
	// notified says that an earlier NOTIFY was seen.
	notified bool
	longest  uint32
}

// A notifier is the sender of the NOTIFYs for one event in one dialog.
type notifier struct {
	tag, key hash
	routes   []hash // the Record-Routes of its NOTIFYs

	last       *transaction
	terminated bool

	document *transaction // the last NOTIFY with reginfo
	version  uint32
	content  hash
}

func eventOf(m *message) hash {
	// The id of a REFER's subscription is optional (RFC 3515 §2.4.6).
	if m.method == sip.MethodRefer || m.header.Event.Value == "refer" {
		return empty.text("refer")
	}
	return empty.text(m.header.Event.Value).text(value(m.header.Event.Params, "id"))
}

func followSubscription(m *message) {
	t := m.transaction
	switch {
	case m.isRequest(sip.MethodRefer), m.isRequest(sip.MethodSubscribe) && m.header.Event != nil:
		noteSubscribe(m)
	case m.isRequest(sip.MethodNotify) && m.header.Event != nil && m.toTag != empty:
		followNotify(m)
	case m.method == sip.MethodSubscribe && m.status == sip.StatusIntervalTooBrief:
		for _, s := range m.call.subscriptions {
			s.longest = math.MaxUint32
		}
	case m.method == sip.MethodSubscribe && isSuccess(m.status) && t != nil && t.options.hasExpires:
		if m.header.Expires != nil && *m.header.Expires > t.expires {
			m.expect(ruleSubscriptionExpires, t.id, "Expires", fmt.Sprintf("at most the request's %d seconds", t.expires))
		}
	}
}

func noteSubscribe(m *message) {
	event := eventOf(m)
	s := latest(m.call.subscriptions, func(s *subscription) bool { return s.tag == m.fromTag && s.event == event })
	if s == nil {
		s = &subscription{tag: m.fromTag, event: event, id: m.ID}
		m.call.subscriptions = keep(m.call, m.call.subscriptions, s)
	}
	s.ordinal = m.ordinal
	s.initial = s.initial || m.toTag == empty
	if m.header.Expires == nil || m.method == sip.MethodRefer {
		s.longest = math.MaxUint32
	} else {
		s.longest = max(s.longest, *m.header.Expires)
	}
}

func (c *call) hasNotifier(tag hash) bool {
	return slices.ContainsFunc(c.notifiers, func(n *notifier) bool { return n.tag == tag })
}

// mayBeNotifyRoute reports whether a route may be the Record-Route of a notifier's first NOTIFY.
func (c *call) mayBeNotifyRoute(tag, route hash) bool {
	return !c.hasNotifier(tag) || slices.ContainsFunc(c.notifiers, func(n *notifier) bool {
		return n.tag == tag && slices.Contains(n.routes, route)
	})
}

func followNotify(m *message) {
	event := eventOf(m)
	author := &m.header.Via[m.depth-1]
	key := event.and(m.toTag).hostPort(author.Host, author.Port)
	n := latest(m.call.notifiers, func(n *notifier) bool { return n.tag == m.fromTag && n.key == key })
	if n == nil {
		n = &notifier{tag: m.fromTag, key: key}
		m.call.notifiers = keep(m.call, m.call.notifiers, n)
	}
	route := routeHash(m.header.RecordRoute)
	if !slices.Contains(n.routes, route) {
		n.routes = keep(m.call, n.routes, route)
	}
	// A NOTIFY is judged on the first hop that shows it.
	if n.last != nil && m.seq <= n.last.seq {
		return
	}
	s := latest(m.call.subscriptions, func(s *subscription) bool { return s.tag == m.toTag && s.event == event })
	if s == nil {
		checkUnknownEvent(m)
	}
	checkSubscriptionState(m, n, s)
	if m.body != nil && m.body.RegInfo != nil {
		checkRegInfo(m, n, s)
	}
	n.last = m.transaction
	if s != nil {
		s.notified = true
	}
}

func checkUnknownEvent(m *message) {
	other := latest(m.call.subscriptions, func(s *subscription) bool { return s.tag == m.toTag && s.initial })
	rule, ok := ruleNotifyEvent, !m.call.lossy
	if other != nil && other.notified {
		// The dialog may have a second subscription, whose SUBSCRIBE was not seen.
		rule, ok = m.unlessLost(rule)
	}
	if other != nil && ok {
		m.expect(rule, other.id, "Event", "the event and id of the subscription")
	}
}

func checkSubscriptionState(m *message, n *notifier, s *subscription) {
	const name = "Subscription-State"
	state := m.header.SubscriptionState
	if state == nil {
		return
	}
	wasTerminated := n.terminated
	n.terminated = ascii.EqualFold(state.Value, "terminated")
	if s == nil || !s.initial || m.call.lossy || n.terminated {
		return
	}
	if wasTerminated && s.ordinal < n.last.ordinal && m.header.Event.Value != "refer" {
		m.expect(ruleNotifyTerminated, n.last.id, name, "no NOTIFY that revives a terminated subscription")
	}
	rule := ruleSubscriptionExpires.In("RFC 6665 §4.2.2")
	if s.notified {
		// A refresh that was not seen may have asked for more.
		rule, _ = m.unlessLost(rule)
	}
	expires, err := strconv.ParseUint(value(state.Params, "expires"), 10, 32)
	if err == nil && uint32(expires) > s.longest {
		m.expect(rule, s.id, name, fmt.Sprintf("at most the %d seconds that were asked for", s.longest))
	}
}

func checkRegInfo(m *message, n *notifier, s *subscription) {
	info := m.body.RegInfo
	content := hash(maphash.Bytes(seed, m.body.Raw))
	report := func(rule finding.Rule, earlier int, attribute, field, text string) {
		m.reportAt(rule, earlier, m.rootAttribute(attribute), "Body.RegInfo."+field, text)
	}
	expectVersion := func(rule finding.Rule, earlier int, want uint32) {
		report(rule, earlier, "version", "Version", fmt.Sprintf("expected version %d, found %d", want, info.Version))
	}
	last := n.document
	switch {
	case last == nil:
		rule, ok := m.unlessLost(ruleRegInfoVersion)
		if ok && info.Version != 0 && n.last == nil && s != nil && s.initial {
			expectVersion(rule, s.id, 0)
		}
	case content == n.content && !isSuccess(last.final):
		// The same document is sent again, as after a challenge.
	case info.Version <= n.version, info.Version > n.version+1 && m.seq == last.seq+1:
		expectVersion(ruleRegInfoVersion, last.id, n.version+1)
	}
	if last == nil && info.Version == 0 && info.State == xmlbody.StatePartial {
		report(ruleRegInfoState, NoID, "state", "State", `expected the state "full" in the first document, found "partial"`)
	}
	n.document, n.version, n.content = m.transaction, info.Version, content
}
