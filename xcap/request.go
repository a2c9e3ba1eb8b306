package xcap

import (
	"cmp"
	"errors"
	"io"
	"math"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// DefaultMaxSize is the limit on a body of a [Decoder] that sets none: 1 MiB.
const DefaultMaxSize = xmlbody.DefaultMaxSize

// A Request is what a test case is told of an HTTP request (HttpDataInd,
// TS 34.229-3 clause 6.4). Other headers are in the http.Request.
type Request struct {
	// Method, Target and Version are the request line, as received.
	Method  string `json:"requestLine.method"`
	Target  string `json:"requestLine.requestUri"`
	Version string `json:"requestLine.httpVersion"`
	// URI is Target parsed, or nil if that is no XCAP URI.
	URI *URI `json:"xcapUri,omitzero"`
	// Authorization is nil if the header is absent or unreadable.
	Authorization []sip.Auth `json:"authorization,omitzero"`
	// Body is nil if the request has none.
	Body *Body `json:"xcapMessage,omitzero"`
	// Findings say where the request departs from the standards, and so why a
	// part of it is not typed. An offset counts from the start of the part that
	// the path names: the target, the header's value or the body.
	Findings []diag.Finding `json:"findings,omitzero"`
}

// DecodeRequest decodes r with a zero [Decoder].
func DecodeRequest(r *http.Request) (*Request, error) {
	var d Decoder
	return d.Decode(r)
}

// A Decoder decodes requests. The zero value is tolerant, and a Decoder is safe
// for concurrent use.
type Decoder struct {
	// Strict refuses a request that has a finding of [diag.SeverityError].
	Strict bool
	// MaxSize is the longest body in octets; 0 means [DefaultMaxSize].
	MaxSize int
	// Root, if set, is a path that every target must start with, such as
	// "/ut". It is needed only if it has a segment "users" or "global".
	Root string
	// Namespaces are those that the stored document declares. An element in a
	// body may use them, and after them those of the URI, without declaring them.
	Namespaces []xmlbody.Binding
}

// Decode reads the body of r, and returns r typed. What is unreadable stays raw
// and has a finding, since a test case must answer a faulty request too.
//
// It returns nil and a [*diag.Error] if the body is cut short or too long.
func (d *Decoder) Decode(r *http.Request) (*Request, error) {
	raw, err := d.readBody(r)
	if err != nil {
		return nil, err
	}
	m := &Request{Method: cmp.Or(r.Method, http.MethodGet), Target: r.RequestURI, Version: r.Proto}
	if m.Target == "" && r.URL != nil { // the request was made, not received
		m.Target = r.URL.RequestURI()
	}
	m.decodeTarget(d.Root)
	m.decodeAuthorization(r.Header.Values("Authorization"))
	if len(raw) > 0 {
		m.Body = &Body{ContentType: r.Header.Get("Content-Type"), Raw: raw}
		if coding := r.Header.Get("Content-Encoding"); coding == "" || ascii.EqualFold(coding, "identity") {
			m.decodeBody(d)
		}
	} else if m.Method == http.MethodPut {
		m.report("xml.xcap-body", "RFC 4825 §8.2.2", fault.Syntax(0, "Body", "expected a body in a PUT, found none"))
	}
	if err := diag.FirstError(m.Findings); err != nil && d.Strict {
		return nil, err
	}
	return m, nil
}

func (d *Decoder) readBody(r *http.Request) ([]byte, error) {
	limit := fault.Limit(d.MaxSize, DefaultMaxSize)
	if r.ContentLength > int64(limit) {
		return nil, fault.Within("Body", fault.Oversize(limit))
	}
	if r.Body == nil {
		return nil, nil
	}
	raw, err := io.ReadAll(io.LimitReader(r.Body, min(int64(limit), math.MaxInt64-1)+1))
	switch tooLong, ok := errors.AsType[*http.MaxBytesError](err); {
	case ok:
		return nil, fault.TooLarge(len(raw), "Body", tooLong.Error())
	case err != nil:
		return nil, fault.Truncated(len(raw), "Body", "expected the rest of the body, found the error: "+err.Error())
	case len(raw) > limit:
		return nil, fault.Within("Body", fault.Oversize(limit))
	}
	return raw, nil
}

func (m *Request) report(rule, clause string, e *diag.Error) {
	m.Findings = append(m.Findings, diag.Finding{
		Severity: diag.SeverityError, Rule: rule, Offset: max(e.Offset, 0), Path: e.Path, Message: e.Message, Clause: clause,
	})
}

func (m *Request) decodeTarget(root string) {
	u, err := parseURI(m.Target, root)
	if err != nil {
		m.report("xml.xcap-uri", "RFC 4825 §6", fault.Within("URI", err))
		return
	}
	m.URI = u
	for i := len(u.Root); i < len(m.Target); i++ {
		if c := m.Target[i]; !isPathChar(c) && strings.IndexByte("/?%", c) < 0 {
			m.report("xml.xcap-escape", "RFC 4825 §6.3", fault.Syntax(i, "URI", "expected a percent-escape, found "+fault.Quote(m.Target[i:i+1])))
			break
		}
	}
	if prefix, ok := unboundPrefix(u); ok {
		path, _, _ := strings.Cut(m.Target, "?")
		m.report("xml.xcap-prefix", "RFC 4825 §6.4",
			fault.Syntax(len(path), "URI.Namespaces", "expected an xmlns() part for the prefix "+fault.Quote(prefix)+", found none"))
	}
}

// unboundPrefix returns the first prefix of the node selector that has no binding.
func unboundPrefix(u *URI) (string, bool) {
	bound := map[string]bool{"": true, "xml": true}
	for _, b := range u.Namespaces {
		bound[b.Prefix] = true
	}
	for _, step := range u.Steps {
		for _, prefix := range [...]string{step.Name.Prefix, step.Attribute.Prefix} {
			if !bound[prefix] {
				return prefix, true
			}
		}
	}
	return u.Attribute.Prefix, !bound[u.Attribute.Prefix]
}

func (m *Request) decodeAuthorization(values []string) {
	var h sip.Header
	if e, failed := errors.AsType[*diag.Error](h.Set("Authorization", values...)); failed {
		m.report("xml.xcap-authorization", "RFC 2617 §3.2.2", e)
	}
	m.Authorization = h.Authorization
}

// expectedType returns the media type of what u selects, or "" if that is not known.
func expectedType(u *URI) string {
	switch {
	case u == nil || u.NamespaceSelector:
		return ""
	case u.Attribute != Name{}:
		return MediaTypeAttribute
	case len(u.Steps) > 0:
		return MediaTypeElement
	case u.AUID == AUIDSimservs:
		return xmlbody.MediaTypeSimservs
	}
	return ""
}

// decodeBody types the body as what the URI selects, or else as it is labelled.
func (m *Request) decodeBody(d *Decoder) {
	labelled, charset := parseContentType(m.Body.ContentType)
	expected := cmp.Or(expectedType(m.URI), labelled)
	if labelled != expected {
		m.report("xml.xcap-media-type", "RFC 4825 §8.2.2",
			fault.Syntax(0, "Body.ContentType", "expected "+expected+", found "+fault.Quote(m.Body.ContentType)))
	}
	if expected == MediaTypeAttribute {
		m.decodeAttribute()
		return
	}
	decoder := xmlbody.Decoder{MaxSize: d.MaxSize, Charset: charset}
	if expected == MediaTypeElement {
		decoder.Namespaces = append(m.URI.bindings(), d.Namespaces...)
	}
	m.Body.Document, _ = decoder.Decode(m.Body.Raw) // Check reports the error
	for _, f := range decoder.Check(m.Body.Raw) {
		f.Path = fault.Within("Body.Document", &diag.Error{Path: f.Path}).Path
		m.Findings = append(m.Findings, f)
	}
	if m.Body.Document != nil {
		m.checkDocument()
	}
}

// checkDocument adds what only the request can tell of a well-formed body.
func (m *Request) checkDocument() {
	has := func(rule string) bool {
		return slices.ContainsFunc(m.Findings, func(f diag.Finding) bool { return f.Rule == rule })
	}
	_, isSimservs := m.Body.Document.(*xmlbody.Simservs)
	if !isSimservs && expectedType(m.URI) == xmlbody.MediaTypeSimservs && !has("xml.root") {
		m.report("xml.root", "RFC 4825 §8.2.5", fault.Syntax(0, "Body.Document", "expected a whole simservs document, found another root element"))
	}
	if !utf8.Valid(m.Body.Raw) && !has("xml.utf-8") {
		m.report("xml.utf-8", "RFC 4825 §8.2.2", fault.Syntax(0, "Body.Document", "expected UTF-8, found another encoding"))
	}
}

// bindings returns a new list of all that u, which may be nil, binds.
func (u *URI) bindings() (list []xmlbody.Binding) {
	if u == nil {
		return nil
	}
	if namespace, ok := u.Namespace(""); ok {
		list = append(list, xmlbody.Binding{Namespace: namespace})
	}
	return append(list, u.Namespaces...)
}

// decodeAttribute reads an AttValue, and also one that lacks its quotes.
func (m *Request) decodeAttribute() {
	text := string(m.Body.Raw)
	value, err := xmltree.AttValue(text)
	if err != nil {
		m.report("xml.xcap-body", "RFC 4825 §8.2.2", fault.Within("Body.Attribute", err))
		if text = xmltree.Trim(text); !strings.HasPrefix(text, "'") {
			value, err = xmltree.AttValue(`"` + text + `"`)
		}
	}
	if err == nil {
		m.Body.Attribute = &value
	}
}
