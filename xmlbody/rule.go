package xmlbody

import "github.com/imscodec/imscodec/internal/xmltree"

// A RuleSet is the rules of a diversion or barring service (RFC 4745 §6).
type RuleSet struct {
	Rules []Rule `json:"rule_list,omitzero"`
	Extra
}

// Get returns the first rule with an id, and whether there is one. A nil
// RuleSet has none.
func (s *RuleSet) Get(id string) (*Rule, bool) {
	for i := 0; s != nil && i < len(s.Rules); i++ {
		if s.Rules[i].ID == id {
			return &s.Rules[i], true
		}
	}
	return nil, false
}

// A Rule has actions that are taken if all its conditions hold.
type Rule struct {
	ID         string      `json:"id"`
	Conditions *Conditions `json:"conditions,omitzero"`
	Actions    *Actions    `json:"actions,omitzero"`
	// Transformations is the content of <transformations>, for which the
	// services define nothing.
	Transformations *Extra `json:"transformations,omitzero"`
	Extra
}

// Actions are what a [Rule] does.
type Actions struct {
	// ForwardTo is the action of diversion.
	ForwardTo *ForwardTo `json:"forward_to,omitzero"`
	// Allow is the action of barring: false bars.
	Allow *bool `json:"allow,omitzero"`
	Extra
}

// A ForwardTo diverts a communication (TS 24.604). Of the options that are
// absent, NotifyServedUser and NotifyServedUserOnOutboundCall mean false, and
// the others true.
type ForwardTo struct {
	// Target is a URI. It is empty in a rule that is provisioned but not set up.
	Target                           string `json:"target"`
	NotifyCaller                     *bool  `json:"notify_caller,omitzero"`
	RevealIdentityToCaller           Reveal `json:"reveal_identity_to_caller,omitzero"`
	RevealServedUserIdentityToCaller Reveal `json:"reveal_served_user_identity_to_caller,omitzero"`
	NotifyServedUser                 *bool  `json:"notify_served_user,omitzero"`
	NotifyServedUserOnOutboundCall   *bool  `json:"notify_served_user_on_outbound_call,omitzero"`
	RevealIdentityToTarget           Reveal `json:"reveal_identity_to_target,omitzero"`
	Extra
}

// A Reveal says whether a diversion shows an identity.
type Reveal string

// The values of a Reveal.
const (
	RevealTrue    Reveal = "true"
	RevealFalse   Reveal = "false"
	RevealNotGRUU Reveal = "not-reveal-GRUU"
)

// A Target is ForwardTo.Target as a fragment of its own.
type Target string

// An Allow is Actions.Allow as a fragment of its own.
type Allow bool

const policyClause = "RFC 4745 §13"

var reveal = simpleType{oneOf: "true false not-reveal-GRUU", ifEmpty: string(RevealTrue)}

func (*RuleSet) name() xmltree.Name   { return cp("ruleset") }
func (*Rule) name() xmltree.Name      { return cp("rule") }
func (*Actions) name() xmltree.Name   { return cp("actions") }
func (*ForwardTo) name() xmltree.Name { return ss("forward-to") }
func (Target) name() xmltree.Name     { return ss("target") }
func (Allow) name() xmltree.Name      { return ss("allow") }

func (s *RuleSet) bind(b *binder) {
	b.begin(&s.Extra, policyClause)
	many(b, "Rules", cp("rule"), &s.Rules)
	b.end(closed)
}

func (r *Rule) bind(b *binder) {
	b.begin(&r.Extra, policyClause)
	b.attr("ID", plain("id"), required, text(&r.ID), &identifier)
	one(b, "Conditions", cp("conditions"), &r.Conditions)
	one(b, "Actions", cp("actions"), &r.Actions)
	one(b, "Transformations", cp("transformations"), &r.Transformations)
	b.end(closed)

	b.unique("ID", "id", policyClause)
}

func (a *Actions) bind(b *binder) {
	b.begin(&a.Extra, policyClause)
	b.anyOrder()
	b.anyNumber()
	one(b, "ForwardTo", ss("forward-to"), &a.ForwardTo)
	b.leaf("Allow", ss("allow"), optional, optionalBool{&a.Allow}, &boolean)
	b.end(otherElements)
}

func (f *ForwardTo) bind(b *binder) {
	b.begin(&f.Extra, diversionClause)
	b.leaf("Target", ss("target"), required, text(&f.Target), &anyURI)
	b.leaf("NotifyCaller", ss("notify-caller"), optional, optionalBool{&f.NotifyCaller}, &trueIfEmpty)
	b.leaf("RevealIdentityToCaller", ss("reveal-identity-to-caller"), optional, text(&f.RevealIdentityToCaller),
		&reveal)
	b.leaf("RevealServedUserIdentityToCaller", ss("reveal-served-user-identity-to-caller"), optional,
		text(&f.RevealServedUserIdentityToCaller), &reveal)
	b.leaf("NotifyServedUser", ss("notify-served-user"), optional, optionalBool{&f.NotifyServedUser}, &falseIfEmpty)
	b.leaf("NotifyServedUserOnOutboundCall", ss("notify-served-user-on-outbound-call"), optional,
		optionalBool{&f.NotifyServedUserOnOutboundCall}, &falseIfEmpty)
	b.leaf("RevealIdentityToTarget", ss("reveal-identity-to-target"), optional, text(&f.RevealIdentityToTarget),
		&reveal)
	b.end(closed)
}
