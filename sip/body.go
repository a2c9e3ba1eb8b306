package sip

import (
	"errors"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/xmlbody"
)

// A Body is the body of a message or of a part (MessageBody, TS 34.229-3
// clause 7.3.4).
//
// The decoder always sets Raw, and sets at most one typed member, chosen by
// Content-Type. A body that is of another type, fails to decode, is signed or
// encrypted, or has a content or transfer encoding, has only Raw.
// The encoder writes the typed member if there is one, and Raw otherwise.
// XML is read and written in the charset that Content-Type names, if any.
type Body struct {
	// Raw is the body's octets (encodedMsg).
	Raw []byte `json:"encodedMsg,omitzero"`
	// SDP is an application/sdp body.
	SDP *sdp.Message `json:"msgBody.sdpE,omitzero"`
	// RegInfo is an application/reginfo+xml body.
	RegInfo *xmlbody.RegInfo `json:"msgBody.regE,omitzero"`
	// IMS3GPP is an application/3gpp-ims+xml body.
	IMS3GPP *xmlbody.IMS3GPP `json:"msgBody.IMCNBody,omitzero"`
	// Parts is a multipart body (RFC 2046 §5.1).
	Parts []Part `json:"msgBody.mimeMessageBody,omitzero"`
	// Preamble and Epilogue are the text before and after the Parts.
	Preamble []byte `json:"preamble,omitzero"`
	Epilogue []byte `json:"epilogue,omitzero"`
}

const sdpType = "application/sdp"

// A bodyParser holds what decoding a body needs, and can recycle.
type bodyParser struct {
	body    *Body
	raw     []byte
	sdp     sdp.Decoder // for the top level; parts get fresh memory
	maxSize int
	parts   int // seen so far, at all depths
}

func (b *bodyParser) configure(d *Decoder) {
	b.maxSize, b.parts = d.MaxSize, 0
	b.sdp.Reuse, b.sdp.MaxSize = d.Reuse, d.MaxSize
}

// body decodes the content of a message, which starts at the given offset.
func (p *parser) body(h *Header, content []byte, offset int) (*Body, error) {
	if len(content) == 0 {
		return nil, nil
	}
	b := &p.bodies
	b.raw = append(b.raw[:0], content...)
	if b.body == nil {
		b.body = new(Body)
	}
	*b.body = Body{Raw: slices.Clip(b.raw)}
	if err := p.typeBody(b.body, h, offset, 0); err != nil {
		return nil, fault.Within("Body", err)
	}
	return b.body, nil
}

// typeBody sets the typed member of a body that is depth levels down. Only a
// passed limit is an error.
func (p *parser) typeBody(body *Body, h *Header, offset, depth int) *diag.Error {
	switch mediaType := h.plainType(); {
	case ascii.EqualFold(mediaType, sdpType):
		d := &p.bodies.sdp
		if depth > 0 {
			d = &sdp.Decoder{MaxSize: p.bodies.maxSize}
		}
		body.SDP, _ = d.Decode(body.Raw)
	case ascii.EqualFold(mediaType, xmlbody.MediaTypeRegInfo):
		body.RegInfo, _ = p.xml(body.Raw, h.ContentType).(*xmlbody.RegInfo)
	case ascii.EqualFold(mediaType, xmlbody.MediaTypeIMS3GPP):
		body.IMS3GPP, _ = p.xml(body.Raw, h.ContentType).(*xmlbody.IMS3GPP)
	case isOpenMultipart(mediaType):
		boundary, _ := h.ContentType.Params.Get("boundary")
		return p.multipart(body, boundary, offset, depth)
	}
	return nil
}

// xml returns the document in b, or nil if that is undecodable.
func (p *parser) xml(b []byte, contentType *Item) xmlbody.Document {
	d := xmlbody.Decoder{MaxSize: p.bodies.maxSize, Charset: charset(contentType)}
	document, _ := d.Decode(b)
	return document
}

// charset returns the charset parameter of a Content-Type, which may be nil.
func charset(contentType *Item) string {
	if contentType == nil {
		return ""
	}
	name, _ := contentType.Params.Get("charset")
	return name
}

// plainType returns the media type of the body, or "" if its octets are
// encoded and so cannot be read as that type.
func (h *Header) plainType() string {
	if h.ContentType == nil {
		return ""
	}
	for _, coding := range h.ContentEncoding {
		if !ascii.EqualFold(coding, "identity") {
			return ""
		}
	}
	for _, raw := range h.Undefined {
		if ascii.EqualFold(raw.Name, "Content-Transfer-Encoding") && !isOneOf(raw.Value, "binary", "8bit", "7bit") {
			return ""
		}
	}
	for _, raw := range h.Malformed {
		if raw.Name == "Content-Encoding" {
			return ""
		}
	}
	return h.ContentType.Value
}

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
