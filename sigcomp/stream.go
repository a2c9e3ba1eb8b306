package sigcomp

import "bytes"

// MaxRecordSize is the most octets that a message may take on a stream,
// escapes included.
const MaxRecordSize = 1 << 18

// Record marking (RFC 3320 §4.2.2): after escape comes a count of quoted
// octets, or escape again to end the message.
const (
	escape    = 0xFF
	maxQuoted = 0x7F
)

// A Splitter finds the messages in one direction of a stream. The zero value
// is at the start of a stream.
type Splitter struct {
	record   []byte
	escaped  bool // the last octet was an escape
	quoted   int  // octets still to pass unread
	skipping bool // the record is broken, and has been returned
}

// Split takes the next piece of the stream, of any size, and returns the
// records that it completes. A record is a message as it was sent, with its
// escapes and delimiter, for [Endpoint.DecompressOn] with [Link.Stream].
//
// A record that has a reserved escape or passes [MaxRecordSize] is returned at
// that point, and fails to decompress with [ReasonFramingError]. The rest of it
// is skipped. Split does not keep piece.
func (s *Splitter) Split(piece []byte) (records [][]byte) {
	for len(piece) > 0 {
		n, ended, broken := s.scan(piece[:min(len(piece), MaxRecordSize+1-len(s.record))])
		if !s.skipping {
			s.record = append(s.record, piece[:n]...)
		}
		piece = piece[n:]
		if !ended && !broken && len(s.record) <= MaxRecordSize {
			continue
		}
		if empty := ended && len(s.record) == 2; !s.skipping && !empty {
			records = append(records, s.record)
		}
		s.record = nil
		s.skipping = !ended
	}
	return records
}

// Buffered returns how many octets of an unfinished record the splitter holds.
// If that is not 0 when the stream closes, a message was cut short.
func (s *Splitter) Buffered() int { return len(s.record) }

// scan reads b up to the end of a delimiter or of a reserved escape.
func (s *Splitter) scan(b []byte) (n int, ended, broken bool) {
	for n < len(b) {
		switch {
		case s.escaped:
			count := b[n]
			n++
			s.escaped = false
			if count > maxQuoted {
				return n, count == escape, count != escape
			}
			s.quoted = int(count)
		case s.quoted > 0:
			run := min(s.quoted, len(b)-n)
			n += run
			s.quoted -= run
		default:
			i := bytes.IndexByte(b[n:], escape)
			if i < 0 {
				return len(b), false, false
			}
			n += i + 1
			s.escaped = true
		}
	}
	return n, false, false
}

// frame returns a message as it is sent on the link.
func (l Link) frame(message []byte) []byte {
	if !l.Stream {
		return message
	}
	record := make([]byte, 0, len(message)+len(message)/maxQuoted+3)
	for {
		i := bytes.IndexByte(message, escape)
		if i < 0 {
			return append(append(record, message...), escape, escape)
		}
		record = append(record, message[:i+1]...)
		message = message[i+1:]
		// Quote up to the last escape in reach.
		n := 1 + bytes.LastIndexByte(message[:min(len(message), maxQuoted)], escape)
		record = append(record, byte(n))
		record = append(record, message[:n]...)
		message = message[n:]
	}
}

// unframe is the inverse of frame. If wire is not exactly one record, it
// returns false and what it has read.
func (l Link) unframe(wire []byte) (message []byte, ok bool) {
	if !l.Stream {
		return wire, true
	}
	ok = len(wire) <= MaxRecordSize
	wire = wire[:min(len(wire), MaxRecordSize)]
	message = make([]byte, 0, len(wire))
	for {
		i := bytes.IndexByte(wire, escape)
		if i < 0 || i+1 == len(wire) {
			return append(message, wire...), false
		}
		n, rest := int(wire[i+1]), wire[i+2:]
		if n > min(maxQuoted, len(rest)) {
			return append(message, wire[:i]...), ok && n == escape && len(rest) == 0
		}
		message = append(message, wire[:i+1]...)
		message = append(message, rest[:n]...)
		wire = rest[n:]
	}
}
