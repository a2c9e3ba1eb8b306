package lz

import (
	"bytes"
	"encoding/binary"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// A History mirrors the state that a program keeps at the peer: its own code,
// and the end of the text that has been sent. The zero value needs a Reset.
type History struct {
	program *Program
	index   index
	text    []byte
	base    uint16 // the position of text[0]
	indexed int
	last    int    // the length of the last message
	memory  []byte // the peer's UDVM memory, once a message has been saved
}

// Reset starts afresh with a program that the peer does not have yet.
func (h *History) Reset(p *Program) {
	// Clearing the index makes the output depend on nothing before the reset.
	*h = History{program: p, text: h.text[:0], memory: h.memory[:0]}
}

// Program returns the program of the last Reset, or nil.
func (h *History) Program() *Program { return h.program }

// Append appends to dst the symbols for a message, within the cycles that the
// peer has. It leaves the history as it is: see [History.Save].
func (h *History) Append(dst, plain []byte, cyclesPerBit int) []byte {
	e := encoder{
		codebook: theCodebook(), bitWriter: bitWriter{out: dst}, dict: theDictionary(),
		index: &h.index, text: append(h.text, plain...), base: h.base, indexed: h.indexed, window: h.program.window(),
		cycles: 1000*cyclesPerBit - fixedCycles - h.program.Memory, cyclesPerBit: cyclesPerBit,
	}
	e.encode(len(h.text))
	if cap(e.text) <= keptText {
		h.text = e.text[:len(h.text)]
	}
	h.indexed = e.indexed
	return e.finish()
}

// Repeats reports whether plain is the last message again, as far as the history shows.
func (h *History) Repeats(plain []byte) bool {
	return len(plain) == h.last && bytes.HasSuffix(h.text, plain[max(0, len(plain)-len(h.text)):])
}

// keptText bounds the buffer that a history keeps between messages.
const keptText = 3 * MaxMemory

// Discard is called in place of Save for a message that is not sent.
func (h *History) Discard() {
	h.index, h.indexed = index{}, 0
}

// AppendPreamble appends what a stateful program reads before the symbols: the
// feedback item that the peer is to return, which is below 128, and in
// [ModeSharing] the item to announce, which may be nil.
func (p *Program) AppendPreamble(dst []byte, feedback byte, shared *state.Item) []byte {
	dst = append(dst, feedback)
	if p.mode != ModeSharing {
		return dst
	}
	if shared == nil {
		return append(dst, make([]byte, 1+state.MinIDLength)...)
	}
	return append(append(dst, state.MinIDLength), shared.ID[:state.MinIDLength]...)
}

// Save adds the message of the last Append to the history, and returns the
// identifier of the state that it creates. Input is all that the program was
// given, and code is the bytecode, if the message uploaded it.
func (h *History) Save(code, input, plain []byte) [state.MaxIDLength]byte {
	p := h.program
	if code != nil {
		h.memory = append(h.memory[:0], make([]byte, p.Memory)...)
		copy(h.memory[p.origin:], code)
		binary.BigEndian.PutUint16(h.memory[p.stateStart:], uint16(p.buffer))
		binary.BigEndian.PutUint16(h.memory[p.stateStart+2:], uint16(p.Memory))
		binary.BigEndian.PutUint16(h.memory[p.write:], uint16(p.buffer))
	}
	h.memory[p.feedbackItem] = input[0]
	if p.mode == ModeSharing {
		copy(h.memory[p.sharedID:], input[1:][:1+state.MinIDLength])
	}
	write := int(binary.BigEndian.Uint16(h.memory[p.write:]))
	for rest := plain; len(rest) > 0; {
		n := copy(h.memory[write:], rest)
		rest, write = rest[n:], write+n
		if write == p.Memory {
			write = p.buffer
		}
	}
	binary.BigEndian.PutUint16(h.memory[p.write:], uint16(write))

	// Keep the last window of the text.
	gone := max(0, len(h.text)+len(plain)-p.window())
	old := min(gone, len(h.text))
	kept := copy(h.text, h.text[old:])
	h.text = append(h.text[:kept], plain[gone-old:]...)
	h.base += uint16(gone)
	h.indexed = max(0, h.indexed-gone)
	h.last = len(plain)

	return state.New(h.memory[p.stateStart:], uint16(p.stateStart), uint16(p.resume), state.MinIDLength).ID
}
