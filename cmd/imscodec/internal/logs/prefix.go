package logs

import (
	"bytes"
	"slices"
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

// isName reports whether a word of a prefix names the writer of the line, so
// that a line with another word there is another's. Numbers, levels and months vary.
func isName(word []byte) bool {
	const longestMonth = 3
	return len(word) > longestMonth && isLetter(word[0]) && len(bytes.Trim(word, "0123456789abcdefABCDEFTZ")) > 0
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
		if fixed := wordLength(part) == 0 || isName(part); fixed && !bytes.Equal(text[n:n+length], part) {
			return 0, false
		}
		n += length
	}
	return n, true
}
