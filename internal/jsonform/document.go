package jsonform

import (
	"bytes"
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

// A document is valid JSON with the places of its values, in the order in which
// they start. It takes far less memory than a tree, and no copy of the text.
type document struct {
	text   []byte
	places []place
}

// A place holds the offsets of a value and, in an object, of its name.
type place struct {
	name, offset int
	// next is the index of the first place that is not within the value.
	next int
}

// read returns the one value in data. Unlike encoding/json it refuses text that
// is not Unicode, instead of replacing it.
func read(data []byte) (element, *diag.Error) {
	if !json.Valid(data) {
		err := json.Unmarshal(data, new(json.RawMessage))
		offset := 0
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = max(int(syntax.Offset)-1, 0)
		}
		return element{}, fault.Syntax(offset, "", "not JSON: "+err.Error())
	}
	p := parser{document: &document{text: data}}
	return element{doc: p.document}, p.value(0, 0)
}

// literal returns the string, number or word that starts at an offset.
func (d *document) literal(offset int) []byte {
	rest, n := d.text[offset:], 1
	if rest[0] != '"' {
		for n < len(rest) && strings.IndexByte(",]} \t\r\n", rest[n]) < 0 {
			n++
		}
		return rest[:n]
	}
	for ; rest[n] != '"'; n++ {
		if rest[n] == '\\' {
			n++
		}
	}
	return rest[:n+1]
}

// A parser finds the places of a document.
type parser struct {
	*document
	i int
}

// peek skips white space and separators, and returns the next octet.
func (p *parser) peek() byte {
	for c := p.text[p.i]; c <= ' ' || c == ',' || c == ':'; c = p.text[p.i] {
		p.i++
	}
	return p.text[p.i]
}

// value passes a value whose name is at the given offset.
func (p *parser) value(name, depth int) (err *diag.Error) {
	first, index := p.peek(), len(p.places)
	p.places = append(p.places, place{name: name, offset: p.i})
	switch first {
	case '[':
		err = p.children(']', depth)
	case '{':
		err = p.children('}', depth)
	default:
		err = p.scalar()
	}
	p.places[index].next = len(p.places)
	return err
}

func (p *parser) children(closer byte, depth int) *diag.Error {
	if depth == maxDepth {
		return tooDeep(p.i)
	}
	for p.i++; p.peek() != closer; {
		name := p.i
		if closer == '}' {
			if err := p.scalar(); err != nil {
				return err
			}
		}
		if err := p.value(name, depth+1); err != nil {
			return err
		}
	}
	p.i++
	return nil
}

func (p *parser) scalar() *diag.Error {
	literal := p.literal(p.i)
	if !isUnicode(literal) {
		found := fault.Quote(string(literal[1 : len(literal)-1]))
		return fault.Syntax(p.i, "", `expected Unicode text (other octets are written {"hex":"…"}), found `+found)
	}
	p.i += len(literal)
	return nil
}

// isUnicode reports whether a literal is UTF-8, and has its surrogates in pairs.
func isUnicode(literal []byte) bool {
	for rest := literal; ; {
		i := bytes.IndexByte(rest, '\\')
		if i < 0 {
			return utf8.Valid(literal)
		}
		rest = rest[i:]
		if high := unit(rest); utf16.IsSurrogate(high) {
			rest = rest[unitLength:]
			if utf16.DecodeRune(high, unit(rest)) == utf8.RuneError {
				return false
			}
		}
		rest = rest[len(`\u`):]
	}
}

const unitLength = len(`\u0000`)

// unit returns the value of the \u escape that text starts with, or 0 if there is none.
func unit(text []byte) rune {
	digits, ok := bytes.CutPrefix(text, []byte(`\u`))
	if !ok {
		return 0
	}
	n, _ := strconv.ParseUint(string(digits[:4]), 16, 16)
	return rune(n)
}
