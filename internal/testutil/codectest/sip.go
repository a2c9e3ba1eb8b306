package codectest

import (
	"reflect"
	"strings"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// SDP returns the SDP codec, whose encoding changes no value.
func SDP() Codec[*sdp.Message] {
	return Codec[*sdp.Message]{Decode: sdp.Decode, Encode: sdp.Encode}
}

// SIP returns the SIP codec. Its encoding may add quotes and brackets,
// spell the version in upper case, leave out an empty list, and change the
// length, the boundary and the octets of a typed body.
func SIP() Codec[sip.Message] {
	return Codec[sip.Message]{Decode: sip.Decode, Encode: sip.Encode, Normalised: cmp.Options{
		cmpopts.IgnoreFields(sip.Header{}, "ContentLength"),
		cmpopts.IgnoreFields(sip.Address{}, "Bare"),
		cmpopts.IgnoreFields(sip.Item{}, "Quoted"),
		cmp.FilterPath(isVersion, cmp.Comparer(ascii.EqualFold)),
		cmpopts.AcyclicTransformer("param", func(p sip.Param) sip.Param {
			p.Quoted = false
			if ascii.EqualFold(p.Name, "maddr") || strings.HasSuffix(ascii.ToLower(p.Name), "icid-generated-at") {
				p.Value = strings.Trim(p.Value, "[]")
			}
			if ascii.EqualFold(p.Name, "boundary") {
				p.Value = ""
			}
			return p
		}),
		cmp.FilterPath(isOmittedList, cmp.Ignore()),
		cmp.FilterPath(isRawOfTypedBody, cmp.Ignore()),
	}}
}

func isVersion(p cmp.Path) bool {
	field, ok := p.Last().(cmp.StructField)
	return ok && field.Name() == "Version" && p.String() == "Version" // String is slow
}

// isOmittedList reports whether a header without elements is compared with none,
// and its grammar wants an element.
func isOmittedList(p cmp.Path) bool {
	field, ok := p.Last().(cmp.StructField)
	if !ok || p.Index(-2).Type() != reflect.TypeFor[sip.Header]() {
		return false
	}
	want, got := field.Values()
	contacts, _ := want.Interface().(*sip.Contacts)
	isEmpty := want.Kind() == reflect.Slice && want.Len() == 0 ||
		contacts != nil && !contacts.Wildcard && len(contacts.Addresses) == 0
	if !isEmpty || want.IsNil() || !got.IsNil() {
		return false
	}
	for _, rule := range sip.Grammar().Rules() {
		if ascii.EqualFold(strings.ReplaceAll(rule.Name(), "-", ""), field.Name()) {
			return !rule.MatchString(rule.Name() + ":")
		}
	}
	return false
}

func isRawOfTypedBody(p cmp.Path) bool {
	if field, ok := p.Last().(cmp.StructField); !ok || field.Name() != "Raw" {
		return false
	}
	want, _ := p.Index(-2).Values()
	b, ok := want.Interface().(sip.Body)
	return ok && (b.SDP != nil || b.RegInfo != nil || b.IMS3GPP != nil || b.Parts != nil)
}
