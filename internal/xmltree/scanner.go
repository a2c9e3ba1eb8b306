package xmltree

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// A scanner reads the tokens of a document that is in UTF-8. Its first error
// sticks, and takes it to the end of the text.
type scanner struct {
	s       string
	i       int
	base    int   // the length of the byte-order mark
	origins []int // where each octet of s came from, if s was transcoded
	scratch []byte
	err     *diag.Error
}

// offset returns the place in the input of s[i].
func (s *scanner) offset(i int) int {
	if s.origins != nil {
		i = s.origins[i]
	}
	return s.base + i
}

func (s *scanner) fail(err *diag.Error) {
	if s.err == nil {
		s.err = err
	}
	s.i = len(s.s)
}

func (s *scanner) failAt(i int, message string) { s.fail(fault.Syntax(s.offset(i), "", message)) }

// expected fails within markup. If no tag ends after that, the input is cut short.
func (s *scanner) expected(what string) {
	cutShort := s.err == nil && !strings.Contains(s.s[s.i:], ">")
	s.expectedOutside(what)
	if cutShort {
		s.err.Err = diag.ErrTruncated
	}
}

// expectedOutside fails where no markup is open.
func (s *scanner) expectedOutside(what string) {
	if s.done() {
		s.fail(fault.Truncated(s.offset(s.i), "", "expected "+what+", found the end of the input"))
		return
	}
	s.failAt(s.i, "expected "+what+", found "+fault.Quote(s.s[s.i:]))
}

func (s *scanner) done() bool { return s.i == len(s.s) }

func (s *scanner) at(text string) bool { return strings.HasPrefix(s.s[s.i:], text) }

// skip consumes text if that is next.
func (s *scanner) skip(text string) bool {
	if !s.at(text) {
		return false
	}
	s.i += len(text)
	return true
}

func (s *scanner) need(text string) {
	if !s.skip(text) {
		s.expected(strconv.Quote(text))
	}
}

// space consumes white space, and reports whether there was any.
func (s *scanner) space() bool {
	start := s.i
	for !s.done() && IsSpace(s.s[s.i]) {
		s.i++
	}
	return s.i > start
}

// until consumes and returns the text before end, and consumes that too.
func (s *scanner) until(end string) string {
	text, _, found := strings.Cut(s.s[s.i:], end)
	s.i += len(text)
	if !found {
		s.expected(strconv.Quote(end))
		return ""
	}
	s.i += len(end)
	return text
}

func (s *scanner) name() string {
	start := s.i
	s.i += nameLen(s.s[start:])
	if s.i == start {
		s.expected("a name")
		return ""
	}
	return s.s[start:s.i]
}

func (s *scanner) qualifiedName() (prefix, local string) {
	local = s.name()
	if s.skip(":") {
		return local, s.name()
	}
	return "", local
}

// equals consumes the sign between an attribute's name and its value.
func (s *scanner) equals() {
	s.space()
	s.need("=")
	s.space()
}

// literal consumes quoted text, and returns it as it stands.
func (s *scanner) literal() string {
	if !s.skip(`"`) && !s.skip("'") {
		s.expected("a value in quotes")
		return ""
	}
	return s.until(s.s[s.i-1 : s.i])
}

// attValue consumes an attribute's value, and normalises it (XML 1.0 §3.3.3).
func (s *scanner) attValue() string {
	start := s.i + 1
	raw := s.literal()
	if !strings.ContainsAny(raw, "<&\t\n\r") {
		return raw
	}
	value := s.scratch[:0]
	for s.i = start; s.i < start+len(raw); {
		switch c := s.s[s.i]; {
		case c == '<':
			s.expected(`"&lt;" in an attribute's value`)
		case c == '&':
			value = utf8.AppendRune(value, s.reference())
		case s.skip("\r\n"):
			value = append(value, ' ')
		case IsSpace(c):
			value, s.i = append(value, ' '), s.i+1
		default:
			value, s.i = append(value, c), s.i+1
		}
	}
	if s.err == nil {
		s.i++
	}
	s.scratch = value
	return string(value)
}

// text consumes all up to the next tag, and returns the character data in it.
func (s *scanner) text() string {
	rest := s.s[s.i:]
	if n := strings.IndexByte(rest, '<'); n >= 0 && n+1 < len(rest) && rest[n+1] != '!' && rest[n+1] != '?' &&
		!strings.ContainsAny(rest[:n], "&]\r") {
		s.i += n
		return rest[:n]
	}
	text := s.scratch[:0]
	for !s.done() {
		switch c := s.s[s.i]; {
		case c == '&':
			text = utf8.AppendRune(text, s.reference())
		case c == ']' && s.at("]]>"):
			s.expected(`"]]&gt;" in text`)
		case c == '\r':
			s.i++
			s.skip("\n")
			text = append(text, '\n')
		case c != '<':
			text, s.i = append(text, c), s.i+1
		case s.skip("<![CDATA["):
			text = append(text, strings.ReplaceAll(strings.ReplaceAll(s.until("]]>"), "\r\n", "\n"), "\r", "\n")...)
		case !s.aside():
			s.scratch = text
			return string(text)
		}
	}
	return ""
}

// reference consumes a reference to a character or a predefined entity (XML 1.0 §4.1).
func (s *scanner) reference() rune {
	start := s.i
	s.i++
	if s.skip("#") {
		return s.characterReference(start)
	}
	name := s.s[s.i:][:nameLen(s.s[s.i:])]
	s.i += len(name)
	if s.done() {
		s.expected("the rest of a reference")
		return 0
	}
	if name == "" || !s.skip(";") {
		s.i = start
		s.expected(`"&amp;" or a reference`)
		return 0
	}
	switch name {
	case "lt":
		return '<'
	case "gt":
		return '>'
	case "amp":
		return '&'
	case "quot":
		return '"'
	case "apos":
		return '\''
	}
	s.failAt(start, "expected a predefined entity, found "+fault.Quote(s.s[start:s.i])+"; no other is expanded")
	return 0
}

func (s *scanner) characterReference(start int) rune {
	base := 10
	if s.skip("x") {
		base = 16
	}
	digits := s.until(";")
	n, err := strconv.ParseUint(digits, base, 31)
	if s.err == nil && (err != nil || !isChar(rune(n))) {
		s.i = start
		s.expected("a reference to a character that XML allows")
	}
	return rune(n)
}

// aside consumes a comment or a processing instruction, if one is next.
func (s *scanner) aside() bool {
	switch start := s.i; {
	case s.skip("<!--"):
		s.until("--")
		if !s.skip(">") {
			s.expected(`">" after "--" in a comment`)
		}
	case s.skip("<?"):
		if strings.EqualFold(s.name(), "xml") && !s.done() {
			s.failAt(start, `expected "<?xml" only at the start of the document, and in lower case, found `+
				fault.Quote(s.s[start:]))
		}
		if !s.space() && !s.at("?>") {
			s.expected(`white space or "?>"`)
		}
		s.until("?>")
	default:
		return false
	}
	return true
}

// AttValue reads all of text as a quoted attribute value (XML 1.0 §2.3).
func AttValue(text string) (string, *diag.Error) {
	s := scanner{s: text}
	if i := IndexIllegal(text); i >= 0 {
		s.failAt(i, "expected a character that XML allows, in UTF-8, found "+fault.Quote(text[i:]))
	}
	s.space()
	value := s.attValue()
	s.space()
	if !s.done() {
		s.expectedOutside("nothing after the value")
	}
	return value, s.err
}
