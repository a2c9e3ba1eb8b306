package logs

import (
	"bytes"
	"regexp"
	"slices"
)

// A suffix is what a log puts after each line of a message. The zero value is none.
type suffix struct {
	text []byte
	// quoted says that each line is a string in quotation marks, after which anything may come.
	quoted bool
}

// suffixOf returns the suffix that l, if it holds a start line, shares with the
// header after it. The cursor has just passed l.
func suffixOf(c cursor, l line) suffix {
	at := indexVersion(l.text)
	if at < 0 {
		return suffix{}
	}
	sample, n := firstCoreHeader(c, l)
	if hasSuffix(sample.text[:n], `"`) && endOfString(sample.text[n:]) >= 0 && endOfString(l.text[at:]) >= 0 {
		return suffix{quoted: true}
	}
	text := commonEnd(l.text[at:], sample.text)
	for range 2 {
		next, _ := c.next()
		text = commonEnd(text, next.text)
	}
	// Values may end alike by chance, and a written CR is for the notation to read.
	text = text[wordLength(text):]
	if n := blankLength(text); n > 1 || n == len(text) {
		text = text[n:] // it is padding
	}
	for _, n := range notations {
		if n != dots {
			text = bytes.TrimPrefix(text, []byte(n.cr))
		}
	}
	return suffix{text: text}
}

// indexVersion returns the offset of the last "SIP/2.0" in text, or -1 if there is none or it is a Via's.
func indexVersion(text []byte) int {
	at := bytes.LastIndex(text, []byte("SIP/2.0"))
	if at >= 0 && hasPrefix(text[at:], "SIP/2.0/") {
		return -1
	}
	return at
}

func commonEnd(a, b []byte) []byte {
	n := 0
	for n < min(len(a), len(b)) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return a[len(a)-n:]
}

// endOfString returns the offset of the first quotation mark that is not escaped, or -1.
func endOfString(text []byte) int {
	for i, c := range text {
		if c == '"' && !isEscaped(text, i) {
			return i
		}
	}
	return -1
}

func (s suffix) exists() bool { return s.quoted || len(s.text) > 0 }

// cut returns text without the suffix. A quoted string is open at the offset from.
func (s suffix) cut(text []byte, from int) []byte {
	if !s.quoted {
		if bytes.Equal(text, s.text[blankLength(s.text):]) {
			return nil // the prefix took the blank
		}
		return bytes.TrimSuffix(text, s.text)
	}
	if i := endOfString(text[from:]); i >= 0 {
		return text[:from+i]
	}
	return text
}

var opener = regexp.MustCompile("(?:(`+)|([<[])([a-z]+)(?:[ =][^]<>[]*)?([]>]))[ \t]*$")

// closerOf returns the markup that closes what text ends in, such as "</pre>", or nil.
func closerOf(text []byte) []byte {
	const longest = 80
	parts := opener.FindSubmatch(text[max(len(text)-longest, 0):])
	switch {
	case parts == nil:
		return nil
	case parts[1] != nil:
		return parts[1]
	}
	return slices.Concat(parts[2], []byte("/"), parts[3], parts[4])
}

// indexCloser returns where the closer stands in a line, or -1. A backtick is
// legal in a token, so it counts only at the end.
func indexCloser(text, closer []byte) int {
	if len(closer) == 0 || closer[0] == '`' && !bytes.HasSuffix(text, closer) {
		return -1
	}
	return bytes.LastIndex(text, closer)
}
