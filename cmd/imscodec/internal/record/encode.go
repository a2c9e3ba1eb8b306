package record

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/saved"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/jsonform"
)

// maxRecord is the size limit of one record.
const maxRecord = 64 << 20

// An Error is a fault in the JSON.
type Error struct {
	Line int
	Err  error
}

// Error returns "line: cause".
func (e *Error) Error() string { return fmt.Sprintf("%d: %v", e.Line, e.Err) }

// An Encoder turns records into wire octets.
type Encoder struct {
	Literal bool
	// Type is the type of a value that is not in a record.
	Type protocol.Type
}

// Encode yields the message of each record in r. The records may be one a line,
// indented, or in an array. It goes on after a record that gives an [*Error],
// unless that leaves the start of the next in doubt.
func (e Encoder) Encode(r io.Reader) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		s := splitter{in: bufio.NewReader(saved.Text(r)), line: 1}
		for n := 0; ; n++ {
			text, line, err := s.next()
			if errors.Is(err, io.EOF) && n == 0 {
				yield(nil, &Error{1, saved.ErrEmpty})
			} else if err != nil && !errors.Is(err, io.EOF) {
				yield(nil, err)
			}
			if err != nil {
				return
			}
			wire, err := e.encode(text)
			if err != nil {
				err = locate(err, text, line)
			}
			if !yield(wire, err) {
				return
			}
		}
	}
}

// locate puts the line in place of an error's offset in text.
func locate(err error, text []byte, line int) error {
	if placed, ok := errors.AsType[*diag.Error](err); ok && placed.Offset != diag.NoOffset {
		line += bytes.Count(text[:min(placed.Offset, len(text))], []byte("\n"))
		placed.Offset = diag.NoOffset
	}
	return &Error{line, err}
}

func (e Encoder) encode(text []byte) ([]byte, error) {
	root, err := jsonform.Parse(text)
	if err != nil {
		return nil, err
	}
	member := func(name string) int {
		return slices.IndexFunc(root.Children, func(n jsonform.Node) bool { return n.Name == name })
	}
	if member("value") < 0 && member("error") < 0 {
		if e.Type == "" {
			return nil, errors.New(`expected a record with "type" and "value", or --type for a value alone`)
		}
		return e.Type.Encode(text, e.Literal)
	}

	var r record
	in := json.NewDecoder(bytes.NewReader(text))
	in.DisallowUnknownFields()
	if err := in.Decode(&r); err != nil {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	for i, child := range root.Children {
		if member(child.Name) != i {
			return nil, fault.Syntax(child.Offset, "", "repeated field "+fault.Quote(child.Name))
		}
	}
	t := e.Type
	if r.Type != "" || t == "" {
		t, err = protocol.Parse(r.Type)
		if err != nil {
			return nil, err
		}
	}
	if member("value") < 0 {
		return nil, errors.New("the record has no value, since its message was undecodable: " + r.Error)
	}
	wire, err := t.Encode(r.Value, e.Literal)
	if placed, ok := errors.AsType[*diag.Error](err); ok && placed.Offset != diag.NoOffset {
		placed.Offset += root.Children[member("value")].Offset
	}
	return wire, err
}

// A splitter finds the objects in a JSON text, and the lines that they start in.
type splitter struct {
	in   *bufio.Reader
	line int
	// inArray is set between the brackets around the objects.
	inArray bool
}

func (s *splitter) next() (object []byte, line int, err error) {
	for {
		c, err := s.in.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && s.inArray:
			return nil, 0, &Error{s.line, errors.New(`expected "]", found the end of the input`)}
		case err != nil:
			return nil, 0, err
		case c == '{':
			line = s.line
			object, err = s.object()
			return object, line, err
		case c == '\n':
			s.line++
		case c == '[' && !s.inArray, c == ']' && s.inArray:
			s.inArray = !s.inArray
		case c == ',' && s.inArray, c == ' ', c == '\t', c == '\r', c == '\x1a':
		default:
			rest, _ := s.in.Peek(s.in.Buffered())
			found, _, _ := bytes.Cut(append([]byte{c}, rest...), []byte("\n"))
			return nil, 0, &Error{s.line, errors.New("expected a JSON object, found " + fault.Quote(string(found)))}
		}
	}
}

// object reads up to the brace that closes the one just read. What is between
// them is left for a parser to judge, as is an object that is not closed.
func (s *splitter) object() ([]byte, error) {
	text := []byte{'{'}
	quoted, escaped := false, false
	for depth := 1; depth > 0; {
		c, err := s.in.ReadByte()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		text = append(text, c)
		if len(text) > maxRecord {
			return nil, &Error{s.line, fmt.Errorf("the record is longer than the limit of %d MiB", maxRecord>>20)}
		}
		switch {
		case c == '\n':
			s.line++
			if quoted {
				return text, nil // no string spans lines
			}
		case escaped:
			escaped = false
		case quoted:
			quoted, escaped = c != '"', c == '\\'
		case c == '"':
			quoted = true
		case c == '{':
			depth++
		case c == '}':
			depth--
		}
	}
	return text, nil
}
