package sip

import (
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/ascii"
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
// cannot be written in its place.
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
		w.requestLine(request)
		w.entity(&request.Header, request.Body, 0)
	case response != nil:
		w.statusLine(response)
		w.entity(&response.Header, response.Body, 0)
	default:
		return dst, fault.Value("", "the message is nil")
	}
	if w.err != nil {
		return dst, w.err
	}
	return w.buf, nil
}

func (w *writer) requestLine(r *Request) {
	w.word("Method", string(r.Method), tokenChars)
	w.byte(' ')
	w.uri(&r.URI)
	w.byte(' ')
	w.version(r.Version)
	w.endLine()
}

func (w *writer) statusLine(r *Response) {
	w.version(r.Version)
	w.byte(' ')
	if r.StatusCode < 100 || r.StatusCode > 999 {
		w.refuse("StatusCode", strconv.Itoa(r.StatusCode))
	}
	w.integer("StatusCode", r.StatusCode)
	w.byte(' ')
	w.text("Reason", r.Reason, lineChars)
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
	if w.err != nil {
		return
	}
	present := h.present()
	present.remove(rowContentType) // these two follow from the body
	present.remove(rowContentLength)
	for r := range present.all {
		w.typed(h, r)
		if w.err != nil {
			return
		}
	}
	if !w.rawHeaders("Undefined", h.Undefined, depth) || !w.rawHeaders("Malformed", h.Malformed, depth) {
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

// rawHeaders writes headers from text, and reports whether it could.
func (w *writer) rawHeaders(field string, list []RawHeader, depth int) bool {
	for i, raw := range list {
		value := w.trim(raw.Value)
		if raw.Name == "" {
			w.check("Value", value, !isHeaderLine(value))
			w.word("Value", value, lineChars)
		} else {
			// The encoder writes a message's length itself.
			w.check("Name", raw.Name, depth > 0 || findRow(headerIndex(), raw.Name) != rowContentLength)
			w.word("Name", raw.Name, tokenChars)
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
func isHeaderLine(text string) bool {
	name := tokenChars.span(text, 0)
	return name > 0 && ascii.HasPrefixFold(ascii.TrimLeft(text[name:]), ":")
}
