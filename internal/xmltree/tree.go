// Package xmltree reads a namespace-well-formed XML 1.0 document into a tree
// whose nodes know their offsets in the input, whatever its encoding.
//
// Comments, processing instructions and the document type declaration are
// skipped. No entity but the five predefined ones is expanded, and nothing is
// fetched.
package xmltree

// The limits of [Parse].
const (
	// MaxDepth is the deepest nesting of elements.
	MaxDepth = 64
	// MaxNamespace is the longest namespace name in octets. Every element of
	// a namespace repeats its name, so a long one would multiply the input.
	MaxNamespace = 512
)

// The reserved namespaces (Namespaces in XML 1.0 §3).
const (
	NamespaceXML   = "http://www.w3.org/XML/1998/namespace"
	NamespaceXMLNS = "http://www.w3.org/2000/xmlns/"
)

// A Name is an expanded name.
type Name struct{ Space, Local string }

// A Mark is room for the tree's reader to note what it did with a node or an
// attribute. Parse leaves it zero.
type Mark struct {
	// Place is the position, from 1, of the declaration that it matched.
	Place int32
	// Taken says that its value has been stored.
	Taken bool
}

// An Attr is an attribute. Namespace declarations are not attributes.
type Attr struct {
	Name
	Value  string
	Offset int
	Mark
}

// A Node is an element.
type Node struct {
	Name
	Offset int
	Attrs  []Attr
	// Text is the text before the first child, and Tail the text between the
	// element's end and the next tag.
	Text, Tail string
	// First is the first child, and Next the next sibling.
	First, Next *Node
	Scope       *Scope
	Mark
}

// A Scope holds the namespace bindings of an element. Nil holds none.
type Scope struct {
	Parent *Scope
	// Bindings maps prefixes to namespaces; "" is the default namespace's.
	Bindings map[string]string
}

// Lookup returns the namespace that prefix is bound to.
func (s *Scope) Lookup(prefix string) (namespace string, ok bool) {
	for ; s != nil; s = s.Parent {
		namespace, ok = s.Bindings[prefix]
		if ok {
			return namespace, true
		}
	}
	return "", false
}

// A Tree is a document.
type Tree struct {
	Root *Node
	// Charset names the encoding that the document was read in.
	Charset string
	// Slips are the faults that Parse read past, each kind at most once a prefix.
	Slips []Slip
}

// A Slip is a fault that leaves no doubt about what a document means.
type Slip struct {
	Kind    SlipKind
	Offset  int
	Message string
}

// A SlipKind says what a [Slip] is about.
type SlipKind int

// The kinds of slip.
const (
	SlipDeclaration SlipKind = iota // misplaced, or not of version 1.0
	SlipEncoding                    // labelled as what it is not
	SlipNamespace                   // taken from Options.Assume
)

// Options holds what is known of a document from outside it.
type Options struct {
	// Charset is the media type's charset parameter, if there is one.
	Charset string
	// Scope holds the bindings that are in scope at the root.
	Scope *Scope
	// Assume, if set, returns the namespace of a prefix that has no binding,
	// or "" if there is none to assume. The empty prefix asks for the default
	// namespace. While the root's own name is resolved, root.Space is empty.
	Assume func(prefix string, root Name) string
}
