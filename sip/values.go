package sip

import "github.com/imscodec/imscodec/internal/ascii"

// A Param is a parameter of a header or URI (GenericParam).
type Param struct {
	// Name is empty only for the bare values that P-Access-Network-Info and
	// Cellular-Network-Info allow.
	Name string `json:"id"`
	// Value is without its quotes and their backslash escapes.
	Value string `json:"paramValue,omitzero"`
	// Quoted says that the value is a quoted string. It tells nonce="" from
	// a flag such as lr. The encoder also quotes whatever the grammar wants
	// quoted, and whatever is no token or host.
	Quoted bool `json:"quoted,omitzero"`
}

// Params is a list of parameters in wire order, repeats included.
type Params []Param

// Get returns the value of the first parameter with the given name, in any
// case, and whether there is one.
func (ps Params) Get(name string) (string, bool) {
	for i := range ps {
		if ascii.EqualFold(ps[i].Name, name) {
			return ps[i].Value, true
		}
	}
	return "", false
}

// Set gives the first parameter with the given name a new value, or appends
// the parameter if there is none.
func (ps *Params) Set(name, value string) {
	for i := range *ps {
		if p := &(*ps)[i]; ascii.EqualFold(p.Name, name) {
			p.Value = value
			return
		}
	}
	*ps = append(*ps, Param{Name: name, Value: value})
}

// An Address is a name-addr or an addr-spec with the parameters that follow
// it (RFC 3261 §20.10).
type Address struct {
	// DisplayName is without quotes and backslash escapes.
	DisplayName string
	URI         URI
	// Bare says that the URI has no angle brackets. The encoder adds them
	// all the same where the header, the display name or the URI needs them.
	Bare   bool
	Params Params
}

// Tag returns the value of the tag parameter, or "" (RFC 3261 §19.3).
func (a *Address) Tag() string {
	if a == nil {
		return ""
	}
	tag, _ := a.Params.Get("tag")
	return tag
}

// Contacts is the value of Contact: the wildcard "*", or addresses.
type Contacts struct {
	Wildcard  bool
	Addresses []Address
}

// A Via is one hop of a request's path (RFC 3261 §20.42).
type Via struct {
	// Protocol and Version are encoded as "SIP" and "2.0" if empty.
	Protocol  string `json:"sentProtocol.protocolName"`
	Version   string `json:"sentProtocol.protocolVersion"`
	Transport string `json:"sentProtocol.transport"`
	// Host is as in [URI].
	Host   string `json:"sentBy.host"`
	Port   *int   `json:"sentBy.portField,omitzero"`
	Params Params `json:"viaParams,omitzero"`
}

// Branch returns the value of the branch parameter, or "" (RFC 3261 §8.1.1.7).
func (v *Via) Branch() string {
	branch, _ := v.Params.Get("branch")
	return branch
}

// A CSeq orders the transactions of a dialog (RFC 3261 §20.16).
type CSeq struct {
	Seq    uint32 `json:"seqNumber"`
	Method Method `json:"method" ttcn:"text"`
}

// A RAck acknowledges a reliable provisional response (RFC 3262 §7.2).
type RAck struct {
	RSeq   uint32 `json:"responseNum"`
	Seq    uint32 `json:"seqNumber"`
	Method Method `json:"method" ttcn:"text"`
}

// An Item is a word with parameters, which is the form of many headers: a
// media type such as "application/sdp", an event, a security mechanism, or
// the "*" of Accept-Contact.
type Item struct {
	Value string `json:"value"`
	// Quoted says that the value is a quoted string, which only
	// P-Visited-Network-ID and User-to-User allow.
	Quoted bool   `json:"quoted,omitzero"`
	Params Params `json:"params,omitzero"`
}

// A Number is a number with parameters: seconds in Session-Expires and
// Min-SE, a code in Geolocation-Error.
type Number struct {
	Value  uint32 `json:"value"`
	Params Params `json:"params,omitzero"`
}

// A Link is a URI in angle brackets, with the parameters that follow it.
type Link struct {
	URI    URI    `json:"url"`
	Params Params `json:"params,omitzero"`
}

// A DialogID names a dialog by its Call-ID, with its tags as parameters.
type DialogID struct {
	CallID string `json:"callid"`
	Params Params `json:"params,omitzero"`
}

// An Auth is a challenge or a set of credentials (RFC 3261 §22).
type Auth struct {
	// Scheme is "Digest", however that was spelt, or another scheme as received.
	Scheme string `json:"authScheme"`
	Params Params `json:"authParams,omitzero"`
	// Token68 stands in place of Params in schemes such as Bearer.
	Token68 string `json:"token68,omitzero"`
}

const digestScheme = "Digest"

// A RetryAfter says when to try again (RFC 3261 §20.33).
type RetryAfter struct {
	Seconds uint32 `json:"deltaSec"`
	// Comment is the text between the outer parentheses, escapes included.
	Comment string `json:"comment,omitzero"`
	Params  Params `json:"retryParams,omitzero"`
}

// A Timestamp holds decimal numbers as text, so that they are echoed exactly
// (RFC 3261 §20.38).
type Timestamp struct {
	Time  string `json:"timeValue"`
	Delay string `json:"delay,omitzero"`
}

// A MIMEVersion is the value of MIME-Version (RFC 3261 §20.24).
type MIMEVersion struct {
	Major uint32 `json:"majorNumber"`
	Minor uint32 `json:"minorNumber"`
}

// A Warning adds to the status of a response (RFC 3261 §20.43).
type Warning struct {
	Code int `json:"warnCode"`
	// Host is the agent's host or pseudonym.
	Host string `json:"warnAgent.hostPort.host"`
	Port *int   `json:"warnAgent.hostPort.portField,omitzero"`
	Text string `json:"warnText"`
}
