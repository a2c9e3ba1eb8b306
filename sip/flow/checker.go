package flow

import (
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

	// original is the ID of the message that the last one repeats, if repeated.
	original int
	repeated bool
	sawIMS   bool

	sightings    table[sighting]
	transactions table[*transaction]
}

// A sighting is the first appearance of a message's octets on one path.
type sighting struct{ id int }

// Add judges the next message, and returns its findings by offset, or nil.
// It does not keep o.Data. It ignores a message that cannot be decoded or lacks
// Via, From, To, Call-ID or CSeq, which [sip.Check] reports.
func (c *Checker) Add(o Observation) []Finding {
	if c.state == nil {
		c.state = &state{decoder: sip.Decoder{Reuse: true}}
	}
	s := c.state
	s.advance(o.Time)
	if s.seenBefore(&o) {
		return nil
	}
	decoded, err := s.decoder.Decode(o.Data)
	if err != nil {
		return nil
	}
	m := &s.current
	defer m.clear()
	if !m.read(o, decoded) {
		return nil
	}
	s.sawIMS = s.sawIMS || looksLikeIMS(m)
	c.transact(m)
	slices.SortStableFunc(m.findings, func(a, b Finding) int { return a.Offset - b.Offset })
	return m.findings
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
	c.state = &state{decoder: c.state.decoder, sawIMS: c.state.sawIMS}
	return nil
}

// advance lets old state expire.
func (s *state) advance(t time.Time) {
	if !t.After(s.now) {
		return
	}
	s.now = t
	s.sightings.expire(t, transactionLife)
	s.transactions.expire(t, transactionLife)
}

// seenBefore notes a message's octets, and reports whether they are a retransmission.
func (s *state) seenBefore(o *Observation) bool {
	key := hash(maphash.Bytes(seed, o.Data)).addrPort(o.Src).addrPort(o.Dst).number(uint64(o.Protection))
	first, ok := s.sightings.get(key)
	s.original, s.repeated = first.id, ok
	if !ok {
		s.sightings.put(key, sighting{id: o.ID})
	}
	return ok
}
