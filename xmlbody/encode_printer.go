package xmlbody

import (
	"strconv"
	"unicode/utf8"

	"github.com/imscodec/imscodec/internal/xmltree"
)

// A printer writes elements as UTF-8. It declares every namespace on the root,
// so that the output is linear in the value, and adds no white space.
type printer struct {
	buf     []byte
	charset xmltree.Charset // characters that it lacks are written as references

	home     string            // the root's default namespace
	prefixes map[string]string // of the other namespaces
	declared []Binding         // on the root
	taken    map[string]bool   // prefixes that are in use, or that a text may use
	serial   int               // of the latest invented prefix
}

// usualBindings is as many namespaces as nearly any document declares.
const usualBindings = 4

// print writes a root that has the given bindings in scope already. With
// standsAlone it may leave the default namespace undeclared, if there is none.
func (p *printer) print(root *Element, home string, inScope []Binding, standsAlone bool) {
	p.prefixes = map[string]string{NamespaceXML: "xml", NamespaceXMLNS: "xmlns"}
	p.taken = make(map[string]bool)
	p.reserve(root)
	p.home = home
	p.declared = make([]Binding, 0, usualBindings)
	hasHome := standsAlone && home == ""
	for i := len(inScope) - 1; i >= 0; i-- { // the last binding of a prefix holds
		switch b := inScope[i]; {
		case p.taken[b.Prefix]:
		case b.Prefix == "":
			p.home, hasHome = b.Namespace, true
		default:
			p.prefixes[b.Namespace] = b.Prefix
		}
		p.taken[inScope[i].Prefix] = true
	}
	if !hasHome && (len(inScope) == 0 || p.prefixes[home] == "") {
		p.declared = append(p.declared, Binding{Namespace: home})
	} else if !hasHome {
		p.home = "" // home has a prefix in scope, and nothing is the default
	}
	if root.Namespace == "" && p.home != "" {
		p.home, p.declared = "", []Binding{{}}
	}
	if standsAlone && root.name() == reg("reginfo") && !p.taken["xsi"] {
		p.choosePrefix(namespaceXSI) // used or not (TS 34.229-3 clause 7.3.7.1)
	}
	p.choosePrefixes(root)
	p.element(root, p.home, p.declared)
}

// reserve notes the prefixes that e binds itself or that its texts may use. To
// bind one of them would change what the document says.
func (p *printer) reserve(e *Element) {
	reserveIn := func(text string) {
		for prefix := range xmltree.Prefixes(text) {
			p.taken[prefix] = true
		}
	}
	for i := range e.Attrs {
		if a := &e.Attrs[i]; a.Namespace == NamespaceXMLNS {
			p.taken[a.Name] = true
		} else {
			reserveIn(a.Value)
		}
	}
	reserveIn(e.Text)
	reserveIn(e.Tail)
	for i := range e.Children {
		p.reserve(&e.Children[i])
	}
}

func (p *printer) choosePrefixes(e *Element) {
	if e.Namespace != p.home {
		p.choosePrefix(e.Namespace)
	}
	for i := range e.Attrs {
		p.choosePrefix(e.Attrs[i].Namespace)
	}
	for i := range e.Children {
		p.choosePrefixes(&e.Children[i])
	}
}

func (p *printer) choosePrefix(namespace string) {
	if namespace == "" || p.prefixes[namespace] != "" {
		return
	}
	prefix := ""
	for _, b := range &customary {
		if b.Namespace == namespace {
			prefix = b.Prefix
		}
	}
	for prefix == "" || p.taken[prefix] {
		p.serial++
		prefix = "ns" + strconv.Itoa(p.serial)
	}
	p.prefixes[namespace], p.declared = prefix, append(p.declared, Binding{prefix, namespace})
}

// element writes e, with some declarations, where the default namespace is current.
func (p *printer) element(e *Element, current string, declarations []Binding) {
	prefix := ""
	if e.Namespace != p.home && e.Namespace != "" {
		prefix = p.prefixes[e.Namespace]
	} else if e.Namespace != current {
		current, declarations = e.Namespace, []Binding{{Namespace: e.Namespace}}
	}
	p.buf = append(p.buf, '<')
	p.name(prefix, e.Name)
	for _, b := range declarations {
		if b.Prefix == "" {
			p.attribute("", "xmlns", b.Namespace)
		} else {
			p.attribute("xmlns", b.Prefix, b.Namespace)
		}
	}
	for _, a := range e.Attrs {
		p.attribute(p.prefixes[a.Namespace], a.Name, a.Value)
	}
	if e.Text == "" && len(e.Children) == 0 {
		p.buf = append(p.buf, "/>"...)
	} else {
		p.buf = append(p.buf, '>')
		p.text(xmltree.AppendText, e.Text)
		for i := range e.Children {
			p.element(&e.Children[i], current, nil)
		}
		p.buf = append(p.buf, "</"...)
		p.name(prefix, e.Name)
		p.buf = append(p.buf, '>')
	}
	p.text(xmltree.AppendText, e.Tail)
}

func (p *printer) name(prefix, local string) {
	if prefix != "" {
		p.buf = append(append(p.buf, prefix...), ':')
	}
	p.buf = append(p.buf, local...)
}

func (p *printer) attribute(prefix, local, value string) {
	p.buf = append(p.buf, ' ')
	p.name(prefix, local)
	p.buf = append(p.buf, '=')
	p.text(xmltree.AppendAttValue, value)
}

func (p *printer) text(escape func([]byte, string) []byte, text string) {
	if p.charset.Name == xmltree.UTF8 {
		p.buf = escape(p.buf, text)
		return
	}
	for _, r := range string(escape(nil, text)) {
		start := len(p.buf)
		p.buf = utf8.AppendRune(p.buf, r)
		if r < utf8.RuneSelf {
			continue
		}
		if _, ok := p.charset.Encode(p.buf[start:]); !ok {
			p.buf = append(strconv.AppendInt(append(p.buf[:start], "&#"...), int64(r), 10), ';')
		}
	}
}
