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
	order    uint16 // input_bit_order, as last used
}

func (r *bitReader) reset(input []byte) {
	*r = bitReader{data: append(append(r.data[:0], input...), 0, 0, 0, 0), end: 8 * len(input)}
}

// align discards the rest of an octet that is partly read.
func (r *bitReader) align() { r.position = (r.position + 7) &^ 7 }

// peek returns at least maxBits bits, with the next one as the most significant.
func (r *bitReader) peek() uint32 {
	b := r.data[r.position>>3:]
	if r.order&orderP != 0 {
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
	if order := m.value(inputBitOrder); order != m.input.order {
		m.setBitOrder(order)
	}
	return m.input.order
}

func (m *Machine) setBitOrder(order uint16) {
	if order > orderP|orderH|orderF {
		m.fail(ReasonBadInputBitOrder)
	}
	if (order^m.input.order)&orderP != 0 {
		m.input.align()
	}
	m.input.order = order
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
