package udvm

import "slices"

// An instruction is decoded when it first runs, and cached until the bytecode
// overwrites any cached instruction.
type instruction struct {
	op   Opcode
	pc   uint16
	args [7]argument
	// links caches the instruction that each exit leads to. An exit whose
	// address depends on the memory is never cached.
	links    [exitCount]*instruction
	next     int // the address after it
	repeated []argument
	huffman
}

// An exit is how control leaves an instruction. An exit n below exitNext jumps
// to the address in operand n.
type exit uint8

const (
	exitNext     exit = 5 + iota // to the following instruction
	exitComputed                 // to an address that the instruction has worked out
	exitCount
)

// An argument is the place in Machine.mem of the word that holds an operand's
// value. Constants lie after the UDVM's own memory, so reading an operand
// takes no branch. A reference operand is the address that it refers to.
type argument uint32

// A cache holds the decoded instructions of one run.
type cache struct {
	slots     []uint16       // by address: 1 + the index in decoded, or 0
	isCode    []bool         // by address: the octet is part of a cached instruction
	low, high int            // isCode is false outside this range
	decoded   []*instruction // its spare capacity holds instructions to reuse
	repeated  []argument
	rows      []huffmanRow
}

// maxCached bounds the cached instructions, and their repeated operands.
const maxCached = 1 << 14

// resize empties the cache, and makes it cover size octets of memory.
func (c *cache) resize(size int) {
	c.flush()
	if size > len(c.slots) {
		size = (size + 0x7FF) &^ 0x7FF // datagrams vary the size a little
		c.slots, c.isCode = make([]uint16, size), make([]bool, size)
	}
}

// flush forgets all instructions. The one that is running stays intact until
// the next is decoded.
func (c *cache) flush() {
	for _, in := range c.decoded {
		c.slots[in.pc] = 0
		in.links = [exitCount]*instruction{}
		clear(c.isCode[in.pc:in.next])
	}
	c.decoded, c.repeated, c.rows = c.decoded[:0], c.repeated[:0], c.rows[:0]
	c.low, c.high = MaxMemory, 0
}

// written notes that the memory from start to end has changed.
func (c *cache) written(start, end int) {
	if start < c.high && end > c.low {
		c.flushIfCode(start, end)
	}
}

//go:noinline
func (c *cache) flushIfCode(start, end int) {
	if slices.Contains(c.isCode[start:end], true) {
		c.flush()
	}
}

// add returns the memory for one more instruction.
func (c *cache) add() *instruction {
	n := len(c.decoded)
	c.decoded = slices.Grow(c.decoded, 1)[:n+1]
	if c.decoded[n] == nil {
		c.decoded[n] = new(instruction)
	}
	return c.decoded[n]
}

// follow returns the instruction that an exit leads to, or nil on failure. If the
// address is constant, it caches the link. For exitComputed the address is computed.
func (m *Machine) follow(from *instruction, how exit, computed int) *instruction {
	pc, constant := computed, false
	if how == exitNext {
		pc, constant = from.next, true
	} else if how < exitNext {
		pc, constant = m.target(from, from.args[how]), m.isConstant(from.args[how])
	}
	if len(m.decoded) >= maxCached || len(m.repeated) >= maxCached {
		m.flush()
	}
	m.fault.Opcode, m.fault.PC = from.op, from.pc
	cached := len(m.decoded) > 0
	to := m.fetch(pc)
	if constant && cached {
		from.links[how] = to
	}
	return to
}

func (m *Machine) isConstant(a argument) bool { return int(a) >= m.size }

// fetch returns the instruction at pc, or nil on failure.
func (m *Machine) fetch(pc int) *instruction {
	if pc >= m.size {
		m.fail(ReasonSegfault)
		return nil
	}
	if slot := m.slots[pc]; slot != 0 {
		return m.decoded[slot-1]
	}
	if len(m.decoded) == 0 {
		m.mem = m.mem[:m.size]
	}
	in := m.add()
	*in = instruction{op: Opcode(m.mem[pc]), pc: uint16(pc), next: pc + 1}
	if failure := m.decodeOperands(in); failure != 0 {
		m.fail(failure)
		m.fault.Opcode, m.fault.PC = in.op, in.pc
		return nil
	}
	for i := pc; i < in.next; i++ {
		m.isCode[i] = true
	}
	m.low, m.high = min(m.low, pc), max(m.high, in.next)
	m.slots[pc] = uint16(len(m.decoded))
	return in
}

func (m *Machine) decodeOperands(in *instruction) Reason {
	if in.op >= OpcodeCount {
		return ReasonInvalidOpcode
	}
	syntax := in.op.Syntax()
	first := len(m.repeated)
	for i, count := 0, len(syntax.Fixed); i < count; i++ {
		kind := syntax.Kind(i)
		o, size, failure := DecodeOperand(kind, m.mem[in.next:m.size])
		if failure != 0 {
			return failure
		}
		in.next += size
		arg := argument(o.N)
		if !o.Indirect {
			arg = argument(len(m.mem))
			m.mem = append(m.mem, byte(o.N>>8), byte(o.N))
		} else if int(o.N)+2 > m.size {
			return ReasonSegfault
		}
		if kind == KindLiteral {
			count += int(o.N) * len(syntax.Repeated)
		}
		if i < len(syntax.Fixed) {
			in.args[i] = arg
		} else {
			m.repeated = append(m.repeated, arg)
		}
	}
	in.repeated = m.repeated[first:]
	return 0
}
