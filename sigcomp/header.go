package sigcomp

import "github.com/imscodec/imscodec/sigcomp/internal/udvm"

// The first octet of a message (RFC 3320 §7).
const (
	prefixBits  = 0xF8
	feedbackBit = 0x04
	idBits      = 0x03
)

// codeAlignment is the unit of the destination field (RFC 3320 §7.3).
const codeAlignment = 64

// IsCompressed reports whether a datagram, or the start of a stream, is
// SigComp rather than plain text (RFC 5049 §5).
func IsCompressed(b []byte) bool { return len(b) > 0 && b[0]&prefixBits == prefixBits }

// A header is a message cut into its fields (RFC 3320 figure 3).
type header struct {
	feedback    []byte // the returned feedback item
	stateID     []byte // nil if the message uploads code
	code        []byte
	destination byte // or the version of a NACK
	isNACK      bool // code_len is 0 (RFC 4077 §3)
	input       []byte
}

func (h *header) codeAddress() int {
	if h.stateID != nil {
		return 0
	}
	return codeAlignment * (int(h.destination) + 1)
}

// parseHeader cuts up a message that [IsCompressed]. The reason is 0 if it can.
func parseHeader(message []byte) (h header, failure Reason) {
	first, rest := message[0], message[1:]
	if first&feedbackBit != 0 {
		if len(rest) == 0 || len(rest) < udvm.FeedbackItemSize(rest[0]) {
			return h, ReasonMessageTooShort
		}
		n := udvm.FeedbackItemSize(rest[0])
		h.feedback, rest = rest[:n], rest[n:]
	}
	if first&idBits != 0 {
		n := 3 + 3*int(first&idBits)
		if len(rest) < n {
			return h, ReasonMessageTooShort
		}
		h.stateID, h.input = rest[:n], rest[n:]
		return h, 0
	}
	if len(rest) < 2 {
		return h, ReasonMessageTooShort
	}
	n := int(rest[0])<<4 | int(rest[1]>>4)
	h.destination = rest[1] & 0x0F
	h.isNACK = n == 0
	rest = rest[2:]
	switch {
	case h.destination == 0:
		return h, ReasonInvalidCodeLocation
	case len(rest) < n:
		return h, ReasonMessageTooShort
	}
	h.code, h.input = rest[:n], rest[n:]
	return h, 0
}

// size returns the length of the message.
func (h *header) size() int {
	n := 1 + len(h.feedback) + len(h.stateID) + len(h.input)
	if h.stateID == nil {
		n += 2 + len(h.code)
	}
	return n
}

// marshal is the inverse of parseHeader.
func (h *header) marshal() []byte {
	b := append(make([]byte, 0, h.size()), prefixBits)
	if h.feedback != nil {
		b[0] |= feedbackBit
		b = append(b, h.feedback...)
	}
	if h.stateID != nil {
		b[0] |= byte(len(h.stateID)/3 - 1)
		b = append(b, h.stateID...)
	} else {
		b = append(b, byte(len(h.code)>>4), byte(len(h.code)<<4)|h.destination)
		b = append(b, h.code...)
	}
	return append(b, h.input...)
}
