package sip_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

// withHeader returns a response with the given header lines.
func withHeader(lines string) []byte { return []byte("SIP/2.0 200 OK\r\n" + lines + "\r\n\r\n") }

func TestHeaderValues(t *testing.T) {
	host := func(name string) sip.URI { return sip.URI{Scheme: "sip", Host: name} }
	malformed := func(name string, values ...string) (h sip.Header) {
		for _, v := range values {
			h.Malformed = append(h.Malformed, sip.RawHeader{Name: name, Value: v})
		}
		return h
	}
	for lines, want := range map[string]sip.Header{
		"Route: <sip:a>\r\nK: x\r\nroute: <sip:b> , <sip:c>": {Route: []sip.Address{{URI: host("a")}, {URI: host("b")}, {URI: host("c")}}, Supported: []string{"x"}},
		"Route: <sip:a>\r\nRoute: <sip:b":                    malformed("Route", "<sip:a>", "<sip:b"),
		"Expires: 1\r\nExpires: 01":                          {Expires: new(uint32(1))},
		"Expires: 1\r\nExpires: 2":                           malformed("Expires", "1", "2"),
		"Expires: 4294967296":                                malformed("Expires", "4294967296"),
		"Supported:":                                         {Supported: []string{}},
		"Contact: *":                                         {Contact: &sip.Contacts{Wildcard: true}},
		"Contact: *\r\nm: <sip:a>":                           malformed("Contact", "*", "<sip:a>"),
		"Contact: sip:a,sip:b":                               {Contact: &sip.Contacts{Addresses: []sip.Address{{URI: host("a"), Bare: true}, {URI: host("b"), Bare: true}}}},
		"From: sip:a;tag=x@y":                                {From: &sip.Address{URI: host("a"), Bare: true, Params: sip.Params{{Name: "tag", Value: "x@y"}}}},
		"From: sip:a <SIP:b>":                                {From: &sip.Address{DisplayName: "sip:a", URI: host("b")}},
		"From: \"a\\ \r\n b\" <sip:c>":                       {From: &sip.Address{DisplayName: "a  b", URI: host("c")}},
		"To: <sip:u@<null>>":                                 {To: &sip.Address{URI: sip.URI{Scheme: "sip", User: "u", Host: "<null>"}}},
		"P-Asserted-Identity: tel:1;cpc=x":                   {PAssertedIdentity: []sip.Address{{URI: sip.URI{Scheme: "tel", User: "1", Params: sip.Params{{Name: "cpc", Value: "x"}}}, Bare: true}}},
		`Authorization: DIGEST nonce="",lr`:                  {Authorization: []sip.Auth{{Scheme: "Digest", Params: sip.Params{{Name: "nonce", Quoted: true}, {Name: "lr"}}}}},
		"User-Agent: a / b/c(d (e\\)))f":                     {UserAgent: []string{"a/b/c", `(d (e\)))`, "f"}},
		"Retry-After: 5 (why);duration=6":                    {RetryAfter: &sip.RetryAfter{Seconds: 5, Comment: "why", Params: sip.Params{{Name: "duration", Value: "6"}}}},
		`Warning: 099 h:1 "a,b"`:                             {Warning: []sip.Warning{{Code: 99, Host: "h", Port: new(1), Text: "a,b"}}},
		"Timestamp: 1.05 .5":                                 {Timestamp: &sip.Timestamp{Time: "1.05", Delay: ".5"}},
		"no header":                                          malformed("", "no header"),
	} {
		t.Run(lines, func(t *testing.T) {
			m, _ := codectest.SIP().RoundTrip(t, withHeader(lines))
			if diff := cmp.Diff(&want, m.MessageHeader()); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestDecodeErrors(t *testing.T) {
	for _, tt := range []struct {
		input []byte
		kind  error
		text  string
	}{
		{[]byte("\r\n\r\n"), diag.ErrTruncated, "expected a start line"},
		{[]byte("\x00\x01\x02"), diag.ErrSyntax, "offset 0: expected a request line or a status line"},
		{[]byte("GET / HTTP/1.1\r\n\r\n"), diag.ErrSyntax, "offset 4: expected a URI"},
		{[]byte("SIP/2.0 2000 OK\r\n\r\n"), diag.ErrSyntax, "offset 8: expected a status code"},
		{withHeader("Via:"), diag.ErrSyntax, "Via at offset 20"},
		{withHeader("To: <sip:a:x>"), diag.ErrSyntax, "To at offset 27: expected a number"},
		{withHeader("i: a\r\nCall-ID: b"), diag.ErrSyntax, "no second Call-ID"},
		{withHeader("Subject: a\rVia: b"), diag.ErrSyntax, "offset 26: expected LF after CR"},
		{withHeader(" Via: b"), diag.ErrSyntax, "offset 16: expected a header name and a colon at the start of a line"},
		{withHeader("l: 3"), diag.ErrTruncated, "expected 3 octets"},
		{make([]byte, sip.DefaultMaxSize+1), diag.ErrTooLarge, "limit of 1048576 octets"},
		{nested(sip.MaxMultipartDepth + 1), diag.ErrTooLarge, "limit of 8 (MaxMultipartDepth)"},
		{append(withHeader("c: multipart/mixed;boundary=b"), strings.Repeat("--b\r\n", sip.MaxParts+2)...), diag.ErrTooLarge, "limit of 4096 (MaxParts)"},
	} {
		if m, err := sip.Decode(tt.input); m != nil || !errors.Is(err, tt.kind) || !strings.Contains(err.Error(), tt.text) {
			t.Errorf("%.40q: got %v, want %s", tt.input, err, tt.text)
		}
	}
	codectest.SIP().RoundTrip(t, nested(sip.MaxMultipartDepth))
}

// nested returns a message with multipart bodies nested to the given depth.
func nested(depth int) []byte {
	entity := "\r\ntext"
	for level := range depth {
		entity = fmt.Sprintf("Content-Type: multipart/mixed;boundary=b%[1]d\r\n\r\n--b%[1]d\r\n%s\r\n--b%[1]d--", level, entity)
	}
	return []byte("SIP/2.0 200 OK\r\n" + entity)
}

func TestEveryPrefixIsTruncated(t *testing.T) {
	for _, name := range []string{"call-1-invite", "call-2-progress"} {
		wire := codectest.Read(t, "../testdata/sip/"+name+".sip")
		for n := range wire {
			// A start line that is cut before its scheme ends may be anything.
			if m, err := sip.Decode(wire[:n]); m != nil || n > len("INVITE sip") && !errors.Is(err, diag.ErrTruncated) {
				t.Errorf("%s cut at %d: got %v", name, n, err)
			}
		}
	}
}

func TestTypedHypotheses(t *testing.T) {
	if r, err := sip.DecodeRequest(withHeader("k:")); r != nil || !errors.Is(err, diag.ErrSyntax) {
		t.Errorf("a response as a request: %v, %v", r, err)
	}
	if r, err := sip.DecodeResponse([]byte("ACK sip:a SIP/2.0\r\n\r\n")); r != nil || !errors.Is(err, diag.ErrSyntax) {
		t.Errorf("a request as a response: %v, %v", r, err)
	}
}

func TestBodiesThatStayRaw(t *testing.T) {
	const parts = "--b\r\n\r\ntext\r\n--b--"
	for lines, content := range map[string]string{
		"c: application/sdp\r\ne: gzip":                           "v=0\r\n",
		"c: application/sdp\r\nContent-Transfer-Encoding: base64": "v=0\r\n",
		"c: application/sdp":                                      "junk",
		"c: multipart/signed;boundary=b":                          parts,
		"c: multipart/mixed":                                      parts,
		"c: multipart/mixed;boundary=b":                           strings.TrimSuffix(parts, "--"),
	} {
		m, _ := codectest.SIP().RoundTrip(t, append(withHeader(lines), content...))
		if diff := cmp.Diff(&sip.Body{Raw: []byte(content)}, m.MessageBody()); diff != "" {
			t.Errorf("%q:\n%s", lines, diff)
		}
	}
}

func TestReuseEqualsFresh(t *testing.T) {
	d := sip.Decoder{Reuse: true}
	paths := codectest.Glob(t, "../testdata/sip/*.sip")
	var kept, fresh []sip.Message
	for _, path := range append(paths, paths...) {
		wire := codectest.Read(t, path)
		want, wantErr := sip.Decode(bytes.Clone(wire))
		got, err := d.Decode(wire)
		if err != nil || wantErr != nil {
			t.Fatal(err, wantErr)
		}
		clear(wire)
		switch m := got.(type) {
		case *sip.Request:
			kept = append(kept, m.Clone())
		case *sip.Response:
			kept = append(kept, m.Clone())
		}
		fresh = append(fresh, want)
	}
	if diff := cmp.Diff(fresh, kept); diff != "" {
		t.Error(diff)
	}
}

func TestAppendLeavesNeighboursAlone(t *testing.T) {
	r, err := sip.DecodeResponse(withHeader("From: <sip:a>;tag=1\r\nTo: <sip:b>;tag=2\r\nRequire: x\r\nSupported: y"))
	if err != nil {
		t.Fatal(err)
	}
	h := &r.Header
	h.From.Params.Set("extra", "3")
	h.Require = append(h.Require, "z")
	if h.To.Tag() != "2" || h.Supported[0] != "y" {
		t.Errorf("To is %v and Supported %v", h.To, h.Supported)
	}
}
