package sip

import (
	"bytes"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A line locates one header line, with its continuation lines, in the input.
type line struct {
	row     int // in the header table, or undefinedRow or namelessRow
	start   int
	nameEnd int
	value   int // just after the colon
	end     int // before the last line end
	next    int // the index of the next line of the same typed header, or 0
	repeat  bool
	folded  bool
}

// A section is the header section of a message or body part, cut into lines.
type section struct {
	lines []line
	// end is the offset after the empty line, or the end of the input if
	// there is no such line.
	end    int
	closed bool // the empty line was found
	crs    int  // how many CRs belong to line ends
}

// cutLine finds the line that starts at b[start]. Its text ends at end, and the
// next line starts at next. Any number of CRs may come before the LF.
func cutLine(b []byte, start int) (end, next int, terminated bool) {
	end = len(b)
	next = end
	if i := bytes.IndexByte(b[start:], '\n'); i >= 0 {
		end, next, terminated = start+i, start+i+1, true
	}
	for end > start && b[end-1] == '\r' {
		end--
	}
	return end, next, terminated
}

// cutSection cuts up the header section that starts at b[start], appending to lines.
func cutSection(b []byte, start int, lines []line) section {
	index := headerIndex()
	var latest [len(headers)]int32 // for each row, the index of its last line plus one
	s := section{end: start}
	for s.end < len(b) && !s.closed {
		start := s.end
		end, next, terminated := cutLine(b, start)
		s.end = next
		if s.crs += next - end; terminated {
			s.crs--
		}
		switch {
		case end == start:
			s.closed = terminated
		case ascii.IsBlank(b[start]) && len(lines) > 0:
			last := &lines[len(lines)-1]
			last.end, last.folded = end, true
		default:
			lines = append(lines, line{})
			l := &lines[len(lines)-1]
			if l.cutName(b[:end], start, index); l.row < len(headers) {
				if previous := latest[l.row]; previous > 0 {
					lines[previous-1].next, l.repeat = len(lines)-1, true
				}
				latest[l.row] = int32(len(lines))
			}
		}
	}
	s.lines = lines
	return s
}

// cutName finds the name of the header line b[start:]. A fold between a name
// and its colon is not looked for; HCOLON does not allow one.
func (l *line) cutName(b []byte, start int, index *nameIndex) {
	nameEnd := start
	for nameEnd < len(b) && tokenChars.has(b[nameEnd]) {
		nameEnd++
	}
	colon := nameEnd
	for colon < len(b) && ascii.IsBlank(b[colon]) {
		colon++
	}
	l.start, l.end = start, len(b)
	if nameEnd == start || colon == len(b) || b[colon] != ':' {
		l.row, l.nameEnd, l.value = namelessRow, start, start
		return
	}
	l.row, l.nameEnd, l.value = findRow(index, b[start:nameEnd]), nameEnd, colon+1
}

// text returns the line's value in head, unfolded and trimmed.
func (l *line) text(head string) string {
	if l.folded {
		return unfold(head[l.value:l.end])
	}
	return ascii.Trim(head[l.value:l.end])
}

// offset returns the place in head of position i of the line's text. Of a
// folded line it gives the start of the value.
func (l *line) offset(head string, i int) int {
	start := l.end - len(ascii.TrimLeft(head[l.value:l.end]))
	if l.folded {
		return start
	}
	return start + i
}

// unfold replaces each line end, with the blanks around it, by one space
// (RFC 3261 §7.3.1).
func unfold(value string) string {
	var b strings.Builder
	b.Grow(len(value))
	for piece := range strings.SplitSeq(value, "\n") {
		piece = ascii.TrimLeft(strings.TrimRight(piece, "\r"))
		trimmed := ascii.TrimRight(piece)
		if trimmed == "" {
			continue
		}
		if b.Len() > 0 {
			b.WriteByte(' ')
		}
		b.WriteString(trimmed)
		if len(trimmed) < len(piece) && endsInEscape(trimmed) {
			b.WriteByte(piece[len(trimmed)]) // the blank of a quoted-pair
		}
	}
	return ascii.TrimRight(b.String())
}

// endsInEscape reports whether s ends in a backslash that is not itself escaped.
func endsInEscape(s string) bool {
	return (len(s)-len(strings.TrimRight(s, `\`)))%2 == 1
}
