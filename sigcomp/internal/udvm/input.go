package udvm

import (
	"encoding/binary"
	"math/bits"
)

// The flags of input_bit_order (RFC 3320 §8.2).
const (
	orderP = 1 << iota // an octet gives its least significant bit first
	orderH             // INPUT-HUFFMAN takes the least significant bit first
	orderF             // INPUT-BITS does
)

// maxBits is the most that one instruction may request.
const maxBits = 16

// A bitReader holds the remaining SigComp message.
type bitReader struct {
	data     []byte // with padding, so that peek need not look for the end
	position int    // in bits
	end      int
	lsbFirst bool
}

func (r *bitReader) reset(input []byte) {
	*r = bitReader{data: append(append(r.data[:0], input...), 0, 0, 0, 0), end: 8 * len(input)}
}

// align discards the rest of an octet that is partly read.
func (r *bitReader) align() { r.position = (r.position + 7) &^ 7 }

// peek returns at least maxBits bits, with the next one as the most significant.
func (r *bitReader) peek() uint32 {
	b := r.data[r.position>>3:]
	if r.lsbFirst {
		return bits.Reverse32(binary.LittleEndian.Uint32(b)) << (r.position & 7)
	}
	return binary.BigEndian.Uint32(b) << (r.position & 7)
}

// number returns the first n bits of a result of peek as an integer.
func number(window uint32, n uint16, lsbFirst bool) uint16 {
	if lsbFirst {
		return bits.Reverse16(uint16(window>>16)) & uint16(uint32(1)<<(n&31)-1)
	}
	return uint16(window >> 16 >> ((16 - n) & 31))
}

// bitOrder returns input_bit_order, and applies its P-bit.
func (m *Machine) bitOrder() uint16 {
	order := m.value(inputBitOrder)
	if order > orderP|orderH|orderF {
		m.fail(ReasonBadInputBitOrder)
	}
	if lsbFirst := order&orderP != 0; lsbFirst != m.input.lsbFirst {
		m.input.lsbFirst = lsbFirst
		m.input.align()
	}
	return order
}

// consume takes n bits of input, or none if fewer remain (RFC 4896 §3.1).
func (m *Machine) consume(n int) bool {
	if m.input.position+n > m.input.end {
		return false
	}
	m.input.position += n
	m.earn(n)
	return true
}

// inputBytes is INPUT-BYTES (RFC 3320 §9.4.2). Like the other two, it reports
// whether there was enough input.
func (m *Machine) inputBytes(length, to uint16) bool {
	m.input.align()
	m.input.lsbFirst = m.value(inputBitOrder)&orderP != 0
	rest := m.input.data[m.input.position>>3:]
	if !m.spend(int(length)) || !m.consume(8*int(length)) {
		return false
	}
	m.write(m.ring(), to, rest[:length])
	return true
}

// inputBits is INPUT-BITS (RFC 3320 §9.4.3).
func (m *Machine) inputBits(length, to uint16) bool {
	order := m.bitOrder()
	if length > maxBits {
		m.fail(ReasonTooManyBitsRequested)
		return false
	}
	window := m.input.peek()
	if !m.consume(int(length)) {
		return false
	}
	m.setWord(to, number(window, length, order&orderF != 0))
	return true
}

// inputHuffman is INPUT-HUFFMAN (RFC 3320 §9.4.4).
func (m *Machine) inputHuffman(in *instruction) bool {
	sets := in.repeated
	if len(sets) == 0 || !m.spend(len(sets)/4) {
		return true
	}
	lsbFirst := m.bitOrder()&orderH != 0
	if !in.fixedWidths && !m.checkWidths(in) {
		return true
	}
	window, code, used := m.input.peek(), uint32(0), 0
	for available := m.input.end - m.input.position; len(sets) >= 4; sets = sets[4:] {
		width := m.value(sets[0])
		if used += int(width); used > available {
			return false
		}
		code = code<<(width&31) | uint32(number(window, width, lsbFirst))
		window <<= width & 31
		if h, lower := uint16(code), m.value(sets[1]); h >= lower && h <= m.value(sets[2]) {
			m.consume(used)
			m.setWord(m.value(in.args[0]), h-lower+m.value(sets[3]))
			return true
		}
	}
	m.fail(ReasonHuffmanNoMatch)
	return true
}

// checkWidths fails if an INPUT-HUFFMAN could read more than maxBits bits.
func (m *Machine) checkWidths(in *instruction) bool {
	total, fixed := 0, true
	for i := 0; i < len(in.repeated); i += 4 {
		total += int(m.value(in.repeated[i]))
		fixed = fixed && int(in.repeated[i]) >= m.size
	}
	if total > maxBits {
		m.fail(ReasonTooManyBitsRequested)
		return false
	}
	in.fixedWidths = fixed
	return true
}
