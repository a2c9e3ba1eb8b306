package jsonform

import (
	"bytes"
	"encoding/json"
	"strings"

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
func (e element) name() string { return string(unquote(e.doc.literal(e.doc.places[e.index].name))) }

// text returns a copy of the content.
func (e element) text() string { return string(e.content()) }

// content returns the text of a string or the literal of another scalar, or nil.
// It may be part of the document.
func (e element) content() []byte {
	switch e.kind() {
	case Array, Object:
		return nil
	case String:
		return unquote(e.doc.literal(e.offset()))
	}
	return e.doc.literal(e.offset())
}

func unquote(literal []byte) []byte {
	if bytes.IndexByte(literal, '\\') < 0 {
		return literal[1 : len(literal)-1]
	}
	var text string
	_ = json.Unmarshal(literal, &text) // it is a valid string
	return []byte(text)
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
