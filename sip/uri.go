package sip

import (
	"github.com/imscodec/imscodec/internal/fault"
)

// A URI is a URI of any scheme (SipUrl). Which fields it uses depends on that:
//
//	sip, sips   Scheme:User:Password@Host:Port;Params?Headers
//	tel, fax    Scheme:User;Params
//	any other   Scheme:Opaque
//
// Percent-escapes stay as received, and are encoded as given. Use
// [EscapeUser], [EscapeParam], [EscapeHeader] and [Unescape] to convert.
type URI struct {
	// Scheme is in lower case.
	Scheme string `json:"scheme"`
	// User is the user or the telephone number.
	User     string  `json:"userInfo.userOrTelephoneSubscriber,omitzero"`
	Password *string `json:"userInfo.password,omitzero"`
	// Host has the brackets of an IPv6 reference. The encoder adds them to
	// an IPv6 address that lacks them.
	Host    string `json:"hostPort.host,omitzero"`
	Port    *int   `json:"hostPort.portField,omitzero"`
	Params  Params `json:"urlParameters,omitzero"`
	Headers Params `json:"headers,omitzero"`
	Opaque  string `json:"opaque,omitzero"`
}

func isSIPScheme(scheme string) bool { return scheme == "sip" || scheme == "sips" }
func isTelScheme(scheme string) bool { return scheme == "tel" || scheme == "fax" }

// ParseURI parses a URI without angle brackets, as tolerantly as [Decode]
// does. Its error is a [*diag.Error].
func ParseURI(s string) (URI, error) {
	var p valueParser
	var u URI
	p.start(s)
	if !p.oneLine() || !p.wholeURI(&u) {
		return URI{}, fault.Syntax(p.i, "URI", p.failure())
	}
	return u, nil
}

// MustParseURI is [ParseURI] for constants. It panics on error.
func MustParseURI(s string) URI { return mustParse("URI", ParseURI, s) }

// String returns the URI as text, or "" for the zero URI. It checks nothing:
// each field appears as it is.
func (u URI) String() string {
	return string(u.AppendTo(make([]byte, 0, 128)))
}

// AppendTo appends the text that [URI.String] returns to dst.
func (u URI) AppendTo(dst []byte) []byte {
	w := writer{buf: dst, literal: true}
	w.uri(&u)
	return w.buf
}
