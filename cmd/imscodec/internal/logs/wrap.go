package logs

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

// narrowest is the least width at which lines are taken to be wrapped.
const narrowest = 40

// wrapWidth returns the width at which a terminal broke the lines of text, or 0.
// No line is longer, and two different headers break off there.
func wrapWidth(text []byte) int {
	var width int
	var last, broken []byte
	twice := false
	for row := range bytes.Lines(text) {
		row = bytes.TrimRight(row, crlf)
		if len(last) == width && isKnownHeader(last) && continuesRow(row) {
			twice = twice || broken != nil && !bytes.Equal(broken, headerName(last))
			broken = headerName(last)
		}
		if len(row) > width {
			width, broken, twice = len(row), nil, false
		}
		last = row
	}
	if !twice || width < narrowest {
		return 0
	}
	return width
}

// continuesRow reports whether text is no line of its own.
func continuesRow(text []byte) bool {
	if len(text) == 0 || isKnownHeader(text) {
		return false
	}
	name := headerName(text)
	return name == nil || !isUpper(name[0]) || !hasPrefix(text[len(name):], ": ")
}

// rejoin adds to l the rows that a terminal broke from it.
func (c *cursor) rejoin(l line) line {
	for row := l; c.width > 0 && len(row.text) == c.width && len(c.rest) > 0; {
		ahead := *c
		row = ahead.cut()
		if !continuesRow(row.text) || isSDPLine(l.text) && isSDPLine(row.text) || startsMessage(row) {
			break
		}
		if l.width == 0 {
			l.text, l.width = bytes.Clone(l.text), c.width
		}
		l.text, l.end = append(l.text, row.text...), row.end
		*c = ahead
		c.repairs |= repair.Wrapping
	}
	return l
}

// wrapIndent starts each line of a packet that is printed as a block of text.
const wrapIndent = "  "

// unwrap returns as one line a packet that is printed below its banner as a
// block of even width, with dots for its line ends.
func (c *cursor) unwrap() (line, bool) {
	const largestPacket = 1 << 16
	if !c.afterRoute || !hasPrefix(c.rest, wrapIndent) {
		return line{}, false
	}
	ahead := *c
	joined := line{Origin: Origin{Line: c.number + 1, Column: 1 + len(wrapIndent), indent: len(wrapIndent)}}
	for hasPrefix(ahead.rest, wrapIndent) && len(joined.text) < largestPacket {
		row := ahead.cut().text[len(wrapIndent):]
		// The rows may have lost the blanks that they ended in.
		const mostLost = 3
		if joined.width == 0 {
			joined.width = len(row)
		} else if lost := len(row) - joined.width; lost > 0 && lost <= mostLost && len(joined.text) == joined.width {
			joined.text = append(joined.text, "   "[:lost]...)
			joined.width = len(row)
		}
		if joined.width < narrowest || len(row) > joined.width || contains(row, " -> ") {
			return line{}, false
		}
		joined.text = append(joined.text, row...)
		joined.text = append(joined.text, bytes.Repeat([]byte(" "), joined.width-len(row))...)
	}
	joined.text = bytes.TrimRight(joined.text, " ")
	if at, ok := findStart(joined.text); !ok || !at.inline {
		return line{}, false
	}
	*c = ahead
	c.afterRoute = false
	c.repairs |= repair.Wrapping
	return joined, true
}
