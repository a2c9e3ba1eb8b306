// Package lz is the compression algorithm: the bytecode that peers run, written
// in lz.udvm, and the encoder that makes its input.
package lz

import (
	"bytes"
	_ "embed" // for the assembly
	"math/bits"
	"sync"

	"github.com/imscodec/imscodec/sigcomp/internal/asm"
)

//go:embed lz.udvm
var lzSource string

//go:embed verbatim.udvm
var verbatimSource string

// A program uses a power of two of UDVM memory, within these bounds. The upper
// is what an IMS endpoint has on a stream, and can save.
const (
	MinMemory = 512
	MaxMemory = 4096
)

// A Mode says what a program asks of the state handler.
type Mode int

// The modes.
const (
	// ModeStateless asks nothing.
	ModeStateless Mode = iota
	// ModeNeedlessState creates an item that is never used.
	ModeNeedlessState
	// ModeStateful saves a [History], and requests feedback.
	ModeStateful
	// ModeSharing also announces shared state.
	ModeSharing
	modeCount
)

// A Program is an assembled decompressor.
type Program struct {
	// Memory is the UDVM memory that it needs.
	Memory int
	mode   Mode
	code   []byte // without the zeros at its end, which the UDVM supplies

	// The addresses of labels.
	origin, parameters, buffer                        int
	stateStart, write, resume, feedbackItem, sharedID int
}

// Origin returns the address at which the bytecode is to be loaded.
func (p *Program) Origin() int { return p.origin }

// Size returns the length of the bytecode.
func (p *Program) Size() int { return len(p.code) }

// Code returns the bytecode, which announces the given returned parameters
// (RFC 3320 figure 13).
func (p *Program) Code(resources, version byte) []byte {
	code := bytes.Clone(p.code)
	code[p.parameters-p.origin], code[p.parameters-p.origin+1] = resources, version
	return code
}

// window returns the longest distance and length that the buffer allows.
func (p *Program) window() int { return p.Memory - p.buffer - 1 }

func assemble(source string, mode Mode, memory int) *asm.Program {
	defined := map[string]int{"buffer_end": memory}
	for name, set := range map[string]bool{
		"create_state": mode == ModeNeedlessState, "stateful": mode >= ModeStateful, "share": mode == ModeSharing,
	} {
		if set {
			defined[name] = 1
		}
	}
	assembled, err := asm.Assemble(source, defined)
	if err != nil {
		panic("sigcomp: embedded assembly: " + err.Error())
	}
	return assembled
}

func newProgram(source string, mode Mode, memory int) *Program {
	assembled := assemble(source, mode, memory)
	at := assembled.Symbols
	return &Program{
		Memory: max(memory, at["buffer"]), mode: mode, code: bytes.TrimRight(assembled.Code, "\x00"),
		origin: assembled.Origin, parameters: at["parameters"], buffer: at["buffer"],
		stateStart: at["state_start"], write: at["write"], resume: at["resume"],
		feedbackItem: at["feedback_item"], sharedID: at["shared_id"],
	}
}

// programs holds each variant, to be assembled when it is first needed. They
// are by mode, then verbatim or by the logarithm of the memory.
var programs = sync.OnceValue(func() *[modeCount][5]func() *Program {
	var all [modeCount][5]func() *Program
	for mode := range modeCount {
		all[mode][0] = sync.OnceValue(func() *Program { return newProgram(verbatimSource, mode, 0) })
		for memory := MinMemory; memory <= MaxMemory; memory *= 2 {
			all[mode][sizeClass(memory)] = sync.OnceValue(func() *Program { return newProgram(lzSource, mode, memory) })
		}
	}
	return &all
})

func sizeClass(memory int) int { return bits.Len(uint(memory / MinMemory)) }

// Compressing returns the largest program that needs at most the given memory,
// which is at least [MinMemory].
func Compressing(mode Mode, memory int) *Program {
	return programs()[mode][sizeClass(min(memory, MaxMemory))]()
}

// Verbatim returns the program whose input is the message itself. It keeps no
// history in any mode.
func Verbatim(mode Mode) *Program { return programs()[mode][0]() }
