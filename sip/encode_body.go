package sip

import (
	"errors"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/xmlbody"
)

// A content is a body that is ready to be written, with its Content-Type.
type content struct {
	contentType *Item
	sdp         *sdp.Message
	octets      []byte
}

// prepareBody decides what will be written for a body.
func (w *writer) prepareBody(h *Header, body *Body, depth int) content {
	c := content{contentType: h.ContentType}
	if body == nil {
		return c
	}
	usualType := ""
	switch {
	case w.literal && body.Raw != nil:
		c.octets = body.Raw
	case body.typedMembers() > 1:
		w.err = fault.Value("Body", "more than one typed member is set")
	case body.SDP != nil:
		c.sdp, usualType = body.SDP, sdpType
	case body.RegInfo != nil:
		c.octets, usualType = w.xml("Body.RegInfo", body.RegInfo, h.ContentType), xmlbody.MediaTypeRegInfo
	case body.IMS3GPP != nil:
		c.octets, usualType = w.xml("Body.IMS3GPP", body.IMS3GPP, h.ContentType), xmlbody.MediaTypeIMS3GPP
	case len(body.Parts) > 0:
		c = w.multipart(h, body, depth)
	default:
		c.octets = body.Raw
	}
	if usualType != "" && c.contentType == nil && !w.literal && h.Values("Content-Type") == nil {
		c.contentType = &Item{Value: usualType}
	}
	return c
}

func (b *Body) typedMembers() (n int) {
	for _, isSet := range [...]bool{b.SDP != nil, b.RegInfo != nil, b.IMS3GPP != nil, len(b.Parts) > 0} {
		if isSet {
			n++
		}
	}
	return n
}

// xml returns the encoding of the document in a field.
func (w *writer) xml(field string, document xmlbody.Document, contentType *Item) []byte {
	e := xmlbody.Encoder{Literal: w.literal, Charset: charset(contentType)}
	b, err := e.Append(nil, document)
	w.bodyFailed(field, err)
	return b
}

func (w *writer) content(c content) {
	if c.sdp == nil {
		w.buf = append(w.buf, c.octets...)
		return
	}
	var err error
	w.buf, err = sdp.Encoder{Literal: w.literal}.Append(w.buf, c.sdp)
	w.bodyFailed("Body.SDP", err)
}

// bodyFailed records the error of another codec's encoder, if there is one.
func (w *writer) bodyFailed(field string, err error) {
	if e, ok := errors.AsType[*diag.Error](err); ok {
		w.err = fault.Within(field, e)
	}
}
