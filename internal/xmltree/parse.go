package xmltree

import (
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/slab"
)

type parser struct {
	scanner
	Options
	tree    Tree
	root    Name
	assumed []string // the prefixes that have a slip
	nodes   slab.Slab[Node]
	attrs   slab.Slab[Attr]
}

// Parse reads the document in b, which it does not keep.
func Parse(b []byte, options Options) (Tree, *diag.Error) {
	p := parser{Options: options}
	// A tag with its text, or an attribute, seldom takes fewer octets than this.
	const usualSize = 64
	p.nodes.Reset(len(b)/usualSize + 2)
	p.attrs.Reset(len(b)/usualSize + 8)
	p.load(b)
	if p.err != nil {
		return Tree{}, p.err
	}
	p.misc()
	p.doctype()
	p.misc()
	if !p.at("<") {
		p.expectedOutside("the root element")
	}
	p.tree.Root = p.element(p.Scope, 1)
	p.misc()
	if !p.done() {
		p.expectedOutside("nothing after the root element")
	}
	if p.err != nil {
		return Tree{}, p.err
	}
	return p.tree, nil
}

func (p *parser) slip(kind SlipKind, i int, message string) {
	p.tree.Slips = append(p.tree.Slips, Slip{kind, p.offset(i), message})
}

// element consumes an element, from its "<" on.
func (p *parser) element(scope *Scope, depth int) *Node {
	start := p.i
	n := p.nodes.New(Node{Offset: p.offset(start), Scope: scope})
	if depth > MaxDepth {
		p.fail(fault.TooLarge(n.Offset, "",
			fmt.Sprintf("elements are nested deeper than the limit of %d (MaxDepth)", MaxDepth)))
	}
	p.skip("<")
	prefix, local := p.qualifiedName()
	tag := p.s[min(start+1, p.i):p.i]
	p.attributes(n)
	if p.err != nil {
		return n
	}
	if depth == 1 {
		p.root.Local = local
	}
	n.Name = Name{p.resolve(prefix, n.Scope, start), local}
	if depth == 1 {
		p.root = n.Name
	}
	p.resolveAttributes(n)
	if p.skip("/") {
		p.need(">")
		return n
	}
	p.need(">")
	n.Text = p.text()
	for link := &n.First; !p.done() && !p.at("</"); link = &(*link).Next {
		*link = p.element(n.Scope, depth+1)
		(*link).Tail = p.text()
	}
	p.endTag(tag)
	return n
}

func (p *parser) endTag(tag string) {
	if p.err != nil {
		return
	}
	start := p.i
	if p.skip("</") && p.skip(tag) {
		p.space()
		if p.skip(">") {
			return
		}
	}
	p.i = start
	p.expected("the end tag of " + fault.Quote(tag))
}

// attributes consumes the attributes and namespace declarations of a start tag.
// For now each Attr has its prefix in Space, and its index in Offset.
func (p *parser) attributes(n *Node) {
	outer := n.Scope
	for p.space() && !p.at(">") && !p.at("/") {
		start := p.i
		prefix, local := p.qualifiedName()
		p.equals()
		value := p.attValue()
		switch {
		case p.err != nil:
		case prefix == "xmlns":
			p.declare(n, outer, local, value, start)
		case prefix == "" && local == "xmlns":
			p.declare(n, outer, "", value, start)
		default:
			n.Attrs = p.attrs.Append(n.Attrs, Attr{Name: Name{prefix, local}, Value: value, Offset: start})
		}
	}
	if !p.at(">") && !p.at("/") {
		p.expected(`white space, ">" or "/>"`)
	}
}

func (p *parser) declare(n *Node, outer *Scope, prefix, namespace string, at int) {
	if n.Scope == outer {
		n.Scope = &Scope{Parent: outer, Bindings: make(map[string]string)}
	}
	switch _, repeated := n.Scope.Bindings[prefix]; {
	case repeated:
		p.failAt(at, "expected each attribute once, found "+fault.Quote(p.s[at:p.i])+" again")
	case len(namespace) > MaxNamespace:
		p.fail(fault.TooLarge(p.offset(at), "",
			fmt.Sprintf("a namespace name is longer than the limit of %d octets (MaxNamespace)", MaxNamespace)))
	case !CanBind(prefix, namespace):
		p.failAt(at, "expected a namespace declaration that is not empty or reserved, found "+fault.Quote(p.s[at:p.i]))
	}
	n.Scope.Bindings[prefix] = namespace
}

// resolve returns the namespace of a prefix that is used at index i.
func (p *parser) resolve(prefix string, scope *Scope, i int) string {
	if prefix == "xml" {
		return NamespaceXML
	}
	namespace, ok := scope.Lookup(prefix)
	if ok {
		return namespace
	}
	if p.Assume != nil {
		namespace = p.Assume(prefix, p.root)
	}
	if namespace == "" && prefix == "" || slices.Contains(p.assumed, prefix) {
		return namespace
	}
	what := "a default namespace"
	if prefix != "" {
		what = "the prefix " + fault.Quote(prefix)
	}
	if namespace == "" {
		p.failAt(i, "expected a declaration of "+what+", found none")
		return ""
	}
	p.assumed = append(p.assumed, prefix)
	p.slip(SlipNamespace, i, "expected a declaration of "+what+", found none; it is read as "+namespace)
	return namespace
}

func (p *parser) resolveAttributes(n *Node) {
	const few = 16 // are compared with one another
	var seen map[Name]bool
	if len(n.Attrs) > few {
		seen = make(map[Name]bool, len(n.Attrs))
	}
	for i := 0; i < len(n.Attrs) && p.err == nil; i++ {
		a := &n.Attrs[i]
		if a.Space != "" {
			a.Space = p.resolve(a.Space, n.Scope, a.Offset)
		}
		var repeated bool
		if seen != nil {
			repeated, seen[a.Name] = seen[a.Name], true
		} else {
			repeated = slices.ContainsFunc(n.Attrs[:i], func(earlier Attr) bool { return earlier.Name == a.Name })
		}
		if repeated {
			p.failAt(a.Offset, "expected each attribute once, found "+fault.Quote(a.Local)+" again")
		}
		a.Offset = p.offset(a.Offset)
	}
}
