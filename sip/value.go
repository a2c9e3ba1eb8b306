package sip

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

// A RetryAfter says when to try again (RFC 3261 §20.33).
type RetryAfter struct {
	Seconds uint32 `json:"deltaSec"`
	// Comment is the text between the outer parentheses, escapes included.
	Comment string `json:"comment,omitzero"`
	// EmptyComment tells the comment "()" from none.
	EmptyComment bool   `json:"emptyComment,omitzero"`
	Params       Params `json:"retryParams,omitzero"`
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
