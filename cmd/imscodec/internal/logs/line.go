package logs

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

const (
	crlf   = "\r\n"
	blanks = " \t"
	nbsp   = "\u00a0"
)

// An Origin is a place in a file. Both numbers count from 1, the column in octets.
type Origin struct {
	Line, Column int
	// width is the length of the rows that the text here was joined from, or 0.
	width int
}

// Add returns the place that is n octets further in the same line of a message.
func (o Origin) Add(n int) Origin {
	o.Column += n
	if o.width > 0 {
		offset := o.Column - 1 - len(wrapIndent)
		o.Line += offset / o.width
		o.Column = offset%o.width + 1 + len(wrapIndent)
	}
	return o
}

// A line is a line of the file, or a part of one.
type line struct {
	text []byte
	// end is CR LF, LF, or "" if the line has no end.
	end string
	Origin
}

// from returns l without its first n octets.
func (l line) from(n int) line {
	l.text, l.Origin = l.text[n:], l.Add(n)
	return l
}

func isBlank(b []byte) bool { return len(bytes.TrimLeft(b, " \t\r\x1a")) == 0 }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

func isLetter(c byte) bool { return isUpper(c) || 'a' <= c && c <= 'z' }

func hasPrefix(b []byte, s string) bool { return len(b) >= len(s) && string(b[:len(s)]) == s }

func hasSuffix(b []byte, s string) bool { return len(b) >= len(s) && string(b[len(b)-len(s):]) == s }

func contains(b []byte, s string) bool { return bytes.Contains(b, []byte(s)) }

// A cursor cuts a text into lines, and undoes what a terminal or a web page did
// to them. A copy of it looks ahead.
type cursor struct {
	rest   []byte
	number int // of the last line that was cut
	// pending is what is left of a line that holds several lines of messages.
	pending line
	// noBreak says that no-break spaces stand for spaces.
	noBreak bool
	// afterRoute says that the last line had an arrow, as the banner of a packet has.
	afterRoute bool
	repairs    repair.Set
}

// HasNoBreakSpaces reports whether text has a no-break space where no message can.
func HasNoBreakSpaces(text []byte) bool {
	signs := []string{":" + nbsp, "\n" + nbsp, nbsp + "SIP/", "SIP/2.0" + nbsp, nbsp + " "}
	return contains(text, nbsp) && slices.ContainsFunc(signs, func(sign string) bool { return contains(text, sign) })
}

var colourCode = regexp.MustCompile("\x1b\\[[0-9;]*[mK]")

func (c *cursor) next() (line, bool) {
	if l := c.pending; len(l.text) > 0 {
		c.pending = line{}
		return l, true
	}
	if len(c.rest) == 0 {
		return line{}, false
	}
	if l, ok := c.unwrap(); ok {
		return l, true
	}
	l := c.cut()
	if contains(l.text, "\x1b[") {
		l.text = colourCode.ReplaceAll(l.text, nil)
		c.repairs |= repair.Colours
	}
	if c.noBreak && contains(l.text, nbsp) {
		l.text = bytes.ReplaceAll(l.text, []byte(nbsp), []byte(" "))
		c.repairs |= repair.NoBreakSpaces
	}
	c.afterRoute = contains(l.text, " -> ")
	return l, true
}

// cut returns the next line as it is.
func (c *cursor) cut() line {
	text, rest, ended := bytes.Cut(c.rest, []byte("\n"))
	c.rest = rest
	c.number++
	l := line{text: bytes.TrimPrefix(text, []byte("\ufeff")), Origin: Origin{Line: c.number, Column: 1}}
	if ended {
		l.end = "\n"
	}
	if trimmed := bytes.TrimRight(l.text, "\r"); len(trimmed) < len(l.text) {
		l.text, l.end = trimmed, crlf
	}
	return l
}

// wrapIndent starts each line of a packet that is printed as a block of text.
const wrapIndent = "  "

// unwrap returns as one line a packet that is printed below its banner as a
// block of even width, with dots for its line ends.
func (c *cursor) unwrap() (line, bool) {
	const narrowest, largestPacket = 40, 1 << 16
	if !c.afterRoute || !hasPrefix(c.rest, wrapIndent) {
		return line{}, false
	}
	ahead := *c
	joined := line{Origin: Origin{Line: c.number + 1, Column: 1 + len(wrapIndent)}}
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
