package logs

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

// narrowest is the least width at which lines are taken to be wrapped.
const narrowest = 40

// A wrapping says how the long lines of a text were broken.
type wrapping struct {
	// width is 0 if they were not.
	width int
	// atBlanks says that words were kept whole, as in mail.
	atBlanks bool
}

func wrappingOf(text []byte) wrapping {
	if width := wrapWidth(text); width > 0 {
		return wrapping{width: width}
	}
	width := mailWidth(text)
	return wrapping{width, width > 0}
}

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
// block of even width, with dots for its line ends. The block may be quoted as
// its banner is, and may have lost its indentation.
func (c *cursor) unwrap() (line, bool) {
	if c.route == nil {
		return line{}, false
	}
	indent := string(c.route[:len(c.route)-len(bytes.TrimLeft(c.route, "> \t"))])
	if hasPrefix(c.rest, indent+wrapIndent) {
		indent += wrapIndent
	}
	ahead := *c
	l, ok := ahead.block(indent)
	if at, starts := findStart(l.text); !ok || !starts || !at.inline || at.notation != dots {
		return line{}, false
	}
	if indent == "" && ahead.number == c.number+1 {
		return line{}, false // it is a line like any other
	}
	*c = ahead
	c.route, c.inBlocks, c.indent = nil, true, indent
	c.repairs |= repair.Wrapping
	return l, true
}

// block joins the rows that have an indent, up to one that is short.
func (c *cursor) block(indent string) (line, bool) {
	// The rows may have lost the blanks that they ended in.
	const largestPacket, mostLost = 1 << 16, 3
	joined := line{Origin: Origin{Line: c.number + 1, Column: 1 + len(indent), indent: len(indent)}}
	lost := 0
	for len(c.rest) > 0 && hasPrefix(c.rest, indent) && len(joined.text) < largestPacket {
		ahead := *c
		row := ahead.cut().text
		row = row[min(len(indent), len(row)):]
		if !hasSuffix([]byte(indent), wrapIndent) && (lost > mostLost || len(bytes.Trim(row, "#")) == 0) {
			break
		}
		if joined.width == 0 {
			joined.width = len(row)
		} else if more := len(row) - joined.width; more > 0 && more <= mostLost && len(joined.text) == joined.width {
			joined.width, lost = len(row), more
		}
		if len(row) > joined.width || contains(row, " -> ") {
			break
		}
		joined.text = append(joined.text, bytes.Repeat([]byte(" "), lost)...)
		joined.text = append(joined.text, row...)
		lost = joined.width - len(row)
		*c = ahead
	}
	if lost == 0 {
		joined.text = bytes.TrimRight(joined.text, " ") // the last row was filled
	}
	return joined, len(joined.text) > 0
}
