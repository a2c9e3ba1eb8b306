package udvm

import "bytes"

// Feedback is what END-MESSAGE passes on for the local compressor (RFC 3320
// §9.4.9). Byte copying rules do not apply to it (RFC 4896 §4.1).
type Feedback struct {
	// Requested says that the message has requested feedback data. Then
	// Item, which may be nil, replaces the item to return (RFC 4896 §9.2).
	Requested bool
	Item      []byte
	// NoState is the S-bit: the sender needs its saved state no more.
	NoState bool

	// Resources holds cpb, dms and sms. It and Version are 0 if not given.
	Resources, Version byte
	// States are the partial identifiers of the state that the sender offers.
	States [][]byte
}

// The flags of requested feedback data (RFC 3320 figure 12).
const (
	flagS = 1 << 1
	flagQ = 1 << 2
)

// FeedbackItemSize returns the size of the feedback item that starts with the
// given octet (RFC 3320 §7.1).
func FeedbackItemSize(first byte) int {
	if first < 0x80 {
		return 1
	}
	return 1 + int(first&0x7F)
}

// span returns n octets of memory, or fails and returns zeros.
func (m *Machine) span(address, n int) []byte {
	if address+n > m.size {
		m.fail(ReasonSegfault)
		return make([]byte, n)
	}
	return m.mem[address : address+n]
}

func (m *Machine) readRequestedFeedback(address int) {
	if address == 0 {
		return
	}
	f, flags := &m.result.Feedback, m.span(address, 1)[0]
	f.Requested, f.NoState = true, flags&flagS != 0
	if flags&flagQ != 0 {
		f.Item = bytes.Clone(m.span(address+1, FeedbackItemSize(m.span(address+1, 1)[0])))
	}
}

func (m *Machine) readReturnedParameters(address int) {
	if address == 0 {
		return
	}
	f, head := &m.result.Feedback, m.span(address, 2)
	f.Resources, f.Version = head[0], head[1]
	for address += 2; address < m.size && validIDLength(uint16(m.mem[address])); {
		id := m.span(address+1, int(m.mem[address]))
		f.States = append(f.States, bytes.Clone(id))
		address += 1 + len(id)
	}
}
