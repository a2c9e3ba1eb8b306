package xcap

import (
	"strings"
	"unicode/utf8"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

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

// checkDocument adds what only the request can tell of a well-formed body.
func (p *parser) checkDocument() {
	_, isSimservs := p.Body.Document.(*xmlbody.Simservs)
	if !isSimservs && expectedType(p.URI) == xmlbody.MediaTypeSimservs && !p.report.Has(ruleRoot) {
		p.report.AddError(ruleRoot,
			fault.Syntax(0, "Body.Document", "expected a whole simservs document, found another root element"))
	}
	if !utf8.Valid(p.Body.Raw) && !p.report.Has(ruleUTF8) {
		p.report.AddError(ruleUTF8, fault.Syntax(0, "Body.Document", "expected UTF-8, found another encoding"))
	}
}

// checkAuthorization holds Digest credentials to the rules of [sip.Check], as
// SIP took them from HTTP. Other schemes, Basic among them, are HTTP's own.
func (p *parser) checkAuthorization(values []string) {
	const before = "OPTIONS sip:a SIP/2.0\r\nAuthorization: "
	for i, value := range values {
		scheme, _ := ascii.Field(value)
		if !ascii.EqualFold(scheme, "Digest") {
			continue
		}
		for _, f := range sip.Check([]byte(before + value + "\r\n\r\n")) {
			field, own := strings.CutPrefix(f.Path, "Authorization")
			if own && f.Severity == diag.SeverityError {
				path := fault.Index("Authorization", i) + strings.TrimPrefix(field, "[0]")
				p.report.Add(ruleAuthorization, max(f.Offset-len(before), 0), path, f.Message)
			}
		}
	}
}
