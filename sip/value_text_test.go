package sip_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

// expectTexts checks that each text is printed as given, or refused if that is "".
func expectTexts[T fmt.Stringer](t *testing.T, parse func(string) (T, error), texts map[string]string) {
	t.Helper()
	for text, want := range texts {
		value, err := parse(text)
		if want == "" {
			require.ErrorIs(t, err, diag.ErrSyntax, text)
			continue
		}
		require.NoError(t, err, text)
		require.Equal(t, want, fmt.Sprint(value))
		again, err := parse(want)
		require.NoError(t, err, want)
		require.Equal(t, want, again.String())
	}
}

func TestParseAndPrintValues(t *testing.T) {
	expectTexts(t, sip.ParseAddress, map[string]string{
		` "A \"B\"" <sip:a@h;lr> ; tag = 1 `: `"A \"B\"" <sip:a@h;lr>;tag=1`,
		"<tel:+12025550100>;+a=\"<x>\"":      `<tel:+12025550100>;+a="<x>"`,
		"":                                   "",
		"sip:a@h;tag=1":                      "sip:a@h;tag=1",
		"<sip:p>;lr":                         "<sip:p>;lr",
		"sip:p;lr":                           "",
		"sip:a@h;tag=1;Transport=tcp":        "",
		"tel:112;phone-context=h":            "",
		"<sip:a@h":                           "",
		"<sip:a@h>, <sip:b@h>":               "",
		"<sip:a@h>\r\nX: y":                  "",
	})
	expectTexts(t, sip.ParseVia, map[string]string{
		"SIP / 2.0 / UDP h : 5060 ;rport":                "SIP/2.0/UDP h:5060;rport",
		"SIP/2.0/TCP [2001:db8::1];received=2001:db8::2": "SIP/2.0/TCP [2001:db8::1];received=2001:db8::2",
		"SIP/2.0/UDP":                  "",
		"SIP/2.0/UDP a, SIP/2.0/UDP b": "",
	})
	expectTexts(t, sip.ParseAuth, map[string]string{
		`Digest realm=r,nonce="",qop=auth`: `Digest realm="r", nonce="", qop="auth"`,
		`Digest response="",qop=auth`:      `Digest response="", qop=auth`,
		`Digest realm="r`:                  "",
	})
	expectTexts(t, sip.ParseItem, map[string]string{
		"active ; expires=600":     "active;expires=600",
		"text/plain;charset=utf-8": "text/plain;charset=utf-8",
		`"a;b";encoding=hex`:       `"a;b";encoding=hex`,
		"*;audio":                  "*;audio",
		"* ;audio":                 "*;audio",
		"a b":                      "",
	})
	expectTexts(t, sip.ParseParams, map[string]string{
		"lr; ttl=1":     "lr;ttl=1",
		`;a="";b="x y"`: `a="";b="x y"`,
		`a="x`:          "",
	})
	require.Panics(t, func() { sip.MustParseAddress("<") })
	require.Panics(t, func() { sip.MustParseVia("") })
}

func TestPrintHeaderValues(t *testing.T) {
	var h sip.Header
	for _, test := range []struct {
		name, text string
		value      func() fmt.Stringer
	}{
		{"Contact", "*", func() fmt.Stringer { return h.Contact }},
		{"CSeq", "1 INVITE", func() fmt.Stringer { return h.CSeq }},
		{"RAck", "2 1 INVITE", func() fmt.Stringer { return h.RAck }},
		{"Call-Info", "<http://h/a>;purpose=icon", func() fmt.Stringer { return h.CallInfo[0] }},
		{"Session-Expires", "1800;refresher=uac", func() fmt.Stringer { return h.SessionExpires }},
		{"Replaces", "c@h;to-tag=1;from-tag=2", func() fmt.Stringer { return h.Replaces }},
		{"Retry-After", "120 (busy);duration=60", func() fmt.Stringer { return h.RetryAfter }},
		{"Timestamp", "54.1 0.5", func() fmt.Stringer { return h.Timestamp }},
		{"MIME-Version", "1.0", func() fmt.Stringer { return h.MIMEVersion }},
		{"Warning", `399 h "a b"`, func() fmt.Stringer { return h.Warning[0] }},
	} {
		require.NoError(t, h.Set(test.name, test.text))
		require.Equal(t, test.text, test.value().String())
	}
	require.Equal(t, "SIP/2.0/UDP [2001:db8::1]:5060", fmt.Sprint(sip.Via{Transport: "UDP", Host: "2001:db8::1", Port: new(5060)}))
	require.Equal(t, "1 not a token", sip.CSeq{Seq: 1, Method: "not a token"}.String())
}

func TestHeaderAdd(t *testing.T) {
	var h sip.Header
	for _, line := range [][2]string{{"Supported", "100rel"}, {"k", "timer, path"}, {"X-A", "1"}, {"x-a", "2"}, {"Call-ID", "c"}} {
		require.NoError(t, h.Add(line[0], line[1]))
	}
	for _, line := range [][2]string{{"Call-ID", "another"}, {"Supported", "<"}, {"X-A", "1\r\nX-B: 2"}, {"X A", "1"}} {
		require.Error(t, h.Add(line[0], line[1]), line)
	}
	require.Empty(t, cmp.Diff(sip.Header{
		CallID:    "c",
		Supported: []string{"100rel", "timer", "path"},
		Undefined: []sip.RawHeader{{Name: "X-A", Value: "1"}, {Name: "x-a", Value: "2"}},
	}, h))
}

func TestParamsDelete(t *testing.T) {
	params, err := sip.ParseParams("a=1;b;A=2")
	require.NoError(t, err)
	original := params
	params.Delete("a")
	require.Equal(t, "b", params.String())
	params.Delete("B")
	require.Nil(t, params)
	require.Equal(t, "a=1;b;A=2", original.String())
}
