package tree

import (
	"encoding/hex"
	"strconv"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// A notation returns a value as people write it, or "" if it knows no better way
// than the tree's. The members of n have been rewritten already.
type notation func(n, parent *jsonform.Node) string

// notations holds them by the name of a member, or by "parent.member".
type notations map[string]notation

func notationsOf(t protocol.Type) notations {
	if t.IsBinary() {
		return binaryNotations
	}
	return textNotations
}

// rewrite makes a literal of each value in n that has a notation.
func rewrite(n, parent *jsonform.Node, table notations) {
	if len(n.Children) == 1 && n.Children[0].Name == "hex" { // a string that is not UTF-8
		*n = jsonform.Node{Kind: jsonform.String, Name: n.Name, Text: string(unhex(&n.Children[0]))}
	}
	for i := range n.Children {
		rewrite(&n.Children[i], n, table)
	}
	write := table[parent.Name+"."+n.Name]
	if write == nil {
		write = table[n.Name]
	}
	if write == nil {
		joinParams(n)
		return
	}
	if text := write(n, parent); text != "" {
		*n = newLiteral(n.Name, text)
	}
}

func newLiteral(name, text string) jsonform.Node {
	return jsonform.Node{Kind: literal, Name: name, Text: printable.String(text)}
}

// member returns the named member of n, or else a null that has no text and no children.
func member(n *jsonform.Node, name string) *jsonform.Node {
	for i := range n.Children {
		if n.Children[i].Name == name {
			return &n.Children[i]
		}
	}
	return &jsonform.Node{}
}

// prefixed returns the text of n after a prefix, or "" if n is absent.
func prefixed(prefix string, n *jsonform.Node) string {
	if n.Kind == jsonform.Null {
		return ""
	}
	return prefix + n.Text
}

// unhex returns the octets of an octetstring, or nil if n is something else.
func unhex(n *jsonform.Node) []byte {
	b, err := hex.DecodeString(n.Text)
	if err != nil || n.Kind != jsonform.String {
		return nil
	}
	return b
}

func number(n *jsonform.Node) (uint64, bool) {
	value, err := strconv.ParseUint(n.Text, 10, 64)
	return value, err == nil && n.Kind == jsonform.Number
}
