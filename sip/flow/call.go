package flow

import (
	"slices"

	"github.com/imscodec/imscodec/sip"
)

// A call is all that shares a Call-ID: forks, hops, and the legs of a B2BUA that
// keeps it. Each of its lists has only the most recent values.
type call struct {
	// lossy says that a message is known to be missing, out of order or forgotten.
	lossy bool

	invites  []*transaction
	failures []hash // the INVITEs that got a failure, by [failureKey]
	origins  []*origin
	parties  []*party
	contacts []*contact
	// contactsUnknown says that a Contact could not be read or kept.
	contactsUnknown bool

	acknowledged []acknowledgement
	versions     []hash // the session versions seen on any hop, by [versionKey]
	// updated is the ordinal of the last UPDATE or PRACK, or response to one, with SDP.
	updated uint64

	subscriptions []*subscription
	notifiers     []*notifier
}

// An origin is the sender of requests outside a dialog.
type origin struct {
	key  hash
	last *transaction
}

// A party is one end of a dialog. Proxies change what they pass on, so it is
// judged only by messages that are seen as they leave it.
type party struct {
	tag, peerTag hash
	// at is the host and port of its Via, or of the Contact of its responses. It tells
	// the party from a B2BUA that passes on the Call-ID and the tags.
	at        hash
	isUE      bool
	isCaller  bool
	confirmed bool

	// established is the request that made the dialog, if a response to it was seen here.
	established *transaction
	// source is where a callee's response came from, or empty if that is unknown.
	source hash

	sequence sequence
	route    routeSet
	target   target
	history  history
	// lastOffer is its latest request with an offer.
	lastOffer *transaction
}

func (s *state) callOf(m *message) *call {
	c, ok := s.calls.get(m.callID)
	if !ok {
		c = &call{}
		s.calls.put(m.callID, c)
	}
	return c
}

// keep is [remember] for a list whose forgotten values would be missed.
func keep[V any](c *call, list []V, v V) []V {
	c.lossy = c.lossy || len(list) == maxRecent
	return remember(list, v)
}

func (c *call) addInvite(t *transaction) { c.invites = remember(c.invites, t) }

// inviteOnHop returns the INVITE with a CSeq that the sender of a request sent
// or passed on. Of several forks it prefers the one that made the request's dialog.
func (c *call) inviteOnHop(m *message, seq uint32) *transaction {
	isOnHop := func(t *transaction) bool {
		isSameSender := t.sentBy == m.sentBy || t.fromUE && m.fromUE
		return t.fromTag == m.fromTag && t.seq == seq && t.depth == m.depth && isSameSender &&
			(t.toTag == empty || t.toTag == m.toTag)
	}
	t := latest(c.invites, func(t *transaction) bool { return isOnHop(t) && t.leg(m.toTag) != nil })
	if t == nil {
		t = latest(c.invites, isOnHop)
	}
	return t
}

func failureKey(m *message) hash { return m.fromTag.and(m.toTag).number(uint64(m.seq)) }

func (c *call) noteFailure(m *message) {
	if m.method == sip.MethodInvite && m.status >= 300 && !c.hasFailed(m) {
		c.failures = remember(c.failures, failureKey(m))
	}
}

// hasFailed reports whether the INVITE of an ACK got a failure on any hop.
func (c *call) hasFailed(m *message) bool { return slices.Contains(c.failures, failureKey(m)) }

// findParty returns the end of a dialog that has a tag and is at a place, or nil.
func (c *call) findParty(tag, peerTag, at hash, isUE bool) *party {
	return latest(c.parties, func(p *party) bool {
		return p.tag == tag && p.peerTag == peerTag && (p.at == at || p.isUE && isUE)
	})
}

// party is findParty, but adds the party if it is new.
func (c *call) party(tag, peerTag, at hash, isUE bool) *party {
	p := c.findParty(tag, peerTag, at, isUE)
	if p == nil {
		p = &party{tag: tag, peerTag: peerTag, at: at, isUE: isUE}
		c.parties = keep(c, c.parties, p)
	}
	return p
}
