package sip

import (
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/fault"
)

// Encode encodes m with a zero [Encoder].
func Encode(m Message) ([]byte, error) {
	b, err := Encoder{}.Append(make([]byte, 0, 2048), m)
	if err != nil {
		return nil, err
	}
	return b, nil
}

// An Encoder encodes messages.
//
// By default it computes Content-Length whatever the field holds, gives a
// typed body that has no Content-Type the usual one, and refuses a value that
// cannot be written in its place. It adds every delimiter that the grammar needs,
// so fields that hold legal text make a message without a syntax error. It does
// not judge that text, because it writes whatever [Decode] accepts; [Check] does.
type Encoder struct {
	// Literal follows the TTCN-3 rule, for negative tests (TS 34.229-3 clause
	// 7.3.3.1). Only a Content-Length of -1 is computed; any other goes out as
	// given, and a nil one is left out. No text is refused, quotes and angle
	// brackets are exactly as Quoted and Bare say, no header is added, and
	// Body.Raw, unless nil, wins over a typed body.
	Literal bool
	// Delimit makes a Literal encoder add the quotes and brackets that the
	// grammar needs, as any other does (TS 34.229-3 clause 7.4.1).
	Delimit bool
}

// Append appends the encoding of m to dst. On failure it returns dst and a
// [*diag.Error] that names the field. It does not change m.
func (e Encoder) Append(dst []byte, m Message) ([]byte, error) {
	w := writer{buf: dst, literal: e.Literal, delimit: e.Delimit}
	request, _ := m.(*Request)
	response, _ := m.(*Response)
	switch {
	case request != nil:
		w.requestLine(request.Method, &request.URI, request.Version)
		w.entity(&request.Header, request.Body, 0)
	case response != nil:
		w.statusLine(response.Version, response.StatusCode, response.Reason)
		w.entity(&response.Header, response.Body, 0)
	default:
		return dst, fault.Value("", "the message is nil")
	}
	if w.err != nil {
		return dst, w.err
	}
	return w.buf, nil
}

func (w *writer) requestLine(method Method, u *URI, version string) {
	w.word("Method", string(method), tokenChars)
	w.byte(' ')
	w.uri(u)
	w.byte(' ')
	w.version(version)
	w.endLine()
}

func (w *writer) statusLine(version string, code int, reason string) {
	w.version(version)
	w.byte(' ')
	if code < 100 || code > 999 {
		w.refuse("StatusCode", strconv.Itoa(code))
	}
	w.integer("StatusCode", code)
	w.byte(' ')
	w.text("Reason", reason, lineChars)
	w.endLine()
}

func (w *writer) version(version string) {
	switch {
	case version == "" || version == defaultVersion:
		w.string(defaultVersion)
	case w.literal:
		w.string(version)
	case isVersion(version):
		w.string("SIP") // in upper case (RFC 3261 §7.1)
		w.string(version[len("SIP"):])
	default:
		w.refuse("Version", version)
	}
}

func isVersion(text string) bool {
	lx := lexer{s: text}
	return lx.version(new(string)) && lx.done()
}

// entity writes the header section and the body of a message, or of a body
// part that is depth levels down.
func (w *writer) entity(h *Header, body *Body, depth int) {
	if !w.headerLines(h, depth) {
		return
	}
	content := w.prepareBody(h, body, depth)
	if content.contentType != nil && w.err == nil {
		w.beginHeader(rowContentType.spec())
		w.item(content.contentType)
		w.endHeader()
	}
	if w.err != nil {
		return
	}

	given := h.ContentLength
	computed := given != nil && *given == -1
	if !w.literal {
		computed = given != nil || depth == 0 // a part needs no length
	}
	lengthAt := 0
	switch {
	case computed:
		w.beginHeader(rowContentLength.spec())
		lengthAt = len(w.buf)
		w.endLine()
	case given != nil:
		w.typed(h, rowContentLength)
	}
	w.endLine()
	start := len(w.buf)
	w.content(content)
	if computed {
		var digits [20]byte
		w.buf = slices.Insert(w.buf, lengthAt, strconv.AppendInt(digits[:0], int64(len(w.buf)-start), 10)...)
	}
}

// headerLines writes all headers but Content-Type and Content-Length, which
// follow from the body, and reports whether it could.
func (w *writer) headerLines(h *Header, depth int) bool {
	present := h.present()
	present.remove(rowContentType)
	present.remove(rowContentLength)
	// In a part, those of SIP go with the undefined ones, as which they are read.
	var foreign rowSet
	if depth > 0 {
		for r := range present.all {
			if !r.isMIME() {
				foreign.add(r)
				present.remove(r)
			}
		}
	}
	return w.err == nil && w.typedHeaders(h, present) && w.typedHeaders(h, foreign) &&
		w.rawHeaders("Undefined", h.Undefined, depth) && w.rawHeaders("Malformed", h.Malformed, depth)
}

// typedHeaders writes some headers that h has, and reports whether it could. It
// leaves out an empty list where the grammar wants an element.
func (w *writer) typedHeaders(h *Header, rows rowSet) bool {
	for r := range rows.all {
		start := len(w.buf)
		w.typed(h, r)
		if w.err != nil {
			return false
		}
		if len(w.buf)-start == len(w.spec.name)+len(":\r\n") && !w.literal && !mayBeEmpty(r) {
			w.buf = w.buf[:start]
		}
	}
	return true
}

// mayBeEmpty reports whether the grammar lets a header have no value.
func mayBeEmpty(r row) bool {
	switch r {
	case rowAccept, rowAcceptEncoding, rowAcceptLanguage, rowAcceptResourcePriority, rowAllow, rowOrganization,
		rowPAssociatedURI, rowPEarlyMedia, rowRecvInfo, rowSubject, rowSupported:
		return true
	}
	return false
}

// rawHeaders writes headers from text, and reports whether it could.
func (w *writer) rawHeaders(field string, list []RawHeader, depth int) bool {
	names := tokenChars
	if depth > 0 {
		names = fieldNameChars
	}
	for i, raw := range list {
		value := w.trim(raw.Value)
		if raw.Name == "" {
			// SIP's names even in a part, for stored JSON may hold MIME's wider ones here.
			w.check("Value", value, !isHeaderLine(value, false))
			w.word("Value", value, lineChars)
		} else {
			// The encoder writes a message's length itself.
			w.check("Name", raw.Name, depth > 0 || findRow(headerIndex(), raw.Name) != rowContentLength)
			w.word("Name", raw.Name, names)
			w.byte(':')
			if value != "" {
				w.byte(' ')
			}
			w.text("Value", value, lineChars)
		}
		w.endLine()
		if w.failedAt(field, i) {
			return false
		}
	}
	return true
}

// isHeaderLine reports whether text starts with a header name and a colon.
func isHeaderLine(text string, inPart bool) bool {
	nameEnd, _ := cutFieldName(text)
	return nameEnd > 0 && (inPart || tokenChars.all(text[:nameEnd]))
}
