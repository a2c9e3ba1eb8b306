package jsonform

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// A Shape gives one type a JSON form that its tags cannot describe.
type Shape struct {
	of    reflect.Type
	build func(*Schema, options) codec
}

// Enum writes the listed values of a string or integer type by name, and any
// other as itself. A string that could be taken for a name is written as hex.
func Enum[T cmp.Ordered](names map[T]string) Shape {
	return Shape{reflect.TypeFor[T](), func(*Schema, options) codec { return enumCodec(names) }}
}

// Named is [Enum] for a type whose String method returns either a value's name
// or, for a value that has none, its decimal number.
func Named[T interface {
	~uint8 | ~uint16
	fmt.Stringer
}]() Shape {
	return Shape{reflect.TypeFor[T](), func(*Schema, options) codec {
		names := make(map[T]string)
		for n := range int(^T(0)) + 1 {
			if name := T(n).String(); name != strconv.Itoa(n) {
				names[T(n)] = name
			}
		}
		return enumCodec(names)
	}}
}

func enumCodec[T cmp.Ordered](names map[T]string) codec {
	values := make(map[string]T, len(names))
	for value, name := range names {
		values[name] = value
	}
	plain := scalarCodec(reflect.TypeFor[T]())
	form := Type{Form: FormEnum, elem: &plain.form}
	for _, value := range slices.Sorted(maps.Keys(names)) {
		form.Names = append(form.Names, names[value])
	}
	return codec{
		form: form,
		encode: func(e *encoder, v reflect.Value) *diag.Error {
			if name, ok := names[as[T](v)]; ok {
				e.string(name)
				return nil
			}
			if _, taken := values[v.String()]; taken {
				e.hexString(v.String())
				return nil
			}
			return plain.encode(e, v)
		},
		decode: func(e element, v reflect.Value) *diag.Error {
			if value, ok := values[e.text()]; ok && e.kind() == String {
				v.Set(reflect.ValueOf(value))
				return nil
			}
			if e.kind() == String && v.Kind() != reflect.String {
				return e.mismatch("a number or the name of a " + v.Type().String())
			}
			return plain.decode(e, v)
		},
	}
}

// View gives T the JSON form of V. An error of from says what was expected.
func View[T, V any](to func(T) V, from func(V) (T, error)) Shape {
	return Shape{reflect.TypeFor[T](), func(s *Schema, o options) codec {
		view := s.codec(reflect.TypeFor[V](), o)
		return codec{
			form: Type{Form: formSame, elem: &view.form},
			encode: func(e *encoder, v reflect.Value) *diag.Error {
				return view.encode(e, reflect.ValueOf(new(to(as[T](v)))).Elem())
			},
			decode: func(e element, v reflect.Value) *diag.Error {
				var seen V
				if err := view.decode(e, reflect.ValueOf(&seen).Elem()); err != nil {
					return err
				}
				t, err := from(seen)
				if err != nil {
					return fault.Syntax(e.offset(), "", err.Error())
				}
				v.Set(reflect.ValueOf(&t).Elem())
				return nil
			},
		}
	}}
}

// An Alternative is one branch of a union T.
type Alternative[T any] struct {
	key string
	of  reflect.Type
	get func(T) (reflect.Value, bool)
	put func(reflect.Value) T
}

// Case is the branch named key, which holds a V. It is written for a T if get
// reports true, and put makes the T again.
func Case[T, V any](key string, get func(T) (V, bool), put func(V) T) Alternative[T] {
	return Alternative[T]{
		key: key,
		of:  reflect.TypeFor[V](),
		get: func(t T) (reflect.Value, bool) {
			if v, ok := get(t); ok {
				return reflect.ValueOf(new(v)).Elem(), true
			}
			return reflect.Value{}, false
		},
		put: func(v reflect.Value) T { return put(as[V](v)) },
	}
}

// Is is the branch named key for the implementation V of the interface T.
func Is[T, V any](key string) Alternative[T] {
	return Case(key,
		func(t T) (V, bool) { v, ok := any(t).(V); return v, ok },
		func(v V) T { return as[T](reflect.ValueOf(v)) })
}

// Choice writes T as an object with one member: the first branch that fits.
func Choice[T any](branches ...Alternative[T]) Shape { return union(branches, true) }

// Either writes T as the first branch that fits, with no object around it. Each
// branch is an object, and its key is a member that only it has.
func Either[T any](branches ...Alternative[T]) Shape { return union(branches, false) }

func union[T any](branches []Alternative[T], wrapped bool) Shape {
	return Shape{reflect.TypeFor[T](), func(s *Schema, o options) codec {
		u := unionCodec[T]{branches: branches, wrapped: wrapped}
		for _, b := range branches {
			u.keys, u.codecs = append(u.keys, o.rename(b.key)), append(u.codecs, s.codec(b.of, o))
		}
		return codec{form: u.describe(), encode: u.encode, decode: u.decode}
	}}
}

type unionCodec[T any] struct {
	branches []Alternative[T]
	keys     []string
	codecs   []*codec
	wrapped  bool
}

func (u *unionCodec[T]) describe() Type {
	if !u.wrapped {
		return Type{Form: FormNone}
	}
	union := Type{Form: FormUnion}
	for i, key := range u.keys {
		union.fields = append(union.fields, Field{Name: key, Type: &u.codecs[i].form})
	}
	return union
}

func (u *unionCodec[T]) encode(e *encoder, v reflect.Value) *diag.Error {
	t := as[T](v)
	for i, b := range u.branches {
		value, ok := b.get(t)
		if !ok {
			continue
		}
		if value.Kind() == reflect.Pointer && value.IsNil() {
			return fault.Value("", "the value of "+u.keys[i]+" is nil")
		}
		if !u.wrapped {
			return u.codecs[i].encode(e, value)
		}
		e.buf = append(e.buf, '{')
		e.key(u.keys[i])
		if err := u.codecs[i].encode(e, value); err != nil {
			return within(u.keys[i], err)
		}
		e.buf = append(e.buf, '}')
		return nil
	}
	return fault.Value("", "the value is none of "+u.choices())
}

func (u *unionCodec[T]) decode(e element, v reflect.Value) *diag.Error {
	if e.kind() != Object || u.wrapped && e.count() != 1 {
		return e.mismatch("an object with one of " + u.choices())
	}
	for _, child := range e.children {
		name := child.name()
		i := slices.Index(u.keys, name)
		if i < 0 {
			continue
		}
		value := reflect.New(u.branches[i].of).Elem()
		if !u.wrapped {
			if err := u.codecs[i].decode(e, value); err != nil {
				return err
			}
		} else if err := u.codecs[i].decode(child, value); err != nil {
			return within(name, err)
		}
		v.Set(reflect.ValueOf(new(u.branches[i].put(value))).Elem())
		return nil
	}
	if u.wrapped {
		return fault.Syntax(e.first().offset(), "",
			"unknown field "+fault.Quote(e.first().name())+", expected one of "+u.choices())
	}
	return e.mismatch("an object with one of " + u.choices())
}

func (u *unionCodec[T]) choices() string {
	const shown = 8
	if len(u.keys) > shown {
		return strings.Join(u.keys[:shown], ", ") + ", …"
	}
	return strings.Join(u.keys, ", ")
}
