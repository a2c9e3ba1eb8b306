package logs

import (
	"bytes"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// maxPrefix is the longest text that is taken for the prefix of a line.
const maxPrefix = 512

// A prefix is the shape of what a log puts before each line of a message. Its
// parts are words, runs of blanks, and single other octets.
type prefix [][]byte

func newPrefix(sample []byte) prefix {
	var p prefix
	for len(sample) > 0 {
		n := max(wordLength(sample), blankLength(sample), 1)
		p, sample = append(p, sample[:n]), sample[n:]
	}
	return p
}

func wordLength(b []byte) int {
	n := 0
	for n < len(b) && (isLetter(b[n]) || isDigit(b[n])) {
		n++
	}
	return n
}

func digitLength(b []byte) int { return len(b) - len(bytes.TrimLeft(b, "0123456789")) }

func blankLength(b []byte) int { return len(b) - len(bytes.TrimLeft(b, blanks)) }

// varying holds the words that change between the lines of one writer.
var varying = strings.Fields(`jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun am pm
	trace debug dbg verbose info inf notice warn warning wrn error err header body`)

// isName reports whether a word of a prefix names the writer of the line, so
// that a line with another word there is another's. Numbers, levels and dates vary.
func isName(word []byte) bool {
	const longestCounter = 3 // such as "L12"
	switch {
	case len(word) == 1 || !isLetter(word[0]) || len(word) <= longestCounter && isDigit(word[len(word)-1]):
		return false
	case len(bytes.Trim(word, "0123456789abcdefABCDEFTZ")) == 0:
		return false
	}
	return !slices.ContainsFunc(varying, func(w string) bool { return ascii.EqualFold(w, string(word)) })
}

// hasWords reports whether p is more than indentation and marks of quotation.
func (p prefix) hasWords() bool {
	return slices.ContainsFunc(p, func(part []byte) bool { return wordLength(part) > 0 })
}

// match returns the length of the prefix that text starts with.
func (p prefix) match(text []byte) (n int, ok bool) {
	for i, part := range p {
		last := i == len(p)-1
		if blankLength(part) > 0 {
			if !last {
				continue
			}
			// Further blanks fold a header line.
			found := min(blankLength(text[n:]), len(part))
			return n + found, found > 0 || n == len(text)
		}
		// Numbers are aligned with blanks.
		n += blankLength(text[n:])
		length := 1
		switch {
		case last && isDigit(part[0]):
			length = digitLength(text[n:])
		case wordLength(part) > 0:
			length = wordLength(text[n:])
		}
		if length == 0 || n+length > len(text) {
			return 0, false
		}
		if !bytes.Equal(text[n:n+length], part) && (wordLength(part) == 0 || isName(part)) {
			return 0, false
		}
		n += length
	}
	return n, true
}
