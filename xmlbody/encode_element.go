package xmlbody

import (
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

func (b *binder) fail(err *diag.Error) {
	if b.err == nil {
		b.err = err
	}
}

// refuseUnless refuses the text of a field, unless it is ok or b is literal.
func (b *binder) refuseUnless(ok bool, field, text, why string) {
	if !ok && !b.literal && b.err == nil {
		b.err = fault.Value(b.pathTo(field), "cannot write "+fault.Quote(text)+why)
	}
}

// checkValue refuses text that would not read back as it is.
func (b *binder) checkValue(field, text string, t *simpleType) {
	b.refuseUnless(xmltree.IndexIllegal(text) < 0, field, text,
		": it is not UTF-8, or holds a character that XML forbids")
	b.refuseUnless(t.exact || xmltree.Trim(text) == text, field, text, ": white space around it would be lost")
}

func (b *binder) checkName(field, name string) {
	b.refuseUnless(xmltree.IsName(name), field, name, " as an XML name without a prefix")
}

func (b *binder) checkNamespace(field, namespace string) {
	b.checkValue(field, namespace, &anyString)
	b.refuseUnless(len(namespace) <= MaxNamespace, field, namespace, ": it is longer than MaxNamespace")
}

// element returns the element that r stands for.
func (b *binder) element(name xmltree.Name, r record) Element {
	outer, e := b.frame, Element{Namespace: name.Space, Name: name.Local}
	b.frame = frame{out: &e, depth: outer.depth + 1}
	r.bind(b)
	b.frame = outer
	return e
}

func (b *binder) writeRecord(field string, index int, name xmltree.Name, r record) {
	b.push(field, index)
	b.out.Children = append(b.out.Children, b.element(name, r))
	b.pop()
}

func (b *binder) writeLeaf(field string, name xmltree.Name, text string, t *simpleType) {
	b.checkValue(field, text, t)
	b.out.Children = append(b.out.Children, Element{Namespace: name.Space, Name: name.Local, Text: text})
}

func (b *binder) writeExtra() {
	out, extra := b.out, b.extra
	b.checkAttrs(out.Attrs, extra.Attrs)
	b.checkChildren("Elements", extra.Elements, b.depth+1, false)
	b.checkValue("Text", extra.Text, &token)
	b.refuseUnless(!b.hasContent || extra.Text == "", "Text", extra.Text, " beside Value")
	out.Attrs = append(out.Attrs, extra.Attrs...)
	out.Children = append(out.Children, extra.Elements...)
	out.Text += extra.Text
}

// checkAttrs refuses the attrs that cannot be written after those of fields.
func (b *binder) checkAttrs(fields, attrs []Attr) {
	if len(attrs) == 0 {
		return
	}
	seen := make(map[xmltree.Name]bool, len(attrs))
	for i := range attrs {
		a := &attrs[i]
		name := a.name()
		b.push("Attrs", i)
		b.checkName("Name", a.Name)
		b.checkNamespace("Namespace", a.Namespace)
		b.checkValue("Value", a.Value, &anyString)
		b.refuseUnless(name != plain("xmlns"), "Name", a.Name, ": the encoder declares the default namespace")
		b.refuseUnless(!seen[name] && !slices.ContainsFunc(fields, func(f Attr) bool { return f.name() == name }),
			"Name", a.Name, ": the element has that attribute already")
		seen[name] = true
		if a.Namespace == NamespaceXMLNS {
			b.checkNamespace("Value", a.Value)
			b.refuseUnless(xmltree.CanBind(a.Name, a.Value), "Value", a.Value, " as the namespace of that prefix")
		}
		b.pop()
	}
}

func (b *binder) checkChildren(field string, children []Element, depth int, haveTails bool) {
	for i := 0; i < len(children) && b.err == nil; i++ {
		b.push(field, i)
		b.checkElement(&children[i], depth, haveTails)
		b.pop()
	}
}

// checkElement refuses what cannot be written of e, which is depth levels down.
func (b *binder) checkElement(e *Element, depth int, hasTail bool) {
	// Literal output may pass the decoder's limit, but a cycle must still end.
	const literalDepth = 1024
	limit := MaxDepth
	if b.literal {
		limit = literalDepth
	}
	if depth > limit {
		b.fail(fault.TooLarge(diag.NoOffset, "", fmt.Sprintf("elements are nested deeper than the limit of %d", limit)))
		return
	}
	b.checkName("Name", e.Name)
	b.checkNamespace("Namespace", e.Namespace)
	b.refuseUnless(e.Namespace != NamespaceXMLNS, "Namespace", e.Namespace, " as the namespace of an element")
	b.checkAttrs(nil, e.Attrs)
	b.checkValue("Text", e.Text, &anyString)
	b.checkValue("Tail", e.Tail, &anyString)
	b.refuseUnless(hasTail || e.Tail == "", "Tail", e.Tail, ": only the children of an Element have a tail")
	b.checkChildren("Children", e.Children, depth+1, true)
}
