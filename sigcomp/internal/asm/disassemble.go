package asm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

// An Instruction is a decoded instruction.
type Instruction struct {
	Op       udvm.Opcode
	Operands []udvm.Operand
	Size     int
}

// Decode decodes the instruction that starts code, if it is whole and valid.
func Decode(code []byte) (in Instruction, ok bool) {
	if len(code) == 0 || udvm.Opcode(code[0]) >= udvm.OpcodeCount {
		return in, false
	}
	in.Op, in.Size = udvm.Opcode(code[0]), 1
	syntax := in.Op.Syntax()
	for i, count := 0, len(syntax.Fixed); i < count; i++ {
		o, size, failure := udvm.DecodeOperand(syntax.Kind(i), code[in.Size:])
		if syntax.Kind(i) == udvm.KindLiteral {
			count += int(o.N) * len(syntax.Repeated)
		}
		if failure != 0 || count-i > len(code)-in.Size {
			return in, false
		}
		in.Operands, in.Size = append(in.Operands, o), in.Size+size
	}
	return in, true
}

// continues reports whether the next instruction can follow this one.
func (in Instruction) continues() bool {
	switch in.Op {
	case udvm.OpDecompressionFailure, udvm.OpJump, udvm.OpCompare, udvm.OpReturn, udvm.OpSwitch, udvm.OpEndMessage:
		return false
	}
	return true
}

// targets returns where the instruction at pc may lead, as far as constants
// say, now or when state that it saves is started.
func (in Instruction) targets(pc int) (targets []int) {
	for i, o := range in.Operands {
		switch {
		case o.Indirect:
		case in.Op.Syntax().Kind(i) == udvm.KindAddress:
			targets = append(targets, int(uint16(pc)+o.N))
		case in.Op == udvm.OpStateCreate && i == 2, in.Op == udvm.OpEndMessage && i == 4,
			in.Op == udvm.OpStateAccess && i == 5:
			targets = append(targets, int(o.N))
		}
	}
	return targets
}

// A listing is bytecode whose instructions have been told from its data.
type listing struct {
	instructions map[int]Instruction // by address
	labels       map[int]bool
}

// Disassemble lists code that is loaded, and starts, at origin. It follows the
// jumps, and shows what they do not reach as data.
func Disassemble(code []byte, origin int) string {
	l := trace(code, origin)
	var out strings.Builder
	fmt.Fprintf(&out, "at (%d)\n", origin)
	for pc, end := origin, origin+len(code); pc < end; {
		if l.labels[pc] {
			fmt.Fprintf(&out, ":L%d\n", pc)
		}
		in, isCode := l.instructions[pc]
		lines, size := l.format(in, pc), in.Size
		if !isCode {
			var octets []string
			for ; size < 8 && pc+size < end && l.instructions[pc+size].Size == 0; size++ {
				octets = append(octets, fmt.Sprintf("0x%02x", code[pc+size-origin]))
			}
			lines = []string{"byte (" + strings.Join(octets, ", ") + ")"}
		}
		fmt.Fprintf(&out, "    %-59s ; %d\n", lines[0], pc)
		for _, line := range lines[1:] {
			fmt.Fprintf(&out, "        %s\n", line)
		}
		pc += size
	}
	return out.String()
}

// trace finds the instructions. Of two that overlap, the first found stands.
func trace(code []byte, origin int) listing {
	l := listing{make(map[int]Instruction), make(map[int]bool)}
	// The memory after the code is zero, and bytecode often ends early for that.
	memory := append(slices.Clip(code), make([]byte, 8)...)
	taken, seen := make([]bool, len(memory)), make([]bool, len(code))
	var targets []int
	for todo := []int{origin}; len(todo) > 0; {
		pc := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		i := pc - origin
		if i < 0 || i >= len(code) || seen[i] || taken[i] {
			continue
		}
		seen[i] = true
		in, ok := Decode(memory[i:])
		if !ok || slices.Contains(taken[i:i+in.Size], true) {
			continue
		}
		for j := range in.Size {
			taken[i+j] = true
		}
		l.instructions[pc] = in
		targets = append(targets, in.targets(pc)...)
		todo = append(todo, in.targets(pc)...)
		if in.continues() {
			todo = append(todo, pc+in.Size)
		}
	}
	for _, pc := range targets {
		_, l.labels[pc] = l.instructions[pc]
	}
	return l
}

// format returns the lines of an instruction: repeated operands get their own.
func (l listing) format(in Instruction, pc int) []string {
	syntax := in.Op.Syntax()
	if len(in.Operands) == 0 {
		return []string{syntax.Name}
	}
	perLine := 8
	if len(syntax.Repeated) > 1 {
		perLine = len(syntax.Repeated)
	}
	lines := []string{syntax.Name + " ("}
	for i, o := range in.Operands {
		if n := i - len(syntax.Fixed); n >= 0 && n%perLine == 0 && len(in.Operands) > perLine+len(syntax.Fixed) {
			lines = append(lines, "")
		} else if i > 0 {
			lines[len(lines)-1] += " "
		}
		lines[len(lines)-1] += l.operand(syntax.Kind(i), o, pc) + ","
	}
	lines[len(lines)-1] = strings.TrimSuffix(lines[len(lines)-1], ",") + ")"
	return lines
}

func (l listing) operand(kind byte, o udvm.Operand, pc int) string {
	switch target := int(uint16(pc) + o.N); {
	case o.Indirect:
		return fmt.Sprint("$", o.N)
	case kind != udvm.KindAddress:
		return fmt.Sprint(o.N)
	case l.labels[target]:
		return fmt.Sprint("L", target)
	default:
		return fmt.Sprint(target)
	}
}
