package sip_test

import (
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

func ExampleFragment() {
	progress, err := sip.EncodeFragment(&sip.Fragment{StatusCode: 180, Reason: "Ringing"})
	if err != nil {
		log.Fatal(err)
	}
	notify := &sip.Request{Method: "NOTIFY", Body: &sip.Body{Raw: progress}}
	notify.Header.ContentType = &sip.Item{Value: "message/sipfrag"}

	f, err := sip.DecodeFragment(notify.Body.Raw)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q holds the status %d\n", notify.Body.Raw, f.StatusCode)
	// Output: "SIP/2.0 180 Ringing\r\n" holds the status 180
}

func withFragment(fragment string) string {
	return requestWith("MESSAGE", "Content-Type: message/sipfrag", "", fragment)
}

// Any part of a message may be left out (RFC 3420 §2).
func TestFragments(t *testing.T) {
	uri, plain := sip.URI{Scheme: "sip", Host: "example.com"}, &sip.Item{Value: "text/plain"}
	for text, want := range map[string]sip.Fragment{
		"":                                {},
		"SIP/2.0 603 Decline\r\n":         {Version: "SIP/2.0", StatusCode: 603, Reason: "Decline"},
		"BYE sip:example.com SIP/2.0\r\n": {Method: "BYE", URI: uri, Version: "SIP/2.0"},
		"To: <sip:example.com>\r\n":       {Header: sip.Header{To: &sip.Address{URI: uri}}},
		"Content-Length: 247\r\n":         {Header: sip.Header{ContentLength: new(247)}},
		"Content-Type: text/plain\r\nContent-Length: 2\r\n\r\nhi": {
			Header: sip.Header{ContentType: plain, ContentLength: new(2)}, Body: &sip.Body{Raw: []byte("hi")},
		},
	} {
		got, err := sip.DecodeFragment([]byte(text))
		require.NoError(t, err, text)
		if diff := cmp.Diff(&want, got); diff != "" {
			t.Errorf("%q:\n%s", text, diff)
		}
		if encoded, err := sip.EncodeFragment(&want); err != nil || string(encoded) != text {
			t.Errorf("%q: encoded as %q, %v", text, encoded, err)
		}
		codectest.Marked(t, sip.Check, withFragment(text))
	}
}

func TestFaultyFragments(t *testing.T) {
	for marked, decodes := range map[string]bool{
		"SIP/2.0 200 OK«sip.syntax»":                                     true,
		"SIP/2.0 200 OK\r\nExpires: «sip.syntax»soon\r\n":                true,
		"SIP/2.0 200 OK\r\nl: 2«sip.content-type»\r\n\r\nhi":             true,
		"INVITE«sip.syntax»\r\n":                                         false,
		"Via: SIP/2.0/UDP«sip.syntax»\r\n":                               false,
		"Content-Type: text/plain\r\nl: «sip.content-length»9\r\n\r\nhi": false,
	} {
		wire, _ := codectest.Marked(t, sip.Check, withFragment(marked))
		m, err := sip.Decode(wire)
		require.NoError(t, err)
		if _, err := sip.DecodeFragment(m.MessageBody().Raw); (err == nil) != decodes {
			t.Errorf("%q: got %v", marked, err)
		}
	}
}

func TestEncodeFragmentRefusals(t *testing.T) {
	uri := sip.URI{Scheme: "sip", Host: "h"}
	for name, f := range map[string]*sip.Fragment{
		"nil":             nil,
		"two start lines": {Method: "BYE", URI: uri, StatusCode: 200},
		"no method":       {URI: uri},
		"no status":       {Reason: "OK"},
		"line end":        {StatusCode: 200, Reason: "OK\r\nZ: y"},
		"no header":       {Header: sip.Header{Malformed: []sip.RawHeader{{Value: "SIP/2.0 200 OK"}}}},
	} {
		if _, err := sip.EncodeFragment(f); !errors.Is(err, diag.ErrValue) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCheckLimitsNestedFragments(t *testing.T) {
	const level = "Content-Type: message/sipfrag\r\n\r\n"
	for levels, want := range map[int]bool{sip.MaxMultipartDepth - 1: false, sip.MaxMultipartDepth: true, 1000: true} {
		findings := sip.Check([]byte(withFragment(strings.Repeat(level, levels) + "Z: y\r\n")))
		if got := slices.ContainsFunc(findings, func(f diag.Finding) bool { return f.Rule == "sip.too-large" }); got != want {
			t.Errorf("%d levels: %v", levels, findings)
		}
	}
}
