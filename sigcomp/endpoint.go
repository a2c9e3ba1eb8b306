package sigcomp

import (
	"bytes"
	"cmp"
	"container/list"
	"crypto/sha1"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sigcomp/internal/state"
	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

// An Endpoint is a SigComp compressor, decompressor and state handler. It is
// safe for concurrent use.
type Endpoint struct {
	config     Config
	invalid    error
	forceState atomic.Bool
	machines   sync.Pool // of *udvm.Machine

	mu           sync.Mutex
	states       state.Store
	compartments map[string]*compartment
	byUse        list.List // of *compartment, the longest idle first
	// senders finds the compartment of a message that a NACK names.
	senders map[[sha1.Size]byte]*compartment
}

// A compartment holds both directions of the exchange with one peer.
type compartment struct {
	name   string
	use    *list.Element
	states state.Compartment
}

// NewEndpoint returns an endpoint without compartments. If the configuration is
// invalid, every call of the endpoint returns the error of [Config.Validate].
func NewEndpoint(config Config) *Endpoint {
	e := &Endpoint{
		invalid:      config.Validate(),
		compartments: make(map[string]*compartment),
		senders:      make(map[[sha1.Size]byte]*compartment),
	}
	e.machines.New = func() any { return new(udvm.Machine) }
	e.states.Hold(state.Dictionary())
	for _, d := range config.Dictionaries {
		e.states.Hold(state.Text(bytes.Clone(d)))
	}
	e.config = Config{
		Local:           config.Local.or(imsParameters()),
		Peer:            config.Peer.or(imsParameters()),
		MaxCompartments: cmp.Or(config.MaxCompartments, DefaultMaxCompartments),
		SharedState:     config.SharedState,
	}
	return e
}

// Decompress decompresses a datagram that came to a protected port. It saves
// nothing: see [Endpoint.Accept]. It does not keep wire.
//
// If the datagram is a NACK, the endpoint acts on it, and the result has
// [Message.NACK] set. A decompression failure is a [*Failure]. What is not
// SigComp at all (see [IsCompressed]) gives a [*diag.Error].
func (e *Endpoint) Decompress(wire []byte) (*Message, error) { return e.DecompressOn(Link{}, wire) }

// DecompressOn is [Endpoint.Decompress] for any link. On a stream, wire is one
// record of a [Splitter].
func (e *Endpoint) DecompressOn(link Link, wire []byte) (*Message, error) {
	if e.invalid != nil {
		return nil, e.invalid
	}
	env, err := open(link, wire)
	if err != nil {
		return nil, err
	}
	machine := e.machines.Get().(*udvm.Machine)
	msg, failure := env.decompress(machine, e.config.Local, lockedStates{e})
	e.machines.Put(machine)
	if failure != nil {
		if !env.isNACK && e.config.Local.Version >= nackVersion {
			failure.NACK = link.frame(failure.nack(env.message))
		}
		return nil, failure
	}
	msg.receiver = e
	return msg, nil
}

// lockedStates lets a UDVM run without holding the endpoint's lock.
type lockedStates struct{ e *Endpoint }

func (s lockedStates) Find(id []byte) (*state.Item, int) {
	s.e.mu.Lock()
	defer s.e.mu.Unlock()
	return s.e.states.Find(id)
}

// Accept names the compartment of a message that this endpoint decompressed
// (RFC 3320 §4.3; RcvdCompartmentId of TS 34.229-3). Only now is its state
// saved and its feedback used. Call it once the message is known to be genuine.
//
// It does nothing for compartment "", for a NACK, or a second time.
func (e *Endpoint) Accept(msg *Message, compartment string) error {
	if msg == nil || msg.receiver != e {
		return fault.Value("", "expected a message that this endpoint decompressed")
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if compartment == "" || msg.NACK != nil || msg.accepted {
		return nil
	}
	msg.accepted = true
	c := e.compartment(compartment)
	for _, r := range msg.requests {
		if r.Item != nil {
			c.states.Create(r.Item, r.Priority)
		} else {
			c.states.Free(r.FreeID)
		}
	}
	if msg.feedback.NoState {
		c.states.Clear()
	}
	return nil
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

// compartment returns the named compartment, which it opens if need be.
func (e *Endpoint) compartment(name string) *compartment {
	if c := e.compartments[name]; c != nil {
		e.byUse.MoveToBack(c.use)
		return c
	}
	if len(e.compartments) >= e.config.MaxCompartments {
		e.close(e.byUse.Front().Value.(*compartment))
	}
	c := &compartment{
		name:   strings.Clone(name), // it may be a slice of a whole message
		states: e.states.NewCompartment(e.config.Local.StateMemorySize),
	}
	c.use = e.byUse.PushBack(c)
	e.compartments[c.name] = c
	return c
}

func (e *Endpoint) close(c *compartment) {
	c.states.Clear()
	e.byUse.Remove(c.use)
	delete(e.compartments, c.name)
}
