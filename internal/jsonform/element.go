package jsonform

import (
	"bytes"
	"strings"
	"unicode/utf16"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// An element is a value in a document.
type element struct {
	doc   *document
	index int
}

func (e element) offset() int { return e.doc.places[e.index].offset }

func (e element) kind() Kind {
	switch e.doc.text[e.offset()] {
	case '"':
		return String
	case '[':
		return Array
	case '{':
		return Object
	case 't', 'f':
		return Bool
	case 'n':
		return Null
	}
	return Number
}

// name returns the name of a member of an object.
func (e element) name() string { return unquote(e.doc.literal(e.doc.places[e.index].name)) }

// text returns the text of a string or the literal of another scalar, or "".
func (e element) text() string {
	switch e.kind() {
	case Array, Object:
		return ""
	case String:
		return unquote(e.doc.literal(e.offset()))
	}
	return string(e.doc.literal(e.offset()))
}

// content returns the text of a string. It may be part of the document.
func (e element) content() []byte {
	literal := e.doc.literal(e.offset())
	if bytes.IndexByte(literal, '\\') >= 0 {
		return []byte(unquote(literal))
	}
	return literal[1 : len(literal)-1]
}

// unquote returns the text of a valid string (RFC 8259 §7). It makes one copy,
// where encoding/json makes two.
func unquote(literal []byte) string {
	const letters, meanings = `"\/bfnrt`, "\"\\/\b\f\n\r\t"
	rest := literal[1 : len(literal)-1]
	var text strings.Builder
	text.Grow(len(rest))
	for {
		i := bytes.IndexByte(rest, '\\')
		if i < 0 {
			text.Write(rest)
			return text.String()
		}
		text.Write(rest[:i])
		rest = rest[i:]
		switch r := unit(rest); {
		case rest[1] != 'u':
			text.WriteByte(meanings[strings.IndexByte(letters, rest[1])])
			rest = rest[len(`\n`):]
		case utf16.IsSurrogate(r):
			text.WriteRune(utf16.DecodeRune(r, unit(rest[unitLength:])))
			rest = rest[2*unitLength:]
		default:
			text.WriteRune(r)
			rest = rest[unitLength:]
		}
	}
}

// children yields the elements of an array or the members of an object.
func (e element) children(yield func(int, element) bool) {
	places, child := e.doc.places, e.first()
	for i := 0; child.index < places[e.index].next && yield(i, child); i++ {
		child.index = places[child.index].next
	}
}

// first returns the first child, if there is one.
func (e element) first() element { return element{e.doc, e.index + 1} }

// count returns the number of children.
func (e element) count() (n int) {
	for range e.children {
		n++
	}
	return n
}

func (e element) mismatch(expected string) *diag.Error {
	found := e.text()
	switch e.kind() {
	case Array:
		found = "an array"
	case Object:
		found = "an object"
	case String:
		found = fault.Quote(found)
	case Number:
		found = strings.ReplaceAll(fault.Quote(found), `"`, "")
	}
	return fault.Syntax(e.offset(), "", "expected "+expected+", found "+found)
}
