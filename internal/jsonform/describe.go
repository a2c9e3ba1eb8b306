package jsonform

import "reflect"

// A Form is the kind of TTCN-3 type whose JSON form a Go type has.
type Form uint8

// The forms.
const (
	FormNone Form = iota // no TTCN-3 type has this JSON form
	FormRecord
	FormUnion
	FormList
	FormEnum // open: a value without a name is written as Elem
	FormText
	FormOctets
	FormInteger
	FormBoolean

	formSame // that of Elem, as for a pointer or a view; Describe never shows it
)

// A Type describes a JSON form. It is built together with the code that reads
// and writes that form, so the two agree. A Go type has one Type for each
// `ttcn` tag under which it is used. It must not be changed.
type Type struct {
	Form Form
	// Go is the type that is written. It is nil for a level of a dotted name.
	Go reflect.Type
	// Names are those of an enumeration, in the order of their values.
	Names []string

	fields []Field
	elem   *Type
}

// A Field is a member of a record, or a branch of a union.
type Field struct {
	Name     string
	Type     *Type
	Optional bool // it may be absent or null
}

// Describe returns the description of the JSON form of T.
func Describe[T any](s *Schema) *Type {
	return s.root(reflect.TypeFor[T]()).form.resolve()
}

// Fields returns the members of a record or the branches of a union, in order.
func (t *Type) Fields() []Field {
	fields := make([]Field, len(t.fields))
	for i, f := range t.fields {
		f.Type = f.Type.resolve()
		fields[i] = f
	}
	return fields
}

// Elem returns the type of a list's elements, or of an enumeration's other values.
func (t *Type) Elem() *Type { return t.elem.resolve() }

// resolve looks through pointers and views. That has to wait until the whole of
// a recursive type is built.
func (t *Type) resolve() *Type {
	for t.Form == formSame {
		t = t.elem
	}
	return t
}

func scalarForm(t reflect.Type) Form {
	zero := reflect.Zero(t)
	switch {
	case t.Kind() == reflect.String:
		return FormText
	case t.Kind() == reflect.Bool:
		return FormBoolean
	case zero.CanInt() || zero.CanUint():
		return FormInteger
	}
	return FormNone
}

// describe returns the record that a group of members of the struct t makes.
func (group *member) describe(t reflect.Type) Type {
	record := Type{Form: FormRecord}
	for i := range group.members {
		m := &group.members[i]
		field := Field{Name: m.name, Optional: mayBeAbsent(m)}
		if m.codec == nil {
			field.Type = new(m.describe(t))
		} else {
			field.Type = &m.codec.form
			field.Optional = field.Optional || t.FieldByIndex(m.index).Type.Kind() == reflect.Pointer
		}
		record.fields = append(record.fields, field)
	}
	return record
}

// mayBeAbsent reports whether [absent] is true for some value.
func mayBeAbsent(m *member) bool {
	if m.codec != nil {
		return m.omitZero
	}
	for i := range m.members {
		if !mayBeAbsent(&m.members[i]) {
			return false
		}
	}
	return true
}
