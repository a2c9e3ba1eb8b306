package udvm

import "slices"

// huffman holds the sets of an INPUT-HUFFMAN in a form that is quick to try.
type huffman struct {
	rows []huffmanRow
	// current says that the rows need not be prepared again, because their
	// widths and bounds are constants.
	current bool
}

type huffmanRow struct {
	width, total uint16 // in bits: of this row, and with those before it
	lower, upper uint16
	uncompressed argument
}

// prepareHuffman fills in.rows, and fails if they could read too many bits.
func (m *Machine) prepareHuffman(in *instruction) bool {
	if n, used := len(in.repeated)/4, len(m.rows); in.rows == nil {
		m.rows = slices.Grow(m.rows, n)[:used+n]
		in.rows = m.rows[used:]
	}
	total := 0
	in.current = true
	for i := range in.rows {
		set := in.repeated[4*i:]
		total += int(m.value(set[0]))
		if total > maxBits {
			m.fail(ReasonTooManyBitsRequested)
			return false
		}
		in.rows[i] = huffmanRow{
			width:        m.value(set[0]),
			total:        uint16(total),
			lower:        m.value(set[1]),
			upper:        m.value(set[2]),
			uncompressed: set[3],
		}
		in.current = in.current && m.isConstant(min(set[0], set[1], set[2]))
	}
	return true
}

// inputHuffman is INPUT-HUFFMAN (RFC 3320 §9.4.4). It takes no input unless
// there is enough (RFC 4465 §3.5).
func (m *Machine) inputHuffman(in *instruction) bool {
	if len(in.repeated) == 0 || !m.spend(len(in.repeated)/4) {
		return true
	}
	lsbFirst := m.bitOrder()&orderH != 0
	if !in.current && !m.prepareHuffman(in) {
		return true
	}
	window := m.input.peek()
	if lsbFirst {
		window = reverseFields(window, in.rows)
	}
	for i := range in.rows {
		row := &in.rows[i]
		if code := number(window, row.total, false); code >= row.lower && code <= row.upper {
			if !m.consume(int(row.total)) {
				return false
			}
			m.setWord(m.value(in.args[0]), code-row.lower+m.value(row.uncompressed))
			return true
		}
	}
	if m.input.position+int(in.rows[len(in.rows)-1].total) > m.input.end {
		return false
	}
	m.fail(ReasonHuffmanNoMatch)
	return true
}

// reverseFields reverses the bits that each row takes from window.
func reverseFields(window uint32, rows []huffmanRow) (reversed uint32) {
	for _, row := range rows {
		reversed |= uint32(number(window, row.width, true)) << (32 - row.total)
		window <<= row.width
	}
	return reversed
}
