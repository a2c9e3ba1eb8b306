package sdp

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// Check checks a session description with a zero [Decoder].
func Check(b []byte) []diag.Finding {
	var d Decoder
	return d.Check(b)
}

// Check returns the places where b departs from RFC 8866, sorted by offset, or
// nil if there are none. The syntax of RFC 4566 is no error. Whatever
// [Decoder.Decode] refuses or leaves unparsed is one.
//
// It returns at most 100 findings for each rule. Of d it reads only MaxSize.
// The rules are listed in docs/rules/sdp.md.
func (d *Decoder) Check(b []byte) []diag.Finding {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		var r finding.Report
		r.Add(ruleTooLarge, limit, "", fault.Oversize(limit).Message)
		return r.Sorted()
	}
	c := idleCheckers.Get().(*checker)
	c.description(string(b))
	findings := c.Sorted()
	if len(b) <= maxRecycledSize {
		*c = checker{parser: c.parser, syntax: c.syntax}
		idleCheckers.Put(c)
	}
	return findings
}

// idleCheckers lets Check recycle the memory of the values that it reads, none
// of which it returns.
var idleCheckers = sync.Pool{New: func() any { return &checker{syntax: syntaxes()} }}

// maxRecycledSize is the longest description whose memory is worth keeping.
const maxRecycledSize = 1 << 16

// A lineSpec describes a type of line.
type lineSpec struct {
	kind   byte
	syntax string // its rule of the grammar
	field  string // of Message or Media
	clause string
	// How many a section may have. Every description needs a required line.
	session, media count
	required       bool
}

func (spec *lineSpec) name() string { return string(spec.kind) + "=" }

type count uint8

const (
	none count = iota
	one
	many
)

// lineSpecs is in the order of RFC 8866 §5. Within a media description the same
// order holds after the m= line.
var lineSpecs = [...]lineSpec{
	{kind: 'v', syntax: "version-field", field: "Version", clause: "RFC 8866 §5.1", session: one, required: true},
	{kind: 'o', syntax: "origin-field", field: "Origin", clause: "RFC 8866 §5.2", session: one, required: true},
	{kind: 's', syntax: "session-name-field", field: "Name", clause: "RFC 8866 §5.3", session: one, required: true},
	{kind: 'i', syntax: "information-field", field: "Information", clause: "RFC 8866 §5.4", session: one, media: one},
	{kind: 'u', syntax: "uri-field", field: "URI", clause: "RFC 8866 §5.5", session: one},
	{kind: 'e', syntax: "email-field", field: "Emails", clause: "RFC 8866 §5.6", session: many},
	{kind: 'p', syntax: "phone-field", field: "Phones", clause: "RFC 8866 §5.6", session: many},
	{kind: 'c', syntax: "connection-field", field: "Connection", clause: "RFC 8866 §5.7", session: one, media: many},
	{kind: 'b', syntax: "bandwidth-field", field: "Bandwidths", clause: "RFC 8866 §5.8", session: many, media: many},
	{kind: 't', syntax: "time-field", field: "Times", clause: "RFC 8866 §5.9", session: many, required: true},
	{kind: 'r', syntax: "repeat-field", field: "Times", clause: "RFC 8866 §5.10", session: many},
	{kind: 'z', syntax: "zone-field", field: "Zones", clause: "RFC 8866 §5.11", session: many},
	{kind: 'k', syntax: "key-field", field: "Key", clause: "RFC 8866 §5.12", session: one, media: one},
	{kind: 'a', syntax: "attribute-field", field: "Attributes", clause: "RFC 8866 §5.13", session: many, media: many},
	{kind: 'm', syntax: "media-field", clause: "RFC 8866 §5.14", media: many},
}

// rankOf returns the index of a type of line in lineSpecs, or -1.
func rankOf(kind byte) int {
	for rank := len(lineSpecs) - 1; rank >= 0; rank-- {
		if lineSpecs[rank].kind == kind {
			return rank
		}
	}
	return -1
}

// A syntaxTable holds the rules of the grammar that Check matches against.
type syntaxTable struct {
	lines      [len(lineSpecs)]*abnf.Rule
	attributes [len(attributeSpecs)]*abnf.Rule
}

var syntaxes = sync.OnceValue(func() *syntaxTable {
	t := new(syntaxTable)
	for i, spec := range lineSpecs {
		t.lines[i] = conform.MustGet(Grammar(), spec.syntax)
	}
	for i, spec := range attributeSpecs {
		t.attributes[i] = conform.MustGet(Grammar(), spec.name+"-attribute")
	}
	return t
})

// A checker matches each line against the grammar, reads it with the decoder's
// parser, and holds it to the rules that a grammar cannot state.
type checker struct {
	finding.Report
	parser parser
	syntax *syntaxTable

	session, media tally
	formats        formatList // of the media description
	mediaAt        int        // the offset of its m= line
	notUTF8        []diag.Finding

	// The line being checked, and the offset of its value.
	spec   *lineSpec
	offset int
}

// A tally is what has been seen of a section.
type tally struct {
	lines     [len(lineSpecs)]int
	latest    int // the rank of the latest line
	direction bool
	unicast   bool // a c= line has a unicast address
}

func (c *checker) description(text string) {
	c.parser.reset(text)
	hasLoneCR := c.lineEnds(text)
	offset := 0
	for whole := range strings.Lines(text) {
		if line, ok := strings.CutSuffix(whole, "\r\n"); ok && !hasLoneCR {
			c.line(line, whole, offset)
		} else {
			line = strings.TrimRight(whole, "\r\n")
			line = strings.ReplaceAll(line, "\r", " ") // the grammar need not report these again
			c.line(line, line+"\r\n", offset)
		}
		offset += len(whole)
	}
	c.endMedia()
	c.endSession(text)
}

func (c *checker) lineEnds(text string) (hasLoneCR bool) {
	cr, lf := conform.LoneLineEnds(text)
	if cr >= 0 {
		c.Add(ruleLineEnd, cr, "", "expected LF after CR")
	}
	if lf >= 0 {
		c.Add(ruleLineEnd, lf, "", "expected CR LF, found LF alone")
	}
	if text != "" && !strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r") {
		c.Add(ruleLineEnd, len(text), "", "expected CR LF after the last line, found the end")
	}
	return cr >= 0
}

// inMedia reports whether the line being checked belongs to a media description.
func (c *checker) inMedia() bool { return c.parser.section != nil && c.spec.media != none }

func (c *checker) tally() *tally {
	if c.inMedia() {
		return &c.media
	}
	return &c.session
}

// path returns the path of the field that the line being checked fills.
func (c *checker) path() string {
	field, most := c.spec.field, c.spec.session
	if c.inMedia() {
		most = c.spec.media
	}
	switch kind := c.spec.kind; {
	case kind == 'm':
		return c.mediaPath()
	case kind == 'c' && most == many:
		field = "Connections"
	case kind == 'r' || kind == 'z':
		most = one
	}
	if most == many {
		field = fault.Index(field, c.tally().lines[rankOf(c.spec.kind)]-1)
	}
	if c.inMedia() {
		return c.mediaPath() + "." + field
	}
	return field
}

func (c *checker) mediaPath() string { return fault.Index("Media", len(c.parser.message.Media)-1) }

// report adds a finding about the line being checked.
func (c *checker) report(rule finding.Rule, offset int, message string) {
	if rule.Clause == "" {
		rule.Clause = c.spec.clause
	}
	c.Add(rule, offset, c.path(), message)
}

// line checks the line at offset. Whole is the same with a CR LF.
func (c *checker) line(line, whole string, offset int) {
	indent := len(line) - len(ascii.TrimLeft(line))
	rank := rankOf(lineType(line[indent:]))
	if rank < 0 || indent > 0 {
		c.Add(ruleLineType, offset, "",
			`expected one of the letters "vosiuepcbtrzkam" and "=", found `+describeLine(line))
		if rank < 0 {
			return
		}
		line, whole, offset = line[indent:], whole[indent:], offset+indent
	}
	kind, value := line[0], line[2:]
	if kind == 'm' {
		c.endMedia()
		c.media, c.formats, c.mediaAt = tally{}, formatList{}, offset
	}
	c.spec, c.offset = &lineSpecs[rank], offset+2
	readable := c.parser.line(line) && (kind != 'm' || c.parser.section.Malformed == "")
	placed := c.place(rank)

	switch syntax := c.syntax.lines[rank]; {
	case kind == 'a':
		c.attribute(value, whole)
	case !syntax.MatchString(whole):
		conform.Mismatch(&c.Report, ruleSyntax.In(c.spec.clause), offset, c.path(), syntax, whole)
	case kind == 'v':
		if strings.Trim(value, "0") != "" {
			c.report(ruleVersion, c.offset, "expected version 0, found "+fault.Quote(value))
		}
	case !readable && placed && (kind != 'r' || !c.parser.badTime):
		c.report(ruleRange, c.offset, "expected smaller numbers, found "+fault.Quote(value))
	default:
		c.value(kind, value)
	}
}

func describeLine(line string) string {
	if line == "" {
		return "an empty line"
	}
	return fault.Quote(line)
}

// place counts the line being checked, and reports whether it may stand where it does.
func (c *checker) place(rank int) bool {
	t, spec, start := c.tally(), c.spec, c.offset-2
	t.lines[rank]++
	if spec.kind == 'm' {
		return true
	}
	most, latest := spec.session, lineSpecs[t.latest].kind
	if c.inMedia() {
		most = spec.media
	}
	// After a line that is out of order, the order goes on from that line.
	early := rank < t.latest && (spec.kind != 't' || latest != 'r' && latest != 'z')
	t.latest = rank
	switch {
	case most == one && t.lines[rank] > 1, spec.kind == 'z' && latest == 'z':
		c.report(ruleLineRepeated, start, "expected one "+spec.name()+" line here, found another")
	case c.parser.section != nil && !c.inMedia():
		c.report(ruleLineOrder, start, "expected "+spec.name()+" before the first m= line, found it after")
	case early:
		c.report(ruleLineOrder, start, "expected "+spec.name()+" before "+string(latest)+"=, found it after")
	case (spec.kind == 'r' || spec.kind == 'z') && t.lines[rankOf('t')] == 0:
		c.report(ruleLineOrder, start, "expected "+spec.name()+" after a t= line, found none before it")
	default:
		return true
	}
	return false
}

// value checks the value of a line that matches its rule.
func (c *checker) value(kind byte, value string) {
	switch kind {
	case 'o':
		var w [6]string
		split(value, w[:])
		c.address(w[3], w[4], w[5], c.offset+len(value)-len(w[5]), false)
	case 'c':
		c.connection(value, c.offset)
		// Further lines are for the layers of a multicast stream (RFC 8866 §5.7).
		if c.inMedia() && c.media.unicast && c.media.lines[rankOf('c')] > 1 {
			c.report(ruleLineRepeated, c.offset-2,
				"expected several c= lines only for multicast, found a unicast address among them")
		}
	case 's', 'i':
		// A charset attribute may yet follow.
		if !utf8.ValidString(value) && len(c.notUTF8) < finding.MaxPerRule {
			c.notUTF8 = append(c.notUTF8,
				diag.Finding{Offset: c.offset, Path: c.path(), Clause: c.spec.clause, Message: fault.Quote(value)})
		}
	case 'k':
		c.report(ruleKey, c.offset-2, "expected no k= line, which is obsolete, found one")
	case 'm':
		c.mediaField(c.parser.section, value)
	}
}

func (c *checker) endSession(text string) {
	for rank, spec := range lineSpecs {
		if spec.required && c.session.lines[rank] == 0 {
			c.Add(ruleLineMissing.In(spec.clause), placeFor(text, rank), spec.field,
				"expected the line "+string(spec.kind)+"=, found none")
		}
	}
	if charset, ok := c.parser.message.Attributes.Get("charset"); !ok || ascii.EqualFold(charset.Value, "UTF-8") {
		for _, f := range c.notUTF8 {
			c.Add(ruleCharset.In(f.Clause), f.Offset, f.Path, "expected UTF-8 or a charset attribute, found "+f.Message)
		}
	}
}

// placeFor returns the offset at which a line of the given rank belongs.
func placeFor(text string, rank int) (offset int) {
	for line := range strings.Lines(text) {
		if rankOf(lineType(line)) > rank {
			break
		}
		offset += len(line)
	}
	return offset
}
