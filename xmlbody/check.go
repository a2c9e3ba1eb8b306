package xmlbody

import (
	"cmp"
	"strconv"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/internal/xmltree"
)

// Check checks one document or fragment with a zero [Decoder].
func Check(b []byte) []diag.Finding {
	var d Decoder
	return d.Check(b)
}

// Check returns, by offset, the places where b departs from XML, from its
// schema, or from the rules that its standard adds: at most 100 for each rule.
// Input that Decode refuses gives one finding. An [*Element] that has no schema
// here is checked only for being well-formed.
func (d *Decoder) Check(b []byte) []diag.Finding {
	tree, err := d.parse(b)
	if err != nil {
		var r finding.Report
		r.AddRefusal(err, ruleSyntax, ruleTooLarge, ruleSyntax)
		return r.Sorted()
	}
	c := binder{findings: new(findings), frame: frame{clause: simservsClause}}
	c.checkText(&tree)
	c.checkRoot(tree.Root)
	return c.findings.Sorted()
}

// findings holds what checking has seen so far.
type findings struct {
	finding.Report
	ids map[uniqueValue]bool
}

type uniqueValue struct{ element, attribute, value string }

// wants reports whether a finding of the rule would be kept.
func (b *binder) wants(rule finding.Rule) bool { return b.findings != nil && b.findings.Wants(rule) }

// report adds a finding about a field of the current element.
func (b *binder) report(rule finding.Rule, offset int, field, message string) {
	if b.wants(rule) {
		b.findings.Add(rule.In(cmp.Or(rule.Clause, b.clause)), offset, b.pathTo(field), message)
	}
}

func (b *binder) missing(field, what string) {
	if b.wants(ruleMissingElement) {
		b.report(ruleMissingElement, b.in.Offset, field, "expected "+what+", found none")
	}
}

func describe(name xmltree.Name) string {
	if name.Space == "" {
		return fault.Quote(name.Local) + " in no namespace"
	}
	const shown = 100 // more than fault.Quote, as namespaces differ at their ends
	return fault.Quote(name.Local) + " in " + strconv.Quote(name.Space[:min(len(name.Space), shown)])
}

func (b *binder) unexpected(field string, n *xmltree.Node, expected string) {
	if b.wants(ruleUnexpectedElement) {
		b.report(ruleUnexpectedElement, n.Offset, field, "expected "+expected+", found "+describe(n.Name))
	}
}

// unknown warns of an element that a later standard may have defined.
func (b *binder) unknown(field string, n *xmltree.Node, expected string) {
	if b.wants(ruleUnknownElement) {
		b.report(ruleUnknownElement, n.Offset, field,
			"expected "+expected+", found "+fault.Quote(n.Local)+", which is not checked")
	}
}

// isLaterService reports whether name may be of a service that has no schema
// here. Each service's standard adds its own to the one namespace of TS 24.623.
func isLaterService(name xmltree.Name) bool {
	return name.Space == NamespaceSimservs && prototype(name) == nil && untypedLeaf(name) == nil &&
		untypedRecord(name) == nil
}

func (b *binder) unexpectedAttr(field string, n *xmltree.Node, a *xmltree.Attr) {
	if !b.wants(ruleUnexpectedAttribute) {
		return
	}
	found := fault.Quote(a.Local)
	if a.Space != "" {
		found = describe(a.Name)
	}
	b.report(ruleUnexpectedAttribute, a.Offset, field,
		"expected an attribute that "+fault.Quote(n.Local)+" may have, found "+found)
}

// unique reports an attribute whose value an earlier such element had too.
func (b *binder) unique(field, attribute, clause string) {
	if !b.wants(ruleUnique) {
		return
	}
	a := findAttr(b.in, plain(attribute))
	if a == nil {
		return
	}
	if b.findings.ids == nil {
		b.findings.ids = make(map[uniqueValue]bool)
	}
	key := uniqueValue{b.in.Local, attribute, xmltree.Trim(a.Value)}
	if b.findings.ids[key] {
		b.report(ruleUnique.In(clause), a.Offset, field,
			"expected an "+attribute+" that no other "+b.in.Local+" has, found "+fault.Quote(a.Value)+" again")
	}
	b.findings.ids[key] = true
}

// checkText reports the faults of the document as text.
func (b *binder) checkText(tree *xmltree.Tree) {
	for _, slip := range tree.Slips {
		rule := ruleDeclaration
		switch slip.Kind {
		case xmltree.SlipEncoding:
			rule = ruleEncodingLabel
		case xmltree.SlipNamespace:
			rule = ruleUndeclaredNamespace
		}
		b.report(rule, slip.Offset, "", slip.Message)
	}
	clause := ""
	switch space := tree.Root.Space; {
	case space == NamespaceRegInfo:
		clause = "RFC 3680 §5.1"
	case isUt(space):
		clause = "RFC 4825 §5.3"
	}
	if clause != "" && tree.Charset != xmltree.UTF8 {
		b.report(ruleUTF8.In(clause), 0, "", "expected UTF-8, found "+tree.Charset)
	}
}

func (b *binder) checkRoot(n *xmltree.Node) {
	if prototype(n.Name) != nil {
		b.readDocument(n)
		return
	}
	if t := untypedLeaf(n.Name); t != nil {
		b.readLeaf("", n, required, text(new(string)), t)
		return
	}
	if r := untypedRecord(n.Name); r != nil {
		b.readRecord("", noIndex, n, r)
		return
	}
	for _, whole := range [...]struct {
		name   xmltree.Name
		clause string
	}{
		{reg("reginfo"), "RFC 3680 §5.1"}, {plain("ims-3gpp"), ims3GPPClause},
		{ss("simservs"), simservsClause}, {xe("xcap-error"), xcapErrorClause},
	} {
		if n.Local == whole.name.Local || n.Space == whole.name.Space && n.Space != "" && !isUt(n.Space) {
			b.report(ruleRoot.In(whole.clause), n.Offset, "",
				"expected "+describe(whole.name)+", found "+describe(n.Name))
			return
		}
	}
	if isLaterService(n.Name) {
		b.unknown("", n, "an element of a known service")
	} else if isUt(n.Space) {
		b.report(ruleRoot, n.Offset, "", "expected an element of a simservs document, found "+describe(n.Name))
	}
}

// checkRest reports what the current record did not declare, and children that
// are out of order.
func (b *binder) checkRest(allowed wildcard) {
	n := b.in
	for i := range n.Attrs {
		a := &n.Attrs[i]
		// Any element may have these (XML Schema part 1 §3.2.7).
		isHint := a.Space == namespaceXSI &&
			(a.Local == "schemaLocation" || a.Local == "noNamespaceSchemaLocation" || a.Local == "type")
		if a.Place == 0 && allowed&anyAttributes == 0 && !isHint {
			b.unexpectedAttr("Attrs", n, a)
		}
	}
	if !b.hasContent {
		isEmptyType := b.place == 0 && allowed&^anyAttributes == closed
		if text := strayText(n); text != "" || isEmptyType && n.Text != "" {
			b.report(ruleUnexpectedText, n.Offset, "Text",
				"expected no text in "+fault.Quote(n.Local)+", found "+fault.Quote(cmp.Or(text, n.Text)))
		}
	}
	wildcardPlace := b.nextPlace()
	var latest *xmltree.Node
	for child := n.First; child != nil; child = child.Next {
		if child.Place == 0 {
			b.checkUndeclared("Elements", child, allowed)
			if !allowed.allows(n, child) {
				continue
			}
			child.Place = wildcardPlace
		}
		if latest == nil || child.Place >= latest.Place {
			latest = child
		} else if b.wants(ruleOrder) {
			b.report(ruleOrder, child.Offset, "",
				"expected "+fault.Quote(child.Local)+" before "+fault.Quote(latest.Local)+", found it after")
		}
	}
}

// checkUndeclared checks a child that the current record does not declare.
func (b *binder) checkUndeclared(field string, child *xmltree.Node, allowed wildcard) {
	switch {
	case b.findings == nil:
	case allowed.allows(b.in, child):
		b.push(field, noIndex)
		b.checkLax(child)
		b.pop()
	case b.in.Name == ss("simservs") && isLaterService(child.Name):
		b.unknown(field, child, "a known service")
	default:
		b.unexpected(field, child, "an element that "+fault.Quote(b.in.Local)+" may hold")
	}
}

// checkLax checks an extension where it is, or holds, an element that a schema
// declares globally (processContents="lax").
func (b *binder) checkLax(n *xmltree.Node) {
	switch prototype(n.Name).(type) {
	case nil, *IMS3GPP, *Rule, *Conditions, *Actions, *Identity, *One, *Many, *Except, *Sphere, *Validity, Target,
		DefaultBehaviour:
		for child := n.First; child != nil; child = child.Next {
			b.checkLax(child)
		}
	default:
		b.readDocument(n)
	}
}
