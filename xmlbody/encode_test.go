package xmlbody_test

import (
	"errors"
	"reflect"
	"regexp"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/xmlbody"
)

const markup = `</uri><x a="'&amp;"/>]]><!--&`

var noPlaceForText = regexp.MustCompile("as an XML name|have a tail|beside Value")

func TestTextStaysText(t *testing.T) {
	for _, name := range []string{
		"reginfo-full", "ims3gpp-dtd", "ims3gpp-restoration", "simservs-full", "xcap-error-uniqueness", "xcap-error-no-parent", "other-presence",
	} {
		injectEach(t, decode(t, golden(t, name+".xml")))
	}
}

// injectEach puts hostile text into each field in turn. Encode must refuse the
// field by name or keep its text, and must accept markup wherever text belongs.
func injectEach(t *testing.T, d xmlbody.Document) {
	codectest.EachString(d, func(path string, field reflect.Value) {
		own := field.String()
		defer field.SetString(own)
		for _, text := range []string{markup, "a\r\n\tb", " a", "\x00", "\xff"} {
			field.SetString(text)
			wire, err := xmlbody.Encode(d)
			if e, ok := errors.AsType[*diag.Error](err); ok && e.Path != "" && errors.Is(e, diag.ErrValue) {
				if text == markup && !noPlaceForText.MatchString(e.Message) {
					t.Errorf("%s: markup is refused: %v", path, err)
				}
				continue
			}
			if got, err := xmlbody.Decode(wire); err != nil || !reflect.DeepEqual(got, d) && !isUnusedAncestor(path, own) {
				t.Errorf("%s = %q: the encoding reads as another value (%v):\n%s", path, text, err, wire)
			}
		}
	})
}

// isUnusedAncestor finds the field in a kind of conflict that has no ancestor,
// where it reads back as an Element.
func isUnusedAncestor(path, own string) bool { return path == ".Conflict.Ancestor" && own == "" }

func TestScalarsStayText(t *testing.T) {
	for _, d := range []xmlbody.Document{
		xmlbody.Media(markup), xmlbody.PresenceStatus(markup), xmlbody.Target(markup), xmlbody.DefaultBehaviour(markup),
	} {
		wire, err := xmlbody.Encode(d)
		if err != nil {
			t.Fatal(err)
		}
		requireSame(t, d, decode(t, wire))
	}
}

func TestEncoder(t *testing.T) {
	const declaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"
	info := func(text string) xmlbody.Document { return &xmlbody.IMS3GPP{ServiceInfo: &text} }
	for name, test := range map[string]struct {
		encoder xmlbody.Encoder
		value   xmlbody.Document
		want    string
	}{
		"zero values are written": {
			value: &xmlbody.IMS3GPP{AlternativeService: &xmlbody.AlternativeService{Type: "emergency"}},
			want:  declaration + `<ims-3gpp version="1"><alternative-service><type>emergency</type><reason/></alternative-service></ims-3gpp>` + "\n",
		},
		"unless missing and zero": {
			xmlbody.Encoder{Fragment: true},
			&xmlbody.RegInfo{State: "full", Extra: xmlbody.Extra{Missing: []string{"version", "state"}}},
			`<reginfo @reg state="full"/>`,
		},
		"a legacy encoding": {
			xmlbody.Encoder{Charset: "latin1"}, info("ë€"),
			`<?xml version="1.0" encoding="ISO-8859-1"?>` + "\n<ims-3gpp version=\"1\"><service-info>\xeb&#8364;</service-info></ims-3gpp>\n",
		},
		"a name that the encoding lacks": {
			xmlbody.Encoder{Charset: "latin1"}, &xmlbody.Element{Name: "я"}, "\uFEFF" + declaration + "<я/>\n",
		},
		"literal": {
			xmlbody.Encoder{Literal: true},
			&xmlbody.Element{Name: "1", Attrs: []xmlbody.Attr{{Name: "a"}, {Name: "a"}}, Text: "\x00\xff<"},
			declaration + "<1 a=\"\" a=\"\">\x00\xff&lt;</1>\n",
		},
		"a prefix in scope for the default namespace": {
			xmlbody.Encoder{Namespaces: []xmlbody.Binding{{Prefix: "s", Namespace: xmlbody.NamespaceSimservs}}},
			xmlbody.FlagBusy, `<s:busy/>`,
		},
		"a customary prefix in scope for another namespace": {
			xmlbody.Encoder{Namespaces: []xmlbody.Binding{{Namespace: xmlbody.NamespaceSimservs}, {Prefix: "cp", Namespace: "urn:a"}}},
			&xmlbody.RuleSet{}, `<ns1:ruleset xmlns:ns1="urn:ietf:params:xml:ns:common-policy"/>`,
		},
		"a fragment leaves the default namespace": {
			xmlbody.Encoder{Fragment: true, Namespaces: []xmlbody.Binding{{Namespace: "urn:a"}}},
			&xmlbody.Element{Name: "a", Children: []xmlbody.Element{{Namespace: "urn:b", Name: "b"}}},
			`<a xmlns="" xmlns:ns1="urn:b"><ns1:b/></a>`,
		},
	} {
		if got, err := test.encoder.Append([]byte("kept"), test.value); string(got) != "kept"+spell(test.want) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	contact := func(c xmlbody.Contact) xmlbody.Document {
		return &xmlbody.RegInfo{Registrations: []xmlbody.Registration{{}, {Contacts: []xmlbody.Contact{c}}}}
	}
	attr := func(a xmlbody.Attr) xmlbody.Document {
		return &xmlbody.Rule{Extra: xmlbody.Extra{Attrs: []xmlbody.Attr{a}}}
	}
	for _, test := range []struct {
		value xmlbody.Document
		path  string
	}{
		{nil, ""},
		{(*xmlbody.RegInfo)(nil), ""},
		{new(xmlbody.FlagBusy), ""},
		{contact(xmlbody.Contact{URI: "sip:a "}), "Registrations[1].Contacts[0].URI"},
		{contact(xmlbody.Contact{DisplayName: &xmlbody.DisplayName{Value: "\x1b"}}), "Registrations[1].Contacts[0].DisplayName.Value"},
		{attr(xmlbody.Attr{Name: "id"}), "Attrs[0].Name"},
		{attr(xmlbody.Attr{Name: "xmlns"}), "Attrs[0].Name"},
		{attr(xmlbody.Attr{Namespace: xmlbody.NamespaceXMLNS, Name: "p"}), "Attrs[0].Value"},
		{&xmlbody.Simservs{Services: []xmlbody.Service{nil}}, "Services[0]"},
		{&xmlbody.Conditions{List: []xmlbody.Condition{xmlbody.Flag("a/><b")}}, "List[0]"},
		{&xmlbody.XCAPError{Conflict: &xmlbody.Conflict{}}, "Conflict.Kind"},
		{&xmlbody.Element{Name: "a", Children: []xmlbody.Element{{Name: "p:b"}}}, "Children[0].Name"},
	} {
		got, err := xmlbody.Encoder{}.Append([]byte("kept"), test.value)
		if e, ok := errors.AsType[*diag.Error](err); !ok || !errors.Is(e, diag.ErrValue) || e.Path != test.path || string(got) != "kept" {
			t.Errorf("%s: got %q, %v", test.path, got, err)
		}
	}

	cycle := []xmlbody.Element{{Name: "a"}, {Name: "b"}}
	cycle[0].Children, cycle[1].Children = cycle, cycle
	for _, e := range []xmlbody.Encoder{{}, {Literal: true}} {
		if _, err := e.Append(nil, &cycle[0]); !errors.Is(err, diag.ErrTooLarge) {
			t.Errorf("a cycle gives %v", err)
		}
	}
}
