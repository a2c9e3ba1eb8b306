package xmlbody

import "github.com/imscodec/imscodec/internal/xmltree"

// A RegInfo is a registration information document (RFC 3680 §5; reginfoElement
// in TS 34.229-3 clause 7.3.7.1).
type RegInfo struct {
	Registrations []Registration `json:"sequence.registration,omitzero"`
	// Version counts the documents of a subscription, from 0.
	Version uint32 `json:"version"`
	// State is [StateFull] or [StatePartial].
	State State `json:"state"`
	Extra
}

// A Registration is the state of one address-of-record.
type Registration struct {
	Contacts []Contact `json:"sequence.contact,omitzero"`
	AOR      string    `json:"aor"`
	ID       string    `json:"id"`
	// State is [StateInit], [StateActive] or [StateTerminated].
	State State `json:"state"`
	Extra
}

// A Contact is the state of one contact of a [Registration].
type Contact struct {
	ID string `json:"id"`
	// State is [StateActive] or [StateTerminated].
	State State `json:"state"`
	// Event is what brought the contact into its state.
	Event Event `json:"event"`
	// DurationRegistered, Expires and RetryAfter are in seconds.
	DurationRegistered *uint64 `json:"duration_registered,omitzero"`
	Expires            *uint64 `json:"expires,omitzero"`
	RetryAfter         *uint64 `json:"retry_after,omitzero"`
	Q                  string  `json:"q,omitzero"`
	// CallID and CSeq are those of the REGISTER that last updated the contact.
	CallID string  `json:"callid,omitzero"`
	CSeq   *uint64 `json:"cseq,omitzero"`

	URI           string         `json:"uri"`
	DisplayName   *DisplayName   `json:"display_name,omitzero"`
	UnknownParams []UnknownParam `json:"unknown_param_list,omitzero"`
	PubGRUU       *PubGRUU       `json:"pub_gruu,omitzero"`
	TempGRUU      *TempGRUU      `json:"temp_gruu,omitzero"`
	Extra
}

// A DisplayName is the display name of a [Contact].
type DisplayName struct {
	// Lang is the language tag of xml:lang.
	Lang  string `json:"lang,omitzero"`
	Value string `json:"base"`
	Extra
}

// An UnknownParam is a Contact header parameter that RFC 3261 does not define.
type UnknownParam struct {
	Name string `json:"name"`
	// Value is as in the header, with any quotes.
	Value string `json:"base"`
	Extra
}

// A PubGRUU is a contact's public GRUU (RFC 5628 §5).
type PubGRUU struct {
	URI string `json:"uri"`
	Extra
}

// A TempGRUU is a contact's latest temporary GRUU (RFC 5628 §5).
type TempGRUU struct {
	URI string `json:"uri"`
	// FirstCSeq is the CSeq of the REGISTER that made the oldest temporary
	// GRUU that is still valid.
	FirstCSeq uint64 `json:"first_cseq"`
	Extra
}

// A State is the state of a [RegInfo], a [Registration] or a [Contact].
type State string

// The states (RFC 3680 §5.1).
const (
	StateFull       State = "full"
	StatePartial    State = "partial"
	StateInit       State = "init"
	StateActive     State = "active"
	StateTerminated State = "terminated"
)

// An Event is what changed the state of a [Contact].
type Event string

// The events (RFC 3680 §4.7.1).
const (
	EventRegistered   Event = "registered"
	EventCreated      Event = "created"
	EventRefreshed    Event = "refreshed"
	EventShortened    Event = "shortened"
	EventExpired      Event = "expired"
	EventDeactivated  Event = "deactivated"
	EventProbation    Event = "probation"
	EventUnregistered Event = "unregistered"
	EventRejected     Event = "rejected"
)

var (
	documentState     = simpleType{oneOf: "full partial"}
	registrationState = simpleType{oneOf: "init active terminated"}
	contactState      = simpleType{oneOf: "active terminated"}
	contactEvent      = simpleType{
		oneOf: "registered created refreshed shortened expired deactivated probation unregistered rejected",
	}
)

func (*RegInfo) name() xmltree.Name { return reg("reginfo") }

func (r *RegInfo) bind(b *binder) {
	b.begin(&r.Extra, "RFC 3680 §5.4")
	b.attr("Version", plain("version"), required, number(&r.Version), &unsignedInt)
	b.attr("State", plain("state"), required, text(&r.State), &documentState)
	many(b, "Registrations", reg("registration"), &r.Registrations)
	b.end(otherElements)
}

func (r *Registration) bind(b *binder) {
	b.begin(&r.Extra, "RFC 3680 §5.4")
	b.attr("AOR", plain("aor"), required, text(&r.AOR), &absoluteURI)
	b.attr("ID", plain("id"), required, text(&r.ID), &anyString)
	b.attr("State", plain("state"), required, text(&r.State), &registrationState)
	many(b, "Contacts", reg("contact"), &r.Contacts)
	b.end(otherElements)

	b.unique("AOR", "aor", "RFC 3680 §5.1")
	b.unique("ID", "id", "RFC 3680 §5.1")
}

func (c *Contact) bind(b *binder) {
	b.begin(&c.Extra, "RFC 3680 §5.4")
	b.attr("ID", plain("id"), required, text(&c.ID), &anyString)
	b.attr("State", plain("state"), required, text(&c.State), &contactState)
	b.attr("Event", plain("event"), required, text(&c.Event), &contactEvent)
	b.attr("DurationRegistered", plain("duration-registered"), optional, optionalNumber(&c.DurationRegistered),
		&unsignedLong)
	b.attr("Expires", plain("expires"), optional, optionalNumber(&c.Expires), &unsignedLong)
	b.attr("RetryAfter", plain("retry-after"), optional, optionalNumber(&c.RetryAfter), &unsignedLong)
	b.attr("Q", plain("q"), optional, text(&c.Q), &anyString)
	b.attr("CallID", plain("callid"), optional, text(&c.CallID), &anyString)
	b.attr("CSeq", plain("cseq"), optional, optionalNumber(&c.CSeq), &unsignedLong)
	b.leaf("URI", reg("uri"), required, text(&c.URI), &absoluteURI)
	one(b, "DisplayName", reg("display-name"), &c.DisplayName)
	many(b, "UnknownParams", reg("unknown-param"), &c.UnknownParams)
	b.anyOrder()
	one(b, "PubGRUU", gr("pub-gruu"), &c.PubGRUU)
	one(b, "TempGRUU", gr("temp-gruu"), &c.TempGRUU)
	b.end(otherElements)

	b.unique("ID", "id", "RFC 3680 §5.1")
	switch {
	case !b.wants(ruleEventAttribute):
	case c.Event == EventShortened && c.Expires == nil:
		b.report(ruleEventAttribute, b.in.Offset, "Expires",
			`expected the attribute "expires" with the event "shortened", found none`)
	case c.Event == EventProbation && c.RetryAfter == nil:
		b.report(ruleEventAttribute, b.in.Offset, "RetryAfter",
			`expected the attribute "retry-after" with the event "probation", found none`)
	}
}

func (d *DisplayName) bind(b *binder) {
	b.begin(&d.Extra, "RFC 3680 §5.4")
	b.attr("Lang", xmltree.Name{Space: NamespaceXML, Local: "lang"}, optional, text(&d.Lang), &language)
	b.content("Value", &d.Value)
	b.end(closed)
}

func (p *UnknownParam) bind(b *binder) {
	b.begin(&p.Extra, "RFC 3680 §5.4")
	b.attr("Name", plain("name"), required, text(&p.Name), &anyString)
	b.content("Value", &p.Value)
	b.end(closed)
}

func (g *PubGRUU) bind(b *binder) {
	b.begin(&g.Extra, "RFC 5628 §9")
	b.attr("URI", plain("uri"), required, text(&g.URI), &absoluteURI)
	b.end(closed)
}

func (g *TempGRUU) bind(b *binder) {
	b.begin(&g.Extra, "RFC 5628 §9")
	b.attr("URI", plain("uri"), required, text(&g.URI), &absoluteURI)
	b.attr("FirstCSeq", plain("first-cseq"), required, number(&g.FirstCSeq), &unsignedLong)
	b.end(closed)
}
