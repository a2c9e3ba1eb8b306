package jsonform

import (
	"encoding"
	"encoding/hex"
	"fmt"
	"reflect"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

type encoder struct {
	buf   []byte
	depth int
}

// string writes text. What is not printable is escaped, so that the JSON is
// safe on a terminal.
func (e *encoder) string(s string) {
	if !utf8.ValidString(s) {
		e.hexString(s)
		return
	}
	e.buf = append(e.buf, '"')
	plain := 0
	for i, r := range s {
		if r != '"' && r != '\\' && (r >= ' ' && r <= '~' || strconv.IsPrint(r)) {
			continue
		}
		e.buf = append(e.buf, s[plain:i]...)
		plain = i + utf8.RuneLen(r)
		if r == '"' || r == '\\' {
			e.buf = append(e.buf, '\\', byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			e.buf = fmt.Appendf(e.buf, `\u%04x`, unit)
		}
	}
	e.buf = append(append(e.buf, s[plain:]...), '"')
}

func (e *encoder) hexString(s string) {
	e.buf = append(e.buf, `{"hex":`...)
	e.octets([]byte(s))
	e.buf = append(e.buf, '}')
}

func (e *encoder) octets(b []byte) {
	e.buf = append(hex.AppendEncode(append(e.buf, '"'), b), '"')
}

func (e element) string() (string, *diag.Error) {
	if e.kind() == Object && e.count() == 1 && e.first().name() == "hex" {
		b, err := e.first().octets()
		return string(b), err
	}
	if e.kind() != String {
		return "", e.mismatch("a string")
	}
	return e.text(), nil
}

func (e element) octets() ([]byte, *diag.Error) {
	if e.kind() == String {
		if b, err := hex.AppendDecode([]byte{}, e.content()); err == nil {
			return b, nil
		}
	}
	return nil, e.mismatch("a string of hexadecimal octets")
}

func scalarCodec(t reflect.Type) codec {
	return codec{
		form: Type{Form: scalarForm(t)},
		encode: func(e *encoder, v reflect.Value) *diag.Error {
			switch {
			case v.Kind() == reflect.String:
				e.string(v.String())
			case v.Kind() == reflect.Bool:
				e.buf = strconv.AppendBool(e.buf, v.Bool())
			case v.CanInt():
				e.buf = strconv.AppendInt(e.buf, v.Int(), 10)
			case v.CanUint():
				e.buf = strconv.AppendUint(e.buf, v.Uint(), 10)
			default:
				return unsupported(t)
			}
			return nil
		},
		decode: decodeScalar,
	}
}

func unsupported(t reflect.Type) *diag.Error {
	return fault.Value("", "the type "+t.String()+" has no JSON form")
}

func decodeScalar(e element, v reflect.Value) *diag.Error {
	switch {
	case v.Kind() == reflect.String:
		s, err := e.string()
		v.SetString(s)
		return err
	case v.Kind() == reflect.Bool:
		if e.kind() != Bool {
			return e.mismatch("true or false")
		}
		v.SetBool(e.text() == "true")
	case v.CanInt():
		i, err := strconv.ParseInt(e.text(), 10, v.Type().Bits())
		if e.kind() != Number || err != nil {
			return e.mismatch(fmt.Sprintf("an integer of %d bits", v.Type().Bits()))
		}
		v.SetInt(i)
	case v.CanUint():
		u, err := strconv.ParseUint(e.text(), 10, v.Type().Bits())
		if e.kind() != Number || err != nil {
			return e.mismatch(fmt.Sprintf("an unsigned integer of %d bits", v.Type().Bits()))
		}
		v.SetUint(u)
	default:
		return unsupported(v.Type())
	}
	return nil
}

func octetsCodec() codec {
	return codec{
		form: Type{Form: FormOctets},
		encode: func(e *encoder, v reflect.Value) *diag.Error {
			e.octets(addressable(v).Bytes())
			return nil
		},
		decode: func(e element, v reflect.Value) *diag.Error {
			b, err := e.octets()
			switch {
			case err != nil:
				return err
			case v.Kind() == reflect.Slice:
				v.SetBytes(b)
			case len(b) != v.Len():
				return e.mismatch(fmt.Sprintf("%d hexadecimal octets", v.Len()))
			default:
				copy(v.Bytes(), b)
			}
			return nil
		},
	}
}

func addressable(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return v
	}
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	return c
}

func textCodec() codec {
	return codec{
		form: Type{Form: FormText},
		encode: func(e *encoder, v reflect.Value) *diag.Error {
			text, err := as[encoding.TextMarshaler](v).MarshalText()
			if err != nil {
				return fault.Value("", err.Error())
			}
			e.string(string(text))
			return nil
		},
		decode: func(e element, v reflect.Value) *diag.Error {
			text, err := e.string()
			if err == nil && as[encoding.TextUnmarshaler](v.Addr()).UnmarshalText([]byte(text)) != nil {
				return e.mismatch("the text of a " + v.Type().String())
			}
			return err
		},
	}
}

// as returns v as a T, which is the zero T for a nil interface.
func as[T any](v reflect.Value) T {
	t, _ := reflect.TypeAssert[T](v)
	return t
}
