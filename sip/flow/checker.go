package flow

import (
	"bytes"
	"hash/maphash"
	"slices"
	"time"

	"github.com/imscodec/imscodec/sip"
)

// A Profile is a set of rules.
type Profile uint8

// The profiles.
const (
	// RFC has the rules of the RFCs alone.
	RFC Profile = iota
	// IMS adds what TS 24.229, TS 33.203 and TS 34.229-1 ask of a UE.
	IMS
)

// A Checker judges a sequence of messages. The zero value is ready to use, and
// has the rules of the RFCs. Set its fields before the first [Checker.Add].
// It is not safe for concurrent use. Its state is bounded, and expires.
type Checker struct {
	// Profile chooses the rules.
	Profile Profile
	// Complete promises that every message of one link is added, from the first
	// and in order, as when the caller is one of its ends. It is then a fault to
	// refer to a challenge, a response or a dialog that was not seen.
	Complete bool
	// Password, if set, returns a user's password for a challenge, which with
	// AKA is RES, and whether it is known. Digests are verified with it.
	// It must not keep the challenge's Params.
	Password func(username string, challenge sip.Auth) (password string, ok bool)

	state *state
}

// state is all that a Checker remembers.
type state struct {
	decoder sip.Decoder
	current message
	now     time.Time // the latest time seen
	count   uint64    // of the messages judged

	// original is the ID of the message that the last one repeats, if repeated.
	original int
	repeated bool
	sawIMS   bool
	// skipped says that a message could not be read, which is as if it was lost.
	skipped bool

	sightings    table[sighting]
	transactions table[*transaction]
	calls        table[*call]
	nonces       table[*nonce]
	ues          table[*ue]
	endpoints    table[endpoint]
}

// How long what is not used is kept, at least.
const (
	// transactionLife is above Timer C, the longest silence in a transaction (RFC 3261 §16.6).
	transactionLife = 4 * time.Minute
	callLife        = 2 * time.Hour
	// registrationLife is above the 600 000 seconds that a UE asks for.
	registrationLife = 7 * 24 * time.Hour
)

// timeout is how long a message may be retransmitted: 64 times T1 (RFC 3261 §17.1.2.2).
const timeout = 32 * time.Second

// A sighting is the first appearance of a message's octets.
type sighting struct {
	id   int
	path hash
}

// Add judges the next message, and returns its findings by offset, or nil.
// It does not keep o.Data. It ignores a message that cannot be decoded or lacks
// Via, From, To, Call-ID or CSeq, which [sip.Check] reports.
func (c *Checker) Add(o Observation) []Finding {
	if c.state == nil {
		c.state = &state{decoder: sip.Decoder{Reuse: true}}
	}
	s := c.state
	s.advance(o.Time, c.Complete)
	if s.seenBefore(&o) {
		return nil
	}
	m := &s.current
	defer m.clear()
	decoded, err := s.decoder.Decode(o.Data)
	if err != nil || !m.read(o, decoded) {
		isKeepAlive := len(bytes.Trim(o.Data, "\r\n")) == 0
		s.skipped = s.skipped || !isKeepAlive
		return nil
	}
	s.count++
	m.ordinal = s.count
	m.complete = c.Complete && !s.skipped
	s.sawIMS = s.sawIMS || looksLikeIMS(m)
	c.judge(m)
	slices.SortStableFunc(m.findings, func(a, b Finding) int { return a.Offset - b.Offset })
	return m.findings
}

// judge applies the rules. Each step may use what those before it found out.
func (c *Checker) judge(m *message) {
	s := c.state
	m.call = s.callOf(m)
	s.identify(m, c.Profile)
	if !s.transact(m) {
		return
	}
	followDialog(m)
	followReliability(m)
	followOffers(m)
	checkSessionTimer(m)
	followSubscription(m)
	s.authenticate(m, c.Password)
	if m.ue != nil {
		followRegistration(m)
	}
	checkSecurityVerify(m)
	if c.Profile == IMS && m.fromUE {
		checkUE(m)
	}
}

// Retransmission reports whether the message that was added last has the octets,
// the addresses and the protection of an earlier one, and returns the ID of the
// first. Such a message is not judged again.
func (c *Checker) Retransmission() (original int, ok bool) {
	if c.state == nil || !c.state.repeated {
		return NoID, false
	}
	return c.state.original, true
}

// LooksLikeIMS reports whether any message so far bears a mark of the IMS, such
// as an AKA challenge or a 3GPP domain. It works with any profile.
func (c *Checker) LooksLikeIMS() bool { return c.state != nil && c.state.sawIMS }

// Close returns the findings that only the end can show, and forgets all
// messages. The Checker can then be used for another sequence. LooksLikeIMS
// keeps its answer.
func (c *Checker) Close() []Finding {
	if c.state == nil {
		return nil
	}
	var findings []Finding
	if c.Profile == IMS {
		findings = c.state.missingSubscriptions()
	}
	c.state = &state{decoder: c.state.decoder, sawIMS: c.state.sawIMS}
	return findings
}

// advance lets old state expire. A complete sequence keeps all that a later
// message may refer to, for as long as there is room.
func (s *state) advance(t time.Time, complete bool) {
	if !t.After(s.now) {
		return
	}
	s.now = t
	s.sightings.expire(t, transactionLife)
	if complete {
		return
	}
	s.transactions.expire(t, transactionLife)
	s.calls.expire(t, callLife)
	s.nonces.expire(t, callLife)
	s.ues.expire(t, registrationLife)
	s.endpoints.expire(t, registrationLife)
}

// seenBefore notes a message's octets, and reports whether they were judged
// already. On another path, as beyond a NAT, they are no retransmission.
func (s *state) seenBefore(o *Observation) bool {
	key := hash(maphash.Bytes(seed, o.Data))
	path := empty.addrPort(o.Src).addrPort(o.Dst).number(uint64(o.Protection))
	first, judged := s.sightings.get(key)
	s.repeated = judged
	if judged && first.path != path {
		key = key.and(path)
		first, s.repeated = s.sightings.get(key)
	}
	s.original = first.id
	if !s.repeated {
		s.sightings.put(key, sighting{id: o.ID, path: path})
	}
	return judged
}
