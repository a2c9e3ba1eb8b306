package sdp

import (
	"math"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// An Attribute is an a= line (TS 34.229-3 clause 7.3.5.2). Names are
// case-sensitive. A property such as "sendrecv" has only a Name.
type Attribute struct {
	Name string
	// Value is the text after the colon, unless Precondition holds it.
	Value string
	// Precondition is the value of a readable curr, des or conf attribute.
	// When it is set, Value must be empty.
	Precondition *Precondition
}

// A Precondition is a current, desired or confirmed status (RFC 3312 §4).
type Precondition struct {
	Type string `json:"preconditionType"` // "qos"
	// Strength, such as "mandatory", belongs to des alone.
	Strength  string `json:"strength,omitzero"`
	Status    string `json:"statusType"` // "e2e", "local" or "remote"
	Direction string `json:"direction"`  // "none", "send", "recv" or "sendrecv"
}

// Attributes is a list of attributes in wire order.
type Attributes []Attribute

// Get returns the first attribute with the given name.
func (list Attributes) Get(name string) (Attribute, bool) {
	for _, a := range list {
		if a.Name == name {
			return a, true
		}
	}
	return Attribute{}, false
}

// Add appends an attribute, as [Decode] would read it: the value of a curr, des or
// conf goes in Precondition. The value of a property is "". Like Set and Delete,
// it leaves copies of the list as they are.
func (list *Attributes) Add(name, value string) {
	*list = append(slices.Clip(*list), newAttribute(name, value))
}

// Set puts an attribute in place of those that say the same thing, or appends it if
// there is none. Those are the attributes of that name, but:
//
//   - a direction, such as "sendonly", replaces any direction;
//   - rtpmap, fmtp, rtcp-fb and imageattr replace only those of the same format;
//   - curr, des and conf replace only those of the same precondition type and
//     status type, and a des for one way leaves that for the other.
func (list *Attributes) Set(name, value string) {
	a := newAttribute(name, value)
	var edited Attributes
	placed := false
	for _, old := range *list {
		if !a.replaces(old) {
			edited = append(edited, old)
			continue
		}
		if !placed {
			edited, placed = append(edited, a), true
		}
		edited = append(edited, old.desireBeyond(a)...)
	}
	if !placed {
		edited = append(edited, a)
	}
	*list = edited
}

// Delete removes every attribute with the given name.
func (list *Attributes) Delete(name string) {
	*list = list.without(func(a Attribute) bool { return a.Name == name })
}

// without returns a new list that lacks the unwanted attributes.
func (list Attributes) without(unwanted func(Attribute) bool) Attributes {
	list = slices.DeleteFunc(slices.Clone(list), unwanted)
	if len(list) == 0 {
		return nil
	}
	return list
}

// replacing returns a new list that lacks the old attributes, and has others at the
// place of the first of them, or else at its end.
func (list Attributes) replacing(isOld func(Attribute) bool, others Attributes) Attributes {
	at := slices.IndexFunc(list, isOld)
	if at < 0 {
		at = len(list)
	}
	return slices.Concat(list[:at], others, list[at:].without(isOld))
}

func newAttribute(name, value string) Attribute {
	a := Attribute{Name: name, Value: value}
	a.Precondition = a.precondition()
	if a.Precondition != nil {
		a.Value = ""
	}
	return a
}

// precondition returns the precondition in either field of a, or nil.
func (a Attribute) precondition() *Precondition {
	if !isPrecondition(a.Name) {
		return nil
	}
	if a.Precondition != nil {
		return a.Precondition
	}
	p, ok := parsePrecondition(a.Name, a.Value)
	if !ok {
		return nil
	}
	return &p
}

func (a Attribute) replaces(old Attribute) bool {
	if a.Name != old.Name {
		return a.namesDirection() && old.namesDirection()
	}
	p, q := a.precondition(), old.precondition()
	if p == nil || q == nil {
		return a.format() == old.format()
	}
	return p.segment() == q.segment()
}

// desireBeyond returns what a des says of the ways that a newer one leaves out.
func (a Attribute) desireBeyond(newer Attribute) Attributes {
	p, q := a.precondition(), newer.precondition()
	if a.Name != "des" || p == nil || q == nil || p.ways()&^q.ways() == 0 {
		return nil
	}
	return Attributes{p.segment().attribute(a.Name, p.Strength, p.ways()&^q.ways())}
}

// An RTPMap maps a payload type to an encoding (RFC 8866 §6.6).
type RTPMap struct {
	PayloadType int
	Encoding    string
	ClockRate   int
	// Params is what follows the clock rate: for audio, the channel count.
	Params string
}

// RTPMap returns the parts of an rtpmap attribute.
func (a Attribute) RTPMap() (RTPMap, error) {
	payload, rest := ascii.Field(a.Value)
	encoding, rest, _ := strings.Cut(ascii.Trim(rest), "/")
	clock, params, _ := strings.Cut(rest, "/")
	payloadType, typeOK := number(payload)
	rate, rateOK := number(clock)
	if a.Name != "rtpmap" || !typeOK || !rateOK || encoding == "" {
		return RTPMap{}, a.mismatch("rtpmap:<payload type> <encoding>/<clock rate>")
	}
	return RTPMap{PayloadType: payloadType, Encoding: encoding, ClockRate: rate, Params: params}, nil
}

// An FMTP holds the parameters of one media format (RFC 8866 §6.15).
type FMTP struct {
	Format string
	// Params is the text after the format, split at each semicolon. A piece
	// without "=", such as telephone-event's "0-15", has only a Name.
	Params []FormatParam
}

// A FormatParam is one parameter of an [FMTP].
type FormatParam struct {
	Name, Value string
}

// Get returns the value of the first parameter with the given name, in any case.
func (f FMTP) Get(name string) (string, bool) {
	for _, p := range f.Params {
		if ascii.EqualFold(p.Name, name) {
			return p.Value, true
		}
	}
	return "", false
}

// FMTP returns the parts of an fmtp attribute.
func (a Attribute) FMTP() (FMTP, error) {
	format, rest := ascii.Field(a.Value)
	if a.Name != "fmtp" || format == "" {
		return FMTP{}, a.mismatch("fmtp:<format> <parameters>")
	}
	f := FMTP{Format: format}
	for piece := range strings.SplitSeq(rest, ";") {
		piece = ascii.Trim(piece)
		if piece != "" {
			name, value, _ := strings.Cut(piece, "=")
			f.Params = append(f.Params, FormatParam{Name: ascii.Trim(name), Value: ascii.Trim(value)})
		}
	}
	return f, nil
}

// An RTCP says where RTCP is sent (RFC 3605 §2.1).
type RTCP struct {
	Port       int
	Connection *Connection
}

// RTCP returns the parts of an rtcp attribute.
func (a Attribute) RTCP() (RTCP, error) {
	word, rest := ascii.Field(a.Value)
	port, ok := number(word)
	r := RTCP{Port: port}
	if ok && ascii.Trim(rest) != "" {
		r.Connection = new(Connection)
		ok = r.Connection.parse(rest)
	}
	if a.Name != "rtcp" || !ok {
		return RTCP{}, a.mismatch("rtcp:<port> [<network type> <address type> <address>]")
	}
	return r, nil
}

func (a Attribute) mismatch(form string) error {
	return fault.Syntax(0, "Attribute", "expected "+form+", found "+fault.Quote(a.Name+":"+a.Value))
}

// isPrecondition reports whether attributes of this name hold a Precondition.
func isPrecondition(name string) bool {
	return name == "curr" || name == "des" || name == "conf"
}

// number reads a number that fits an int on every platform.
func number(s string) (int, bool) {
	n, ok := ascii.Number(s, math.MaxInt32)
	return int(n), ok
}
