package record

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/imscodec/imscodec/internal/fault"
)

// The limits of one record lie above the worst messages of 1 MiB. Empty XML
// elements in the longest namespace take 134 MiB, and a Contact header of the
// shortest URIs has 1.3 million values.
const (
	maxRecord = 160 << 20 // without indentation
	maxValues = 2_000_000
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
	o := object{text: []byte{'{'}, line: s.line}
	quoted, escaped := false, false
	for depth, lists, values := 1, 0, 1; depth > 0; {
		c, err := s.in.ReadByte()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return object{}, err
		}
		if (c == ' ' || c == '\t') && o.text[len(o.text)-1] == '\n' {
			continue
		}
		o.text = append(o.text, c)
		switch {
		case len(o.text) > maxRecord:
			return object{}, &Error{s.line, fmt.Errorf("the record is longer than the limit of %d MiB", maxRecord>>20)}
		case max(values, len(o.marks)/2) > maxValues:
			return object{}, &Error{s.line, fmt.Errorf("the record has more values than the limit of %d", maxValues)}
		case c == '\n':
			s.line++
			if quoted {
				return o, nil // no string spans lines
			}
		case escaped:
			escaped = false
		case quoted:
			quoted, escaped = c != '"', c == '\\'
		case c == '"':
			quoted = true
		case c == '{':
			depth++
			values++
		case c == '}':
			depth--
		case c == '[':
			lists++
			values++
		case c == ']':
			lists--
		case c == ',':
			values++
		}
		if !quoted && lists == 0 && (depth == 0 || depth == 1 && (c == ':' || c == ',')) {
			o.marks = append(o.marks, len(o.text)-1)
		}
	}
	return o, nil
}
