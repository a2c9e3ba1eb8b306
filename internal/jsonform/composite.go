package jsonform

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

func pointerCodec(elem *codec) codec {
	return codec{
		form: Type{Form: formSame, elem: &elem.form},
		encode: func(e *encoder, v reflect.Value) *diag.Error {
			if v.IsNil() {
				e.buf = append(e.buf, "null"...)
				return nil
			}
			return elem.encode(e, v.Elem())
		},
		decode: func(e element, v reflect.Value) *diag.Error {
			v.Set(reflect.New(v.Type().Elem()))
			return elem.decode(e, v.Elem())
		},
	}
}

func listCodec(elem *codec) codec {
	return codec{
		form: Type{Form: FormList, elem: &elem.form},
		encode: func(e *encoder, v reflect.Value) *diag.Error {
			e.buf = append(e.buf, '[')
			for i := range v.Len() {
				if i > 0 {
					e.buf = append(e.buf, ',')
				}
				if err := elem.encode(e, v.Index(i)); err != nil {
					return within(fault.Index("", i), err)
				}
			}
			e.buf = append(e.buf, ']')
			return nil
		},
		decode: func(e element, v reflect.Value) *diag.Error {
			switch count := e.count(); {
			case e.kind() != Array:
				return e.mismatch("an array")
			case v.Kind() == reflect.Slice:
				v.Set(reflect.MakeSlice(v.Type(), count, count))
			case count != v.Len():
				return e.mismatch(fmt.Sprintf("an array of %d", v.Len()))
			}
			for i, child := range e.children {
				if err := elem.decode(child, v.Index(i)); err != nil {
					return within(fault.Index("", i), err)
				}
			}
			return nil
		},
	}
}

// within is fault.Within, except that a value nested too deeply gets no path.
func within(parent string, err *diag.Error) *diag.Error {
	if err.Err == diag.ErrTooLarge { //nolint:errorlint // set by this package, never wrapped
		return err
	}
	return fault.Within(parent, err)
}

// A member is a member of an object: a field, or a group of nested members.
type member struct {
	name     string
	index    []int
	omitZero bool
	codec    *codec // nil for a group
	members  []member
}

func (s *Schema) structCodec(t reflect.Type, o options) codec {
	var object member
	for _, f := range reflect.VisibleFields(t) {
		tag, tagged := f.Tag.Lookup("json")
		switch {
		case f.Anonymous && !tagged && f.Type.Kind() == reflect.Struct:
			continue // its fields follow
		case !tagged || !f.IsExported() || f.Anonymous:
			return scalarCodec(t) // which reports that t has no JSON form
		}
		name, omitZero := strings.CutSuffix(tag, ",omitzero")
		var path []string
		for level := range strings.SplitSeq(name, ".") {
			level = o.rename(level)
			if level != "" {
				path = append(path, level)
			}
		}
		object.add(path, member{index: f.Index, omitZero: omitZero, codec: s.codec(f.Type, options(f.Tag.Get("ttcn")))})
	}
	return codec{form: object.describe(t), encode: object.encode, decode: object.decode}
}

func (group *member) find(name string) int {
	return slices.IndexFunc(group.members, func(m member) bool { return m.name == name })
}

func (group *member) add(path []string, field member) {
	if len(path) == 1 {
		field.name = path[0]
		group.members = append(group.members, field)
		return
	}
	i := group.find(path[0])
	if i < 0 {
		i = len(group.members)
		group.members = append(group.members, member{name: path[0]})
	}
	group.members[i].add(path[1:], field)
}

// absent reports whether nothing is written for m in the struct v.
func absent(m *member, v reflect.Value) bool {
	if m.codec != nil {
		return m.omitZero && v.FieldByIndex(m.index).IsZero()
	}
	for i := range m.members {
		if !absent(&m.members[i], v) {
			return false
		}
	}
	return true
}

func (group *member) encode(e *encoder, v reflect.Value) *diag.Error {
	e.depth++
	if e.depth > maxDepth {
		return tooDeep(diag.NoOffset)
	}
	e.buf = append(e.buf, '{')
	start := len(e.buf)
	for i := range group.members {
		m := &group.members[i]
		if absent(m, v) {
			continue
		}
		if len(e.buf) > start {
			e.buf = append(e.buf, ',')
		}
		e.key(m.name)
		var err *diag.Error
		if m.codec != nil {
			err = m.codec.encode(e, v.FieldByIndex(m.index))
		} else {
			err = m.encode(e, v)
		}
		if err != nil {
			return within(m.name, err)
		}
	}
	e.buf = append(e.buf, '}')
	e.depth--
	return nil
}

func (e *encoder) key(name string) {
	e.buf = append(append(append(e.buf, '"'), name...), '"', ':')
}

func (group *member) decode(e element, v reflect.Value) *diag.Error {
	if e.kind() != Object {
		return e.mismatch("an object")
	}
	seen := make([]bool, len(group.members))
	for _, child := range e.children {
		name := child.name()
		at := group.find(name)
		switch {
		case at < 0:
			return fault.Syntax(child.offset(), "", "unknown field "+fault.Quote(name))
		case seen[at]:
			return fault.Syntax(child.offset(), "", "repeated field "+fault.Quote(name))
		}
		seen[at] = true
		var err *diag.Error
		switch m := &group.members[at]; {
		case child.kind() == Null:
		case m.codec != nil:
			err = m.codec.decode(child, v.FieldByIndex(m.index))
		default:
			err = m.decode(child, v)
		}
		if err != nil {
			return within(name, err)
		}
	}
	return nil
}
