package sip

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// Limits on a multipart body. Past them a message is neither decoded nor encoded.
const (
	// MaxMultipartDepth is the deepest nesting of multipart bodies.
	MaxMultipartDepth = 8
	// MaxParts is the most parts that are decoded in one message, at all depths.
	MaxParts = 4096
)

// A Part is one part of a multipart body. Its Body is nil if it is empty. A
// Content-Length is written for it only if its Header has one.
type Part struct {
	Header Header `json:"msgHeader"`
	Body   *Body  `json:"messageBody,omitzero"`
}

// isOpenMultipart reports whether bodies of this type have parts that may be
// encoded anew. Those of RFC 1847 must keep their octets.
func isOpenMultipart(mediaType string) bool {
	return ascii.HasPrefixFold(mediaType, "multipart/") && !isOneOf(mediaType, "multipart/signed", "multipart/encrypted")
}

func tooDeep(offset int) *diag.Error {
	return fault.TooLarge(offset, "", fmt.Sprintf("multipart bodies are nested deeper than the limit of %d (MaxMultipartDepth)", MaxMultipartDepth))
}

// A span is the part [start, end) of some octets.
type span struct{ start, end int }

// of returns the span of b, or nil if it is empty.
func (s span) of(b []byte) []byte {
	if s.start >= s.end {
		return nil
	}
	return b[s.start:s.end:s.end]
}

// A multipartLayout locates the pieces of a multipart body.
type multipartLayout struct {
	preamble, epilogue span
	parts              []span
}

// cutMultipart finds the delimiter lines in b (RFC 2046 §5.1.1), and reports
// whether they enclose a part and are closed. It stops after more than most parts.
func cutMultipart(b []byte, boundary string, most int) (layout multipartLayout, ok bool) {
	dashBoundary := []byte("--" + boundary)
	open := -1 // where the current part starts
	for start := 0; start < len(b) && boundary != "" && len(layout.parts) <= most; {
		end, next, _ := cutLine(b, start)
		rest, isDelimiter := bytes.CutPrefix(b[start:end], dashBoundary)
		rest, closes := bytes.CutPrefix(rest, []byte("--"))
		if isDelimiter && len(bytes.Trim(rest, " \t")) == 0 {
			// The line end before a delimiter belongs to the delimiter.
			before := len(bytes.TrimSuffix(bytes.TrimSuffix(b[:start], []byte("\n")), []byte("\r")))
			if open < 0 {
				layout.preamble = span{0, before}
			} else {
				layout.parts = append(layout.parts, span{open, max(open, before)})
			}
			if open = next; closes {
				layout.epilogue = span{next, len(b)}
				return layout, len(layout.parts) > 0
			}
		}
		start = next
	}
	return layout, false
}

// multipart sets the parts of body, unless they are unreadable.
func (p *parser) multipart(body *Body, boundary string, offset, depth int) *diag.Error {
	if depth == MaxMultipartDepth {
		return tooDeep(offset)
	}
	layout, ok := cutMultipart(body.Raw, boundary, MaxParts-p.bodies.parts)
	if p.bodies.parts += len(layout.parts); p.bodies.parts > MaxParts {
		return fault.TooLarge(offset, "", fmt.Sprintf("the message has more parts than the limit of %d (MaxParts)", MaxParts))
	}
	if !ok {
		return nil
	}
	parts := make([]Part, len(layout.parts))
	for i, place := range layout.parts {
		part, b := &parts[i], place.of(body.Raw)
		var room [8]line
		s := cutSection(b, 0, room[:0])
		head := string(b[:s.end])
		if ascii.StrayCR(head, s.crs) >= 0 || p.header(&part.Header, head, s.lines, false) != nil {
			return nil
		}
		if s.end == len(b) {
			continue
		}
		part.Body = &Body{Raw: b[s.end:]}
		if err := p.typeBody(part.Body, &part.Header, offset+place.start+s.end, depth+1); err != nil {
			return fault.Within(fault.Index("Parts", i)+".Body", err)
		}
	}
	body.Parts, body.Preamble, body.Epilogue = parts, layout.preamble.of(body.Raw), layout.epilogue.of(body.Raw)
	return nil
}

// multipart encodes the parts of body. The Content-Type that it returns has
// the boundary that was used.
func (w *writer) multipart(h *Header, body *Body, depth int) content {
	if depth == MaxMultipartDepth {
		w.err = fault.Within("Body", tooDeep(diag.NoOffset))
		return content{}
	}
	all := writer{buf: slices.Concat(body.Preamble, body.Epilogue), literal: w.literal}
	places := make([]span, len(body.Parts))
	for i := range body.Parts {
		start := len(all.buf)
		all.entity(&body.Parts[i].Header, body.Parts[i].Body, depth+1)
		if all.failedAt("Body.Parts", i) {
			w.err = all.err
			return content{}
		}
		places[i] = span{start, len(all.buf)}
	}
	contentType, boundary := w.multipartType(h.ContentType, all.buf)

	var b []byte
	if len(body.Preamble) > 0 {
		b = append(append(b, body.Preamble...), "\r\n"...)
	}
	for _, place := range places {
		b = append(b, "--"+boundary+"\r\n"...)
		b = append(append(b, place.of(all.buf)...), "\r\n"...)
	}
	b = append(b, "--"+boundary+"--\r\n"...)
	return content{contentType: contentType, octets: append(b, body.Epilogue...)}
}

// multipartType returns the given type with a boundary that text does not hold.
// A boundary that is already there is kept if it will do, or if w is literal.
func (w *writer) multipartType(given *Item, text []byte) (contentType *Item, boundary string) {
	contentType = &Item{Value: "multipart/mixed"}
	if given != nil {
		*contentType = *given
		w.check("Content-Type.Value", given.Value, isOpenMultipart(given.Value))
	}
	boundary, found := contentType.Params.Get("boundary")
	if found && w.literal {
		return given, boundary
	}
	// A hash is not in its own input, and it keeps the encoding reproducible.
	for seed := text; !isBoundary(boundary) || bytes.Contains(text, []byte("--"+boundary)); {
		sum := sha256.Sum256(seed)
		boundary, seed = hex.EncodeToString(sum[:12]), sum[:]
	}
	if w.literal {
		return given, boundary
	}
	contentType.Params = slices.Clone(contentType.Params)
	contentType.Params.Set("boundary", boundary)
	return contentType, boundary
}

// isBoundary reports whether s is a legal boundary (RFC 2046 §5.1.1).
func isBoundary(s string) bool {
	for i := range len(s) {
		if !schemeChars.has(s[i]) && strings.IndexByte("'()_,/:=? ", s[i]) < 0 {
			return false
		}
	}
	return s != "" && len(s) <= 70 && s[len(s)-1] != ' '
}
