package sip

import (
	"errors"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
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
		w.checkUnencoded(h)
		c = w.multipart(h, body, depth)
	default:
		c.octets = body.Raw
	}
	if usualType == "" || w.literal {
		return c
	}
	w.checkUnencoded(h)
	switch label, labelled := h.mediaType(depth); {
	case !labelled:
		c.contentType = &Item{Value: usualType}
	case !ascii.EqualFold(label, usualType):
		w.reject("Content-Type", "the body is typed as "+usualType+", and cannot be labelled "+fault.Quote(label))
	}
	return c
}

// checkUnencoded refuses a typed body whose header says that it is encoded, for
// the encoder applies no encoding (RFC 3261 §20.12).
func (w *writer) checkUnencoded(h *Header) {
	if h.isEncoded() {
		w.reject("Body", "the body is typed, but its header names an encoding; put the encoded octets in Raw")
	}
}

// mediaType returns the media type that h gives its body, typed or as text, and
// whether it gives one.
func (h *Header) mediaType(depth int) (string, bool) {
	if h.ContentType != nil {
		return h.ContentType.Value, true
	}
	for _, list := range [...][]RawHeader{h.Undefined, h.Malformed} {
		for _, raw := range list {
			if isOneOf(raw.Name, "Content-Type") || depth == 0 && isOneOf(raw.Name, "c") {
				mediaType, _, _ := strings.Cut(withoutComments(raw.Value), ";")
				return joinWords(mediaType, ""), true
			}
		}
	}
	return "", false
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
