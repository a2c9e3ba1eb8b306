package xcap

import (
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/xmltree"
	"github.com/imscodec/imscodec/xmlbody"
)

// AUIDSimservs is the application usage of supplementary services (TS 24.623).
const AUIDSimservs = "simservs.ngn.etsi.org"

// A URI names a document, or a node in one (RFC 4825 §6). All its fields but
// Root are free of percent-escapes.
type URI struct {
	// Root is all before the document selector, as received and without a
	// final slash: "http://xcap.example.org/ut", "/ut" or "".
	Root string `json:"root,omitzero"`

	// AUID is the application usage, such as [AUIDSimservs].
	AUID string `json:"auid"`
	// User is the XCAP user identifier; it is empty for the global tree.
	User string `json:"xui,omitzero"`
	// Directories lie between the user's home, or the global tree, and Filename.
	Directories []string `json:"directories,omitzero"`
	Filename    string   `json:"filename"`

	// Steps select an element; there are none if the whole document is meant.
	Steps []Step `json:"steps,omitzero"`
	// Attribute, unless zero, selects that attribute of the element.
	Attribute Name `json:"attribute,omitzero"`
	// NamespaceSelector selects the bindings in scope at the element.
	NamespaceSelector bool `json:"namespaceSelector,omitzero"`

	// Namespaces are the xmlns() parts of the query; see [URI.Namespace].
	Namespaces []xmlbody.Binding `json:"namespaces,omitzero"`
}

// A Step selects one child of an element (RFC 4825 §6.3).
type Step struct {
	// Name is the child's name; a Local of "*" matches any.
	Name Name `json:"name,omitzero"`
	// Position, unless 0, selects among the children with that name, from 1.
	Position int `json:"position,omitzero"`
	// Attribute, unless zero, must have Value.
	Attribute Name   `json:"attribute,omitzero"`
	Value     string `json:"value,omitzero"`
	// Extension, unless empty, is the whole text of a step of any other form.
	Extension string `json:"extension,omitzero"`
}

// A Name is a qualified name in a node selector.
type Name struct {
	Prefix string `json:"prefix,omitzero"`
	Local  string `json:"local"`
}

// String returns the name as it is written, such as "cp:rule".
func (n Name) String() string {
	if n.Prefix == "" {
		return n.Local
	}
	return n.Prefix + ":" + n.Local
}

// String returns the step as it is written, such as `cp:rule[@id="busy"]`.
func (s Step) String() string {
	if s.Extension != "" {
		return s.Extension
	}
	text := s.Name.String()
	if s.Position != 0 {
		text += "[" + strconv.Itoa(s.Position) + "]"
	}
	if s.Attribute != (Name{}) {
		text += "[@" + s.Attribute.String() + "=" + string(xmltree.AppendAttValue(nil, s.Value)) + "]"
	}
	return text
}

// Namespace returns the namespace that a prefix in the node selector stands for,
// and whether that is known (RFC 4825 §6.4). An element without a prefix is in
// the application usage's default namespace, which is known for [AUIDSimservs].
// An attribute without a prefix is in none.
func (u *URI) Namespace(prefix string) (string, bool) {
	switch {
	case prefix == "xml":
		return xmlbody.NamespaceXML, true
	case prefix == "" && u.AUID == AUIDSimservs:
		return xmlbody.NamespaceSimservs, true
	}
	for _, b := range slices.Backward(u.Namespaces) {
		if b.Prefix == prefix {
			return b.Namespace, true
		}
	}
	return "", false
}

// String returns the URI, percent-encoded.
func (u *URI) String() string {
	segments := []string{u.AUID, "global"}
	if u.User != "" {
		segments = []string{u.AUID, "users", u.User}
	}
	segments = append(append(segments, u.Directories...), u.Filename)
	if len(u.Steps) > 0 {
		segments = append(segments, separator)
	}
	for _, step := range u.Steps {
		segments = append(segments, step.String())
	}
	if u.Attribute != (Name{}) {
		segments = append(segments, "@"+u.Attribute.String())
	}
	if u.NamespaceSelector {
		segments = append(segments, namespaceSelector)
	}

	b := []byte(u.Root)
	for _, segment := range segments {
		b = appendEscaped(append(b, '/'), segment, "")
	}
	if len(u.Namespaces) > 0 {
		b = append(b, '?')
	}
	for _, binding := range u.Namespaces {
		b = append(appendEscaped(append(b, "xmlns("...), escapePointer(binding.Prefix+"="+binding.Namespace), "/"), ')')
	}
	return string(b)
}

// isPathChar reports whether a path segment may hold c as it is (RFC 3986 §3.3).
func isPathChar(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || strings.IndexByte("-._~!$&'()*+,;=:@", c) >= 0
}

// appendEscaped percent-encodes all of s but path characters and those in also.
func appendEscaped(dst []byte, s, also string) []byte {
	const hex = "0123456789ABCDEF"
	for _, c := range []byte(s) {
		if isPathChar(c) || strings.IndexByte(also, c) >= 0 {
			dst = append(dst, c)
		} else {
			dst = append(dst, '%', hex[c>>4], hex[c&0xF])
		}
	}
	return dst
}

// escapePointer escapes the data of a pointer part (XPointer Framework §3.1).
func escapePointer(s string) string {
	var b []byte
	for _, c := range []byte(s) {
		if c == '^' || c == '(' || c == ')' {
			b = append(b, '^')
		}
		b = append(b, c)
	}
	return string(b)
}
