package sip

import (
	"crypto/rand"
	"slices"

	"github.com/imscodec/imscodec/internal/clone"
)

// NewResponse returns a response to req with the usual reason phrase, and
// copies of the headers that RFC 3261 §8.2.6 has a server echo: Via, From, To,
// Call-ID and CSeq, and Timestamp in a 100. A response that can set up a dialog
// gets Record-Route too (§12.1.1). Lines that are unreadable are echoed as text.
//
// If To has no tag it is given toTag, which must be the same in all responses
// to one request. An empty toTag means a random one, or none in a 100.
func NewResponse(req *Request, statusCode int, toTag string) *Response {
	from := &req.Header
	h := &Header{Via: from.Via, From: from.From, To: from.To, CallID: from.CallID, CSeq: from.CSeq}
	if statusCode == StatusTrying {
		h.Timestamp = from.Timestamp
		h.echoRaw(from, rowTimestamp)
	} else if statusCode < StatusMultipleChoices && startsDialog(req.Method) {
		h.RecordRoute = from.RecordRoute
		h.echoRaw(from, rowRecordRoute)
	}
	h.echoRaw(from, rowVia, rowFrom, rowTo, rowCallID, rowCSeq)
	h = clone.Of(h)
	if toTag == "" && statusCode != StatusTrying {
		toTag = rand.Text()
	}
	giveTag(h.To, toTag)
	return &Response{Version: defaultVersion, StatusCode: statusCode, Reason: StatusText(statusCode), Header: *h}
}

// echoRaw appends those lines of the given headers that from holds only as text.
func (h *Header) echoRaw(from *Header, rows ...row) {
	echo := func(list, lines []RawHeader) []RawHeader {
		for _, raw := range lines {
			if slices.Contains(rows, findRow(headerIndex(), raw.Name)) {
				list = append(list, raw)
			}
		}
		return list
	}
	h.Undefined = echo(h.Undefined, from.Undefined)
	h.Malformed = echo(h.Malformed, from.Malformed)
}

// RFC 3261 §12.1, RFC 6665 §4.4.1 and RFC 3515 §2.4.4.
func startsDialog(m Method) bool {
	return m == MethodInvite || m == MethodSubscribe || m == MethodNotify || m == MethodRefer
}
