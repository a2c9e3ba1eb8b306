package xmlbody

import (
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// Conditions are what must hold for a [Rule] to apply.
type Conditions struct {
	// List is in document order. If it is empty the rule always applies.
	List []Condition `json:"condition_list,omitzero"`
	Extra
}

// Has reports whether f is among the conditions. Nil Conditions have none.
func (c *Conditions) Has(f Flag) bool { return c != nil && slices.Contains(c.List, Condition(f)) }

// A Condition is a [Flag], [Media], [PresenceStatus], [*Identity], [*Sphere],
// [*Validity] or [*ExternalList], or an [*Element] for any other.
type Condition interface {
	Document
	isCondition()
}

// A Flag is a condition that is an empty element. It holds the local name.
type Flag string

// The flags of TS 24.623, and the last two of OMA's common policy.
const (
	FlagAnonymous             Flag = "anonymous"
	FlagBusy                  Flag = "busy"
	FlagCommunicationDiverted Flag = "communication-diverted"
	FlagInternational         Flag = "international"
	FlagInternationalExHC     Flag = "international-exHC"
	FlagNoAnswer              Flag = "no-answer"
	FlagNotReachable          Flag = "not-reachable"
	FlagNotRegistered         Flag = "not-registered"
	FlagRoaming               Flag = "roaming"
	FlagRuleDeactivated       Flag = "rule-deactivated"
	FlagAnonymousRequest      Flag = "anonymous-request"
	FlagOtherIdentity         Flag = "other-identity"
)

var flags = [...]Flag{
	FlagAnonymous, FlagBusy, FlagCommunicationDiverted, FlagInternational, FlagInternationalExHC, FlagNoAnswer,
	FlagNotReachable, FlagNotRegistered, FlagRoaming, FlagRuleDeactivated, FlagAnonymousRequest, FlagOtherIdentity,
}

// A Media holds if the session offers that media type, such as "video".
type Media string

// A PresenceStatus holds if that is the user's presence activity.
type PresenceStatus string

// An Identity holds if the other party is any of these (RFC 4745 §7.1).
type Identity struct {
	One  []One  `json:"one_list,omitzero"`
	Many []Many `json:"many_list,omitzero"`
	Extra
}

// A One is one party, by URI.
type One struct {
	ID string `json:"id"`
	Extra
}

// A Many is every authenticated party, or every one of a domain, with exceptions.
type Many struct {
	Domain string   `json:"domain,omitzero"`
	Except []Except `json:"except_list,omitzero"`
	Extra
}

// An Except takes a domain or one party out of a [Many].
type Except struct {
	Domain string `json:"domain,omitzero"`
	ID     string `json:"id,omitzero"`
	Extra
}

// A Sphere holds if the user is in that sphere, such as "work" (RFC 4745 §7.3).
type Sphere struct {
	Value string `json:"value"`
	Extra
}

// A Validity holds during any of its periods (RFC 4745 §7.4).
type Validity struct {
	Periods []Period `json:"period_list,omitzero"`
	Extra
}

// A Period lies between two times, such as "2026-01-31T18:00:00Z".
type Period struct {
	From  string `json:"from"`
	Until string `json:"until"`
}

// An ExternalList holds if the other party is in any of the resource lists that
// its entries point to (OMA's common policy).
type ExternalList struct {
	Entries []ListEntry `json:"entry_list,omitzero"`
	Extra
}

// A ListEntry points to a resource list by its XCAP URI.
type ListEntry struct {
	Anchor string `json:"anc,omitzero"`
	Extra
}

const omaClause = "OMA XDM common policy, XML schema"

func (*Conditions) name() xmltree.Name    { return cp("conditions") }
func (Media) name() xmltree.Name          { return ss("media") }
func (PresenceStatus) name() xmltree.Name { return ss("presence-status") }
func (*Identity) name() xmltree.Name      { return cp("identity") }
func (*One) name() xmltree.Name           { return cp("one") }
func (*Many) name() xmltree.Name          { return cp("many") }
func (*Except) name() xmltree.Name        { return cp("except") }
func (*Sphere) name() xmltree.Name        { return cp("sphere") }
func (*Validity) name() xmltree.Name      { return cp("validity") }
func (*ExternalList) name() xmltree.Name  { return ocp("external-list") }

func (f Flag) name() xmltree.Name {
	if f == FlagAnonymousRequest || f == FlagOtherIdentity {
		return ocp(string(f))
	}
	return ss(string(f))
}

func (Flag) isCondition()           {}
func (Media) isCondition()          {}
func (PresenceStatus) isCondition() {}
func (*Identity) isCondition()      {}
func (*Sphere) isCondition()        {}
func (*Validity) isCondition()      {}
func (*ExternalList) isCondition()  {}
func (*Element) isCondition()       {}

func (c *Conditions) bind(b *binder) {
	b.begin(&c.Extra, policyClause)
	choices(b, "List", &c.List, xmltree.Name{}, otherElements)
	b.end(closed)
}

func (i *Identity) bind(b *binder) {
	b.begin(&i.Extra, policyClause)
	b.anyOrder()
	many(b, "One", cp("one"), &i.One)
	many(b, "Many", cp("many"), &i.Many)
	b.end(otherElements)

	if b.in != nil && b.in.First == nil {
		b.missing("", `the element "one" or "many"`)
	}
}

func (o *One) bind(b *binder) {
	b.begin(&o.Extra, policyClause)
	b.attr("ID", plain("id"), required, text(&o.ID), &anyURI)
	b.end(otherElements)

	if b.in != nil && b.in.First != nil && b.in.First.Next != nil {
		b.unexpected("Elements", b.in.First.Next, "at most one extension")
	}
}

func (m *Many) bind(b *binder) {
	b.begin(&m.Extra, policyClause)
	b.attr("Domain", plain("domain"), optional, text(&m.Domain), &anyString)
	b.anyOrder()
	many(b, "Except", cp("except"), &m.Except)
	b.end(otherElements)
}

func (e *Except) bind(b *binder) {
	b.begin(&e.Extra, policyClause)
	b.attr("Domain", plain("domain"), optional, text(&e.Domain), &anyString)
	b.attr("ID", plain("id"), optional, text(&e.ID), &anyURI)
	b.end(closed)
}

func (s *Sphere) bind(b *binder) {
	b.begin(&s.Extra, policyClause)
	b.attr("Value", plain("value"), required, text(&s.Value), &anyString)
	b.end(closed)
}

func (v *Validity) bind(b *binder) {
	b.begin(&v.Extra, policyClause)
	if b.out != nil {
		for i := range v.Periods {
			b.push("Periods", i)
			b.writeLeaf("From", cp("from"), v.Periods[i].From, &dateTime)
			b.writeLeaf("Until", cp("until"), v.Periods[i].Until, &dateTime)
			b.pop()
		}
	} else {
		v.readPeriods(b)
	}
	b.end(closed)
}

// readPeriods takes pairs of <from> and <until> up to the first that is none.
func (v *Validity) readPeriods(b *binder) {
	taken := xmltree.Mark{Place: b.nextPlace(), Taken: true}
	for from := b.in.First; from != nil && from.Next != nil; from = from.Next.Next {
		until := from.Next
		if from.Name != cp("from") || until.Name != cp("until") || !isBare(from) || !isBare(until) {
			break
		}
		var p Period
		b.push("Periods", len(v.Periods))
		b.readLeaf("From", from, required, text(&p.From), &dateTime)
		b.readLeaf("Until", until, required, text(&p.Until), &dateTime)
		b.pop()
		v.Periods, from.Mark, until.Mark = append(v.Periods, p), taken, taken
	}
	if v.Periods == nil {
		b.missing(fault.Index("Periods", 0), `the elements "from" and "until"`)
	}
}

func (l *ExternalList) bind(b *binder) {
	b.begin(&l.Extra, omaClause)
	many(b, "Entries", ocp("entry"), &l.Entries)
	b.end(closed)
}

func (e *ListEntry) bind(b *binder) {
	b.begin(&e.Extra, omaClause)
	b.attr("Anchor", plain("anc"), optional, text(&e.Anchor), &anyURI)
	b.end(anyAttributes)
}
