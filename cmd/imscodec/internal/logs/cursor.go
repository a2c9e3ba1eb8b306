package logs

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

// A cursor cuts a text into lines, and undoes what a terminal or a web page did
// to them. A copy of it looks ahead.
type cursor struct {
	rest   []byte
	number int // of the last line that was cut
	// pending is what is left of a line that holds several lines of messages.
	pending line
	// marks are those that the text has.
	marks repair.Set
	wrapping
	// route is the last line if it had an arrow, as the banner of a packet has.
	route []byte
	// inBlocks says that the last packet was printed as a block, with indent before each row.
	inBlocks bool
	indent   string
	// segment is the TCP segment that the last line is in, or nil.
	segment *segment
	repairs repair.Set
}

func (c *cursor) next() (line, bool) {
	if l := c.pending; len(l.text) > 0 {
		c.pending = line{}
		return l, true
	}
	if len(c.rest) == 0 {
		return line{}, false
	}
	if l, ok := c.unwrap(); ok {
		return c.joinSegments(l), true
	}
	l := c.cut()
	if c.atBlanks {
		l = c.rejoinWords(l)
	} else {
		l = c.rejoin(l)
	}
	c.route = nil
	if contains(l.text, " -> ") {
		c.route, c.inBlocks = l.text, false
	}
	c.follow(l)
	l = c.joinSegments(l)
	var undone repair.Set
	l.text, undone = Undo(l.text, c.marks)
	c.repairs |= undone
	return l, true
}

// cut returns the next line as it is.
func (c *cursor) cut() line {
	text, rest, ended := bytes.Cut(c.rest, []byte("\n"))
	c.rest = rest
	c.number++
	l := line{text: bytes.TrimPrefix(text, []byte("\ufeff")), Origin: Origin{Line: c.number, Column: 1}}
	if len(l.text) < len(text) {
		c.repairs |= repair.BOM
	}
	if ended {
		l.end = "\n"
	}
	if trimmed := bytes.TrimRight(l.text, "\r"); len(trimmed) < len(l.text) {
		if !ended || len(l.text)-len(trimmed) > 1 {
			c.repairs |= repair.LineEnds
		}
		l.text, l.end = trimmed, crlf
	}
	return l
}
