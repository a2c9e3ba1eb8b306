// Package ascii holds the text primitives of the text codecs. Unlike package
// strings it knows nothing of Unicode: the Kelvin sign is no "k" here, and a
// no-break space is no white space.
package ascii

import (
	"encoding/binary"
	"math"
	"strings"
)

// IsBlank reports whether c is a space or a tab.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' }

// IsDigit reports whether c is a decimal digit.
func IsDigit(c byte) bool { return c-'0' <= 9 }

// IsDigits reports whether s is one or more decimal digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if !IsDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// Lower returns c in lower case.
func Lower(c byte) byte {
	if c-'A' <= 'Z'-'A' {
		return c | 0x20
	}
	return c
}

// ToLower returns s in lower case.
func ToLower(s string) string {
	b := []byte(s)
	for i, c := range b {
		b[i] = Lower(c)
	}
	return string(b)
}

// EqualFold reports whether a and b are equal but for case.
func EqualFold(a, b string) bool {
	if len(a) != len(b) {
		return false
	}
	// Names that differ mostly do so at their ends, as spi-c and spi-s do.
	for i := len(a) - 1; i >= 0; i-- {
		if a[i] != b[i] && Lower(a[i]) != Lower(b[i]) {
			return false
		}
	}
	return true
}

// HasPrefixFold reports whether s begins with prefix, in any case.
func HasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && EqualFold(s[:len(prefix)], prefix)
}

// TrimLeft returns s without its leading blanks.
func TrimLeft(s string) string {
	i := 0
	for i < len(s) && IsBlank(s[i]) {
		i++
	}
	return s[i:]
}

// TrimRight returns s without its trailing blanks.
func TrimRight(s string) string {
	for s != "" && IsBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// Trim returns s without blanks at either end.
func Trim(s string) string { return TrimLeft(TrimRight(s)) }

// Field returns the first blank-separated word of s, and what follows it.
func Field(s string) (word, rest string) {
	s = TrimLeft(s)
	i := 0
	for i < len(s) && !IsBlank(s[i]) {
		i++
	}
	return s[:i], s[i:]
}

// HasLineEnd reports whether s holds a CR or an LF.
func HasLineEnd(s string) bool {
	// Skip eight octets at a time while none of them is below 0x0e.
	const ones = 0x0101010101010101
	for ; len(s) >= 8; s = s[8:] {
		if w := binary.LittleEndian.Uint64([]byte(s[:8])); (w-0x0e*ones)&^w&(0x80*ones) != 0 {
			break
		}
	}
	for i := range len(s) {
		if c := s[i]; c <= '\r' && (c == '\r' || c == '\n') {
			return true
		}
	}
	return false
}

// StrayCR returns the offset of the first CR in s that is not part of a line
// end, or -1. Knowing how many CRs are spares it the search in the usual case.
func StrayCR(s string, lineEndCRs int) int {
	if strings.Count(s, "\r") == lineEndCRs {
		return -1
	}
	for i := 1; i < len(s); i++ {
		if s[i-1] == '\r' && s[i] != '\r' && s[i] != '\n' {
			return i - 1
		}
	}
	return -1
}

// Number reads s as decimal digits whose value is at most limit. Any number
// of leading zeros is allowed.
func Number(s string, limit int64) (n int64, ok bool) {
	for i := range len(s) {
		digit := int64(s[i] - '0')
		if digit > 9 || n > math.MaxInt64/10 || n*10 > limit-digit {
			return 0, false
		}
		n = n*10 + digit
	}
	return n, s != ""
}
