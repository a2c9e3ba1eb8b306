package xcap

import (
	"net/http"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
	"github.com/imscodec/imscodec/xmlbody"
)

// This file checks the body of a PUT against the node that its URI selects. A
// GET of that URI must return the body (RFC 4825 §7.4, §7.7).

// lastStep returns the step to the element that a PUT concerns, or nil if there
// is none or it is of an unknown form.
func (p *parser) lastStep() *Step {
	if p.Method != http.MethodPut || p.URI == nil || len(p.URI.Steps) == 0 {
		return nil
	}
	step := &p.URI.Steps[len(p.URI.Steps)-1]
	if step.Extension != "" {
		return nil
	}
	return step
}

// inherited stands for a namespace that only the stored document knows.
const inherited = "?"

// checkElement checks a well-formed element, which d has decoded.
func (p *parser) checkElement(d *xmlbody.Decoder) {
	scope := &xmltree.Scope{Bindings: make(map[string]string)}
	for _, b := range d.Namespaces {
		scope.Bindings[b.Prefix] = b.Namespace
	}
	assume := func(string, xmltree.Name) string { return inherited }
	tree, err := xmltree.Parse(p.Body.Raw, xmltree.Options{Charset: d.Charset, Scope: scope, Assume: assume})
	step := p.lastStep()
	if err != nil || step == nil {
		return
	}
	root := tree.Root
	prolog := string(p.Body.Raw[:root.Offset])
	if hasDeclaration(prolog) {
		p.report.Add(ruleBody, 0, "Body.Document",
			"expected an element alone, found a declaration before it: "+fault.Quote(prolog))
	}

	namespace, known := p.URI.Namespace(step.Name.Prefix)
	switch {
	case step.Name.Local == "*":
	case root.Local != step.Name.Local:
		p.report.Addf(ruleNode, root.Offset, "Body.Document", "expected the element %s that the URI selects, found %s",
			fault.Quote(step.Name.Local), fault.Quote(root.Local))
		return
	case known && root.Space != inherited && root.Space != namespace:
		p.report.Addf(ruleNode, root.Offset, "Body.Document",
			"expected %s in the namespace that the URI selects, found it in %s",
			fault.Quote(root.Local), fault.Quote(root.Space))
		return
	}
	if step.Attribute != (Name{}) && !slices.ContainsFunc(root.Attrs, step.admits) {
		p.report.Addf(ruleNode, root.Offset, "Body.Document",
			"expected the attribute %s with the value %s that the URI selects, found none such",
			fault.Quote(step.Attribute.String()), fault.Quote(step.Value))
	}
}

// hasDeclaration reports whether what precedes a root element starts with an
// XML or document type declaration, which only a whole document can have.
func hasDeclaration(prolog string) bool {
	word, _ := ascii.Field(xmltree.Trim(strings.TrimPrefix(prolog, "\uFEFF")))
	return word == "<?xml" || word == "<!DOCTYPE"
}

// admits reports whether a is the attribute that the step asks for.
func (s *Step) admits(a xmltree.Attr) bool {
	return a.Local == s.Attribute.Local && (a.Space == "") == (s.Attribute.Prefix == "") && a.Value == s.Value
}

// checkAttribute checks the value that a PUT gives to an attribute.
func (p *parser) checkAttribute(value string) {
	step := p.lastStep()
	if step == nil || p.URI.Attribute == (Name{}) {
		return
	}
	if step.Attribute == p.URI.Attribute && step.Value != value {
		p.report.Addf(ruleNode.In("RFC 4825 §8.2.4"), 0, "Body.Attribute",
			"expected the value %s by which the URI selects the element, found %s",
			fault.Quote(step.Value), fault.Quote(value))
	}
	namespace, known := p.URI.Namespace(step.Name.Prefix)
	if !known || p.URI.Attribute.Prefix != "" {
		return
	}
	// The schema speaks of elements, so it is asked about one with just this attribute.
	element := xmltree.AppendAttValue([]byte("<"+step.Name.Local+" xmlns="), namespace)
	attribute := len(element)
	element = xmltree.AppendAttValue(append(element, " "+p.URI.Attribute.Local+"="...), value)
	for _, f := range xmlbody.Check(append(element, "/>"...)) {
		if f.Offset >= attribute && (f.Rule == "xml.value" || f.Rule == "xml.unexpected-attribute") {
			f.Offset, f.Path = 0, ""
			p.report.Include([]diag.Finding{f}, 0, "Body.Attribute")
		}
	}
}
