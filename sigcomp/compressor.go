package sigcomp

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/imscodec/imscodec/sigcomp/internal/lz"
	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// A compressor decides what the messages of one compartment may rely on.
//
// They form a chain: the first uploads the bytecode, and each later one starts
// from the state that the one before it saved. Each requests its number as
// feedback. A NACK ends the chain.
type compressor struct {
	mu        sync.Mutex
	peer      Parameters
	announced bool   // the peer has told its resources
	feedback  []byte // the item that the peer wants returned

	history *lz.History
	stateID [state.MaxIDLength]byte // of the newest state
	// Messages in chains are numbered from 1. The current chain runs from
	// first to newest, and the peer has confirmed up to acknowledged. If there is
	// no chain, first is 0.
	first, newest, acknowledged int64
	reliable                    bool // the newest went over a stream

	lastNACK     int64 // newest, when a NACK last ended a chain
	waryUntil    int64 // before this number, rely only on acknowledged state
	failedStarts int   // chains in a row whose first state the peer did not save
	// These count the messages that are still to be sent in a simpler form.
	selfContained, verbatim int
}

const (
	// feedbackValues is how many values a one-octet feedback item has.
	feedbackValues = 128
	// episode is how many messages a precaution lasts. Two NACKs within two
	// episodes show a lossy link.
	episode = 16
	// A chain ends after so many unacknowledged messages, in case NACKs do
	// not get through; later if the peer has never acknowledged any.
	patience, patienceWithSilence = 8, 64
	// After so many failed starts, suspect that the peer has less state
	// memory than was assumed; then, that it saves nothing.
	suspectSmall, suspectNone = 2, 4
)

// compress returns the next message and its number, which is 0 outside a chain.
// The message is nil if it does not fit the peer's memory.
func (c *compressor) compress(out *outgoing, sharing bool) (message []byte, number int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	out.peer, out.feedback = c.peer, c.feedback
	switch {
	case c.verbatim > 0:
		c.verbatim--
		if message := out.verbatim(); message != nil {
			return message, 0
		}
	case c.selfContained > 0:
		c.selfContained--
	case !out.link.Unprotected && c.peer.StateMemorySize != NoStateMemory && len(out.plain) > 0:
		if message := c.chain(out, c.program(sharing)); message != nil {
			return message, c.newest
		}
	}
	return out.selfContained(), 0
}

// program returns the largest program whose state the peer can save, and run on
// either transport.
func (c *compressor) program(sharing bool) *lz.Program {
	mode, memory := lz.ModeStateful, min(c.peer.DecompressionMemorySize/2, c.peer.StateMemorySize)
	if sharing {
		mode = lz.ModeSharing
	}
	if !c.announced && c.failedStarts >= suspectSmall {
		memory = min(memory, minMemory)
	}
	return lz.Compressing(mode, memory)
}

// trustsNewest reports whether the peer may be taken to have the newest state
// (RFC 3320 §5.1).
func (c *compressor) trustsNewest(out *outgoing) bool {
	unacknowledged := c.newest - max(c.acknowledged, c.first-1)
	switch {
	case unacknowledged == 0, c.reliable && out.link.Stream:
		return true
	case c.peer.Version < nackVersion, c.newest < c.waryUntil:
		return false
	case c.history.Repeats(out.plain): // the newest may have been lost (RFC 5049 §8)
		return false
	case c.acknowledged == 0: // NACKs allow optimism (RFC 5049 §4.4)
		return unacknowledged < patienceWithSilence
	}
	return unacknowledged < patience
}

// chain returns the next message of the chain, or the first of a new one. It
// returns nil for a message that is better sent outside.
func (c *compressor) chain(out *outgoing, p *lz.Program) []byte {
	if c.history == nil {
		c.history = new(lz.History)
	}
	if c.first == 0 || c.history.Program() != p || !c.trustsNewest(out) {
		c.first = 0
		c.history.Reset(p)
	}
	out.input = p.AppendPreamble(out.input[:0], byte((c.newest+1)%feedbackValues), out.shared)
	out.input = c.history.Append(out.input, out.plain, c.peer.CyclesPerBit)
	h := header{feedback: out.feedback, stateID: c.stateID[:state.MinIDLength], input: out.input}
	shrinks := h.size() < out.verbatimSize()
	if c.first == 0 {
		h = out.upload(p, out.input)
	}
	if !shrinks || !out.fits(p, &h) {
		c.history.Discard()
		return nil
	}
	message := h.marshal()
	c.stateID = c.history.Save(h.code, out.input, out.plain)
	c.newest++
	c.reliable = out.link.Stream
	if c.first == 0 {
		c.first = c.newest
	}
	return message
}

// hear takes in the feedback of a message from the peer (RFC 3320 §6.3).
func (c *compressor) hear(msg *Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if msg.feedback.Requested {
		c.feedback = msg.feedback.Item
	}
	c.peer = msg.Announced.or(c.peer)
	if msg.Announced.DecompressionMemorySize != 0 {
		c.announced = true
	}
	if item := msg.returned; len(item) == 1 && item[0] < feedbackValues {
		// The item holds the low bits of the number of a message that we sent.
		number := c.newest - (c.newest-int64(item[0])+feedbackValues)%feedbackValues
		c.acknowledged = max(c.acknowledged, number)
	}
	// A peer that has stopped returning feedback and starts afresh has restarted.
	restarted := msg.returned == nil && msg.uploaded && msg.CreatesState && c.acknowledged >= c.first
	if restarted || c.peer.StateMemorySize == NoStateMemory {
		c.first = 0
	}
}

// adjust acts on a NACK for one of the compartment's messages (RFC 4077 §2.3).
func (c *compressor) adjust(nack *NACK, number int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if number != 0 && (c.first == 0 || number < c.first || number <= c.acknowledged) {
		return // the message's chain has ended, or the peer has a copy of it
	}
	switch nack.Reason {
	case ReasonStateNotFound, ReasonIDNotUnique:
		if number <= c.first { // it is the dictionary that is missing
			c.verbatim = episode
			break
		}
		c.lostState(number)
	case ReasonBytecodesTooLarge, ReasonSegfault:
		c.lackedMemory(nack)
	case ReasonCyclesExhausted:
		if c.peer.CyclesPerBit == minCycles {
			c.verbatim = episode
		}
		c.peer.CyclesPerBit = minCycles
	case ReasonTooManyStateRequests:
		if number != 0 {
			c.selfContained = episode
		}
	default: // the peer cannot run the bytecode
		c.verbatim = episode
	}
	if number != 0 {
		c.first = 0
	}
}

// lostState notes that the peer did not have the state for a message.
func (c *compressor) lostState(number int64) {
	if number == c.first+1 && c.acknowledged < c.first {
		c.failedStarts++
	} else {
		c.failedStarts = 0
	}
	if c.failedStarts >= suspectNone {
		c.selfContained = episode
	}
	// Being wary is of use only with a peer that acknowledges.
	if c.lastNACK != 0 && c.newest-c.lastNACK <= 2*episode && c.acknowledged != 0 {
		c.waryUntil = c.newest + episode
	}
	c.lastNACK = c.newest
}

// lackedMemory lowers what the peer's decompression memory is taken to be.
func (c *compressor) lackedMemory(nack *NACK) {
	size := c.peer.DecompressionMemorySize / 2
	if nack.Reason == ReasonBytecodesTooLarge && len(nack.Details) == 2 {
		told := max(binary.BigEndian.Uint16(nack.Details), 1)
		size = min(size, 1<<(bits.Len16(told)-1))
	}
	if c.peer.DecompressionMemorySize == minMemory {
		c.verbatim = episode
	}
	c.peer.DecompressionMemorySize = max(size, minMemory)
}
