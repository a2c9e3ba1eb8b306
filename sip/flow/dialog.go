package flow

import (
	"net/netip"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleDialogTag = finding.Must("flow.dialog-tag", "RFC 3261 §12.2.1.1")
	ruleDialogURI = finding.Should("flow.dialog-uri", "RFC 3261 §12.2.1.1")
	ruleToTag     = finding.Must("flow.response-tag", "RFC 3261 §8.2.6.2")
)

// followDialog judges a message as part of a dialog, and finds its party.
func followDialog(m *message) {
	if m.isHopByHop() {
		return
	}
	if m.request == nil {
		followResponse(m)
	} else {
		followRequest(m)
	}
	m.call.noteContact(m)
}

func followRequest(m *message) {
	switch {
	case m.isAck():
		m.invite = m.call.inviteOnHop(m, m.seq)
	case m.method == sip.MethodPrack && m.header.RAck != nil:
		m.invite = m.call.inviteOnHop(m, m.header.RAck.Seq)
	}
	if m.depth > 1 || !checkTags(m) {
		return
	}
	if m.toTag == empty || m.method == sip.MethodRegister {
		followOrigin(m)
		return
	}
	p := m.call.party(m.fromTag, m.toTag, m.sentBy, m.fromUE)
	m.party = p
	checkURIs(m, p)
	if m.isAck() {
		checkAckNumber(m, p)
	} else {
		p.sequence.add(m)
	}
	checkRouting(m, p)
}

// needsDialog reports whether a method has no use outside a dialog.
func needsDialog(method sip.Method) bool {
	switch method {
	case sip.MethodAck, sip.MethodBye, sip.MethodInfo, sip.MethodPrack, sip.MethodUpdate:
		return true
	}
	return false
}

// checkTags reports whether the tags of a request may be right. An unknown To
// tag may be that of a fork whose responses were not seen.
func checkTags(m *message) bool {
	if m.call.findParty(m.fromTag, m.toTag, m.sentBy, m.fromUE) != nil {
		return true
	}
	own := func(fits func(*party) bool) *party {
		return latest(m.call.parties, func(p *party) bool {
			return p.established != nil && (p.at == m.sentBy || p.isUE && m.fromUE) && fits(p)
		})
	}
	sameTag := own(func(p *party) bool { return p.tag == m.fromTag })
	if m.toTag == empty {
		// An ACK may be that of a failure which had no tag.
		if sameTag == nil || !needsDialog(m.method) || m.isAck() && !sameTag.confirmed {
			return true
		}
		m.expect(ruleDialogTag, sameTag.route.id, "To", "the remote tag of the dialog")
		return false
	}
	// A callee in the network may hold several dialogs with one caller.
	samePeer := own(func(p *party) bool { return p.peerTag == m.toTag && (p.isCaller || p.isUE) })
	// The peer may be a UE too, and its party has just these tags.
	swapped := own(func(p *party) bool {
		return p.tag == m.toTag && p.peerTag == m.fromTag && p.isUE && p.established.ue == m.ue && !m.ambiguous
	})
	switch {
	case swapped != nil && m.transaction.from != m.transaction.to && swapped.localURI() == m.transaction.to:
		m.expect(ruleDialogTag, swapped.route.id, "From", "the sender's own tag and URI")
	case samePeer != nil && sameTag == nil && !m.call.lossy && !m.call.hasOrigin(m):
		m.expect(ruleDialogTag, samePeer.route.id, "From", "the local tag of the dialog")
	case m.complete && m.fromUE && !m.call.hasNotifier(m.toTag) && m.method != sip.MethodNotify:
		earlier := NoID
		if sameTag != nil {
			earlier = sameTag.route.id
		}
		m.expect(ruleDialogTag, earlier, "To", "the remote tag of a dialog with this Call-ID and From tag")
	default:
		return true
	}
	return false
}

func (p *party) localURI() hash {
	if p.isCaller {
		return p.established.from
	}
	return p.established.to
}

func (p *party) remoteURI() hash {
	if p.isCaller {
		return p.established.to
	}
	return p.established.from
}

func checkURIs(m *message, p *party) {
	if !p.isSender(m) {
		return
	}
	if m.transaction.from != p.localURI() {
		m.expect(ruleDialogURI, p.established.id, "From", "the local URI of the dialog")
	}
	if m.transaction.to != p.remoteURI() {
		m.expect(ruleDialogURI, p.established.id, "To", "the remote URI of the dialog")
	}
}

// isSender reports whether it is known how the sender of a request saw its dialog begin.
func (p *party) isSender(m *message) bool {
	return p.established != nil && (p.source == empty || p.source == m.sourceHost())
}

func followResponse(m *message) {
	t := m.transaction
	if m.firstFinal {
		t.noteMinimum(m)
	}
	if m.toTag == empty || m.status == 100 || m.method == sip.MethodRegister {
		return
	}
	if t != nil && t.toTag == empty {
		checkOwnTag(m, t)
	}
	establishes := t != nil && t.makesDialog() && m.status < 300 && m.status != 199 && !declinesSubscription(m)
	if establishes {
		checkRecordRoute(m, t)
	}
	if m.depth == 1 {
		followAsRequester(m, establishes)
	}
	if m.status < 300 {
		followAsResponder(m, establishes)
	}
}

// declinesSubscription reports whether a response to REFER makes no subscription,
// and so no dialog (RFC 4488 §4).
func declinesSubscription(m *message) bool {
	return m.method == sip.MethodRefer && m.header.ReferSub != nil && ascii.EqualFold(m.header.ReferSub.Value, "false")
}

// checkOwnTag wants one tag from a UE. From anywhere else, tags may be those of forks.
func checkOwnTag(m *message, t *transaction) {
	if m.fromUE && len(t.legs) > 0 && t.leg(m.toTag) == nil {
		m.expect(ruleToTag, t.legs[0].id, "To", "the To tag of the earlier response")
	}
}

// followAsRequester notes what a response teaches the party that it reaches.
func followAsRequester(m *message, establishes bool) {
	t := m.transaction
	p := m.call.findParty(m.fromTag, m.toTag, m.sentBy, m.toUE)
	if establishes {
		p = m.call.party(m.fromTag, m.toTag, m.sentBy, m.toUE)
		p.establish(m, true)
		p.sequence.start(t)
		p.route.learn(m, p.confirmed)
		p.confirmed = p.confirmed || isSuccess(m.status)
	}
	if p == nil {
		return
	}
	if m.firstFinal && t.toTag != empty && refreshesTarget(m.method) {
		p.target.unanswered = max(p.target.unanswered-1, 0)
	}
	if m.method == sip.MethodInvite {
		p.sequence.noteInviteResponse(m)
		p.target.noteInviteResponse(m)
	}
}

// followAsResponder notes what a response shows of the party that made it.
func followAsResponder(m *message, establishes bool) {
	t := m.transaction
	at := empty
	contact := m.contact()
	if contact != nil {
		at = empty.hostPort(contact.URI.Host, contact.URI.Port)
	}
	// If no proxy beyond this hop records its route, the request has the callee's route set.
	isLastRouter := establishes && contact != nil && len(m.header.RecordRoute) == len(t.recordRoute)
	if establishes && m.fromUE || isLastRouter {
		p := m.call.party(m.toTag, m.fromTag, at, m.fromUE)
		if p.established == nil || p.established.seq != t.seq {
			p.establish(m, false)
			p.route = routeSet{known: isWhole(t.recordRoute), id: t.id, uris: t.recordRoute}
			if !m.fromUE {
				p.source = m.sourceHost()
			}
		}
		p.confirmed = p.confirmed || isSuccess(m.status)
	}
	if !isFirstHand(m) {
		return
	}
	m.party = m.call.findParty(m.toTag, m.fromTag, at, m.fromUE)
	if m.party != nil && t != nil && t.hasContact && isSuccess(m.status) && refreshesTarget(m.method) {
		m.party.target.since = max(m.party.target.since, t.ordinal)
	}
}

// isFirstHand reports whether a response is seen as it left its author.
func isFirstHand(m *message) bool {
	contact := m.contact()
	if m.fromUE || contact == nil {
		return m.fromUE
	}
	isDirect := m.depth == 1 && m.header.RecordRoute == nil && m.transaction != nil && !m.transaction.options.hasRoute
	return isDirect || m.Src.IsValid() && unmapped(m.Src) == addrPortOf(contact.URI.Host, contact.URI.Port)
}

// establish notes the request that made the dialog.
func (p *party) establish(m *message, isCaller bool) {
	t := m.transaction
	if p.established != nil && p.established.seq != t.seq {
		// A second attempt has got the tag of an early dialog that has ended.
		*p = party{tag: p.tag, peerTag: p.peerTag, at: p.at, isUE: p.isUE}
	}
	if p.established != nil {
		return
	}
	p.established, p.isCaller = t, isCaller
	if isCaller && p.history.last == nil && t.offer != nil {
		p.history = history{last: t.offer, transaction: t}
	}
}

func unmapped(a netip.AddrPort) netip.AddrPort {
	return netip.AddrPortFrom(a.Addr().Unmap().WithZone(""), a.Port())
}

// addrPortOf returns the address that a host and port spell, which is not valid for a name.
func addrPortOf(host string, port *int) netip.AddrPort {
	return netip.AddrPortFrom(hostAddr(host), uint16(portOf(port)))
}

func portOf(port *int) int {
	if port == nil {
		return 5060
	}
	return *port
}
