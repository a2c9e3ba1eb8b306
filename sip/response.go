package sip

import (
	"crypto/rand"

	"github.com/imscodec/imscodec/internal/clone"
)

// NewResponse returns a response to req with the usual reason phrase, and
// copies of the headers that RFC 3261 §8.2.6 has a server echo: Via, From, To,
// Call-ID and CSeq, and Timestamp in a 100. A response that can set up a dialog
// gets Record-Route too (§12.1.1).
//
// If To has no tag it is given toTag, which must be the same in all responses
// to one request. An empty toTag means a random one, or none in a 100.
func NewResponse(req *Request, statusCode int, toTag string) *Response {
	from := &req.Header
	h := &Header{Via: from.Via, From: from.From, To: from.To, CallID: from.CallID, CSeq: from.CSeq}
	if statusCode == StatusTrying {
		h.Timestamp = from.Timestamp
	} else if statusCode < StatusMultipleChoices && startsDialog(req.Method) {
		h.RecordRoute = from.RecordRoute
	}
	h = clone.Of(h)
	if toTag == "" && statusCode != StatusTrying {
		toTag = rand.Text()
	}
	if h.To != nil && h.To.Tag() == "" && toTag != "" {
		h.To.Params.Set("tag", toTag)
	}
	return &Response{Version: defaultVersion, StatusCode: statusCode, Reason: StatusText(statusCode), Header: *h}
}

// RFC 3261 §12.1, RFC 6665 §4.4.1 and RFC 3515 §2.4.4.
func startsDialog(m Method) bool {
	return m == MethodInvite || m == MethodSubscribe || m == MethodNotify || m == MethodRefer
}
