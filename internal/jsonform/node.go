package jsonform

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// maxDepth bounds the nesting of JSON. The deepest legal messages (32 DHCPv6
// relays, 64 XML elements) need about 200 levels.
const maxDepth = 1000

func tooDeep(offset int) *diag.Error {
	return fault.TooLarge(offset, "", fmt.Sprintf("the value is nested deeper than the limit of %d", maxDepth))
}

// A Kind is the kind of a JSON value.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Bool
	Number
	String
	Array
	Object
)

// A Node is a JSON value whose members keep their order and place.
type Node struct {
	Kind     Kind
	Name     string // as a member of an object
	Text     string // of a string, or the literal of another scalar
	Children []Node
	Offset   int
}

func (n *Node) mismatch(expected string) *diag.Error {
	found := n.Text
	switch n.Kind {
	case Array:
		found = "an array"
	case Object:
		found = "an object"
	case String:
		found = fault.Quote(n.Text)
	case Number:
		found = strings.ReplaceAll(fault.Quote(n.Text), `"`, "")
	}
	return fault.Syntax(n.Offset, "", "expected "+expected+", found "+found)
}

// Parse parses one JSON value. Unlike encoding/json it refuses text that is not
// Unicode, instead of replacing it.
func Parse(data []byte) (Node, error) {
	if !json.Valid(data) {
		err := json.Unmarshal(data, new(json.RawMessage))
		offset := 0
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = max(int(syntax.Offset)-1, 0)
		}
		return Node{}, fault.Syntax(offset, "", "not JSON: "+err.Error())
	}
	p := parser{text: string(data)}
	var n Node
	if err := p.value(&n, 0); err != nil {
		return Node{}, err
	}
	return n, nil
}

// A parser walks text that is known to be valid JSON.
type parser struct {
	text string
	i    int
}

// peek skips white space and separators, and returns the next octet.
func (p *parser) peek() byte {
	for c := p.text[p.i]; c <= ' ' || c == ',' || c == ':'; c = p.text[p.i] {
		p.i++
	}
	return p.text[p.i]
}

func (p *parser) value(n *Node, depth int) (err *diag.Error) {
	first := p.peek()
	n.Offset = p.i
	switch first {
	case '"':
		n.Kind = String
		n.Text, err = p.string()
		return err
	case '[':
		n.Kind = Array
		return p.children(n, ']', depth)
	case '{':
		n.Kind = Object
		return p.children(n, '}', depth)
	case 't', 'f':
		n.Kind = Bool
	case 'n':
		n.Kind = Null
	default:
		n.Kind = Number
	}
	for p.i < len(p.text) && strings.IndexByte(",]} \t\r\n", p.text[p.i]) < 0 {
		p.i++
	}
	n.Text = p.text[n.Offset:p.i]
	return nil
}

func (p *parser) children(n *Node, closer byte, depth int) (err *diag.Error) {
	if depth == maxDepth {
		return tooDeep(p.i)
	}
	for p.i++; p.peek() != closer; {
		n.Children = append(n.Children, Node{})
		child := &n.Children[len(n.Children)-1]
		if n.Kind == Object {
			child.Name, err = p.string()
			if err != nil {
				return err
			}
		}
		err = p.value(child, depth+1)
		if err != nil {
			return err
		}
	}
	p.i++
	return nil
}

func (p *parser) string() (string, *diag.Error) {
	start, escaped, ok := p.i, false, true
	for p.i++; p.text[p.i] != '"'; p.i++ {
		if p.text[p.i] != '\\' {
			continue
		}
		escaped = true
		if high := p.unit(p.i); utf16.IsSurrogate(high) {
			if utf16.DecodeRune(high, p.unit(p.i+6)) == utf8.RuneError {
				ok = false
			} else {
				p.i += 6
			}
		}
		p.i++
	}
	p.i++
	literal := p.text[start:p.i]
	text := literal[1 : len(literal)-1]
	if !ok || !utf8.ValidString(literal) || escaped && json.Unmarshal([]byte(literal), &text) != nil {
		return "", fault.Syntax(start, "",
			`expected Unicode text (other octets are written {"hex":"…"}), found `+fault.Quote(text))
	}
	return text, nil
}

// unit returns the value of the \u escape at i, or 0 if there is none.
func (p *parser) unit(i int) rune {
	if !strings.HasPrefix(p.text[i:], `\u`) {
		return 0
	}
	n, _ := strconv.ParseUint(p.text[i+2:i+6], 16, 16)
	return rune(n)
}
