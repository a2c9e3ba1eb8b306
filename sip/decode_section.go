package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A section is the header section of a message or body part, cut into lines.
type section struct {
	lines []line
	// end is the offset after the empty line, or the end of the input if
	// there is no such line.
	end    int
	closed bool // the empty line was found
}

// headerScanner returns a Scanner for header lines that follow no start line.
func headerScanner(b []byte) Scanner { return Scanner{input: b} }

// section cuts all header lines that are left, appending them to lines. It finds
// the row of each, and links the lines of the same typed header.
func (s *Scanner) section(lines []line) section { return s.linkedSection(lines, false) }

func (s *Scanner) linkedSection(lines []line, inPart bool) section {
	index := headerIndex()
	var latest [len(headers)]int32 // for each row, the index of its last line plus one
	for {
		n := len(lines)
		lines = append(lines, line{})
		l := &lines[n]
		if !s.scan(l) {
			return section{lines: lines[:n], end: s.next, closed: s.closed}
		}
		l.row = rowNameless
		if l.nameEnd > l.start {
			l.row = findRow(index, s.input[l.start:l.nameEnd])
		}
		if inPart {
			l.asPartLine(s.input)
		}
		if !l.row.isTyped() {
			continue
		}
		if previous := latest[l.row]; previous > 0 {
			lines[previous-1].next = int32(n)
			l.repeat = true
		}
		latest[l.row] = int32(n + 1)
	}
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

// following returns the next line of the same header, or nil.
func (l *line) following(lines []line) *line {
	if l.next == 0 {
		return nil
	}
	return &lines[l.next]
}
