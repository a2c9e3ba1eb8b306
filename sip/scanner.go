package sip

import (
	"math"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// A scanner reads the lexical elements of RFC 3261 §25.1 from one unfolded
// line. A method that fails says what it expected, and leaves i at the fault.
type scanner struct {
	s        string
	i        int
	expected string
}

func (sc *scanner) start(s string) { sc.s, sc.i = s, 0 }

func (sc *scanner) fail(expected string) bool {
	sc.expected = expected
	return false
}

// failure words the latest failure.
func (sc *scanner) failure() string {
	found := "the end of the line"
	if !sc.done() {
		found = fault.Quote(sc.s[sc.i:])
	}
	return "expected " + sc.expected + ", found " + found
}

func (sc *scanner) done() bool { return sc.i >= len(sc.s) }

// at reports whether c is next.
func (sc *scanner) at(c byte) bool { return uint(sc.i) < uint(len(sc.s)) && sc.s[sc.i] == c }

// take consumes c if it is next.
func (sc *scanner) take(c byte) bool {
	if sc.at(c) {
		sc.i++
		return true
	}
	return false
}

func (sc *scanner) skipBlanks() {
	for uint(sc.i) < uint(len(sc.s)) && ascii.IsBlank(sc.s[sc.i]) {
		sc.i++
	}
}

// delimiter skips blanks, and then consumes c and the blanks after it if c is next.
func (sc *scanner) delimiter(c byte) bool {
	sc.skipBlanks()
	if !sc.take(c) {
		return false
	}
	sc.skipBlanks()
	return true
}

// run consumes the octets of class c that are next, if any.
func (sc *scanner) run(c class) string {
	start := sc.i
	sc.i = c.span(sc.s, start)
	return sc.s[start:sc.i]
}

// word is run for at least one octet.
func (sc *scanner) word(dst *string, c class, what string) bool {
	*dst = sc.run(c)
	return *dst != "" || sc.fail(what)
}

// rest consumes the remainder of the line.
func (sc *scanner) rest() string {
	s := sc.s[sc.i:]
	sc.i = len(sc.s)
	return s
}

// end expects the end of the line.
func (sc *scanner) end() bool {
	sc.skipBlanks()
	return sc.done() || sc.fail("the end of the value")
}

// blank expects white space.
func (sc *scanner) blank() bool {
	start := sc.i
	sc.skipBlanks()
	return sc.i > start || sc.fail("a space")
}

func (sc *scanner) digits() string {
	start := sc.i
	for uint(sc.i) < uint(len(sc.s)) && ascii.IsDigit(sc.s[sc.i]) {
		sc.i++
	}
	return sc.s[start:sc.i]
}

func (sc *scanner) number(limit int64) (int64, bool) {
	digits := sc.digits()
	n, ok := ascii.Number(digits, limit)
	switch {
	case ok:
		return n, true
	case digits == "":
		return 0, sc.fail("a number")
	}
	sc.i -= len(digits)
	return 0, sc.fail("a number up to " + strconv.FormatInt(limit, 10))
}

func (sc *scanner) unsigned(dst *uint32) bool {
	n, ok := sc.number(math.MaxUint32)
	*dst = uint32(n)
	return ok
}

// integer reads a number that fits an int on every platform.
func (sc *scanner) integer(dst *int) bool {
	n, ok := sc.number(math.MaxInt32)
	*dst = int(n)
	return ok
}

// quoted reads a quoted-string, and undoes its quoting.
func (sc *scanner) quoted(dst *string) bool {
	if !sc.at('"') {
		return sc.fail("a quoted string")
	}
	text := sc.s[sc.i+1:]
	if value, ok := plainQuoted(text); ok {
		*dst = value
		sc.i += len(value) + 2
		return true
	}
	var plain []byte
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '"':
			*dst = string(plain)
			sc.i += i + 2
			return true
		case text[i] == '\\' && i+1 < len(text):
			i++
		}
		plain = append(plain, text[i])
	}
	return sc.fail("a closing quote for this string")
}

// plainQuoted returns the text before the first quote, if it has no escapes.
func plainQuoted(text string) (string, bool) {
	end := strings.IndexByte(text, '"')
	if end < 0 || strings.IndexByte(text[:end], '\\') >= 0 {
		return "", false
	}
	return text[:end], true
}

// comment reads a comment, which may nest, with its parentheses.
func (sc *scanner) comment(dst *string) bool {
	depth := 0
	for i := sc.i; i < len(sc.s); i++ {
		switch sc.s[i] {
		case '\\':
			i++
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				*dst, sc.i = sc.s[sc.i:i+1], i+1
				return true
			}
		}
	}
	return sc.fail("a closing parenthesis for this comment")
}

// host reads a host name, an IPv4 address or an IPv6 reference.
func (sc *scanner) host(dst *string) bool {
	if !sc.at('[') {
		return sc.word(dst, hostChars, "a host")
	}
	start := sc.i
	sc.i++
	sc.run(ipv6Chars)
	if sc.i == start+1 || !sc.take(']') {
		return sc.fail(`an IPv6 address and "]"`)
	}
	*dst = sc.s[start:sc.i]
	return true
}

// product reads a product of Server or User-Agent, without the blanks that
// may surround its slashes.
func (sc *scanner) product() string {
	start, spaced := sc.i, false
	for {
		for !sc.done() && !sc.at('(') && !ascii.IsBlank(sc.s[sc.i]) {
			sc.i++
		}
		end := sc.i
		sc.skipBlanks()
		if sc.done() || sc.at('(') || !sc.at('/') && sc.s[end-1] != '/' {
			if spaced {
				return joinWords(sc.s[start:end], "")
			}
			return sc.s[start:end]
		}
		spaced = true
	}
}

// joinWords replaces each run of blanks inside s with sep.
func joinWords(s, sep string) string {
	var b strings.Builder
	for word, rest := ascii.Field(s); word != ""; word, rest = ascii.Field(rest) {
		if b.Len() > 0 {
			b.WriteString(sep)
		}
		b.WriteString(word)
	}
	return b.String()
}
