package logs

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

// maxForeign is how many lines of other writers may come between two of a message.
const maxForeign = 32

// A reader returns the lines of one message without what the log added to them.
// A copy of it looks ahead.
type reader struct {
	cursor cursor
	prefix prefix
	suffix suffix
	// closer is the markup that ends the message, if it follows some.
	closer []byte
	ending
	// quoted says that an inline message may be a string of JSON, and done that the message has ended.
	quoted, done bool
	// padded says that every line ends in blanks, and spaced that an empty line follows each.
	padded, spaced bool
	// doubled says that the message is a field of CSV.
	doubled bool
	inBody  bool

	// foreign counts the lines of other writers that were passed.
	foreign int
	repairs repair.Set
}

// newReader returns a reader for what follows the start line in l, which c has
// just passed. It also returns l up to the end of the start line.
func newReader(c cursor, l line, at start) (reader, line) {
	r := reader{cursor: c, ending: at.ending, suffix: at.suffix}
	if at.inline {
		r.quoted = at.notation.escaped > 0 && contains(l.text[:at.begin], `"`)
		r.cursor.pending = l.from(at.begin)
		first := r.cutInline()
		l.text, l.end = l.text[:at.begin+len(first.text)], first.end
		return r, l
	}
	sample, n := firstCoreHeader(c, l)
	r.prefix = newPrefix(sample.text[:n])
	sample.text = r.suffix.cut(sample.text, n)
	if r.notation.cr != "" && !r.notation.ends(sample.text) {
		r.notation = notation{} // such as the full stop of a reason phrase
	}
	isPadded := func(l line) bool { return hasSuffix(l.text, " ") || hasSuffix(l.text, "\t") }
	r.padded = isPadded(l) && isPadded(sample)
	ahead := r
	second, ok := ahead.next()
	r.spaced = ok && len(second.text) == 0
	r.doubled = hasSuffix(l.text[:at.begin], `"`) && r.doublesQuotes()
	return r, l
}

// doublesQuotes reports whether the next quotation mark is doubled, and opens a text.
func (r reader) doublesQuotes() bool {
	const farthest = 128
	for range farthest {
		l, ok := r.next()
		if !ok || startsMessage(l) {
			break
		}
		if _, after, found := bytes.Cut(l.text, []byte(`"`)); found {
			return hasPrefix(after, `"`) && contains(after[1:], `""`)
		}
	}
	return false
}

// firstCoreHeader returns a header line that shows the prefix of the lines after
// a start line, and the length of that prefix.
func firstCoreHeader(c cursor, startLine line) (l line, n int) {
	const farthest = 64
	for i := range farthest {
		l, ok := c.next()
		if !ok {
			break
		}
		if i == 0 && isKnownHeader(l.text) && !bytes.HasPrefix(startLine.text, l.text[:len(headerName(l.text))+1]) {
			return l, 0
		}
		if n, ok := findCoreHeader(l.text); ok {
			return l, n
		}
		if _, ok := findStart(l.text); ok || indexVersion(l.text) >= 0 {
			break
		}
	}
	return line{}, 0
}

// next returns the next line. Once it finds none, r is of no more use.
func (r *reader) next() (line, bool) {
	if r.done || r.inline && len(r.cursor.pending.text) == 0 {
		return line{}, false
	}
	if r.inline {
		return r.restore(r.cutInline()), true
	}
	l, ok := r.nextOwn()
	if ok && r.spaced && isBlank(l.text) {
		r.repairs |= repair.DoubleSpacing
		l, ok = r.nextOwn()
	}
	if i := indexCloser(l.text, r.closer); i >= 0 {
		l.text, r.done = l.text[:i], true
		ok = i > 0
	}
	return r.restore(l), ok
}

// atEnd reports whether the text ends here.
func (r *reader) atEnd() bool { return len(r.cursor.pending.text) == 0 && len(r.cursor.rest) == 0 }

// nextOwn returns the next line that has the prefix, without it.
func (r *reader) nextOwn() (line, bool) {
	for range maxForeign + 1 {
		l, ok := r.cursor.next()
		if !ok {
			break
		}
		if n, ok := r.prefix.match(l.text); ok {
			l = l.from(n)
			l.text = r.suffix.cut(l.text, 0)
			return l, true
		}
		if isBlank(l.text) {
			return l.from(len(l.text)), true
		}
		if _, starts := findStart(l.text); starts || !r.prefix.hasWords() {
			break
		}
		r.foreign++
	}
	return line{}, false
}

// cutInline cuts the next line from the line of the file that holds them all.
func (r *reader) cutInline() line {
	l := r.cursor.pending
	cut := r.notation.cut
	if r.notation == dots && r.inBody {
		cut = cutBodyAtDots
	} else if r.notation == dots {
		cut = cutHeaderAtDots
	}
	length, end, next := cut(l.text)
	if i := closingQuote(l.text[:length]); r.quoted && i >= 0 {
		length, end, next = i, "", i
		r.done = true
	}
	r.cursor.pending = l.from(next)
	l.text, l.end = l.text[:length], end
	return l
}

// restore undoes the notation and the padding of a line.
func (r *reader) restore(l line) line {
	if r.suffix.exists() {
		r.repairs |= repair.Suffix
	}
	if r.suffix.quoted {
		l.text = unescape(l.text)
	}
	if r.padded {
		l.text = bytes.TrimRight(l.text, blanks)
		r.repairs |= repair.Padding
	}
	if r.doubled {
		l.text = bytes.ReplaceAll(l.text, []byte(`""`), []byte(`"`))
		r.repairs |= repair.DoubledQuotes
	}
	if r.notation.cr == "" {
		return l
	}
	r.repairs |= repair.WrittenLineEnds
	switch {
	case r.inline:
	case hasSuffix(l.text, r.notation.cr):
		l.text, l.end = l.text[:len(l.text)-len(r.notation.cr)], crlf
	case r.notation != dots && contains(l.text, r.notation.lf):
		var length int
		length, l.end, _ = r.notation.cut(l.text)
		l.text = l.text[:length]
	default:
		l.end = "\n"
	}
	for range r.notation.escaped {
		l.text = unescape(l.text)
	}
	return l
}
