package capture

import "github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"

// A dnsCutter cuts a stream at the lengths of RFC 1035 §4.2.2.
type dnsCutter struct {
	buf     []byte
	aligned bool // buf is known to start with a length
}

func (c *dnsCutter) memory() int { return cap(c.buf) }

func (c *dnsCutter) write(f *framer, b []byte) (rest []byte, ok bool) {
	if !c.aligned {
		start := findDNS(b)
		f.skip(b[:start])
		b, c.aligned = b[start:], start < len(b)
	}
	c.buf = append(c.buf, b...)
	length := len(c.buf)
	for len(c.buf) >= 2 && len(c.buf) >= 2+uint16At(c.buf, 0) {
		end := 2 + uint16At(c.buf, 0)
		f.emit(protocol.DNS, c.buf[2:end])
		c.buf = c.buf[end:]
	}
	c.buf = remainder(c.buf, length)
	return nil, true
}

func (c *dnsCutter) stop(f *framer) (rest []byte) {
	if len(c.buf) > 0 {
		f.d.skip(skipUnfinished, 1)
	}
	return nil
}

// findDNS returns where the first message in a segment starts, or len(b). That is
// the segment's start if it has a likely header or just the length that it gives,
// and else the first likely header whose message can be decoded.
func findDNS(b []byte) int {
	const maxAttempts = 16
	if isLikelyDNS(b) || len(b) > 2 && uint16At(b, 0) == len(b)-2 {
		return 0
	}
	for at, attempts := 1, 0; at < len(b) && attempts < maxAttempts; at++ {
		if rest := b[at:]; isLikelyDNS(rest) && 2+uint16At(rest, 0) <= len(rest) {
			attempts++
			if protocol.DNS.Decodes(rest[2:][:uint16At(rest, 0)]) {
				return at
			}
		}
	}
	return len(b)
}

// isLikelyDNS reports whether b starts with a length, and the header of a standard
// query or its response whose counts fit that length (RFC 1035 §4.1.1).
func isLikelyDNS(b []byte) bool {
	const header, shortestQuestion, shortestRecord, opcode = 12, 5, 11, 0x78
	if len(b) < 2+header {
		return false
	}
	length, m := uint16At(b, 0), b[2:]
	records := uint16At(m, 6) + uint16At(m, 8) + uint16At(m, 10)
	return m[2]&opcode == 0 && uint16At(m, 4) == 1 && header+shortestQuestion+records*shortestRecord <= length
}
