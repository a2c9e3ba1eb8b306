package sip

import (
	"math"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// A lexer reads the lexical elements of RFC 3261 §25.1 from one unfolded
// line. A method that fails says what it expected, and leaves i at the fault.
type lexer struct {
	s        string
	i        int
	expected string
}

func (lx *lexer) start(s string) { lx.s, lx.i = s, 0 }

func (lx *lexer) fail(expected string) bool {
	lx.expected = expected
	return false
}

// failure returns the latest failure as a message.
func (lx *lexer) failure() string {
	found := "the end of the line"
	if !lx.done() {
		found = fault.Quote(lx.s[lx.i:])
	}
	return "expected " + lx.expected + ", found " + found
}

func (lx *lexer) done() bool { return lx.i >= len(lx.s) }

// at reports whether c is next.
func (lx *lexer) at(c byte) bool { return uint(lx.i) < uint(len(lx.s)) && lx.s[lx.i] == c }

// take consumes c if it is next.
func (lx *lexer) take(c byte) bool {
	if lx.at(c) {
		lx.i++
		return true
	}
	return false
}

func (lx *lexer) skipBlanks() {
	for uint(lx.i) < uint(len(lx.s)) && ascii.IsBlank(lx.s[lx.i]) {
		lx.i++
	}
}

// delimiter skips blanks, and then consumes c and the blanks after it if c is next.
func (lx *lexer) delimiter(c byte) bool {
	lx.skipBlanks()
	if !lx.take(c) {
		return false
	}
	lx.skipBlanks()
	return true
}

// run consumes the octets of class c that are next, if any.
func (lx *lexer) run(c class) string {
	start := lx.i
	lx.i = c.span(lx.s, start)
	return lx.s[start:lx.i]
}

// word reads one or more octets of class c. If none is next, it fails with what
// was expected.
func (lx *lexer) word(dst *string, c class, expected string) bool {
	*dst = lx.run(c)
	return *dst != "" || lx.fail(expected)
}

// rest consumes the remainder of the line.
func (lx *lexer) rest() string {
	s := lx.s[lx.i:]
	lx.i = len(lx.s)
	return s
}

// expect consumes c, which must be next.
func (lx *lexer) expect(c byte) bool { return lx.take(c) || lx.fail(`"`+string(rune(c))+`"`) }

// end expects the end of the line.
func (lx *lexer) end() bool {
	lx.skipBlanks()
	return lx.done() || lx.fail("the end of the value")
}

// oneLine expects that the text holds no line end.
func (lx *lexer) oneLine() bool {
	if lineChars.all(lx.s) {
		return true
	}
	lx.i = lineChars.span(lx.s, 0)
	return lx.fail("no line end")
}

// blank expects white space.
func (lx *lexer) blank() bool {
	start := lx.i
	lx.skipBlanks()
	return lx.i > start || lx.fail("a space")
}

func (lx *lexer) digits() string {
	start := lx.i
	for uint(lx.i) < uint(len(lx.s)) && ascii.IsDigit(lx.s[lx.i]) {
		lx.i++
	}
	return lx.s[start:lx.i]
}

// number reads a number up to limit, which fits 32 bits.
func (lx *lexer) number(limit int64) (n int64, ok bool) {
	s, i := lx.s, lx.i
	for ; uint(i) < uint(len(s)) && ascii.IsDigit(s[i]); i++ {
		n = 10*n + int64(s[i]-'0')
		if n > limit {
			return 0, lx.fail("a number up to " + strconv.FormatInt(limit, 10))
		}
	}
	if i == lx.i {
		return 0, lx.fail("a number")
	}
	lx.i = i
	return n, true
}

func (lx *lexer) unsigned(dst *uint32) bool {
	n, ok := lx.number(math.MaxUint32)
	*dst = uint32(n)
	return ok
}

// integer reads a number that fits an int on every platform.
func (lx *lexer) integer(dst *int) bool {
	n, ok := lx.number(math.MaxInt32)
	*dst = int(n)
	return ok
}

// quoted reads a quoted-string, and undoes its quoting.
func (lx *lexer) quoted(dst *string) bool {
	if !lx.at('"') {
		return lx.fail("a quoted string")
	}
	text := lx.s[lx.i+1:]
	if value, ok := plainQuoted(text); ok {
		*dst = value
		lx.i += len(value) + 2
		return true
	}
	var plain []byte
	for i := 0; i < len(text); i++ {
		switch {
		case text[i] == '"':
			*dst = string(plain)
			lx.i += i + 2
			return true
		case text[i] == '\\' && i+1 < len(text):
			i++
		}
		plain = append(plain, text[i])
	}
	return lx.fail("a closing quote for this string")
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
func (lx *lexer) comment(dst *string) bool {
	depth := 0
	for i := lx.i; i < len(lx.s); i++ {
		switch lx.s[i] {
		case '\\':
			i++
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				*dst, lx.i = lx.s[lx.i:i+1], i+1
				return true
			}
		}
	}
	return lx.fail("a closing parenthesis for this comment")
}

// host reads a host name, an IPv4 address or an IPv6 reference.
func (lx *lexer) host(dst *string) bool {
	if !lx.at('[') {
		return lx.word(dst, hostChars, "a host")
	}
	start := lx.i
	lx.i++
	lx.run(ipv6Chars)
	if lx.i == start+1 || !lx.take(']') {
		return lx.fail(`an IPv6 address and "]"`)
	}
	*dst = lx.s[start:lx.i]
	return true
}

// product reads a product of Server or User-Agent, without the blanks that
// may surround its slashes.
func (lx *lexer) product() string {
	start, spaced := lx.i, false
	for {
		for !lx.done() && !lx.at('(') && !ascii.IsBlank(lx.s[lx.i]) {
			lx.i++
		}
		end := lx.i
		lx.skipBlanks()
		atSlash := lx.at('/') || lx.s[end-1] == '/'
		if lx.done() || lx.at('(') || !atSlash {
			if spaced {
				return joinWords(lx.s[start:end], "")
			}
			return lx.s[start:end]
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

func (lx *lexer) slash() bool { return lx.delimiter('/') || lx.fail(`"/"`) }

// decimal reads *DIGIT ["." *DIGIT].
func (lx *lexer) decimal() string {
	start := lx.i
	lx.digits()
	if lx.take('.') {
		lx.digits()
	}
	return lx.s[start:lx.i]
}

func (lx *lexer) method(m *Method) bool {
	return lx.word((*string)(m), tokenChars, "a method")
}
