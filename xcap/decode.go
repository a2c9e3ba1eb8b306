package xcap

import (
	"cmp"
	"errors"
	"io"
	"math"
	"net/http"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/internal/xmltree"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// DefaultMaxSize is the limit on a body of a [Decoder] that sets none: 1 MiB.
const DefaultMaxSize = xmlbody.DefaultMaxSize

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
	p := parser{Request: &Request{Method: cmp.Or(r.Method, http.MethodGet), Target: r.RequestURI, Version: r.Proto}}
	if p.Target == "" && r.URL != nil { // the request was made, not received
		p.Target = r.URL.RequestURI()
	}
	p.decodeTarget(d.Root)
	p.decodeAuthorization(r.Header.Values("Authorization"))
	if len(raw) > 0 {
		p.Body = &Body{ContentType: r.Header.Get("Content-Type"), Raw: raw}
		if coding := r.Header.Get("Content-Encoding"); coding == "" || ascii.EqualFold(coding, "identity") {
			p.decodeBody(d)
		}
	} else if p.Method == http.MethodPut {
		p.report.AddError(ruleBody, fault.Syntax(0, "Body", "expected a body in a PUT, found none"))
	}
	p.Findings = p.report.InOrder()
	if err := diag.FirstError(p.Findings); err != nil && d.Strict {
		return nil, err
	}
	return p.Request, nil
}

// A parser fills in a request, and notes what is wrong with it.
type parser struct {
	*Request
	report finding.Report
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

func (p *parser) decodeTarget(root string) {
	u, err := parseURI(p.Target, root)
	if err != nil {
		p.report.AddError(ruleURI, fault.Within("URI", err))
		return
	}
	p.URI = u
	for i := len(u.Root); i < len(p.Target); i++ {
		if c := p.Target[i]; !isPathChar(c) && strings.IndexByte("/?%", c) < 0 {
			p.report.AddError(ruleEscape,
				fault.Syntax(i, "URI", "expected a percent-escape, found "+fault.Quote(p.Target[i:i+1])))
			break
		}
	}
	if prefix, ok := unboundPrefix(u); ok {
		path, _, _ := strings.Cut(p.Target, "?")
		p.report.AddError(rulePrefix,
			fault.Syntax(len(path), "URI.Namespaces",
				"expected an xmlns() part for the prefix "+fault.Quote(prefix)+", found none"))
	}
}

func (p *parser) decodeAuthorization(values []string) {
	var h sip.Header
	if e, failed := errors.AsType[*diag.Error](h.Set("Authorization", values...)); failed {
		p.report.AddError(ruleAuthorization, e)
	} else {
		p.checkAuthorization(values)
	}
	p.Authorization = h.Authorization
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
func (p *parser) decodeBody(d *Decoder) {
	labelled, charset := parseContentType(p.Body.ContentType)
	expected := cmp.Or(expectedType(p.URI), labelled)
	if labelled != expected {
		p.report.AddError(ruleMediaType,
			fault.Syntax(0, "Body.ContentType", "expected "+expected+", found "+fault.Quote(p.Body.ContentType)))
	}
	if expected == MediaTypeAttribute {
		p.decodeAttribute()
		return
	}
	decoder := xmlbody.Decoder{MaxSize: d.MaxSize, Charset: charset}
	if expected == MediaTypeElement {
		decoder.Namespaces = append(p.URI.bindings(), d.Namespaces...)
	}
	p.Body.Document, _ = decoder.Decode(p.Body.Raw) // Check reports the error
	p.report.Include(decoder.Check(p.Body.Raw), 0, "Body.Document")
	if p.Body.Document != nil {
		p.checkDocument()
		if expected == MediaTypeElement {
			p.checkElement(&decoder)
		}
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
func (p *parser) decodeAttribute() {
	text := string(p.Body.Raw)
	value, err := xmltree.AttValue(text)
	if err != nil {
		p.report.AddError(ruleBody, fault.Within("Body.Attribute", err))
		text = xmltree.Trim(text)
		if !strings.HasPrefix(text, "'") {
			value, err = xmltree.AttValue(`"` + text + `"`)
		}
	}
	if err == nil {
		p.Body.Attribute = &value
		p.checkAttribute(value)
	}
}
