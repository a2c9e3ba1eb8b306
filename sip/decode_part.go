package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// The header of a body part is MIME's, not SIP's (RFC 2046 §5.1): it has wider
// names and no compact ones, only its Content- fields and MIME-Version mean
// anything, and these may hold comments (RFC 2045 §1).

// isMIME reports whether a header is typed in a body part.
func (r row) isMIME() bool {
	return r.isTyped() && (r == rowMIMEVersion || strings.HasPrefix(r.spec().name, "Content-"))
}

// partSection is [Scanner.section] for the header of a body part.
func (s *Scanner) partSection(lines []line) section {
	return s.linkedSection(lines, true)
}

// asPartLine turns a line that was cut as one of SIP into one of a body part.
func (l *line) asPartLine(b []byte) {
	if l.row == rowNameless {
		nameEnd, value := cutFieldName(b[l.start:l.end])
		if nameEnd > 0 {
			l.row, l.nameEnd, l.value = rowUndefined, l.start+nameEnd, l.start+value
		}
		return
	}
	isCompact := l.nameEnd-l.start == 1
	if isCompact || !l.row.isMIME() {
		l.row = rowUndefined
	}
}

// cutFieldName returns where the name of a MIME field ends, and where its value
// starts. Both are 0 if text does not start with a name and a colon.
func cutFieldName[T string | []byte](text T) (nameEnd, value int) {
	for nameEnd < len(text) && fieldNameChars.has(text[nameEnd]) {
		nameEnd++
	}
	colon := nameEnd
	for colon < len(text) && ascii.IsBlank(text[colon]) {
		colon++
	}
	if nameEnd == 0 || colon == len(text) || text[colon] != ':' {
		return 0, 0
	}
	return nameEnd, colon + 1
}

// blankComments returns the header of a part with spaces in place of the
// comments of its typed lines, so that every offset stays.
func blankComments(head string, lines []line) string {
	var blanked []byte
	for i := range lines {
		l := &lines[i]
		if !l.row.isTyped() || !strings.Contains(head[l.value:l.end], "(") {
			continue
		}
		if blanked == nil {
			blanked = []byte(head)
		}
		copy(blanked[l.value:], withoutComments(head[l.value:l.end]))
	}
	if blanked == nil {
		return head
	}
	return string(blanked)
}

// withoutComments returns the value of a structured MIME field with spaces in
// place of its comments. A quoted string or an identifier holds none.
func withoutComments(value string) string {
	if !strings.Contains(value, "(") {
		return value
	}
	blanked := []byte(value)
	lx := lexer{s: value}
	for ok := true; ok && !lx.done(); {
		var text string
		switch start := lx.i; {
		case lx.at('('):
			ok = lx.comment(&text)
			copy(blanked[start:], strings.Repeat(" ", len(text)))
		case lx.at('"'):
			ok = lx.quoted(&text)
		case lx.take('<'):
			lx.run(opaqueChars)
		default:
			lx.i++
		}
	}
	return string(blanked)
}
