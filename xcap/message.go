package xcap

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// A Request is what a test case is told of an HTTP request (HttpDataInd,
// TS 34.229-3 clause 6.4). Other headers are in the http.Request.
type Request struct {
	// Method, Target and Version are the request line, as received.
	Method  string `json:"requestLine.method"`
	Target  string `json:"requestLine.requestUri"`
	Version string `json:"requestLine.httpVersion"`
	// URI is Target parsed, or nil if that is no XCAP URI.
	URI *URI `json:"xcapUri,omitzero"`
	// Authorization is nil if the header is absent or unreadable.
	Authorization []sip.Auth `json:"authorization,omitzero"`
	// Body is nil if the request has none.
	Body *Body `json:"xcapMessage,omitzero"`
	// Findings say where the request departs from the standards, and so why a
	// part of it is not typed. An offset counts from the start of the part that
	// the path names: the target, the header's value or the body.
	Findings []diag.Finding `json:"findings,omitzero"`
}

// A Response is a test case's answer to a request (HttpDataReq, TS 34.229-3
// clause 6.4). Package net/http chooses its version and reason phrase.
type Response struct {
	// StatusCode is from 200 to 999.
	StatusCode      int        `json:"statusLine.statusCode"`
	WWWAuthenticate []sip.Auth `json:"wwwAuthenticate,omitzero" ttcn:"digestResponse=digestCln,otherResponse=otherChallenge"`
	// ETag is the document's entity tag without its quotes, which a successful
	// GET or PUT must give (RFC 4825 §8.5).
	ETag string `json:"eTag,omitzero"`
	Body *Body  `json:"xcapMessage,omitzero"`
	// Namespaces are those that the ancestors of an element in Body declare,
	// and that it must not declare again (RFC 4825 §8.3). With none, the element
	// declares all that it uses.
	Namespaces []xmlbody.Binding `json:"namespaces,omitzero"`
}
