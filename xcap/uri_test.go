package xcap_test

import (
	"cmp"
	"errors"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/xcap"
	"github.com/imscodec/imscodec/xmlbody"
)

func TestParseURI(t *testing.T) {
	name := func(local string) xcap.Name { return xcap.Name{Local: local} }
	node := func(u xcap.URI) xcap.URI { u.AUID, u.Filename = "a", "index"; return u }
	const in = "/a/global/index/~~/"
	for _, test := range []struct {
		text, normal string
		want         xcap.URI
	}{
		{
			"HTTPS://users:443/x/y/app/users/sip%3Aa%2Fb@h;p/global/my%20file",
			"HTTPS://users:443/x/y/app/users/sip:a%2Fb@h;p/global/my%20file",
			xcap.URI{Root: "HTTPS://users:443/x/y", AUID: "app", User: "sip:a/b@h;p", Directories: []string{"global"}, Filename: "my file"},
		},
		{"/a/users/tel:+1/f", "", xcap.URI{AUID: "a", User: "tel:+1", Filename: "f"}},
		{"/a/global/index/%7e%7E/b/~~", in + "b/~~", node(xcap.URI{Steps: []xcap.Step{{Name: name("b")}, {Extension: "~~"}}})},
		{in + "*%5B2%5D/%C3%80/@xml:lang", "", node(xcap.URI{
			Steps: []xcap.Step{{Name: name("*"), Position: 2}, {Name: name("À")}}, Attribute: xcap.Name{Prefix: "xml", Local: "lang"},
		})},
		{in + `b[03][@c='x/"]&amp;']`, in + "b%5B3%5D%5B@c=%22x%2F&quot;%5D&amp;%22%5D", node(xcap.URI{
			Steps: []xcap.Step{{Name: name("b"), Position: 3, Attribute: name("c"), Value: `x/"]&`}},
		})},
		{in + "b%5B0%5D/@c/text()", "", node(xcap.URI{Steps: []xcap.Step{{Extension: "b[0]"}, {Extension: "@c"}, {Extension: "text()"}}})},
		{
			in + "p:b/namespace::*?xmlns(p%20=%20urn:a+b)%20other(x(^)))xmlns(q=http://h/^(%3F)",
			in + "p:b/namespace::*?xmlns(p=urn:a+b)xmlns(q=http://h/%5E(%3F)",
			node(xcap.URI{
				Steps: []xcap.Step{{Name: xcap.Name{Prefix: "p", Local: "b"}}}, NamespaceSelector: true,
				Namespaces: []xmlbody.Binding{{Prefix: "p", Namespace: "urn:a+b"}, {Prefix: "q", Namespace: "http://h/(?"}},
			}),
		},
	} {
		got, err := xcap.ParseURI(test.text)
		if diff := codectest.Diff(&test.want, got); diff != "" {
			t.Errorf("%s: %v\n%s", test.text, err, diff)
		}
		if got, want := test.want.String(), cmp.Or(test.normal, test.text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestParseURIErrors(t *testing.T) {
	// The place of the fault is marked with a bar.
	for text, want := range map[string]string{
		"|a/global/f":                            `starts with "/"`,
		"http://h|/favicon.ico":                  `"users" or "global"`,
		"/a/users/|u":                            "a document's name",
		"/a/users/|/f":                           "an empty one",
		"/a/global/f|%2":                         "two hexadecimal digits",
		"/a/global/f/~~|":                        "a step",
		"/a/global/f/~~/%62/|/c":                 "a step",
		"/a/global/f/~~/b%5B@c=|%22d%5D":         "value in quotes",
		"/a/global/f/~~/b[@c='d'|/e":             `"]"`,
		"/a/global/f?xmlns(p=u)|xmlns(q=u":       "a part such as",
		"/a/global/f?|xmlns(xmlns=urn:reserved)": "may be bound to",
	} {
		u, err := xcap.ParseURI(strings.Replace(text, "|", "", 1))
		e, ok := errors.AsType[*diag.Error](err)
		if u != nil || !ok || e.Offset != strings.Index(text, "|") || !strings.Contains(e.Message, want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
