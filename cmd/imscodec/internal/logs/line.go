package logs

import "bytes"

const (
	crlf   = "\r\n"
	blanks = " \t"
)

// An Origin is a place in a file. Both numbers count from 1, the column in octets.
type Origin struct {
	Line, Column int
	// width is the length of the rows that the text here was joined from, or 0,
	// and indent that of the blanks before each.
	width, indent int
	// joints are the later parts of a line that was joined from several.
	joints []joint
	// offset is that of this place in the line.
	offset int
}

// A joint is the origin of what starts at an offset in a joined line.
type joint struct {
	offset int
	origin Origin
}

// Add returns the place that is n octets further in the same line of a message.
func (o Origin) Add(n int) Origin {
	o.offset += n
	for len(o.joints) > 0 && o.offset >= o.joints[0].offset {
		next := o.joints[0].origin
		n = o.offset - o.joints[0].offset
		next.offset, next.joints = o.offset, o.joints[1:]
		o = next
	}
	o.Column += n
	if o.width > 0 {
		offset := o.Column - 1 - o.indent
		o.Line += offset / o.width
		o.Column = offset%o.width + 1 + o.indent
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

// join returns l, which is a whole line, with more after it.
func (l line) join(more line) line {
	if l.joints == nil {
		l.text = bytes.Clone(l.text)
	}
	l.joints = append(l.joints, joint{len(l.text), more.Origin})
	l.text, l.end = append(l.text, more.text...), more.end
	return l
}

func isBlank(b []byte) bool { return len(bytes.TrimLeft(b, " \t\r\x1a")) == 0 }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

func isLetter(c byte) bool { return isUpper(c) || 'a' <= c && c <= 'z' }

func hasPrefix(b []byte, s string) bool { return len(b) >= len(s) && string(b[:len(s)]) == s }

func hasSuffix(b []byte, s string) bool { return len(b) >= len(s) && string(b[len(b)-len(s):]) == s }

func contains(b []byte, s string) bool { return bytes.Contains(b, []byte(s)) }
