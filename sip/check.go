package sip

import (
	"strconv"
	"sync"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// Check checks one message with a zero [Decoder].
func Check(b []byte) []diag.Finding {
	var d Decoder
	return d.Check(b)
}

// Check returns the places where the message in the datagram b departs from
// its standards, sorted by offset, or nil if there are none. Those of an SDP or
// XML body are among them. Whatever [Decoder.Decode] refuses, keeps in
// Header.Malformed or fails to decode in a body is an error here.
//
// It returns at most 100 findings for each rule. Of d it reads only MaxSize.
// The rules are listed in docs/rules/sip.md.
func (d *Decoder) Check(b []byte) []diag.Finding {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		var r finding.Report
		r.AddError(ruleTooLarge, fault.Oversize(limit))
		return r.Sorted()
	}
	c := idleCheckers.Get().(*checker)
	c.maxSize, c.parts = d.MaxSize, 0
	c.message(b)
	findings := c.Sorted()
	if len(b) <= maxRecycledSize {
		c.reset(c.checkRun, 0)
		idleCheckers.Put(c)
	}
	return findings
}

// idleCheckers lets Check recycle the memory of the values that it reads, none
// of which it returns.
var idleCheckers = sync.Pool{
	New: func() any { return &checker{checkRun: &checkRun{syntax: syntaxes()}, index: -1} },
}

// maxRecycledSize is the longest message whose memory is worth keeping.
const maxRecycledSize = 1 << 16

// A syntaxTable holds the rules of the grammar that Check matches against.
type syntaxTable struct {
	headers                 [rowUndefined + 1]*abnf.Rule
	params                  [knownParamsCount][]*abnf.Rule // in the order of paramRules
	requestLine, statusLine *abnf.Rule
	feature, serviceURN     *abnf.Rule
	token                   *abnf.Rule
	demands                 demandTable
}

var syntaxes = sync.OnceValue(func() *syntaxTable {
	get := func(name string) *abnf.Rule { return conform.MustGet(Grammar(), name) }
	t := &syntaxTable{
		requestLine: get("Request-Line"), statusLine: get("Status-Line"),
		feature: get("feature-param"), serviceURN: get("service-URN"), token: get("token"),
	}
	for r := range rowUndefined {
		t.headers[r] = get(r.spec().name)
	}
	t.demands.fill()
	t.headers[rowUndefined] = get("extension-header")
	for set := range paramRules {
		for _, rule := range paramRules[set] {
			t.params[set] = append(t.params[set], get(rule.syntax))
		}
	}
	return t
})

// A checkRun is what the checkers of a message and of its parts share.
type checkRun struct {
	parser  parser
	syntax  *syntaxTable
	maxSize int
	parts   int // seen so far, at all depths
}

// A checker checks a message or a body part, from whose start its offsets count.
//
// It matches each line against the grammar, reads it with the decoder's parser,
// and holds the values to the rules that a grammar cannot state.
type checker struct {
	finding.Report
	*checkRun
	depth int // of a part

	head string // the start line and the header
	// flat is head with spaces in place of the line ends within a header. The
	// parser reads it, because unfolding would shift the offsets.
	flat    string
	lines   []line
	trials  []abnf.Trial
	present rowSet // the typed headers that have a line, readable or not
	trail   trail

	// The value being checked.
	spec         *headerSpec // its header, or nil in the start line
	index        int         // in a list, or -1
	offset       int         // of the value on the header's first line
	firstElement int         // the index in the trail of the header's first element
}

// reset readies c for another message or part, keeping its memory.
func (c *checker) reset(run *checkRun, depth int) {
	*c = checker{checkRun: run, depth: depth, lines: c.lines, trials: c.trials, trail: c.trail, index: -1}
}

// path returns the path of a field of the value being checked. The field ""
// means the value itself.
func (c *checker) path(field string) string {
	if c.spec == nil {
		return field
	}
	path := c.spec.name
	if c.index >= 0 {
		path = fault.Index(path, c.index)
	}
	if field != "" && field[0] != '[' {
		path += "."
	}
	return path + field
}

// report adds a finding about a field of the value being checked.
func (c *checker) report(rule finding.Rule, offset int, field, message string) {
	c.Add(c.cite(rule), offset, c.path(field), message)
}

// cite gives a rule that has no clause that of the header being checked.
func (c *checker) cite(rule finding.Rule) finding.Rule {
	switch {
	case rule.Clause != "":
		return rule
	case c.spec == nil:
		return rule.In("RFC 3261 §7")
	}
	return rule.In(c.spec.clause)
}

// inRange reports a number outside [least, most].
func (c *checker) inRange(n, least, most int64, offset int, field string) {
	if n < least || n > most {
		c.outOfRange(ruleRange, strconv.FormatInt(n, 10), least, most, offset, field)
	}
}

func (c *checker) outOfRange(rule finding.Rule, number string, least, most int64, offset int, field string) {
	c.report(rule, offset, field, "expected a number from "+strconv.FormatInt(least, 10)+" to "+
		strconv.FormatInt(most, 10)+", found "+fault.Quote(number))
}

func (c *checker) message(b []byte) {
	scanner := NewScanner(b)
	start, end, next := scanner.start.start, scanner.start.end, scanner.next
	if start == len(b) {
		c.Add(ruleTruncated, start, "", "expected a start line, found the end of the input")
		return
	}
	s := scanner.section(c.lines[:0])
	c.open(b, start, s)
	c.parser.reset(c.flat, s.lines)
	if !s.closed {
		c.Add(ruleTruncated, len(b), "", "expected an empty line after the header, found the end of the input")
	}

	m := c.startLine(start, end, next)
	h := m.MessageHeader()
	c.header(h)
	// A header that is absent is reported where it could be added.
	missingAt := end
	if len(s.lines) > 0 {
		missingAt = s.lines[len(s.lines)-1].end
	}
	c.context(m, missingAt)
	if s.closed {
		c.content(h, b, missingAt)
	}
}

// open takes in the header section s of b, whose text begins at start, and
// checks its line ends.
func (c *checker) open(b []byte, start int, s section) {
	c.head, c.lines = string(b[:s.end]), s.lines
	c.flat = c.head
	c.trail.reset()
	c.parser.trail = &c.trail
	regular := c.lineEnds(start)
	var flat []byte
	for i := range s.lines {
		l := &s.lines[i]
		if regular && !l.folded {
			continue
		}
		if flat == nil {
			flat = []byte(c.head)
		}
		for j := l.start; j < l.end; j++ {
			if flat[j] == '\r' || flat[j] == '\n' {
				flat[j] = ' '
			}
		}
	}
	if flat != nil {
		c.flat = string(flat)
	}
	if !regular {
		c.head = c.flat // the grammar need not report them again
	}
}

// lineEnds reports the first lone CR and the first lone LF. It returns true if
// there is neither.
func (c *checker) lineEnds(start int) (regular bool) {
	cr, lf := conform.LoneLineEnds(c.head[start:])
	if cr >= 0 {
		c.Add(ruleLineEnd, start+cr, "", "expected LF after CR")
	}
	if lf >= 0 {
		c.Add(ruleLineEnd, start+lf, "", "expected CR LF, found LF alone")
	}
	return cr < 0 && lf < 0
}

// startLine checks the line from start to end, and returns what could be read of it.
func (c *checker) startLine(start, end, next int) Message {
	p := &c.parser
	c.offset, c.trail.base = start, start
	m, readable := p.startLine(c.flat[start:end])
	syntax := c.syntax.requestLine
	if _, ok := m.(*Response); ok {
		syntax = c.syntax.statusLine
	}
	text := c.head[start:next]
	if text[end-start:] != "\r\n" {
		text = c.head[start:end] + "\r\n"
	}
	matches := syntax.MatchString(text)
	if !matches {
		conform.Mismatch(&c.Report, ruleSyntax, start, "", syntax, text)
	} else if !readable {
		c.unreadable()
	}

	switch m := m.(type) {
	case *Request:
		if m.Version != "" {
			afterURI := ascii.TrimLeft(c.flat[c.place().uriEnd:])
			c.version(m.Version, len(c.flat)-len(afterURI))
			c.requestURI(m)
		} else if !ascii.IsBlank(text[len(m.Method)]) {
			m.Method = "" // with no blank after it, the first word is no method
		}
	case *Response:
		c.version(m.Version, start)
		if m.StatusCode > 699 {
			code := start + len(m.Version) + len(" ")
			c.outOfRange(ruleRange.In("RFC 3261 §7.2"), strconv.Itoa(m.StatusCode), 100, 699, code, "StatusCode")
		}
	}
	return m
}

func (c *checker) version(version string, offset int) {
	if version != "" && version != defaultVersion {
		c.report(ruleVersion, offset, "Version", `expected "SIP/2.0", found `+fault.Quote(version))
	}
}

// unreadable reports why the parser failed on text that the grammar allows.
func (c *checker) unreadable() {
	p := &c.parser
	rule := ruleSyntax
	switch {
	case !p.done() && ascii.IsDigit(p.s[p.i]):
		rule = ruleRange
	case c.spec != nil && c.spec.shape == contactsShape:
		rule = ruleContactWildcard
	}
	c.report(rule, c.trail.base+p.i, "", p.failure())
}
