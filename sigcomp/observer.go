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
	msg, failure := o.guess(&env, o.announced[to])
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

// guess runs a message for a receiver of which little or nothing is known.
func (o *Observer) guess(env *envelope, known Parameters) (*Message, *Failure) {
	p := known.or(imsParameters())
	run := func(memory int) (*Message, *Failure) {
		p.DecompressionMemorySize = memory
		msg, failure := env.decompress(&o.machine, p, &o.states)
		o.saveRequests(msg)
		return msg, failure
	}
	msg, failure := run(p.DecompressionMemorySize)
	if failure != nil && failure.Reason != ReasonStateNotFound {
		p.CyclesPerBit = maxCycles
		for memory := maxMemory; memory >= minMemory && msg == nil; memory /= 2 {
			var again *Failure
			msg, again = run(memory)
			if again != nil && again.Reason == ReasonCyclesExhausted {
				break
			}
		}
	}
	// New bytecode may size its buffer by the memory. Save the state of each
	// size, and the next message will name the right one.
	if msg != nil && msg.uploaded && msg.CreatesState && known.DecompressionMemorySize == 0 {
		for memory := minMemory; memory <= maxMemory; memory *= 2 {
			_, _ = run(memory) // some sizes are bound to fail
		}
	}
	return msg, failure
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
