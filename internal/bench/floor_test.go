package bench

import (
	"reflect"

	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// A census counts the values that a result points to, by type.
type census map[reflect.Type]int

func (c census) add(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			c[v.Type().Elem()]++
			c.add(v.Elem())
		}
	case reflect.Slice:
		c[v.Type().Elem()] += v.Len()
		for i := range v.Len() {
			c.add(v.Index(i))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			c.add(v.Field(i))
		}
	}
}

// allocator returns a function that allocates one array for all values of a type.
func allocator[T any](c census) func() {
	n := c[reflect.TypeFor[T]()]
	if n == 0 {
		return nil
	}
	kept := new([]T)
	return func() { *kept = make([]T, n) }
}

// floor returns the work that any decoder of the messages into our types must do,
// with no parsing: to copy the text once, and to allocate the larger values.
func floor(messages [][]byte) impl {
	var steps []func()
	for _, wire := range messages {
		c := census{}
		c.add(reflect.ValueOf(must(sip.Decode(wire))))
		text := new(string)
		for _, step := range []func(){
			func() { *text = string(wire) },
			allocator[sip.Request](c), allocator[sip.Response](c), allocator[sip.Address](c), allocator[sip.Via](c),
			allocator[sip.Item](c), allocator[sip.Auth](c), allocator[sip.Param](c), allocator[sip.Method](c),
			allocator[string](c), allocator[byte](c),
			allocator[sdp.Message](c), allocator[sdp.Media](c), allocator[sdp.Attribute](c), allocator[sdp.Precondition](c),
		} {
			if step != nil {
				steps = append(steps, step)
			}
		}
	}
	return impl{"floor", func() error {
		for _, step := range steps {
			step()
		}
		return nil
	}}
}
