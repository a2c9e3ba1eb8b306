package fuzz

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"net/http"
	"strings"

	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/xcap"
	"github.com/imscodec/imscodec/xmlbody"
)

// FuzzXML is the target for XML bodies.
func FuzzXML(data []byte) int {
	result := codec[xmlbody.Document]{
		decode:    xmlbody.Decode,
		encode:    xmlbody.Encode,
		check:     xmlbody.Check,
		malformed: malformedXML,
	}.fuzz(data)
	if d, err := xmlbody.Decode(data); err == nil {
		survivesCharset(d, [...]string{"ISO-8859-1", "UTF-16", "Shift_JIS"}[len(data)%3])
		readableByPeer(d)
	}
	return result
}

// malformedXML reports whether a root lacks something or has stray text.
func malformedXML(d xmlbody.Document) bool {
	var extra xmlbody.Extra
	switch d := d.(type) {
	case *xmlbody.RegInfo:
		extra = d.Extra
	case *xmlbody.IMS3GPP:
		extra = d.Extra
	case *xmlbody.Rule:
		extra = d.Extra
	}
	return extra.Missing != nil || extra.Text != ""
}

func survivesCharset(d xmlbody.Document, charset string) {
	wire, err := xmlbody.Encoder{Charset: charset}.Append(nil, d)
	fuzztest.Require(err == nil, "Encode refuses %s: %v", charset, err)
	again, err := xmlbody.Decode(wire)
	fuzztest.Require(err == nil, "Decode refuses what Encode writes in %s: %v\n%q", charset, err, wire)
	fuzztest.RequireSame(charset+" changes the value", d, again)
}

// readableByPeer requires that encoding/xml reads the encoding of d. It knows
// fewer letters than the fifth edition of XML 1.0, so it is given only ASCII.
func readableByPeer(d xmlbody.Document) {
	wire, _ := xmlbody.Encode(d)
	if bytes.ContainsFunc(wire, func(r rune) bool { return r > 0x7F }) {
		return
	}
	var err error
	for tokens := xml.NewDecoder(bytes.NewReader(wire)); err == nil; {
		_, err = tokens.Token()
	}
	fuzztest.Require(errors.Is(err, io.EOF), "encoding/xml refuses what Encode writes: %v\n%q", err, wire)
}

// FuzzXCAP is the target for XCAP URIs. What follows a line end is the body of
// a PUT to that URI.
func FuzzXCAP(data []byte) int {
	target, body, _ := strings.Cut(string(data), "\n")
	var u *xcap.URI
	var err error
	fuzztest.Bounded("ParseURI", len(target), func() { u, err = xcap.ParseURI(target) })

	request, requestErr := xcap.DecodeRequest(&http.Request{
		Method: http.MethodPut, RequestURI: target, Body: io.NopCloser(strings.NewReader(body)),
	})
	if len(body) <= xcap.DefaultMaxSize {
		fuzztest.Require(requestErr == nil, "DecodeRequest refuses a whole request: %v", requestErr)
		fuzztest.RequireSame("the request has another URI", u, request.URI)
		typed := u != nil && request.Body != nil && (request.Body.Document != nil || request.Body.Attribute != nil)
		fuzztest.Require(typed || request.Findings != nil, "a part of the request is untyped, and no finding says why")
	}
	if err != nil {
		fuzztest.Require(u == nil, "a URI comes with the error")
		fuzztest.RequirePlaced(err, []byte(target))
		return fuzztest.Refused
	}
	again, err := xcap.ParseURI(u.String())
	fuzztest.Require(err == nil, "ParseURI refuses what String writes: %v\n%q", err, u)
	fuzztest.RequireSame("String changes the URI", u, again)
	return fuzztest.Accepted
}
