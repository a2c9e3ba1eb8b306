package record

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
)

// The limits of one record lie above the worst messages of 1 MiB. Empty XML
// elements in the longest namespace take 134 MiB, and a Contact header of the
// shortest URIs has 1.3 million values.
const (
	maxRecord = 160 << 20 // without indentation
	maxValues = 1_500_000
	maxList   = 1 << 19 // each value takes two octets of a message
)

// An object is the text of a JSON object, without its indentation.
type object struct {
	text []byte
	line int
	// marks are the offsets of the colon and the end of each member.
	marks []int
}

// A member is the name of an object's member, and the place of its value.
type member struct {
	name       string
	start, end int
}

// members lists the members of an object that is valid JSON.
func (o object) members() (members []member) {
	start := len("{")
	for i := 0; i+1 < len(o.marks); i += 2 {
		colon, end := o.marks[i], o.marks[i+1]
		m := member{start: colon + 1, end: end}
		_ = json.Unmarshal(o.text[start:colon], &m.name) // it is a string
		members, start = append(members, m), end+1
	}
	return members
}

// A splitter finds the objects in a JSON text, and the lines that they start in.
type splitter struct {
	in   *bufio.Reader
	line int
	// inArray is set between the brackets around the objects.
	inArray bool
}

func (s *splitter) next() (object, error) {
	for {
		c, err := s.in.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && s.inArray:
			return object{}, &Error{s.line, errors.New(`expected "]", found the end of the input`)}
		case err != nil:
			return object{}, err
		case c == '{':
			return s.object()
		case c == '\n':
			s.line++
		case c == '[' && !s.inArray, c == ']' && s.inArray:
			s.inArray = !s.inArray
		case c == ',' && s.inArray, c == ' ', c == '\t', c == '\r', c == '\x1a':
		default:
			rest, _ := s.in.Peek(s.in.Buffered())
			found, _, _ := bytes.Cut(append([]byte{c}, rest...), []byte("\n"))
			return object{}, &Error{s.line, errors.New("expected a JSON object, found " + fault.Quote(string(found)))}
		}
	}
}

// object reads up to the brace that closes the one just read. What is between
// them is left for a parser to judge, as is an object that is not closed.
func (s *splitter) object() (object, error) {
	o := object{line: s.line}
	var text blocks
	var n nesting
	text.add('{')
	n.add('{')
	for last := byte('{'); len(n.open) > 0; {
		c, err := s.in.ReadByte()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return object{}, err
		}
		if (c == ' ' || c == '\t') && last == '\n' {
			continue
		}
		last = c
		text.add(c)
		n.add(c)
		if c == '\n' {
			s.line++
			if n.quoted {
				break // no string spans lines
			}
		}
		if !n.quoted && (len(n.open) == 0 || len(n.open) == 1 && (c == ':' || c == ',')) {
			o.marks = append(o.marks, text.length-1)
		}
		switch {
		case text.length > maxRecord:
			return object{}, &Error{s.line, fmt.Errorf("the record is longer than the limit of %d MiB", maxRecord>>20)}
		case max(n.values, len(o.marks)/2) > maxValues:
			return object{}, &Error{s.line, fmt.Errorf("the record has more values than the limit of %d", maxValues)}
		case n.longest > maxList:
			return object{}, &Error{s.line, fmt.Errorf("a list has more values than the limit of %d", maxList)}
		}
	}
	o.text = text.join()
	return o, nil
}

// A nesting follows the strings and brackets of a JSON text.
type nesting struct {
	quoted, escaped bool
	// open holds the objects and lists that are not closed yet.
	open []container
	// values counts the containers and commas, and longest is the most values in one container.
	values, longest int
}

type container struct {
	list   bool
	values int32
}

func (n *nesting) add(c byte) {
	switch {
	case n.escaped:
		n.escaped = false
	case n.quoted:
		n.quoted, n.escaped = c != '"', c == '\\'
	case c == '"':
		n.quoted = true
	case c == '{' || c == '[':
		n.open = append(n.open, container{list: c == '[', values: 1})
		n.values++
	case c == '}':
		// Lists that were left open end with their object, so that the next record is found.
		for n.innermost().list {
			n.close()
		}
		n.close()
	case c == ']' && n.innermost().list:
		n.close()
	case c == ',':
		n.innermost().values++
		n.longest = max(n.longest, int(n.innermost().values))
		n.values++
	}
}

func (n *nesting) innermost() *container { return &n.open[len(n.open)-1] }

func (n *nesting) close() { n.open = n.open[:len(n.open)-1] }

// blocks gather a text without copying it as it grows.
type blocks struct {
	full   [][]byte
	last   []byte
	length int
}

func (b *blocks) add(c byte) {
	const size = 1 << 20
	if len(b.last) == size {
		b.full, b.last = append(b.full, b.last), make([]byte, 0, size)
	}
	b.last = append(b.last, c)
	b.length++
}

func (b *blocks) join() []byte { return slices.Concat(append(b.full, b.last)...) }
