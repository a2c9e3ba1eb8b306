// Package jsonform maps message types to JSON as ES 201 873-11 maps TTCN-3
// values, without loss.
//
// A struct is an object whose member names come from `json` tags. A dotted
// name such as "sentBy.host" nests. With ",omitzero" a zero value is absent,
// while an empty non-nil slice is []. An embedded struct without a tag adds its
// members in place. Octets are hexadecimal text. A string that is not UTF-8 is
// {"hex":"…"}. A type that marshals itself as text, such as netip.Addr, is that
// text. A [Shape] gives any other form.
//
// A field's `ttcn` tag lets one Go type serve several TTCN-3 types. In
// `ttcn:"params=rrParam,addressField="` the first struct or choice below the
// field calls its member "params" "rrParam", and leaves out the level
// "addressField". `ttcn:"text"` writes an enumerated string as plain text.
//
// [Describe] tells the TTCN-3 type whose JSON form this is.
package jsonform

import (
	"encoding"
	"reflect"
	"strings"
	"sync"

	"github.com/imscodec/imscodec/diag"
)

// A Schema encodes and decodes values. It is safe for concurrent use.
type Schema struct {
	shapes map[reflect.Type]Shape

	mu     sync.Mutex
	codecs map[codecKey]*codec
}

// NewSchema returns a schema that uses the given shapes.
func NewSchema(shapes ...Shape) *Schema {
	s := &Schema{shapes: make(map[reflect.Type]Shape), codecs: make(map[codecKey]*codec)}
	for _, shape := range shapes {
		s.shapes[shape.of] = shape
	}
	return s
}

// Append appends the JSON form of v to dst, on one line.
func Append[T any](s *Schema, dst []byte, v T) ([]byte, error) {
	e := encoder{buf: dst}
	value := reflect.ValueOf(&v).Elem()
	if err := s.root(value.Type()).encode(&e, value); err != nil {
		return dst, err
	}
	return e.buf, nil
}

// Unmarshal returns the value whose JSON form is data. A member that is absent
// or null is zero. One that is unknown, repeated or of the wrong type is an
// error with its path and offset.
func Unmarshal[T any](s *Schema, data []byte) (T, error) {
	var v, zero T
	root, err := read(data)
	if err != nil {
		return zero, err
	}
	value := reflect.ValueOf(&v).Elem()
	if err := s.root(value.Type()).decode(root, value); err != nil {
		return zero, err
	}
	return v, nil
}

// A codec converts the values of one type. Its decode gets a settable zero value.
type codec struct {
	form   Type
	encode func(*encoder, reflect.Value) *diag.Error
	decode func(element, reflect.Value) *diag.Error
}

type codecKey struct {
	of      reflect.Type
	options options
}

// options is the text of a `ttcn` tag.
type options string

// rename returns what a member is called under these options.
func (o options) rename(name string) string {
	for option := range strings.SplitSeq(string(o), ",") {
		if to, ok := strings.CutPrefix(option, name+"="); ok {
			return to
		}
	}
	return name
}

func (s *Schema) root(t reflect.Type) *codec {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.codec(t, "")
}

// codec returns the codec of a type. For a recursive type it is filled in only
// when the outermost call returns.
func (s *Schema) codec(t reflect.Type, o options) *codec {
	key := codecKey{t, o}
	c, ok := s.codecs[key]
	if !ok {
		c = new(codec)
		s.codecs[key] = c
		*c = s.build(t, o)
		c.form.Go = t
	}
	return c
}

func (s *Schema) build(t reflect.Type, o options) codec {
	if shape, ok := s.shapes[t]; ok && o != "text" {
		return shape.build(s, o)
	}
	if t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) &&
		reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
		return textCodec()
	}
	switch t.Kind() {
	case reflect.Pointer:
		return pointerCodec(s.codec(t.Elem(), o))
	case reflect.Slice, reflect.Array:
		if _, shaped := s.shapes[t.Elem()]; t.Elem().Kind() == reflect.Uint8 && !shaped {
			return octetsCodec()
		}
		return listCodec(s.codec(t.Elem(), o))
	case reflect.Struct:
		return s.structCodec(t, o)
	}
	return scalarCodec(t)
}
