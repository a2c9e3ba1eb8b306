// Package abnf compiles grammars in Augmented BNF (RFC 5234 and RFC 7405),
// matches text against their rules, and generates text from them.
//
// Text is octets, not code points. A rule matches if any derivation gives the
// whole text: the order of alternatives means nothing, and repetition is not
// greedy. Matching takes linear time on every rule that is regular, and on
// bracket-like recursion such as the comments of SIP. It takes at worst cubic
// time on an ambiguous recursive rule.
//
// A [Grammar] and its rules are safe for concurrent use.
package abnf

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/imscodec/imscodec/diag"
)

// The limits on a grammar.
const (
	// maxElements bounds a grammar, with its repeat counts multiplied out.
	maxElements = 1 << 18
	// maxNesting bounds the brackets within one rule.
	maxNesting = 100
)

// A Source is the text of some rules.
type Source struct {
	// Name, such as a file's, is used in errors.
	Name string
	// Text may be indented, and its lines may end in CR LF or LF.
	Text string
}

// A Grammar is a compiled set of rules.
type Grammar struct {
	sources []Source
	rules   []*Rule          // those of the sources, then the core rules
	defined int              // how many of them the sources define
	byName  map[string]*Rule // by name in lower case
	program program
	dfa     atomic.Pointer[dfa]
}

// A Rule is a rule of a [Grammar].
type Rule struct {
	grammar *Grammar
	name    string
	place   place
	body    *expr

	// What analysis finds:
	rank      int32    // above that of every rule that this one can begin with
	first     octetSet // the octets that a match can begin with
	nullable  bool     // it matches the empty text
	single    bool     // it matches exactly the octets of first, one at a time
	recursive bool     // it is recursive, or uses a rule that is

	entry int32 // its first instruction
}

// An Error is a fault in the text of a grammar.
type Error struct {
	Source       string // the Name of the [Source]
	Line, Column int    // from 1; the column counts octets
	Message      string
	// Err is [diag.ErrTooLarge] if a limit was passed, or else [diag.ErrSyntax].
	Err error
}

// Error returns "source:line:column: message".
func (e *Error) Error() string {
	return place{e.Source, e.Line, e.Column}.String() + ": " + e.Message
}

// Unwrap returns the kind of failure.
func (e *Error) Unwrap() error { return e.Err }

// A place is a position in a source.
type place struct {
	source       string
	line, column int
}

func (p place) String() string {
	if p.source == "" {
		return fmt.Sprintf("%d:%d", p.line, p.column)
	}
	return fmt.Sprintf("%s:%d:%d", p.source, p.line, p.column)
}

func (p place) errorf(format string, args ...any) *Error {
	return &Error{p.source, p.line, p.column, fmt.Sprintf(format, args...), diag.ErrSyntax}
}

func (p place) tooLarge(format string, args ...any) *Error {
	e := p.errorf(format, args...)
	e.Err = diag.ErrTooLarge
	return e
}

// Compile compiles the sources into one grammar. A rule may use, or extend with
// "=/", a rule of any source. The core rules of RFC 5234 appendix B.1 are there
// unless a source defines their names.
//
// The error is an [*Error]. Beside bad syntax, it reports a rule that is
// undefined, defined twice, left-recursive or without a finite match; a value
// above %xFF; and prose, unless repeated zero times. Brackets may nest 100
// deep, and a grammar may hold 262,144 elements, where one with a repeat count
// counts that many times. A reference to a rule counts as one element.
func Compile(sources ...Source) (*Grammar, error) {
	g := &Grammar{sources: slices.Clone(sources), byName: make(map[string]*Rule)}
	if err := g.compile(); err != nil {
		return nil, err
	}
	return g, nil
}

// MustCompile is [Compile] for sources that are known to be right. It panics on
// an error.
func MustCompile(sources ...Source) *Grammar {
	g, err := Compile(sources...)
	if err != nil {
		panic("abnf: " + err.Error())
	}
	return g
}

func (g *Grammar) compile() *Error {
	if err := g.define(); err != nil {
		return err
	}
	if err := analyse(g); err != nil {
		return err
	}
	if err := g.program.build(g.rules); err != nil {
		return err
	}
	g.dfa.Store(newDFA(&g.program))
	return nil
}

// define reads the sources, and gathers the alternatives of each rule.
func (g *Grammar) define() *Error {
	var p parser
	var extensions []definition
	for _, source := range g.sources {
		definitions, err := p.parse(source)
		if err != nil {
			return err
		}
		for _, d := range definitions {
			if d.extends {
				extensions = append(extensions, d)
			} else if earlier := g.add(d); earlier != nil {
				return d.place.errorf(`rule %s is already defined at %s; "=/" adds alternatives`, d.name, earlier.place)
			}
		}
	}
	g.defined = len(g.rules)
	core, err := new(parser).parse(Source{"RFC 5234", coreRules})
	if err != nil {
		return err
	}
	for _, d := range core {
		g.add(d)
	}
	for _, d := range extensions {
		r, ok := g.Get(d.name)
		if !ok {
			return d.place.errorf(`rule %s is extended with "=/" but not defined`, d.name)
		}
		r.body = r.body.or(d.body)
	}
	return nil
}

// add adds a rule, or returns the one that already has its name.
func (g *Grammar) add(d definition) (earlier *Rule) {
	key := strings.ToLower(d.name)
	earlier = g.byName[key]
	if earlier == nil {
		r := &Rule{grammar: g, name: d.name, place: d.place, body: d.body}
		g.byName[key], g.rules = r, append(g.rules, r)
	}
	return earlier
}

// coreRules is RFC 5234 appendix B.1. No rule uses another, so that a grammar
// which takes one name for itself does not change the rest.
const coreRules = `
ALPHA  = %x41-5A / %x61-7A
BIT    = "0" / "1"
CHAR   = %x01-7F
CR     = %x0D
CRLF   = %x0D.0A
CTL    = %x00-1F / %x7F
DIGIT  = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB   = %x09
LF     = %x0A
LWSP   = *([%x0D.0A] (%x20 / %x09))
OCTET  = %x00-FF
SP     = %x20
VCHAR  = %x21-7E
WSP    = %x20 / %x09
`

// Get returns the rule of a name, in any case.
func (g *Grammar) Get(name string) (*Rule, bool) {
	r, ok := g.byName[strings.ToLower(name)]
	return r, ok
}

// Rules returns the rules that the sources define, in their order.
func (g *Grammar) Rules() []*Rule { return slices.Clone(g.rules[:g.defined]) }

// Sources returns what g was compiled from. To extend a grammar, compile them
// again with one more.
func (g *Grammar) Sources() []Source { return slices.Clone(g.sources) }

// Name returns the rule's name as its definition spells it.
func (r *Rule) Name() string { return r.name }

// Position returns the name of the source and the line that define the rule.
func (r *Rule) Position() (source string, line int) { return r.place.source, r.place.line }
