package udvm

import (
	"bytes"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// A Request asks the state handler to create an item or, if that is nil, to
// free the one that FreeID names.
type Request struct {
	Item     *state.Item
	Priority uint16
	FreeID   []byte
}

// A pendingRequest holds the operands of a request until the message ends.
type pendingRequest struct {
	free                                   bool
	length, address                        uint16
	instruction, minAccessLength, priority uint16
}

// maxRequests is the limit on each kind of request (RFC 3320 §6.2).
const maxRequests = 4

func validIDLength(n uint16) bool { return n >= state.MinIDLength && n <= state.MaxIDLength }

// findState returns the item that a partial identifier names, or fails.
func (m *Machine) findState(id []byte) *state.Item {
	switch item, matches := m.job.States.Find(id); {
	case matches > 1:
		m.failAccess(ReasonIDNotUnique, id)
	case matches == 0 || len(id) < int(item.MinAccessLength):
		m.failAccess(ReasonStateNotFound, id)
	default:
		return item
	}
	return nil
}

func (m *Machine) failAccess(reason Reason, id []byte) {
	m.fail(reason)
	m.fault.StateID = bytes.Clone(id)
}

// accessState is STATE-ACCESS (RFC 3320 §9.4.5).
func (m *Machine) accessState(in *instruction) (pc int) {
	a := &in.args
	if !validIDLength(m.value(a[1])) {
		m.fail(ReasonInvalidStateIDLength)
		return 0
	}
	id := m.gather(m.value(a[0]), m.value(a[1]))
	if m.fault.Reason != 0 {
		return 0
	}
	item := m.findState(id)
	if item == nil {
		return 0
	}
	begin, length, address, start := int(m.value(a[2])), int(m.value(a[3])), m.value(a[4]), m.value(a[5])
	if length == 0 {
		if begin != 0 {
			m.fail(ReasonInvalidStateProbe)
			return 0
		}
		length = len(item.Value)
	}
	if address == 0 {
		address = item.Address
	}
	if start == 0 {
		start = item.Instruction
	}
	if begin+length > len(item.Value) {
		m.failAccess(ReasonStateTooShort, id)
	} else if m.spend(length) {
		m.write(m.ring(), address, item.Value[begin:begin+length])
	}
	if start == 0 {
		return in.next
	}
	return int(start)
}

// creation reads the five operands of a request to create state, and returns
// what is wrong with them, if anything.
func (m *Machine) creation(a []argument) (pendingRequest, Reason) {
	r := pendingRequest{
		length: m.value(a[0]), address: m.value(a[1]), instruction: m.value(a[2]),
		minAccessLength: m.value(a[3]), priority: m.value(a[4]),
	}
	switch {
	case !validIDLength(r.minAccessLength):
		return r, ReasonInvalidStateIDLength
	case r.priority == state.SharedPriority:
		return r, ReasonInvalidStatePriority
	}
	return r, 0
}

// createState is STATE-CREATE (RFC 3320 §9.4.6).
func (m *Machine) createState(a []argument) {
	switch r, failure := m.creation(a); {
	case !m.spend(int(r.length)):
	case failure != 0:
		m.fail(failure)
	default:
		m.request(r)
	}
}

// freeState is STATE-FREE (RFC 3320 §9.4.7).
func (m *Machine) freeState(address, length uint16) {
	if !validIDLength(length) {
		m.fail(ReasonInvalidStateIDLength)
		return
	}
	m.request(pendingRequest{free: true, address: address, length: length})
}

func (m *Machine) request(r pendingRequest) {
	alike := 0
	for _, p := range m.pending {
		if p.free == r.free {
			alike++
		}
	}
	if alike == maxRequests || m.job.NoState && !r.free {
		m.fail(ReasonTooManyStateRequests)
		return
	}
	m.pending = append(m.pending, r)
}

// endMessage is END-MESSAGE (RFC 3320 §9.4.9).
func (m *Machine) endMessage(in *instruction) {
	last, invalid := m.creation(in.args[2:])
	if !m.spend(int(last.length)) {
		return
	}
	if invalid == 0 {
		m.request(last)
	}
	m.result.Cycles = m.granted - m.cycles
	for _, p := range m.pending {
		value := m.read(nil, m.ring(), p.address, int(p.length))
		r := Request{FreeID: value}
		if !p.free {
			r = Request{Item: state.New(value, p.address, p.instruction, p.minAccessLength), Priority: p.priority}
		}
		m.result.Requests = append(m.result.Requests, r)
	}
	m.readRequestedFeedback(int(m.value(in.args[0])))
	m.readReturnedParameters(int(m.value(in.args[1])))
	if m.didWrite {
		m.result.Output = append([]byte{}, m.output...)
	}
	m.cycles = stopped
}
