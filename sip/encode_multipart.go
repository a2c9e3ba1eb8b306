package sip

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// multipart encodes the parts of body. The Content-Type that it returns has
// the boundary that was used.
func (w *writer) multipart(h *Header, body *Body, depth int) content {
	if depth == MaxMultipartDepth {
		w.err = fault.Within("Body", tooDeep(diag.NoOffset))
		return content{}
	}
	if _, labelled := h.mediaType(depth); labelled && h.ContentType == nil {
		w.reject("Content-Type", "a body of Parts needs the typed field, to which its boundary is added")
	}
	all := writer{buf: slices.Concat(body.Preamble, body.Epilogue), literal: w.literal, delimit: w.delimit}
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
	// A hash of the text is all but sure not to occur in it. Unlike a random
	// boundary, it makes the encoding the same each time.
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
