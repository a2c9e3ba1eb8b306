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
			o, err := s.next()
			if errors.Is(err, io.EOF) && n == 0 {
				yield(nil, &Error{1, saved.ErrEmpty})
			} else if err != nil && !errors.Is(err, io.EOF) {
				yield(nil, err)
			}
			if err != nil {
				return
			}
			wire, err := e.encode(o)
			if err != nil {
				err = locate(err, o.text, o.line)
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

func (e Encoder) encode(o object) ([]byte, error) {
	text := o.text
	if !json.Valid(text) {
		_, err := jsonform.Parse(text) // for its wording and place
		return nil, err
	}
	members := o.members()
	index := func(name string) int {
		return slices.IndexFunc(members, func(m member) bool { return m.name == name })
	}
	if index("value") < 0 && index("error") < 0 {
		if e.Type == "" {
			return nil, errors.New(`expected a record with "type" and "value", or --type for a value alone`)
		}
		return e.Type.Encode(text, e.Literal)
	}

	// The value may be large, so encoding/json gets the record without it.
	var value member
	envelope := text
	if i := index("value"); i >= 0 {
		value = members[i]
		envelope = slices.Concat(text[:value.start], []byte("0"), text[value.end:])
	}
	var r record
	in := json.NewDecoder(bytes.NewReader(envelope))
	in.DisallowUnknownFields()
	if err := in.Decode(&r); err != nil {
		return nil, errors.New(strings.TrimPrefix(err.Error(), "json: "))
	}
	for i, m := range members {
		if index(m.name) != i {
			return nil, fault.Syntax(m.start, "", "repeated field "+fault.Quote(m.name))
		}
	}
	t := e.Type
	if r.Type != "" || t == "" {
		var err error
		t, err = protocol.Parse(r.Type)
		if err != nil {
			return nil, err
		}
	}
	if index("value") < 0 {
		return nil, errors.New("the record has no value, since its message was undecodable: " + r.Error)
	}
	wire, err := t.Encode(text[value.start:value.end], e.Literal)
	if placed, ok := errors.AsType[*diag.Error](err); ok && placed.Offset != diag.NoOffset {
		placed.Offset += value.start
	}
	return wire, err
}
