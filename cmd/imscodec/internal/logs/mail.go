package logs

import (
	"bytes"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/sip"
)

// mailWidth returns the width at which a mail program broke the lines of text
// between words, or 0. Only single words are longer, and two different headers
// go on in a row whose first word had no room.
func mailWidth(text []byte) int {
	const least, most = 60, 80
	width := least
	for row := range bytes.Lines(text) {
		if row = bytes.TrimRight(row, crlf+blanks); bytes.ContainsAny(row[blankLength(row):], blanks+nbsp) {
			width = max(width, len(row))
		}
		if width > most {
			return 0
		}
	}
	var last, broken []byte
	for row := range bytes.Lines(text) {
		row = bytes.TrimRight(row, crlf)
		if overflows(last, row, width) && isKnownHeader(last) {
			if broken != nil && !bytes.Equal(broken, headerName(last)) {
				return width
			}
			broken = headerName(last)
		}
		last = row
	}
	return 0
}

// overflows reports whether row is the rest of the line above, which had no room for it.
func overflows(above, row []byte, width int) bool {
	word := firstWord(row)
	return len(word) > 0 && len(above)+1+len(word) > width && continuesRow(row) &&
		!isMethod(word) && !hasPrefix(row, "SIP/2.0 ") && !banner.Is(row)
}

func isMethod(word []byte) bool { return slices.Contains(methods, string(word)) }

// rejoinWords adds to l the rows that a mail program broke from it.
func (c *cursor) rejoinWords(l line) line {
	sdp, tag := isSDPLine(l.text), hasPrefix(l.text[blankLength(l.text):], "<")
	if !sdp && !tag && headerName(l.text) == nil && !isMethod(firstWord(l.text)) {
		return l
	}
	for above := l; len(c.rest) > 0 && len(l.text) < sip.DefaultMaxSize; {
		ahead := *c
		row := ahead.cut()
		inList := hasSuffix(bytes.TrimRight(above.text, blanks), ",") && isMethod(bytes.TrimRight(firstWord(row.text), ","))
		if !inList && !overflows(above.text, row.text, c.width) {
			break
		}
		if sdp && isSDPLine(row.text) || tag && hasSuffix(above.text, ">") {
			break
		}
		if !hasSuffix(l.text, " ") {
			l = l.join(line{text: []byte(" "), Origin: above.Add(len(above.text))})
		}
		l, above = l.join(row), row
		*c = ahead
		c.repairs |= repair.Wrapping
	}
	return l
}

func firstWord(text []byte) []byte {
	word, _, _ := bytes.Cut(text, []byte(" "))
	return word
}
