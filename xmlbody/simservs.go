package xmlbody

import "github.com/imscodec/imscodec/internal/xmltree"

// A Simservs is a subscriber's supplementary service settings (TS 24.623).
type Simservs struct {
	// Services are in document order; see [ServiceOf].
	Services []Service `json:"services,omitzero"`
	// Extensions is the content of <extensions>.
	Extensions *Extra `json:"extensions,omitzero"`
	Extra
}

// A Service is the settings of one supplementary service: a [*Diversion],
// [*IncomingBarring], [*OutgoingBarring], [*Waiting], [*OIP], [*OIR], [*TIP] or
// [*TIR], or an [*Element] for any other. In each, an Active of nil means true.
type Service interface {
	Document
	isService()
}

// ServiceOf returns the first service of type T in s, and whether there is one.
func ServiceOf[T Service](s *Simservs) (T, bool) {
	for _, service := range s.Services {
		if t, ok := service.(T); ok {
			return t, true
		}
	}
	var none T
	return none, false
}

// A Diversion is communication diversion (TS 24.604).
type Diversion struct {
	Active *bool `json:"active,omitzero"`
	// NoReplyTimer is in seconds, from 5 to 180.
	NoReplyTimer *uint32  `json:"noReplyTimer,omitzero"`
	RuleSet      *RuleSet `json:"ruleset,omitzero"`
	Extra
}

// An IncomingBarring is incoming communication barring (TS 24.611).
type IncomingBarring struct {
	Active  *bool    `json:"active,omitzero"`
	RuleSet *RuleSet `json:"ruleset,omitzero"`
	Extra
}

// An OutgoingBarring is outgoing communication barring (TS 24.611).
type OutgoingBarring IncomingBarring

// A Waiting is communication waiting (TS 24.615).
type Waiting struct {
	Active *bool `json:"active,omitzero"`
	Extra
}

// An OIP is originating identity presentation (TS 24.607).
type OIP Waiting

// A TIP is terminating identity presentation (TS 24.608).
type TIP Waiting

// An OIR is originating identity presentation restriction (TS 24.607).
type OIR struct {
	Active           *bool            `json:"active,omitzero"`
	DefaultBehaviour DefaultBehaviour `json:"default_behaviour,omitzero"`
	Extra
}

// A TIR is terminating identity presentation restriction (TS 24.608).
type TIR OIR

// A DefaultBehaviour says whether an identity is withheld unless a call says otherwise.
type DefaultBehaviour string

// The default behaviours.
const (
	DefaultBehaviourRestricted    DefaultBehaviour = "presentation-restricted"
	DefaultBehaviourNotRestricted DefaultBehaviour = "presentation-not-restricted"
)

// A NoReplyTimer is Diversion.NoReplyTimer as a fragment of its own.
type NoReplyTimer uint32

const (
	simservsClause  = "TS 24.623, XML schema"
	diversionClause = "TS 24.604, XML schema"
	barringClause   = "TS 24.611, XML schema"
	oipClause       = "TS 24.607, XML schema"
	tipClause       = "TS 24.608, XML schema"
)

var (
	behaviour = simpleType{
		oneOf: "presentation-restricted presentation-not-restricted", ifEmpty: string(DefaultBehaviourRestricted),
	}
	noReplyTimer = simpleType{expected: "a number from 5 to 180", valid: func(s string) bool {
		n, ok := parseNumber[uint32](s)
		return ok && 5 <= n && n <= 180
	}}
)

func (*Simservs) name() xmltree.Name        { return ss("simservs") }
func (*Diversion) name() xmltree.Name       { return ss("communication-diversion") }
func (*IncomingBarring) name() xmltree.Name { return ss("incoming-communication-barring") }
func (*OutgoingBarring) name() xmltree.Name { return ss("outgoing-communication-barring") }
func (*Waiting) name() xmltree.Name         { return ss("communication-waiting") }
func (*OIP) name() xmltree.Name             { return ss("originating-identity-presentation") }
func (*OIR) name() xmltree.Name             { return ss("originating-identity-presentation-restriction") }
func (*TIP) name() xmltree.Name             { return ss("terminating-identity-presentation") }
func (*TIR) name() xmltree.Name             { return ss("terminating-identity-presentation-restriction") }
func (DefaultBehaviour) name() xmltree.Name { return ss("default-behaviour") }
func (NoReplyTimer) name() xmltree.Name     { return ss("NoReplyTimer") }

func (*Diversion) isService()       {}
func (*IncomingBarring) isService() {}
func (*OutgoingBarring) isService() {}
func (*Waiting) isService()         {}
func (*OIP) isService()             {}
func (*OIR) isService()             {}
func (*TIP) isService()             {}
func (*TIR) isService()             {}
func (*Element) isService()         {}

func (s *Simservs) bind(b *binder) {
	b.begin(&s.Extra, simservsClause)
	choices(b, "Services", &s.Services, ss("extensions"), closed)
	one(b, "Extensions", ss("extensions"), &s.Extensions)
	b.end(anyAttributes)
}

// beginService starts an element of simservType.
func (b *binder) beginService(active **bool, extra *Extra, clause string) {
	b.begin(extra, clause)
	b.attr("Active", plain("active"), optional, optionalBool{active}, &boolean)
}

func (d *Diversion) bind(b *binder) {
	b.beginService(&d.Active, &d.Extra, diversionClause)
	b.leaf("NoReplyTimer", ss("NoReplyTimer"), optional, optionalNumber(&d.NoReplyTimer), &noReplyTimer)
	one(b, "RuleSet", cp("ruleset"), &d.RuleSet)
	b.end(anyAttributes)
}

func (s *IncomingBarring) bind(b *binder) {
	b.beginService(&s.Active, &s.Extra, barringClause)
	one(b, "RuleSet", cp("ruleset"), &s.RuleSet)
	b.end(anyAttributes)
}

func (s *OutgoingBarring) bind(b *binder) { (*IncomingBarring)(s).bind(b) }

func (s *Waiting) bind(b *binder) {
	b.beginService(&s.Active, &s.Extra, simservsClause)
	b.end(anyAttributes)
}

func (s *OIP) bind(b *binder) { (*Waiting)(s).bind(b) }
func (s *TIP) bind(b *binder) { (*Waiting)(s).bind(b) }
func (s *OIR) bind(b *binder) { s.bindRestriction(b, oipClause) }
func (s *TIR) bind(b *binder) { (*OIR)(s).bindRestriction(b, tipClause) }

func (s *OIR) bindRestriction(b *binder, clause string) {
	b.beginService(&s.Active, &s.Extra, clause)
	b.leaf("DefaultBehaviour", ss("default-behaviour"), optional, text(&s.DefaultBehaviour), &behaviour)
	b.end(anyAttributes)
}

// bind makes an Extra the type of an element that holds only extensions.
func (e *Extra) bind(b *binder) {
	b.begin(e, b.clause)
	b.end(otherElements)
}
