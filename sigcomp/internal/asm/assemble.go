package asm

import (
	"errors"
	"maps"
	"math/bits"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

// A Program is assembled bytecode.
type Program struct {
	// Origin is the address of Code, which runs from the first to the last
	// octet that an instruction, byte or word gives.
	Origin  int
	Code    []byte
	Symbols map[string]int
}

// maxPasses is far more than labels need to settle, as operands only grow.
const maxPasses = 100

// Assemble assembles source, in which the names of defined may be used.
func Assemble(source string, defined map[string]int) (*Program, error) {
	statements, err := parse(source, defined)
	if err != nil {
		return nil, err
	}
	a := assembler{Program: Program{Symbols: make(map[string]int)}}
	maps.Copy(a.Symbols, defined)
	for pass := range maxPasses {
		before := maps.Clone(a.Symbols)
		a.address, a.Code, a.first = 0, nil, pass == 0
		for i := range statements {
			if err := a.statement(&statements[i]); err != nil {
				return nil, err
			}
		}
		if pass > 0 && maps.Equal(before, a.Symbols) {
			return &a.Program, nil
		}
	}
	return nil, errors.New("the labels do not settle")
}

type assembler struct {
	Program
	address int
	first   bool // in the first pass, names need not be defined yet
}

func (a *assembler) statement(s *statement) error {
	if label, ok := strings.CutPrefix(s.name, ":"); ok {
		return a.define(s, label, a.address)
	}
	operands := s.operands
	if s.name == "set" && len(operands) == 2 {
		operands = operands[1:]
	}
	values, known := make([]uint16, len(operands)), true
	for i, o := range operands {
		value, unknown := a.evaluate(o.sum)
		if unknown != "" && !a.first {
			return s.errorf("expected a number or a defined name, found %q", o.sum)
		}
		values[i], known = value, known && unknown == ""
	}
	switch {
	case s.name == "set" && len(s.operands) == 2:
		return a.define(s, s.operands[0].sum, int(values[0]))
	case s.name == "pad" && len(values) == 1:
		a.address += int(values[0])
	case s.name == "at" && len(values) == 1 && int(values[0]) >= a.address:
		a.address = int(values[0])
	case s.name == "byte", s.name == "word":
		for _, value := range values {
			if s.name == "word" {
				a.emit(byte(value >> 8))
			}
			a.emit(byte(value))
		}
	default:
		return a.instruction(s, values, known)
	}
	return nil
}

func (a *assembler) define(s *statement, name string, value int) error {
	if _, again := a.Symbols[name]; again && a.first {
		return s.errorf("%q is defined twice", name)
	}
	a.Symbols[name] = value
	return nil
}

// evaluate returns a sum modulo 2^16, and a term that it does not know, if any.
func (a *assembler) evaluate(sum string) (value uint16, unknown string) {
	for term := range strings.SplitSeq(strings.TrimPrefix(strings.ReplaceAll(sum, "-", "+-"), "+"), "+") {
		name, negative := strings.CutPrefix(term, "-")
		n, ok := a.Symbols[name]
		if !ok {
			number, err := strconv.ParseUint(name, 0, 16)
			n = int(number)
			if err != nil {
				unknown = strconv.Quote(name)
			}
		}
		if negative {
			n = -n
		}
		value += uint16(n)
	}
	return value, unknown
}

func (a *assembler) emit(octets ...byte) {
	if a.Code == nil {
		a.Origin = a.address
	}
	a.Code = append(a.Code, make([]byte, a.address-a.Origin-len(a.Code))...)
	a.Code = append(a.Code, octets...)
	a.address += len(octets)
}

// instruction emits an instruction. Until its values are known, the operands
// are taken to be short.
func (a *assembler) instruction(s *statement, values []uint16, known bool) error {
	op := udvm.Opcode(0)
	for op < udvm.OpcodeCount && op.Syntax().Name != s.name {
		op++
	}
	if op == udvm.OpcodeCount {
		return s.errorf("expected an instruction, or a directive with fitting operands")
	}
	syntax, start := op.Syntax(), uint16(a.address)
	count := len(syntax.Fixed)
	if i := strings.IndexByte(syntax.Fixed, udvm.KindLiteral); i >= 0 && i < len(values) {
		count += int(values[i]) * len(syntax.Repeated)
	}
	if count != len(values) {
		return s.errorf("expected %d operands, found %d", count, len(values))
	}
	a.emit(byte(op))
	for i, n := range values {
		o, kind := &s.operands[i], syntax.Kind(i)
		if kind == udvm.KindLiteral && o.indirect || kind == udvm.KindReference && !o.indirect {
			return s.errorf("operand %d must be of kind %c", i+1, kind)
		}
		if kind == udvm.KindAddress && !o.indirect {
			n -= start
		}
		if !known {
			n = 0
		}
		code := encodeOperand(kind, udvm.Operand{N: n, Indirect: o.indirect}, o.size)
		o.size = len(code)
		a.emit(code...)
	}
	return nil
}

// encodeOperand returns the shortest encoding of at least size octets (RFC 3320 §8.5).
func encodeOperand(kind byte, o udvm.Operand, size int) []byte {
	high, low := byte(o.N>>8), byte(o.N)
	candidates := [...][]byte{
		{low}, {low >> 1}, {0x40 | low>>1}, {0x80 | byte(bits.TrailingZeros16(o.N))},
		{0x80 | high, low}, {0x80 | high>>1, byte(o.N >> 1)}, {0x90 | high&0x0F, low}, {0xA0 | high, low},
		{0xC0 | high, low},
		{0x80, high, low}, {0x81, high, low},
	}
	for _, code := range candidates {
		if got, n, _ := udvm.DecodeOperand(kind, code); got == o && n == len(code) && n >= size {
			return code
		}
	}
	return []byte{0xC0, high, low}
}
