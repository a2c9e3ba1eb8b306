package udvm

// An Operand is a decoded operand (RFC 3320 §8.5).
type Operand struct {
	// N is the value, or with Indirect the address of the word that holds
	// it. For an address operand the value is relative to the instruction.
	N        uint16
	Indirect bool
}

// DecodeOperand decodes the operand of the given kind that starts code, and
// returns its size. It fails with [ReasonInvalidOperand], or with
// [ReasonSegfault] if code ends too early.
func DecodeOperand(kind byte, code []byte) (o Operand, size int, failure Reason) {
	if len(code) == 0 {
		return o, 0, ReasonSegfault
	}
	if kind == KindLiteral || kind == KindReference {
		o, size = literalForm(code[0])
	} else {
		o, size = multitypeForm(code[0])
	}
	switch {
	case size == 0:
		return o, 0, ReasonInvalidOperand
	case size > len(code):
		return o, 0, ReasonSegfault
	}
	for _, b := range code[1:size] {
		o.N = o.N<<8 | uint16(b)
	}
	if kind == KindReference {
		o.Indirect = true
		if size < 3 {
			o.N *= 2
		}
	}
	return o, size, 0
}

// literalForm returns what the first octet of a literal or reference holds,
// and the operand's size, which is 0 for a reserved encoding.
func literalForm(b byte) (Operand, int) {
	switch {
	case b < 0x80:
		return Operand{N: uint16(b)}, 1
	case b < 0xC0:
		return Operand{N: uint16(b & 0x3F)}, 2
	case b == 0xC0:
		return Operand{}, 3
	}
	return Operand{}, 0
}

// multitypeForm is literalForm for a multitype or address (RFC 3320 figure 10).
func multitypeForm(b byte) (Operand, int) {
	n := uint16(b)
	switch {
	case b < 0x40:
		return Operand{N: n}, 1
	case b < 0x80:
		return Operand{N: 2 * (n & 0x3F), Indirect: true}, 1
	case b < 0x82:
		return Operand{Indirect: b == 0x81}, 3
	case b < 0x86:
		return Operand{}, 0
	case b < 0x90:
		return Operand{N: 1 << (n & 0x0F)}, 1
	case b < 0xA0:
		return Operand{N: 0xF0 | n&0x0F}, 2
	case b < 0xE0:
		return Operand{N: n & 0x1F, Indirect: b >= 0xC0}, 2
	}
	return Operand{N: 0xFF00 | n}, 1
}
