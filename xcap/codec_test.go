package xcap_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn"
	"github.com/imscodec/imscodec/xcap"
	"github.com/imscodec/imscodec/xmlbody"
)

const (
	document = "/simservs.ngn.etsi.org/users/u/simservs.xml"
	waiting  = document + "/~~/simservs/communication-waiting"
	rule     = document + "/~~/simservs/communication-diversion/cp:ruleset/cp:rule%5B@id=%22a%22%5D"
	policy   = "?xmlns(cp=urn:ietf:params:xml:ns:common-policy)"
)

func newPut(target, contentType, body string) *http.Request {
	r := httptest.NewRequest(http.MethodPut, target, strings.NewReader(body))
	r.Header.Set("Content-Type", contentType)
	return r
}

func TestDecodeRequest(t *testing.T) {
	const el, att = xcap.MediaTypeElement, xcap.MediaTypeAttribute
	on := xcap.Body{Document: &xmlbody.Waiting{Active: new(true)}}
	for _, test := range []struct {
		target, contentType, body string
		want                      xcap.Body
		rules                     string
	}{
		{document, xmlbody.MediaTypeSimservs, `<simservs xmlns="` + xmlbody.NamespaceSimservs + `"/>`, xcap.Body{Document: &xmlbody.Simservs{}}, ""},
		{document, xmlbody.MediaTypeSimservs, `<simservs/>`, xcap.Body{Document: &xmlbody.Simservs{}}, "xml.undeclared-namespace"},
		{document, xmlbody.MediaTypeSimservs, `<communication-waiting xmlns="` + xmlbody.NamespaceSimservs + `" active="1"/>`, on, "xml.root"},
		{document, xmlbody.MediaTypeSimservs, `<simservs xmlns="urn:a"/>`, xcap.Body{Document: &xmlbody.Element{Namespace: "urn:a", Name: "simservs"}}, "xml.root"},
		{"/a/global/b", "text/xml;charset=latin1", "<a>\xeb</a>", xcap.Body{Document: &xmlbody.Element{Name: "a", Text: "ë"}}, "xml.utf-8"},
		{waiting, el + "; charset=utf-8", `<communication-waiting active="1"/>`, on, ""},
		{waiting + "?xmlns(s=" + xmlbody.NamespaceSimservs + ")", el, `<s:communication-waiting active="1"/>`, on, ""},
		{waiting, "text/xml", `<communication-waiting active="1"/>`, on, "xml.xcap-media-type"},
		{waiting + "[1]", el, `<communication-waiting active="1"/>`, on, "xml.xcap-escape"},
		{document + "/~~/simservs/*", el + ";charset=latin1", "<media>\xeb</media>", xcap.Body{Document: xmlbody.Media("ë")}, "xml.utf-8"},
		{waiting, el, `<communication-waiting>`, xcap.Body{}, "xml.syntax"},
		{waiting + "/@other", att, `'a&lt;"'`, xcap.Body{Attribute: new(`a<"`)}, ""},
		{waiting + "/@active", att, `"maybe"`, xcap.Body{Attribute: new("maybe")}, "xml.value"},
		{rule + "/@other" + policy, att, `"a"`, xcap.Body{Attribute: new("a")}, "xml.unexpected-attribute"},
		{rule + "/@id" + policy, att, `"a"`, xcap.Body{Attribute: new("a")}, ""},
		{rule + "/@id" + policy, att, `"b"`, xcap.Body{Attribute: new("b")}, "xml.xcap-node"},
		{rule + policy, el, `<cp:rule id="a"/>`, xcap.Body{Document: &xmlbody.Rule{ID: "a"}}, ""},
		{rule + policy, el, `<cp:rule id="b"/>`, xcap.Body{Document: &xmlbody.Rule{ID: "b"}}, "xml.xcap-node"},
		{waiting, el, `<communication-diversion/>`, xcap.Body{Document: &xmlbody.Diversion{}}, "xml.xcap-node"},
		{waiting, el, `<communication-waiting xmlns="urn:a"/>`, xcap.Body{Document: &xmlbody.Element{Namespace: "urn:a", Name: "communication-waiting"}}, "xml.xcap-node"},
		{waiting, el, `<?xml version="1.0"?><communication-waiting active="1"/>`, on, "xml.xcap-body"},
		{waiting + "/@active", att, "true\n", xcap.Body{Attribute: new("true")}, "xml.xcap-body"},
		{waiting + "/@p:active", att, `"true`, xcap.Body{}, "xml.xcap-prefix xml.xcap-body"},
		{"/other", att, `""`, xcap.Body{Attribute: new("")}, "xml.xcap-uri"},
	} {
		got, err := xcap.DecodeRequest(newPut(test.target, test.contentType, test.body))
		if err != nil {
			t.Fatal(err)
		}
		var rules []string
		for _, f := range got.Findings {
			rules = append(rules, f.Rule)
		}
		test.want.ContentType, test.want.Raw = test.contentType, []byte(test.body)
		if diff := codectest.Diff(&test.want, got.Body); diff != "" || strings.Join(rules, " ") != test.rules {
			t.Errorf("%s with %s: got %v\n%s", test.target, test.body, got.Findings, diff)
		}
		if got.Method != http.MethodPut || got.Target != test.target || got.Version != "HTTP/1.1" {
			t.Errorf("got the request line %s %s %s", got.Method, got.Target, got.Version)
		}

		text, _ := ttcn.Marshal(got)
		if back, err := ttcn.Unmarshal[*xcap.Request](text); codectest.Diff(got, back) != "" {
			t.Errorf("JSON changes the request (%v): %s", err, text)
		}
		strict := xcap.Decoder{Strict: true}
		if _, err := strict.Decode(newPut(test.target, test.contentType, test.body)); errors.Is(err, diag.ErrNonconforming) != (rules != nil) {
			t.Errorf("%s: a strict decoder gives %v", test.target, err)
		}
	}
}

func TestAuthorization(t *testing.T) {
	for value, want := range map[string][]sip.Auth{
		`digest username="a,\"b", nc=01`: {{Scheme: "Digest", Params: sip.Params{{Name: "username", Value: `a,"b`, Quoted: true}, {Name: "nc", Value: "01"}}}},
		"Basic dWU6cw==":                 {{Scheme: "Basic", Token68: "dWU6cw=="}},
		`Digest username="open`:          nil,
	} {
		r := httptest.NewRequest(http.MethodGet, document, nil)
		r.Header.Set("Authorization", value)
		got, _ := xcap.DecodeRequest(r)
		if diff := codectest.Diff(want, got.Authorization); diff != "" || strings.HasPrefix(value, "Basic") != (got.Findings == nil) {
			t.Errorf("%s: got %v\n%s", value, got.Findings, diff)
		}
	}
}

func TestDigestIsChecked(t *testing.T) {
	const (
		rest     = `realm="r", nonce="n", uri="` + rule + policy + `", `
		response = `response="0123456789abcdef0123456789abcdef"`
	)
	for value, want := range map[string]string{
		`Digest username="a", ` + rest + response:                              "",
		`Digest username*=UTF-8''%C3%A4, ` + rest + response:                   "",
		`Digest username="a"`:                                                  strings.Repeat("7 Authorization[0].Params;", 4),
		`Digest username=a, ` + rest + response:                                "16 Authorization[0].Params[0];",
		`Digest ` + response + `, ` + rest + `username="a", algorithm=SHA-256`: "17 Authorization[0].Params;",
	} {
		r := httptest.NewRequest(http.MethodGet, document, nil)
		r.Header.Set("Authorization", value)
		request, err := xcap.DecodeRequest(r)
		require.NoError(t, err)
		got := ""
		for _, f := range request.Findings {
			got += fmt.Sprintf("%d %s;", f.Offset, f.Path)
		}
		if got != want {
			t.Errorf("%s: got %v, want %s", value, request.Findings, want)
		}
	}
}

func TestDecoderOptions(t *testing.T) {
	d := xcap.Decoder{Root: "/ut/users/", Namespaces: []xmlbody.Binding{{Prefix: "doc", Namespace: xmlbody.NamespaceSimservs}}}
	got, err := d.Decode(newPut("/ut/users"+waiting+"/busy", xcap.MediaTypeElement, "<doc:busy/>"))
	if err != nil || got.Findings != nil || got.URI.Root != "/ut/users" || got.URI.User != "u" || got.Body.Document != xmlbody.FlagBusy {
		t.Errorf("got %+v, %v", got, err)
	}

	d = xcap.Decoder{MaxSize: 3}
	for _, test := range []struct {
		body io.Reader
		want error
	}{
		{strings.NewReader("123"), nil},
		{strings.NewReader("1234"), diag.ErrTooLarge},
		{iotest.OneByteReader(strings.NewReader("1234")), diag.ErrTooLarge}, // of unknown length
		{iotest.ErrReader(io.ErrUnexpectedEOF), diag.ErrTruncated},
	} {
		if _, err := d.Decode(httptest.NewRequest(http.MethodPut, document, test.body)); !errors.Is(err, test.want) {
			t.Errorf("got %v, want %v", err, test.want)
		}
	}
}

func TestEncodeResponse(t *testing.T) {
	const simservs = `<simservs xmlns="` + xmlbody.NamespaceSimservs + `"/>`
	scope := []xmlbody.Binding{{Namespace: xmlbody.NamespaceSimservs}}
	for _, test := range []struct {
		response          xcap.Response
		contentType, body string
	}{
		{xcap.Response{}, "", ""},
		{xcap.Response{Body: &xcap.Body{Raw: []byte("<html")}}, "", "<html"},
		{xcap.Response{Body: &xcap.Body{Attribute: new(`"<`)}}, xcap.MediaTypeAttribute, `"&quot;&lt;"`},
		{xcap.Response{Body: &xcap.Body{Document: xmlbody.FlagBusy}, Namespaces: scope}, xcap.MediaTypeElement, "<busy/>"},
		{xcap.Response{Body: &xcap.Body{Document: &xmlbody.Simservs{}, ContentType: xcap.MediaTypeElement}}, xcap.MediaTypeElement, simservs},
		{
			xcap.Response{Body: &xcap.Body{Document: &xmlbody.Simservs{}}, Namespaces: scope},
			xmlbody.MediaTypeSimservs, `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + simservs + "\n",
		},
	} {
		w := httptest.NewRecorder()
		test.response.StatusCode = http.StatusCreated
		err := xcap.EncodeResponse(w, &test.response)
		if err != nil || w.Code != http.StatusCreated || w.Header().Get("Content-Type") != test.contentType || w.Body.String() != test.body {
			t.Errorf("got %d %v %q, %v; want %q", w.Code, w.Header(), w.Body, err, test.body)
		}
	}
}

func TestEncodeResponseRefusals(t *testing.T) {
	realm := func(value string) []sip.Auth {
		return []sip.Auth{{Scheme: "Digest", Params: sip.Params{{Name: "realm", Value: value}}}}
	}
	for _, test := range []struct {
		path     string
		response xcap.Response
	}{
		{"StatusCode", xcap.Response{}},
		{"ETag", xcap.Response{StatusCode: 200, ETag: `a", "b`}},
		{"WWWAuthenticate[0]", xcap.Response{StatusCode: 401, WWWAuthenticate: realm("a\r\nX: y")}},
		{"WWWAuthenticate[0]", xcap.Response{StatusCode: 401, WWWAuthenticate: realm("\x01")}},
		{"Body.ContentType", xcap.Response{StatusCode: 200, Body: &xcap.Body{ContentType: "a/b\nX: y"}}},
		{"Body.Attribute", xcap.Response{StatusCode: 200, Body: &xcap.Body{Attribute: new("\x00")}}},
		{"Body.Document.ID", xcap.Response{StatusCode: 200, ETag: "1", Body: &xcap.Body{Document: &xmlbody.Rule{ID: "\x00"}}}},
		{"Body", xcap.Response{StatusCode: 304, Body: &xcap.Body{Raw: []byte("a")}}},
	} {
		w := httptest.NewRecorder()
		err := xcap.EncodeResponse(w, &test.response)
		if e, ok := errors.AsType[*diag.Error](err); !ok || !strings.HasPrefix(e.Path, test.path) || len(w.Header())+w.Body.Len() > 0 {
			t.Errorf("%s: got %v and %v", test.path, err, w.Header())
		}
	}
}
