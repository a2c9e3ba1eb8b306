package sip

import (
	"bytes"
	"fmt"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/xmlbody"
)

// content checks what follows the header of the message b.
func (c *checker) content(h *Header, b []byte, missingAt int) {
	start := len(c.head)
	body := b[start:]
	switch length := h.ContentLength; {
	case length == nil && c.present.has(rowContentLength):
		return // unreadable, so there is no telling where the body ends
	case length == nil:
		rule, where := ruleHeaderRecommended, "any message"
		if len(h.Via) > 0 && isOneOf(h.Via[0].Transport, "TCP", "TLS") {
			rule, where = ruleHeaderMissing, "a message on a stream"
		}
		c.missing(rule.In(rowContentLength.spec().clause), missingAt, "Content-Length", where)
	case *length > len(body):
		c.enter(rowContentLength)
		c.report(ruleContentLength, c.offset, "",
			fmt.Sprintf("expected a body of %d octets, as Content-Length says, found %d", *length, len(body)))
	case *length < len(body):
		// On a stream, line ends may follow a message (RFC 3261 §7.5).
		if rest := body[*length:]; *length > 0 || skipLineEnds(rest) < len(rest) {
			c.Addf(ruleTrailingData, start+*length, "Body",
				"expected the end after %d octets, as Content-Length says, found %d more", *length, len(rest))
		}
		body = body[:*length]
	}
	if len(body) > 0 && !c.present.has(rowContentType) {
		c.missing(ruleContentType, missingAt, "Content-Type", "a message with a body")
	}
	c.body(h, body, start)
}

// body checks the body of a message or part, which starts at offset. It chooses
// by type as [parser.typeBody] does, and knows fragments too.
func (c *checker) body(h *Header, b []byte, offset int) {
	if len(b) == 0 {
		return
	}
	switch mediaType := h.plainType(); {
	case ascii.EqualFold(mediaType, sdpType):
		d := sdp.Decoder{MaxSize: c.maxSize}
		c.Include(d.Check(b), offset, "Body.SDP")
	case ascii.EqualFold(mediaType, xmlbody.MediaTypeRegInfo):
		checkXML[*xmlbody.RegInfo](c, h.ContentType, b, offset, "Body.RegInfo")
	case ascii.EqualFold(mediaType, xmlbody.MediaTypeIMS3GPP):
		checkXML[*xmlbody.IMS3GPP](c, h.ContentType, b, offset, "Body.IMS3GPP")
	case isOpenMultipart(mediaType):
		c.multipart(h, b, offset)
	case ascii.EqualFold(mediaType, fragmentType):
		c.fragmentBody(b, offset)
	}
}

// checkXML checks a body whose media type says that it is a document of type T.
func checkXML[T xmlbody.Document](c *checker, contentType *Item, b []byte, offset int, path string) {
	d := xmlbody.Decoder{MaxSize: c.maxSize, Charset: charset(contentType)}
	document, err := d.Decode(b)
	if _, ok := document.(T); err == nil && !ok {
		c.Add(ruleBodyType, offset, "Body",
			"expected a document of the type "+fault.Quote(contentType.Value)+
				", found another root element or namespace")
		return
	}
	c.Include(d.Check(b), offset, path)
}

func (c *checker) multipart(h *Header, b []byte, offset int) {
	if c.depth == MaxMultipartDepth {
		c.Add(ruleTooLarge, offset, "Body", tooDeep(offset).Message)
		return
	}
	boundary, _ := h.ContentType.Params.Get("boundary")
	if !isBoundary(boundary) {
		c.enter(rowContentType)
		c.report(ruleMultipart, c.namedValueAt(c.paramsOf(h.ContentType.Params), "boundary"), "Params",
			"expected a boundary of 1 to 70 legal characters, found "+fault.Quote(boundary))
	}
	if boundary == "" {
		return
	}
	layout, closed := cutMultipart(b, boundary, MaxParts-c.parts)
	c.parts += len(layout.parts)
	if c.parts > MaxParts {
		c.Add(ruleTooLarge, offset, "Body", tooManyParts(offset).Message)
		return
	}
	if !closed {
		c.Add(ruleMultipart, offset+len(b), "Body",
			"expected parts and then the delimiter "+fault.Quote("--"+boundary+"--")+", found the end of the body")
	}
	c.delimiters(b, layout, offset)
	c.falseDelimiter(b, layout.preamble, boundary, offset)

	// The parts take turns in the same memory.
	header, part := new(Header), new(checker)
	for i, place := range layout.parts {
		c.falseDelimiter(b, place, boundary, offset)
		*header = Header{}
		part.reset(c.checkRun, c.depth+1)
		part.part(header, place.of(b))
		if findings := part.Sorted(); findings != nil {
			c.Include(findings, offset+place.start, fault.Index("Body.Parts", i))
		}
	}
}

// delimiters reports the first line end around a delimiter that is no CR LF.
func (c *checker) delimiters(b []byte, layout multipartLayout, offset int) {
	start := layout.preamble.end
	for i := 0; i <= len(layout.parts) && len(layout.parts) > 0; i++ {
		end := layout.epilogue.start
		if i < len(layout.parts) {
			end = layout.parts[i].start
		}
		between := span{start, end}.of(b)
		if bytes.Count(between, []byte("\r\n")) != bytes.Count(between, []byte("\n")) {
			_, lf := conform.LoneLineEnds(string(between))
			c.Add(ruleLineEnd.In(ruleMultipart.Clause), offset+start+lf, "Body",
				"expected CR LF around a delimiter, found LF alone")
			return
		}
		if i < len(layout.parts) {
			start = layout.parts[i].end
		}
	}
}
