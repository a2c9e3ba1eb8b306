package sip_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

// encoders are those that add delimiters.
var encoders = []sip.Encoder{{}, {Literal: true, Delimit: true}}

// syntaxError returns the first error in the syntax of a message.
func syntaxError(wire []byte) error {
	rules := []string{"sip.syntax", "sip.param-syntax", "sip.uri-brackets", "sip.line-end", "sip.multipart"}
	for _, f := range sip.Check(wire) {
		if slices.Contains(rules, f.Rule) {
			return fmt.Errorf("%q: %v", wire, f)
		}
	}
	return nil
}

// eachStruct calls visit with a pointer to each struct that v refers to.
func eachStruct(v reflect.Value, visit func(any)) {
	switch v.Kind() {
	case reflect.Pointer:
		eachStruct(v.Elem(), visit)
	case reflect.Slice:
		for i := range v.Len() {
			eachStruct(v.Index(i), visit)
		}
	case reflect.Struct:
		visit(v.Addr().Interface())
		for _, field := range v.Fields() {
			eachStruct(field, visit)
		}
	}
}

// dropDelimiters makes a value say nothing of quotes and brackets, like one that
// a program built.
func dropDelimiters(value any) {
	switch v := value.(type) {
	case *sip.Address:
		v.Bare = true
	case *sip.URI:
		v.Host = strings.Trim(v.Host, "[]")
	case *sip.Via:
		v.Host = strings.Trim(v.Host, "[]")
	case *sip.Warning:
		v.Host = strings.Trim(v.Host, "[]")
	case *sip.Item:
		v.Quoted = false
	case *sip.Param:
		v.Quoted = false
	}
}

// fillFreeText puts delimiters of every kind where the grammar takes any text.
func fillFreeText(random *rand.Rand, value any) {
	pieces := []string{"a", "1", " ", `"`, `\`, "<", ">", ",", ";", "=", ":", "/", "?", "@", "(", ")", "[::1]", "é", "\t"}
	var text string
	for range random.IntN(4) {
		text += pieces[random.IntN(len(pieces))]
	}
	switch v := value.(type) {
	case *sip.Address:
		v.DisplayName = text
	case *sip.Warning:
		v.Text = text
	case *sip.Param:
		if v.Quoted && v.Name == "x" {
			v.Value = text
		}
	}
}

func TestBuiltHeadersHaveNoSyntaxError(t *testing.T) {
	const lines = 200
	random := rand.New(rand.NewPCG(1, 1))
	for _, rule := range headerRules() {
		g, err := abnf.NewGenerator(rule, 2, 0)
		require.NoError(t, err)
		built := 0
		for range lines {
			line := g.Sentence()
			for _, wire := range [][]byte{withHeader(line), withHeader(line + `;x="y"`)} {
				r, err := sip.DecodeResponse(wire)
				if err != nil || r.Header.Malformed != nil || syntaxError(wire) != nil {
					continue
				}
				eachStruct(reflect.ValueOf(r), func(v any) { fillFreeText(random, v) })
				eachStruct(reflect.ValueOf(r), dropDelimiters)
				built++
				if err := checkBuilt(r); err != nil {
					t.Errorf("from %q: %v", line, err)
				}
			}
		}
		require.NotZero(t, built, rule.Name())
	}
}

// checkBuilt requires that r is encoded without a syntax error, and read back.
func checkBuilt(r *sip.Response) error {
	for _, e := range encoders {
		wire, err := e.Append(nil, r)
		if err != nil {
			return err
		}
		if err := syntaxError(wire); err != nil {
			return err
		}
		got, err := sip.DecodeResponse(wire)
		if err != nil {
			return err
		}
		eachStruct(reflect.ValueOf(got), dropDelimiters)
		got.Header.ContentLength = r.Header.ContentLength
		if reflect.DeepEqual(r, got) { // cmp is too slow for every value
			continue
		}
		if diff := codectest.Diff(r, got, codectest.SIP().Normalised); diff != "" {
			return fmt.Errorf("%q reads as another value:\n%s", wire, diff)
		}
	}
	return nil
}

// A header that is there but holds nothing is refused, left out or legal.
func TestEmptyHeadersHaveNoSyntaxError(t *testing.T) {
	for field := range reflect.TypeFor[sip.Header]().Fields() {
		var values []reflect.Value
		switch field.Type.Kind() {
		case reflect.Slice:
			values = append(values, reflect.MakeSlice(field.Type, 0, 0), reflect.MakeSlice(field.Type, 1, 1))
		case reflect.Pointer:
			values = append(values, reflect.New(field.Type.Elem()))
		}
		for _, value := range values {
			r := &sip.Response{StatusCode: 200}
			reflect.ValueOf(&r.Header).Elem().FieldByIndex(field.Index).Set(value)
			wire, err := sip.Encode(r)
			if err == nil {
				err = syntaxError(wire)
			}
			if err != nil && !errors.Is(err, diag.ErrValue) {
				t.Errorf("%s: %v", field.Name, err)
			}
		}
	}
}
