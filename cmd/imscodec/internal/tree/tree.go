// Package tree prints the JSON form of a message as a tree for people.
package tree

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// width is the line length up to which a value stays on one line.
const width = 100

// literal is the kind of a node whose text is printed as it is. Its children, if
// it has any, are its parameters.
const literal = jsonform.Number

// Format returns the tree of a message's JSON form, with values as people write
// them. No control character is in it raw.
func Format(t protocol.Type, data []byte) (string, error) {
	return format(data, func(root *jsonform.Node) { rewrite(root, &jsonform.Node{}, notationsOf(t)) })
}

// Paths is [Format] with every TTCN-3 field under its own name, and values as JSON has them.
func Paths(data []byte) (string, error) {
	return format(data, func(*jsonform.Node) {})
}

func format(data []byte, prepare func(root *jsonform.Node)) (string, error) {
	root, err := jsonform.Parse(data)
	if err != nil {
		return "", err
	}
	prepare(&root)
	var b strings.Builder
	children(&b, &root, "")
	return b.String(), nil
}

func children(b *strings.Builder, n *jsonform.Node, indent string) {
	for i := range n.Children {
		child := &n.Children[i]
		label := child.Name
		if n.Kind == jsonform.Array {
			label = "[" + strconv.Itoa(i) + "]"
		}
		branch(b, child, label, indent)
	}
}

func branch(b *strings.Builder, n *jsonform.Node, label, indent string) {
	// A chain of single members shares one line.
	for n.Kind == jsonform.Object && len(n.Children) == 1 && !isParam(n) {
		n = &n.Children[0]
		label += "." + n.Name
	}
	b.WriteString(indent + label)
	if text, ok := inline(n, width-len(indent)-len(label)); ok {
		b.WriteString(": " + text + "\n")
		return
	}
	if n.Kind == literal {
		b.WriteString(": " + strings.TrimSpace(n.Text) + "\n")
		for _, p := range n.Children {
			b.WriteString(indent + "  " + p.Text + "\n")
		}
		return
	}
	b.WriteByte('\n')
	children(b, n, indent+"  ")
}

// inline returns n as one line, if it is a leaf, or has only leaves and fits.
func inline(n *jsonform.Node, room int) (string, bool) {
	if text, ok := leaf(n); ok {
		return text, true
	}
	if n.Kind == literal {
		text := n.Text
		for _, p := range n.Children {
			text += p.Text
		}
		return text, utf8.RuneCountInString(text) <= room
	}
	var texts []string
	for i := range n.Children {
		child := &n.Children[i]
		text, ok := leaf(child)
		if n.Kind == jsonform.Object {
			text = child.Name + ": " + text
		}
		room -= utf8.RuneCountInString(text) + len(", ")
		if !ok || room < 0 || child.Kind == literal && strings.ContainsAny(child.Text, " <") {
			return "", false
		}
		texts = append(texts, text)
	}
	if n.Kind == jsonform.Object {
		return "{" + strings.Join(texts, ", ") + "}", true
	}
	return "[" + strings.Join(texts, ", ") + "]", true
}

func leaf(n *jsonform.Node) (string, bool) {
	switch {
	case isParam(n):
		return param(n), true
	case n.Kind == jsonform.Object || n.Kind == jsonform.Array || len(n.Children) > 0:
		return "", false
	case n.Kind != jsonform.String:
		return n.Text, true
	case n.Name == "encodedMsg":
		return octets(n.Text), true
	}
	return text(n.Text), true
}

// octets shortens a body, which is given in hexadecimal.
func octets(digits string) string {
	const shown = 48
	count := " (" + strconv.Itoa(len(digits)/2) + " octets)"
	if len(digits) > shown {
		return digits[:shown] + "…" + count
	}
	return digits + count
}

// text returns s, in quotes if it could be misread or is not printable.
func text(s string) string {
	quoted := strconv.Quote(s)
	if s == "" || len(quoted) > len(s)+2 || strings.Contains(s, ", ") || strings.TrimSpace(s) != s {
		return quoted
	}
	return s
}

// isParam reports whether n is a GenericParam made of text.
func isParam(n *jsonform.Node) bool {
	for i, child := range n.Children {
		if (i == 0) != (child.Name == "id") || child.Name != "quoted" && child.Kind != jsonform.String ||
			i > 0 && child.Name != "paramValue" && child.Name != "quoted" {
			return false
		}
	}
	return len(n.Children) > 0
}

// param returns a GenericParam as name=value.
func param(n *jsonform.Node) string {
	name, value := text(n.Children[0].Text), ""
	for _, child := range n.Children[1:] {
		if child.Name == "quoted" {
			return name + "=" + strconv.Quote(value)
		}
		value = child.Text
	}
	if value == "" {
		return name
	}
	return name + "=" + text(value)
}
