package sigcomp

import (
	"bytes"
	"cmp"
	"container/list"
	"sync"
	"sync/atomic"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sigcomp/internal/state"
	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

// An Endpoint is a SigComp compressor, decompressor and state handler. The zero
// value has the zero [Config]. It is safe for concurrent use.
type Endpoint struct {
	configured  sync.Once
	config      Config
	invalid     error
	insertState atomic.Bool
	machines    sync.Pool // of *udvm.Machine
	scratch     sync.Pool // of *scratch

	mu           sync.Mutex
	states       state.Store
	compartments map[string]*compartment
	byUse        list.List // of *compartment, the longest idle first
	sent         map[messageHash]sentMessage
}

// NewEndpoint returns an endpoint without compartments. If the configuration is
// invalid, every call of the endpoint returns the error of [Config.Validate].
func NewEndpoint(config Config) *Endpoint {
	e := new(Endpoint)
	e.configured.Do(func() { e.configure(config) })
	return e
}

// ready configures a zero Endpoint, and returns what is wrong with the configuration.
func (e *Endpoint) ready() error {
	e.configured.Do(func() { e.configure(Config{}) })
	return e.invalid
}

func (e *Endpoint) configure(config Config) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.invalid = config.Validate()
	e.compartments = make(map[string]*compartment)
	e.sent = make(map[messageHash]sentMessage)
	e.machines.New = func() any { return new(udvm.Machine) }
	e.scratch.New = func() any { return new(scratch) }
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
	if err := e.ready(); err != nil {
		return nil, err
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
	if msg.NACK != nil {
		e.heed(msg.NACK)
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
	c.compressor.hear(msg)
	return nil
}
