package flow

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleRecordRoute  = finding.Must("flow.record-route", "RFC 3261 §12.1.1")
	ruleRouteSet     = finding.Must("flow.route-set", "RFC 3261 §12.2.1.1")
	ruleTarget       = finding.Must("flow.remote-target", "RFC 3261 §12.2.1.1")
	ruleTargetParams = finding.Should("flow.target-params", "RFC 3261 §12.2.1.1")
)

// Longer routes and URIs are not kept, and so not judged.
const (
	maxRoute = 32
	maxURI   = 1024
)

// uriBuffers holds room for the text of a URI. A variable would escape to the heap.
var uriBuffers = sync.Pool{New: func() any { return new([maxURI]byte) }}

// keepURI returns the text of a URI, or "" if that is too long.
func keepURI(u *sip.URI) string {
	buffer := uriBuffers.Get().(*[maxURI]byte)
	defer uriBuffers.Put(buffer)
	text := u.AppendTo(buffer[:0])
	if len(text) > maxURI {
		return ""
	}
	return string(text)
}

// keepRoute returns the URIs of a route. It is not [isWhole] if a limit was passed.
func keepRoute(list []sip.Address) []string {
	if len(list) > maxRoute {
		return []string{""}
	}
	uris := slices.Grow([]string(nil), len(list))
	for i := range list {
		uris = append(uris, keepURI(&list[i].URI))
	}
	return uris
}

func isWhole(route []string) bool { return !slices.Contains(route, "") }

// compareURI reports whether a URI is the one that was kept, and if so whether
// it also has the same parameters.
func compareURI(kept string, u *sip.URI) (same, sameParams bool) {
	buffer := uriBuffers.Get().(*[maxURI]byte)
	defer uriBuffers.Put(buffer)
	if kept == string(u.AppendTo(buffer[:0])) {
		return true, true
	}
	parsed, err := sip.ParseURI(kept)
	if err != nil || empty.uri(&parsed) != empty.uri(u) {
		return false, false
	}
	return true, empty.params(parsed.Params) == empty.params(u.Params)
}

func isRoute(kept []string, list []sip.Address) bool {
	return slices.EqualFunc(kept, list, func(uri string, a sip.Address) bool {
		_, sameParams := compareURI(uri, &a.URI)
		return sameParams
	})
}

// describeRoute shows a route, or says that there is none.
func describeRoute(uris []string) string {
	if len(uris) == 0 {
		return "none"
	}
	return quote("<" + strings.Join(uris, ">, <") + ">")
}

// expectRoute reports a header whose values after the first few, which are free,
// are not those of a route. Of a route too long to quote it shows the first that differs.
func (m *message) expectRoute(
	rule finding.Rule, earlier int, name, what string, want []string, got []sip.Address, free int,
) {
	if len(describeRoute(want)) <= shown || len(got) != free+len(want) {
		m.expect(rule, earlier, name, what+", "+describeRoute(want))
		return
	}
	for i := range want {
		u := &got[free+i].URI
		_, same := compareURI(want[i], u)
		if !same && !m.isMalformed(name) {
			m.report(rule, earlier, name, "expected %s, with %s as value %d, found %s there",
				what, quote(want[i]), free+i+1, quote(u.String()))
			return
		}
	}
}

// checkRecordRoute wants the request's values at the end of the response's.
// Those before them were added further on.
func checkRecordRoute(m *message, t *transaction) {
	got := m.header.RecordRoute
	added := 0
	if !m.fromUE {
		added = max(len(got)-len(t.recordRoute), 0)
	}
	// What has no Contact makes no dialog that can be used, as with a proxy's own 181.
	isBare := m.status < 200 && m.contact() == nil
	if !isBare && isWhole(t.recordRoute) && !isRoute(t.recordRoute, got[added:]) {
		m.expectRoute(ruleRecordRoute, t.id, "Record-Route", "the request's Record-Route", t.recordRoute, got, added)
	}
}

// A routeSet is the route of a party's requests in a dialog.
type routeSet struct {
	known bool
	early bool // a provisional response has set it
	id    int  // of the message that it comes from
	uris  []string
}

// learn takes a caller's route set from a response (RFC 3261 §12.1.2, §13.2.2.4).
func (r *routeSet) learn(m *message, confirmed bool) {
	if confirmed {
		return
	}
	uris := keepRoute(m.header.RecordRoute)
	slices.Reverse(uris)
	if m.status < 200 && r.early {
		// If early responses disagree, it is not known which the caller saw first.
		r.known = r.known && slices.Equal(uris, r.uris)
		return
	}
	*r = routeSet{known: isWhole(uris) && !m.isMalformed("Record-Route"), early: true, id: m.ID, uris: uris}
}

// A contact is a remote target that the owner of a tag has given, on any hop.
type contact struct {
	tag     hash
	uri     string
	id      int
	ordinal uint64 // of the last message that had it
}

// A target says which contacts of its peer a party may use.
type target struct {
	// since is the ordinal of a refresh that the party is known to have seen.
	since uint64
	// accepted is the ordinal of a 2xx with a Contact, which its ACK shows to have been seen.
	accepted    uint64
	acceptedSeq uint32
	// unanswered counts the party's refreshes whose final response was not seen.
	unanswered int
}

func refreshesTarget(method sip.Method) bool {
	switch method {
	case sip.MethodInvite, sip.MethodUpdate, sip.MethodSubscribe, sip.MethodNotify, sip.MethodRefer:
		return true
	}
	return false
}

func (t *target) noteInviteResponse(m *message) {
	if isSuccess(m.status) && m.contact() != nil && (t.accepted == 0 || m.seq > t.acceptedSeq) {
		t.accepted, t.acceptedSeq = m.ordinal, m.seq
	}
}

func (c *call) noteContact(m *message) {
	tag := m.toTag
	if m.request != nil {
		tag = m.fromTag
	}
	if !refreshesTarget(m.method) || m.status >= 300 {
		return
	}
	c.contactsUnknown = c.contactsUnknown || m.isMalformed("Contact")
	address := m.contact()
	if address == nil {
		return
	}
	known := latest(c.contacts, func(k *contact) bool {
		if k.tag != tag {
			return false
		}
		_, same := compareURI(k.uri, &address.URI)
		return same
	})
	if known == nil {
		known = &contact{tag: tag, uri: keepURI(&address.URI)}
		c.contactsUnknown = c.contactsUnknown || known.uri == ""
		c.contacts = keep(c, c.contacts, known)
	}
	known.id, known.ordinal = m.ID, m.ordinal
}

// checkRouting judges the Request-URI and the Route of a request in a dialog.
func checkRouting(m *message, p *party) {
	if m.isAck() && m.seq == p.target.acceptedSeq {
		p.target.since = max(p.target.since, p.target.accepted)
	}
	// Any other request may follow a 2xx that was not seen.
	isEarly := m.method == sip.MethodPrack || m.method == sip.MethodUpdate
	if p.isSender(m) && p.route.known && (p.confirmed || isEarly) && !m.isMalformed("Route") {
		targetURI := checkRoute(m, p)
		if targetURI != nil && p.target.unanswered == 0 && !m.late && !m.call.lossy && !m.call.contactsUnknown {
			checkTarget(m, p, targetURI)
		}
	}
	if refreshesTarget(m.method) {
		p.target.unanswered++
	}
}

// checkRoute returns where the request has its remote target, or nil if that is unclear.
func checkRoute(m *message, p *party) *sip.URI {
	want, got := p.route.uris, m.header.Route
	if len(want) > 0 && isStrict(want[0]) {
		isFirst, _ := compareURI(want[0], &m.request.URI)
		if isFirst && len(got) > 0 && isRoute(want[1:], got[:len(got)-1]) {
			return &got[len(got)-1].URI
		}
		m.expect(ruleRouteSet, p.route.id, "Route", fmt.Sprintf(
			"the strict router %s in the Request-URI, and in Route the rest of the route set and the remote target",
			quote(want[0])))
		return nil
	}
	// A subscriber may take its route set from the first NOTIFY (RFC 6665 §4.4.1).
	mayFollowNotify := p.isCaller && p.established.method != sip.MethodInvite &&
		(m.call.lossy || m.call.mayBeNotifyRoute(m.toTag, m.transaction.route))
	if !isRoute(want, got) && !mayFollowNotify {
		m.expectRoute(ruleRouteSet, p.route.id, "Route", "the dialog's route set", want, got, 0)
	}
	return &m.request.URI
}

func isStrict(uri string) bool {
	if strings.HasSuffix(uri, ";lr") {
		return false
	}
	parsed, err := sip.ParseURI(uri)
	return err == nil && !hasParam(parsed.Params, "lr")
}

// checkTarget accepts each Contact that the peer gave on any hop since the last
// refresh that the party is known to have seen.
func checkTarget(m *message, p *party, u *sip.URI) {
	var newest, similar *contact
	// Any other URI may be from a refresh that was not seen.
	isFamiliar := empty.uri(u) == p.remoteURI() || empty.wholeURI(u) == p.established.uri
	for _, k := range m.call.contacts {
		same, sameParams := compareURI(k.uri, u)
		switch {
		case k.tag != m.toTag || k.ordinal < p.target.since:
			isFamiliar = isFamiliar || same
		case sameParams:
			return
		case same:
			similar = k
		case newest == nil || k.ordinal > newest.ordinal:
			newest = k
		}
	}
	switch {
	case similar != nil:
		m.report(ruleTargetParams, similar.id, pathRequestURI, "expected the remote target with its parameters, %s, found %s",
			quote(similar.uri), quote(u.String()))
	case newest != nil:
		rule := ruleTarget
		if !isFamiliar {
			rule, _ = m.unlessLost(rule)
		}
		m.report(rule, newest.id, pathRequestURI, "expected the remote target %s, found %s",
			quote(newest.uri), quote(u.String()))
	}
}
