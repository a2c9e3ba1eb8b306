package sip

import (
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/xmlbody"
)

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
func (p *parser) body(h *Header, message []byte, offset int) (*Body, error) {
	content := message[offset:]
	if length := h.ContentLength; length != nil {
		if *length > len(content) {
			return nil, fault.Truncated(len(message), "Body",
				fmt.Sprintf("expected %d octets, as Content-Length says, found %d", *length, len(content)))
		}
		content = content[:*length]
	}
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
