package abnf

import (
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
)

// A definition is one "name = elements" or "name =/ elements".
type definition struct {
	name    string
	extends bool
	body    *expr
	place   place
}

// A parser reads the notation of RFC 5234 §4 and RFC 7405 §2.2. It keeps its
// first error, and from then on stands at the end of the text.
type parser struct {
	cursor
	source   Source
	err      *Error
	indent   int // the column of the current rule's name
	nesting  int
	elements int // in all sources so far
}

// A cursor is a position in the text.
type cursor struct {
	offset, line, lineStart int
}

func (p *parser) parse(source Source) ([]definition, *Error) {
	p.source, p.cursor = source, cursor{line: 1}
	p.accept("\ufeff")
	p.lineStart = p.offset
	var definitions []definition
	for p.skipSpace(); p.rest() != ""; p.skipSpace() {
		definitions = append(definitions, p.definition())
	}
	return definitions, p.err
}

func (p *parser) rest() string { return p.source.Text[p.offset:] }

// peek returns the next octet, or LF at the end.
func (p *parser) peek() byte {
	if p.rest() == "" {
		return '\n'
	}
	return p.source.Text[p.offset]
}

// accept passes a prefix, in any case, if it comes next.
func (p *parser) accept(prefix string) bool {
	rest := p.rest()
	if len(rest) < len(prefix) || !strings.EqualFold(rest[:len(prefix)], prefix) {
		return false
	}
	p.offset += len(prefix)
	return true
}

func (p *parser) here() place {
	return place{p.source.Name, p.line, p.offset - p.lineStart + 1}
}

func (p *parser) fail(err *Error) {
	if p.err == nil {
		p.err = err
	}
	p.offset = len(p.source.Text)
}

func (p *parser) expected(what string) {
	found := "the end of the line"
	if line, _, _ := strings.Cut(p.rest(), "\n"); strings.TrimSpace(line) != "" {
		found = fault.Quote(strings.TrimSuffix(line, "\r"))
	}
	p.fail(p.here().errorf("expected %s, found %s", what, found))
}

// skipSpace passes white space, comments and line ends.
func (p *parser) skipSpace() {
	for p.rest() != "" {
		switch p.peek() {
		case ' ', '\t', '\r':
			p.offset++
		case '\n':
			p.offset++
			p.line, p.lineStart = p.line+1, p.offset
		case ';':
			comment, _, _ := strings.Cut(p.rest(), "\n")
			p.offset += len(comment)
		default:
			return
		}
	}
}

// more reports whether the current rule goes on, and if so moves to what comes
// next. A rule goes on in lines that are indented further than its name, unless
// they begin a definition.
func (p *parser) more() bool {
	before := p.cursor
	p.skipSpace()
	if p.rest() != "" && (p.line == before.line || p.here().column > p.indent && !p.atDefinition()) {
		return true
	}
	p.cursor = before
	return false
}

func (p *parser) atDefinition() bool {
	ahead := *p
	return ahead.name() != "" && strings.HasPrefix(strings.TrimLeft(ahead.rest(), " \t"), "=")
}

// name reads a rule name, if one comes next.
func (p *parser) name() string {
	start := p.offset
	if isLetter(p.peek()) {
		for c := p.peek(); isLetter(c) || isDigit(c) || c == '-'; c = p.peek() {
			p.offset++
		}
	}
	return p.source.Text[start:p.offset]
}

func (p *parser) definition() definition {
	d := definition{place: p.here()}
	p.indent = d.place.column
	d.name = p.name()
	if d.name == "" {
		p.expected("a rule name")
	}
	if !p.more() || !p.accept("=") {
		p.expected(`"=" or "=/"`)
	}
	d.extends = p.accept("/")
	d.body = p.alternation()
	if p.more() {
		p.expected(`an element, "/" or the end of the rule`)
	}
	return d
}

func (p *parser) alternation() *expr {
	e := p.concatenation()
	for p.more() && p.accept("/") {
		e = e.or(p.concatenation())
	}
	return e
}

func (p *parser) concatenation() *expr {
	items := []*expr{p.repetition()}
	for p.more() && beginsRepetition(p.peek()) {
		items = append(items, p.repetition())
	}
	if len(items) == 1 {
		return items[0]
	}
	return &expr{kind: kindConcatenation, items: items, place: items[0].place}
}

func beginsRepetition(c byte) bool {
	return isLetter(c) || isDigit(c) || strings.IndexByte(`*(["%<`, c) >= 0
}

func (p *parser) repetition() *expr {
	p.more()
	at := p.here()
	p.elements++
	if p.elements > maxElements {
		p.fail(at.tooLarge("the grammar passes the limit of %d elements", maxElements))
	}
	least, counted := p.number(10)
	most := least
	if p.accept("*") {
		most, counted = p.number(10)
		if !counted {
			most = unbounded
		}
	} else if !counted {
		return p.element()
	}
	switch {
	case max(least, most) > maxElements:
		p.fail(at.tooLarge("the repeat count passes the limit of %d elements", maxElements))
	case most != unbounded && most < least:
		p.fail(at.errorf("the repetition has a minimum of %d but a maximum of %d", least, most))
	case most == 0 && p.peek() == '<': // as in path-empty of RFC 3986
		p.delimited('>')
		return &expr{kind: kindText, place: at}
	}
	return &expr{kind: kindRepetition, min: least, max: most, items: []*expr{p.element()}, place: at}
}

// number reads the digits that come next. What is above every limit is cut down
// to just above.
func (p *parser) number(base int) (n int, ok bool) {
	for {
		c := p.peek()
		if isLetter(c) {
			c |= caseBit
		}
		digit := strings.IndexByte("0123456789abcdef"[:base], c)
		if digit < 0 {
			return n, ok
		}
		n, ok = min(n*base+digit, maxElements+1), true
		p.offset++
	}
}

func (p *parser) element() *expr {
	e := &expr{kind: kindText, place: p.here()}
	switch {
	case isLetter(p.peek()):
		e.kind, e.text = kindReference, p.name()
	case p.accept("("):
		return p.group(")")
	case p.accept("["):
		e.kind, e.max, e.items = kindRepetition, 1, []*expr{p.group("]")}
	case p.peek() == '"', p.accept("%i"):
		e.text, e.fold = p.quoted(), true
	case p.accept("%s"):
		e.text = p.quoted()
	case p.accept("%b"):
		p.values(e, 2)
	case p.accept("%d"):
		p.values(e, 10)
	case p.accept("%x"):
		p.values(e, 16)
	case p.peek() == '<':
		p.fail(e.place.errorf("the prose %s cannot be matched; write it as a rule", fault.Quote(p.delimited('>'))))
	default:
		p.expected("a rule name, a string, a value or a bracket")
	}
	return e
}

func (p *parser) group(closer string) *expr {
	p.nesting++
	if p.nesting > maxNesting {
		p.fail(p.here().tooLarge("brackets pass the limit of %d levels", maxNesting))
	}
	e := p.alternation()
	if !p.more() || !p.accept(closer) {
		p.expected(fault.Quote(closer))
	}
	p.nesting--
	return e
}

func (p *parser) quoted() string {
	if p.peek() != '"' {
		p.expected("a string")
		return ""
	}
	return p.delimited('"')
}

// delimited reads printable ASCII between the next octet and closer.
func (p *parser) delimited(closer byte) string {
	p.offset++
	start := p.offset
	for c := p.peek(); c != closer; c = p.peek() {
		if c < ' ' || c > '~' {
			p.expected("printable ASCII or " + fault.Quote(string(closer)))
			return ""
		}
		p.offset++
	}
	p.offset++
	return p.source.Text[start : p.offset-1]
}

// values reads into e a range, as in "30-39", or a series, as in "0D.0A".
func (p *parser) values(e *expr, base int) {
	series := []byte{p.octet(base)}
	if p.accept("-") {
		e.kind, e.min, e.max = kindRange, int(series[0]), int(p.octet(base))
		if e.max < e.min {
			p.fail(e.place.errorf("the range ends below its start"))
		}
		return
	}
	for p.accept(".") {
		series = append(series, p.octet(base))
	}
	e.text = string(series)
}

func (p *parser) octet(base int) byte {
	at := p.here()
	n, ok := p.number(base)
	switch c := p.peek(); {
	case !ok, isDigit(c), isLetter(c):
		p.expected("a digit of the value's base")
	case n > 0xFF:
		p.fail(at.errorf("the value is above %%xFF; write a code point as its octets"))
	}
	return byte(n)
}
