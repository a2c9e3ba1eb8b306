package sigcomp

import (
	"container/list"
	"crypto/sha1"
	"strings"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// A compartment holds both directions of the exchange with one peer. The
// endpoint's lock guards all but the compressor.
type compartment struct {
	name   string
	use    *list.Element // nil once closed
	states state.Compartment
	// recent is a ring of the last messages that were sent, and next is the
	// slot that will be overwritten first.
	recent     [remembered]messageHash
	next       int
	compressor compressor
}

// remembered is how many sent messages a compartment remembers. A NACK for an
// older one is ignored.
const remembered = 32

type messageHash = [sha1.Size]byte

// A sentMessage is a message that a NACK may name by its hash (RFC 4077 §2.1).
type sentMessage struct {
	compartment *compartment
	slot        int // in its recent
	number      int64
}

// CloseCompartment frees all that the endpoint keeps for a compartment, in both
// directions. The name may be used again.
func (e *Endpoint) CloseCompartment(compartment string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if c := e.compartments[compartment]; c != nil {
		e.close(c)
	}
}

// heed passes a NACK to the compressor whose message it names, once.
func (e *Endpoint) heed(nack *NACK) {
	e.mu.Lock()
	sent, ok := e.sent[nack.Hash]
	delete(e.sent, nack.Hash)
	e.mu.Unlock()
	if ok {
		sent.compartment.compressor.adjust(nack, sent.number)
	}
}

// compartment returns the named compartment, which it opens if need be. It and
// the methods below are called with the lock held.
func (e *Endpoint) compartment(name string) *compartment {
	if c := e.compartments[name]; c != nil {
		e.byUse.MoveToBack(c.use)
		return c
	}
	if len(e.compartments) >= e.config.MaxCompartments {
		e.close(e.byUse.Front().Value.(*compartment))
	}
	c := &compartment{
		name:       strings.Clone(name), // it may be a slice of a whole message
		states:     e.states.NewCompartment(e.config.Local.StateMemorySize),
		compressor: compressor{peer: e.config.Peer},
	}
	c.use = e.byUse.PushBack(c)
	e.compartments[c.name] = c
	return c
}

func (e *Endpoint) close(c *compartment) {
	c.states.Clear()
	for slot := range c.recent {
		e.forget(c, slot)
	}
	e.byUse.Remove(c.use)
	c.use = nil
	delete(e.compartments, c.name)
}

func (e *Endpoint) remember(c *compartment, hash messageHash, number int64) {
	if c.use == nil {
		return
	}
	e.forget(c, c.next)
	c.recent[c.next] = hash
	e.sent[hash] = sentMessage{compartment: c, slot: c.next, number: number}
	c.next = (c.next + 1) % remembered
}

// forget drops a message, unless an identical one has been sent since.
func (e *Endpoint) forget(c *compartment, slot int) {
	if sent := e.sent[c.recent[slot]]; sent.compartment == c && sent.slot == slot {
		delete(e.sent, c.recent[slot])
	}
}
