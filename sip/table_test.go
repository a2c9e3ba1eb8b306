package sip

import (
	"os"
	"reflect"
	"strings"
	"testing"
)

func TestHeadersAreFoundByName(t *testing.T) {
	for r := range rowUndefined {
		spec := r.spec()
		if findRow(headerIndex(), strings.ToUpper(spec.name)) != r ||
			spec.compact != 0 && findRow(headerIndex(), []byte{spec.compact - 'a' + 'A'}) != r {
			t.Errorf("%s is not found by name", spec.name)
		}
	}
	if rowContentType != rowUndefined-2 || rowContentLength != rowUndefined-1 {
		t.Error("Content-Type and Content-Length are not the last rows")
	}
}

func TestGoldenVectorHasEveryHeader(t *testing.T) {
	wire, err := os.ReadFile("../testdata/sip/every-header.sip")
	if err != nil {
		t.Fatal(err)
	}
	r, err := DecodeRequest(wire)
	if err != nil {
		t.Fatal(err)
	}
	r.Header.Undefined = nil
	for row := range rowUndefined {
		if !r.Header.present().has(row) {
			t.Errorf("%s is not typed", row.spec().name)
		}
		r.Header.clear(row)
	}
	if !reflect.DeepEqual(r.Header, Header{}) {
		t.Errorf("left after clearing every header: %+v", r.Header)
	}
}

func TestClasses(t *testing.T) {
	const alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	const token = alphanumeric + "-.!%*_+`'~"
	only := map[class]string{
		tokenChars: token, mimeTokenChars: token + "#$&^{|}", ipv6Chars: token + ":", schemeChars: alphanumeric + "+-.",
	}
	visibleBut := map[class]string{
		wordChars: `,;"<>=`, valueChars: `,;"`, authValueChars: `,"`, callIDChars: `,;`, userInfoChars: `<>"@`,
		hostChars: `<>"@:;?,[]`, uriNameChars: `<>";?=`, uriValueChars: `<>";?`, telChars: `<>";`,
		headerNameChars: `<>"&=`, headerValueChars: `<>"&`, opaqueChars: `<>"`, quotedChars: `"\`, fieldNameChars: `:`,
	}
	for i, got := range classes {
		b := byte(i)
		var want class
		for c, members := range only {
			if strings.IndexByte(members, b) >= 0 {
				want |= c
			}
		}
		for c, others := range visibleBut {
			if b > ' ' && b != 0x7f && strings.IndexByte(others, b) < 0 {
				want |= c
			}
		}
		if b == ' ' || b == '\t' {
			want |= quotedChars
		}
		if b != '\r' && b != '\n' {
			want |= lineChars
		}
		if got != want {
			t.Errorf("classes[%q] = %#05x, want %#05x", b, got, want)
		}
	}
}
