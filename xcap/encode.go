package xcap

import (
	"cmp"
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// EncodeResponse writes r to w, after any headers that w already has.
//
// If a field cannot be written it returns a [*diag.Error] that names it, and
// leaves w untouched for another answer. Any other error is that of w.
func EncodeResponse(w http.ResponseWriter, r *Response) error {
	if r == nil {
		return fault.Value("", "the response is nil")
	}
	if r.StatusCode < 200 || r.StatusCode > 999 {
		return fault.Value("StatusCode", "expected a final status from 200 to 999, found "+strconv.Itoa(r.StatusCode))
	}
	if strings.ContainsFunc(r.ETag, func(c rune) bool { return c <= ' ' || c == '"' || c >= 0x7F }) {
		return fault.Value("ETag", "cannot write "+fault.Quote(r.ETag)+" as an entity tag")
	}
	challenges, err := r.challenges()
	if err != nil {
		return err
	}
	contentType, content, err := r.content()
	if err != nil {
		return err
	}

	h := w.Header()
	for _, challenge := range challenges {
		h.Add("WWW-Authenticate", challenge)
	}
	if r.ETag != "" {
		h.Set("ETag", `"`+r.ETag+`"`)
	}
	if contentType != "" {
		h.Set("Content-Type", contentType)
	} else if h.Get("Content-Type") == "" {
		h["Content-Type"] = nil // net/http must not guess one
	}
	if len(content) == 0 {
		w.WriteHeader(r.StatusCode)
		return nil
	}
	h.Set("Content-Length", strconv.Itoa(len(content)))
	w.WriteHeader(r.StatusCode)
	_, err = w.Write(content)
	return err
}

// challenges returns the value of each WWW-Authenticate line.
func (r *Response) challenges() (values []string, err error) {
	for i := range r.WWWAuthenticate {
		m := sip.Response{
			StatusCode: http.StatusUnauthorized, Header: sip.Header{WWWAuthenticate: r.WWWAuthenticate[i : i+1]},
		}
		value, _ := m.Header.Get("WWW-Authenticate")
		// Get refuses nothing, so the encoder judges. SIP may quote control characters; HTTP may not.
		if _, err := sip.Encode(&m); err != nil || hasControl(value) {
			return nil, fault.Value(fault.Index("WWWAuthenticate", i),
				"cannot write "+fault.Quote(value)+" as a challenge")
		}
		values = append(values, value)
	}
	return values, nil
}

func hasControl(s string) bool {
	return strings.ContainsFunc(s, func(c rune) bool { return c < ' ' && c != '\t' || c == 0x7F })
}

// content returns the Content-Type and the octets of the body.
func (r *Response) content() (contentType string, content []byte, err error) {
	b := r.Body
	switch {
	case b == nil:
		return "", nil, nil
	case hasControl(b.ContentType):
		return "", nil, fault.Value("Body.ContentType", "cannot write "+fault.Quote(b.ContentType)+" in a header")
	case b.Document != nil && b.Attribute != nil:
		return "", nil, fault.Value("Body", "more than one typed member is set")
	case b.Document != nil:
		contentType = cmp.Or(b.ContentType, usualType(b.Document))
		content, err = r.document(contentType)
		if err != nil {
			return "", nil, err
		}
	case b.Attribute != nil:
		if xmltree.IndexIllegal(*b.Attribute) >= 0 {
			return "", nil, fault.Value("Body.Attribute", "cannot write "+fault.Quote(*b.Attribute)+" in XML")
		}
		contentType, content = cmp.Or(b.ContentType, MediaTypeAttribute), xmltree.AppendAttValue(nil, *b.Attribute)
	default:
		contentType, content = b.ContentType, b.Raw
	}
	if len(content) > 0 && (r.StatusCode == http.StatusNoContent || r.StatusCode == http.StatusNotModified) {
		return "", nil, fault.Value("Body", "a "+strconv.Itoa(r.StatusCode)+" response cannot have a body")
	}
	return contentType, content, nil
}

func (r *Response) document(contentType string) ([]byte, error) {
	mediaType, charset := parseContentType(contentType)
	e := xmlbody.Encoder{Charset: charset, Fragment: mediaType == MediaTypeElement || mediaType == MediaTypeNamespaces}
	if mediaType == MediaTypeElement {
		e.Namespaces = r.Namespaces
	}
	content, err := e.Append(nil, r.Body.Document)
	if refusal, ok := errors.AsType[*diag.Error](err); ok && !strings.HasPrefix(refusal.Path, "Namespaces") {
		return nil, fault.Within("Body.Document", refusal)
	}
	return content, err
}

func usualType(d xmlbody.Document) string {
	switch d.(type) {
	case *xmlbody.Simservs:
		return xmlbody.MediaTypeSimservs
	case *xmlbody.XCAPError:
		return xmlbody.MediaTypeXCAPError
	}
	return MediaTypeElement
}
