// Package udvm is the Universal Decompressor Virtual Machine of RFC 3320 §8
// and §9, as RFC 4896 corrects it.
package udvm

import (
	"encoding/binary"
	"slices"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// The limits of RFC 3320 §7 and §9.4.8, in octets.
const (
	MaxMemory = 1 << 16
	MaxOutput = 1 << 16
)

// The addresses of the registers (RFC 3320 §8.1).
const (
	byteCopyLeft  = 64
	byteCopyRight = 66
	inputBitOrder = 68
	stackLocation = 70
	registersEnd  = 72
)

// States gives a machine access to saved state. See [state.Store.Find].
type States interface {
	Find(id []byte) (item *state.Item, matches int)
}

// A Job is one message to decompress, and the resources for it.
type Job struct {
	// StateID names the state to start from. If it is nil, Code is loaded
	// and started at CodeAddress.
	StateID     []byte
	Code        []byte
	CodeAddress int
	// HeaderSize counts the octets of the message before Input.
	HeaderSize int
	Input      []byte

	Memory       int
	CyclesPerBit int
	Version      int
	States       States
	// NoState makes a request to create state fail, with
	// [ReasonTooManyStateRequests].
	NoState bool
}

// A Result is what a successful run leaves. It shares no memory with the
// machine or the job.
type Result struct {
	// Output is nil if no OUTPUT instruction ran (RFC 3320 §9.4.8).
	Output   []byte
	Cycles   int
	Requests []Request
	Feedback Feedback
}

// A Machine runs one job at a time. The zero value is ready to use.
type Machine struct {
	job  Job
	mem  []byte // the UDVM's memory, then the constant operands of the cache
	size int    // of the UDVM's memory
	cache

	// cycles is what remains of granted. It is negative once the run has
	// stopped, so that the main loop has one condition to test.
	cycles, granted int
	fault           Fault
	result          Result

	input    bitReader
	output   []byte
	didWrite bool
	pending  []pendingRequest
	scratch  []byte
}

// Run runs a job. It has failed if the fault's Reason is not 0.
func (m *Machine) Run(job *Job) (Result, Fault) {
	m.job, m.fault = *job, Fault{}
	m.output, m.didWrite, m.pending = m.output[:0], false, m.pending[:0]
	m.input.reset(job.Input)
	m.granted = (1000 + 8*job.HeaderSize) * job.CyclesPerBit // RFC 3320 §8.6
	m.cycles = m.granted
	if pc, ok := m.load(); ok {
		m.execute(pc)
	}
	result := m.result
	m.job, m.result = Job{}, Result{} // an idle machine keeps nothing of the caller's
	if m.fault.Reason != 0 {
		return Result{}, m.fault
	}
	return result, Fault{}
}

// load sets up the memory (RFC 3320 §7.2, §7.3), and returns where to start.
func (m *Machine) load() (pc int, ok bool) {
	job := &m.job
	m.size = min(job.Memory, MaxMemory)
	if m.size < max(registersEnd, job.CodeAddress+len(job.Code)) {
		m.fail(ReasonBytecodesTooLarge)
		return 0, false
	}
	m.resize(m.size)
	const roomForConstants = 512
	m.mem = slices.Grow(m.mem[:0], len(m.slots)+roomForConstants)[:m.size]
	clear(m.mem)

	stateLength := 0
	if job.StateID == nil {
		copy(m.mem[job.CodeAddress:], job.Code)
		pc = job.CodeAddress
	} else {
		item := m.findState(job.StateID)
		if item == nil {
			return 0, false
		}
		m.write(ring{}, item.Address, item.Value)
		clear(m.mem[:32])
		pc, stateLength = int(item.Instruction), len(item.Value)
	}
	for i, useful := range [...]int{m.size, job.CyclesPerBit, job.Version, len(job.StateID), stateLength} {
		binary.BigEndian.PutUint16(m.mem[2*i:], uint16(useful))
	}
	return pc, m.fault.Reason == 0
}

// stopped is so far below zero that no input can grant enough cycles to undo it.
const stopped = -1 << 30

// fail stops the run after this instruction. The first reason stands.
func (m *Machine) fail(reason Reason) {
	if m.fault.Reason == 0 {
		m.fault.Reason = reason
	}
	m.cycles = stopped
}

// spend takes the cycles that an instruction costs beyond its first, and
// reports whether there were enough.
func (m *Machine) spend(cycles int) bool {
	m.cycles -= cycles
	if m.cycles < 0 {
		m.fail(ReasonCyclesExhausted)
		return false
	}
	return true
}

// earn grants the cycles for bits of input (RFC 3320 §8.6).
func (m *Machine) earn(bits int) {
	m.cycles += bits * m.job.CyclesPerBit
	m.granted += bits * m.job.CyclesPerBit
}
