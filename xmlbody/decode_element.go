package xmlbody

import (
	"iter"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/xmltree"
)

func findAttr(n *xmltree.Node, name xmltree.Name) *xmltree.Attr {
	for i := range n.Attrs {
		if a := &n.Attrs[i]; a.Local == name.Local && a.Space == name.Space {
			return a
		}
	}
	return nil
}

// findChild returns the first of n and its later siblings that has the name.
func findChild(n *xmltree.Node, name xmltree.Name) *xmltree.Node {
	for n != nil && (n.Local != name.Local || n.Space != name.Space) {
		n = n.Next
	}
	return n
}

// isBare reports whether n holds nothing but text.
func isBare(n *xmltree.Node) bool { return n.First == nil && len(n.Attrs) == 0 }

// texts yields the text of n before, between and after its children.
func texts(n *xmltree.Node) iter.Seq[string] {
	return func(yield func(string) bool) {
		more := yield(n.Text)
		for child := n.First; child != nil && more; child = child.Next {
			more = yield(child.Tail)
		}
	}
}

// readRecord fills r from n.
func (b *binder) readRecord(field string, index int, n *xmltree.Node, r record) {
	outer := b.frame
	b.frame = frame{in: n, clause: outer.clause}
	b.push(field, index)
	r.bind(b)
	b.pop()
	b.frame = outer
}

// single offers the children with a name to take until it accepts one, which
// it returns. The schema allows only one such child.
func (b *binder) single(
	field string, name xmltree.Name, use presence, take func(*xmltree.Node) bool,
) (taken *xmltree.Node) {
	place := b.nextPlace()
	first := findChild(b.in.First, name)
	for n := first; n != nil; n = findChild(n.Next, name) {
		n.Place = place
		if taken == nil && take(n) {
			taken, n.Taken = n, true
		}
		if b.firstOnly {
			break
		}
		switch {
		case n == first || b.findings == nil:
		case !b.repeatable:
			b.report(ruleRepeatedElement, n.Offset, field, "expected one "+fault.Quote(n.Local)+", found another")
		case taken != nil && taken != n:
			b.checkUndeclared(field, n, anyElements)
		}
	}
	if use == required && taken == nil {
		b.extra.Missing = append(b.extra.Missing, name.Local)
		if first == nil {
			b.missing(field, "the element "+fault.Quote(name.Local))
		}
	}
	return taken
}

// readValue stores text in f, and reports whether f now stands for it.
func (b *binder) readValue(field string, offset int, text string, use presence, f field, t *simpleType) bool {
	if b.findings != nil && !t.allows(text) {
		b.report(ruleValue, offset, field, t.complaint(text))
	}
	value := t.value(text)
	if !f.set(value) {
		return false
	}
	if value == "" && use == optional {
		_, zero := f.get() // which stands for absent, not for empty
		return !zero
	}
	return true
}

// readLeaf is readValue for the text of n, which must hold nothing else.
func (b *binder) readLeaf(field string, n *xmltree.Node, use presence, f field, t *simpleType) bool {
	if isBare(n) {
		return b.readValue(field, n.Offset, n.Text, use, f, t)
	}
	for i := range n.Attrs {
		b.unexpectedAttr(field, n, &n.Attrs[i])
	}
	if n.First != nil {
		b.unexpected(field, n.First, "no element in "+fault.Quote(n.Local))
	}
	return false
}

// readExtra keeps what no field took.
func (b *binder) readExtra() {
	n, extra := b.in, b.extra
	extra.Attrs = readAttrs(n, false)
	for child := n.First; child != nil; child = child.Next {
		if !child.Taken {
			extra.Elements = append(extra.Elements, element(child))
		}
	}
	if !b.hasContent {
		extra.Text = strayText(n)
	}
}

func strayText(n *xmltree.Node) string {
	var pieces []string
	for text := range texts(n) {
		text = xmltree.Trim(text)
		if text != "" {
			pieces = append(pieces, text)
		}
	}
	return strings.Join(pieces, " ")
}

// readElement returns n untyped. Checking needs no copy of it.
func (b *binder) readElement(n *xmltree.Node) *Element {
	if b.findings != nil {
		return new(Element)
	}
	return new(element(n))
}

func element(n *xmltree.Node) Element {
	e := Element{Namespace: n.Space, Name: n.Local, Attrs: readAttrs(n, true), Text: n.Text}
	count := 0
	for child := n.First; child != nil; child = child.Next {
		count++
	}
	e.Children = slices.Grow(e.Children, count)
	for child := n.First; child != nil; child = child.Next {
		c := element(child)
		c.Tail = child.Tail
		e.Children = append(e.Children, c)
	}
	return e
}

// readAttrs returns the attributes of n that no field took, and then the
// bindings of the prefixes that their values, and n's text if asked, may use.
func readAttrs(n *xmltree.Node, withText bool) []Attr {
	var attrs []Attr
	for i := range n.Attrs {
		if a := &n.Attrs[i]; !a.Taken {
			attrs = append(attrs, Attr{Namespace: a.Space, Name: a.Local, Value: a.Value})
		}
	}
	var kept map[string]bool
	keepBindings := func(text string) {
		for prefix := range xmltree.Prefixes(text) {
			if namespace, ok := n.Scope.Lookup(prefix); ok && prefix != "xml" && !kept[prefix] {
				if kept == nil {
					kept = make(map[string]bool)
				}
				attrs, kept[prefix] = append(attrs, Attr{Namespace: NamespaceXMLNS, Name: prefix, Value: namespace}),
					true
			}
		}
	}
	for _, a := range attrs {
		keepBindings(a.Value)
	}
	if withText {
		for text := range texts(n) {
			keepBindings(text)
		}
	}
	return attrs
}
