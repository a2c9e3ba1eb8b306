package sigcomp

import (
	"bytes"
	"container/list"
	"math"
	"strings"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

// The limits of an Observer.
const (
	observerMemory = 16 << 20 // octets of state
	observerHosts  = 1 << 14  // announcements
)

// An Observer decompresses the traffic of other endpoints, in both directions,
// without being told their parameters or compartments. It keeps the most recent
// 16 MiB of state, shared state (RFC 3321 §5.2) included, and enforces no
// endpoint's limits.
//
// The zero value is ready to use. It is not safe for concurrent use.
type Observer struct {
	machine   udvm.Machine
	announced map[string]Parameters

	states state.Store
	byAge  list.List // of *state.Item, the oldest first
	ages   map[*state.Item]*list.Element
	used   int
}

// Decompress decompresses the next message, and saves its state. It is called
// as [Endpoint.DecompressOn] is. From and to name the sender and the receiver,
// for instance by IP address, so that what one announces is applied to the
// messages that it receives. They may be empty.
func (o *Observer) Decompress(link Link, from, to string, wire []byte) (*Message, error) {
	env, err := open(link, wire)
	if err != nil {
		return nil, err
	}
	if o.announced == nil {
		o.announced, o.ages = make(map[string]Parameters), make(map[*state.Item]*list.Element)
		o.states.Hold(state.Dictionary())
	}
	known := o.announced[to]
	guess := known.or(imsParameters())
	msg, failure := env.decompress(&o.machine, guess, &o.states)
	o.saveRequests(msg)

	// A wrong guess may be why it failed. And new bytecode may size its
	// buffer by the memory, so that the state differs from guess to guess.
	unsure := msg != nil && msg.uploaded && msg.CreatesState && known.DecompressionMemorySize == 0
	if unsure || failure != nil && env.failure == nil && failure.Reason != ReasonStateNotFound {
		if failure != nil && failure.Reason == ReasonCyclesExhausted {
			guess.CyclesPerBit = maxCycles
		}
		for size := maxMemory; size >= minMemory && (unsure || msg == nil); size /= 2 {
			guess.DecompressionMemorySize = size
			other, _ := env.decompress(&o.machine, guess, &o.states)
			o.saveRequests(other)
			if msg == nil && other != nil {
				msg, unsure = other, other.uploaded && other.CreatesState
			}
		}
	}
	if msg == nil {
		return nil, failure
	}
	if len(msg.AnnouncedStates) > 0 && len(msg.Data) <= math.MaxUint16 {
		o.saveShared(msg)
	}
	if from != to && msg.Announced != (Parameters{}) {
		if len(o.announced) >= observerHosts {
			clear(o.announced)
		}
		o.announced[strings.Clone(from)] = msg.Announced.or(o.announced[from])
	}
	return msg, nil
}

// saveRequests saves each new item as a compartment of any size would keep it.
func (o *Observer) saveRequests(msg *Message) {
	if msg == nil {
		return
	}
	for _, r := range msg.requests {
		if r.Item == nil {
			continue
		}
		o.save(r.Item)
		for size := minMemory; size < r.Item.Cost(); size *= 2 {
			o.save(r.Item.Fit(size))
		}
	}
}

// saveShared saves the message itself, if its sender offers it as shared state.
func (o *Observer) saveShared(msg *Message) {
	value := bytes.Clone(msg.Data)
	for _, id := range msg.AnnouncedStates[:min(len(msg.AnnouncedStates), 16)] {
		for _, minAccessLength := range [...]int{state.MinIDLength, len(id)} {
			if item := state.New(value, 0, 0, uint16(minAccessLength)); bytes.HasPrefix(item.ID[:], id) {
				o.save(item)
				return
			}
		}
	}
}

func (o *Observer) save(item *state.Item) {
	item = o.states.Hold(item)
	if age := o.ages[item]; age != nil {
		o.states.Release(item)
		o.byAge.MoveToBack(age)
		return
	}
	o.ages[item] = o.byAge.PushBack(item)
	for o.used += footprint(item); o.used > observerMemory; {
		oldest := o.byAge.Remove(o.byAge.Front()).(*state.Item)
		delete(o.ages, oldest)
		o.states.Release(oldest)
		o.used -= footprint(oldest)
	}
}

// footprint estimates the memory that an item takes, with its bookkeeping.
func footprint(item *state.Item) int { return len(item.Value) + 256 }
