// Package clone makes deep copies of messages.
package clone

import "reflect"

// Of returns a copy of *p that shares no mutable memory with it, or nil if p
// is nil. Nil and empty slices stay distinct. Unexported fields, such as those
// of netip.Addr, are copied as they are.
func Of[T any](p *T) *T {
	detach(reflect.ValueOf(&p).Elem())
	return p
}

// detach replaces all that the settable value v refers to with copies.
func detach(v reflect.Value) {
	if !v.CanSet() || v.IsZero() {
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(copyOf(v.Elem()).Addr())
	case reflect.Interface:
		v.Set(copyOf(v.Elem()))
	case reflect.Slice:
		list := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		reflect.Copy(list, v)
		v.Set(list)
		if v.Type().Elem().Kind() != reflect.Uint8 {
			for i := range list.Len() {
				detach(list.Index(i))
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			detach(v.Field(i))
		}
	}
}

func copyOf(v reflect.Value) reflect.Value {
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	detach(c)
	return c
}
