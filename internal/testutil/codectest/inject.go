package codectest

import (
	"errors"
	"reflect"
	"strconv"
	"testing"

	"github.com/imscodec/imscodec/diag"
)

// Inject puts each hostile text into each string field of m in turn: alone, and
// before, within and after the field's own text. Every time, Encode must refuse
// the field by name, or give a message that decodes to the same value.
func (c Codec[M]) Inject(t *testing.T, m M, hostile ...string) {
	t.Helper()
	fields := 0
	EachString(m, func(path string, field reflect.Value) {
		fields++
		own := field.String()
		defer field.SetString(own)
		for _, text := range hostile {
			for _, value := range []string{text, text + own, own + text, own[:len(own)/2] + text + own[len(own)/2:]} {
				field.SetString(value)
				c.checkInjected(t, m, path+" = "+strconv.Quote(value))
			}
		}
	})
	if fields == 0 {
		t.Error("the message has no string field")
	}
}

func (c Codec[M]) checkInjected(t *testing.T, m M, what string) {
	t.Helper()
	wire, err := c.Encode(m)
	if err != nil {
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path == "" || !errors.Is(e, diag.ErrValue) {
			t.Errorf("%s: the error names no invalid field: %v", what, err)
		}
		return
	}
	got, err := c.Decode(wire)
	if err != nil {
		t.Errorf("%s: the encoding does not decode: %v", what, err)
	} else if diff := Diff(m, got, c.Normalised); diff != "" {
		t.Errorf("%s: the encoding reads as another value:\n%s", what, diff)
	}
}

// EachString calls visit for each settable string that m refers to.
func EachString[M any](m M, visit func(path string, field reflect.Value)) {
	eachString(reflect.ValueOf(m), "", visit)
}

func eachString(v reflect.Value, path string, visit func(string, reflect.Value)) {
	switch v.Kind() {
	case reflect.String:
		if v.CanSet() {
			visit(path, v)
		}
	case reflect.Pointer, reflect.Interface:
		eachString(v.Elem(), path, visit)
	case reflect.Slice:
		for i := range v.Len() {
			eachString(v.Index(i), path+"["+strconv.Itoa(i)+"]", visit)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			eachString(v.Field(i), path+"."+v.Type().Field(i).Name, visit)
		}
	}
}
