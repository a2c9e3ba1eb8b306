package sip

import (
	"os"
	"reflect"
	"strings"
	"testing"
)

// The casts in fieldOf are sound only while this passes.
func TestTableMatchesHeader(t *testing.T) {
	typeOf := map[shape]reflect.Type{
		wordShape: reflect.TypeFor[string](), textShape: reflect.TypeFor[string](), contentIDShape: reflect.TypeFor[string](),
		addressShape: reflect.TypeFor[*Address](), cseqShape: reflect.TypeFor[*CSeq](), dialogShape: reflect.TypeFor[*DialogID](),
		integerShape: reflect.TypeFor[*int](), itemShape: reflect.TypeFor[*Item](), mimeVersionShape: reflect.TypeFor[*MIMEVersion](),
		numberShape: reflect.TypeFor[*Number](), optionalTextShape: reflect.TypeFor[*string](), paramShape: reflect.TypeFor[*Param](),
		privacyShape: reflect.TypeFor[[]string](), productsShape: reflect.TypeFor[[]string](), rackShape: reflect.TypeFor[*RAck](),
		retryAfterShape: reflect.TypeFor[*RetryAfter](), semicolonParamsShape: reflect.TypeFor[Params](),
		timestampShape: reflect.TypeFor[*Timestamp](), unsignedShape: reflect.TypeFor[*uint32](),
		addressListShape: reflect.TypeFor[[]Address](), authListShape: reflect.TypeFor[[]Auth](),
		commaParamsShape: reflect.TypeFor[Params](), contactsShape: reflect.TypeFor[*Contacts](),
		itemListShape: reflect.TypeFor[[]Item](), linkListShape: reflect.TypeFor[[]Link](),
		methodListShape: reflect.TypeFor[[]Method](), paramGroupsShape: reflect.TypeFor[[]Params](),
		viaListShape: reflect.TypeFor[[]Via](), warningListShape: reflect.TypeFor[[]Warning](), wordListShape: reflect.TypeFor[[]string](),
	}
	header := reflect.TypeFor[Header]()
	if header.NumField() != len(headers)+2 {
		t.Fatalf("Header has %d fields for %d rows, Undefined and Malformed", header.NumField(), len(headers))
	}
	for row, spec := range headers {
		field := header.Field(row)
		if !strings.EqualFold(field.Name, strings.ReplaceAll(spec.name, "-", "")) || field.Offset != spec.field || field.Type != typeOf[spec.shape] {
			t.Errorf("the row of %s does not describe the field %s %s", spec.name, field.Name, field.Type)
		}
		if findRow(headerIndex(), strings.ToUpper(spec.name)) != row ||
			spec.compact != 0 && findRow(headerIndex(), []byte{spec.compact - 'a' + 'A'}) != row {
			t.Errorf("%s is not found by name", spec.name)
		}
	}
	if headers[contentTypeRow].name != "Content-Type" || headers[contentLengthRow].name != "Content-Length" {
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
	for row := range headers {
		spec := &headers[row]
		if !spec.isSet(&r.Header) {
			t.Errorf("%s is not typed", spec.name)
		}
		spec.clear(&r.Header)
	}
	if !reflect.DeepEqual(r.Header, Header{}) {
		t.Errorf("left after clearing every header: %+v", r.Header)
	}
}

func TestClasses(t *testing.T) {
	const alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	const token = alphanumeric + "-.!%*_+`'~"
	only := map[class]string{tokenChars: token, ipv6Chars: token + ":", schemeChars: alphanumeric + "+-."}
	visibleBut := map[class]string{
		wordChars: `,;"<>=`, valueChars: `,;"`, authValueChars: `,"`, callIDChars: `,;`, userInfoChars: `<>"@`,
		hostChars: `<>"@:;?,[]`, uriNameChars: `<>";?=`, uriValueChars: `<>";?`, telChars: `<>";`,
		headerNameChars: `<>"&=`, headerValueChars: `<>"&`, opaqueChars: `<>"`, quotedChars: `"\`,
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
