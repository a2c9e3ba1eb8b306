package sip_test

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// withPart returns a message whose body has one part, with the given header.
func withPart(header string) string {
	return requestWith("MESSAGE", mixedType, "", "--b", header, "", "x", "--b--", "")
}

// The header of a part follows RFC 2045 §3 to §5 and RFC 2046 §5.1.
func TestPartHeadersAreMIME(t *testing.T) {
	text := func(name, value string) sip.Header {
		return sip.Header{Undefined: []sip.RawHeader{{Name: name, Value: value}}}
	}
	plain := func(p sip.Param) sip.Header {
		return sip.Header{ContentType: &sip.Item{Value: "text/plain", Params: sip.Params{p}}}
	}
	for line, want := range map[string]sip.Header{
		"Content-Type: text/plain; charset=us-ascii (Plain text)": plain(sip.Param{Name: "charset", Value: "us-ascii"}),
		"Content-Type: (a (b)) text (c) / plain;\r\n x=y":         plain(sip.Param{Name: "x", Value: "y"}),
		`Content-Type: text/plain;x="(kept)"`:                     plain(sip.Param{Name: "x", Value: "(kept)", Quoted: true}),
		"Content-Type: text/x#{y}":                                {ContentType: &sip.Item{Value: "text/x#{y}"}},
		"MIME-Version: 1.(produced by us)0":                       {MIMEVersion: &sip.MIMEVersion{Major: 1}},
		"Content-Language: es-419":                                {ContentLanguage: []string{"es-419"}},
		"E: gzip":                                                 text("E", "gzip"),
		"c: application/sdp":                                      text("c", "application/sdp"),
		"l: 99":                                                   text("l", "99"),
		"From: Alice <alice@example.com>":                         text("From", "Alice <alice@example.com>"),
		"X/{y}: z":                                                text("X/{y}", "z"),
	} {
		t.Run(line, func(t *testing.T) {
			wire, _ := codectest.Marked(t, sip.Check, withPart(line))
			m, encoded := codectest.SIP().RoundTrip(t, wire)
			require.Len(t, m.MessageBody().Parts, 1)
			if diff := cmp.Diff(want, m.MessageBody().Parts[0].Header); diff != "" {
				t.Error(diff)
			}
			codectest.Marked(t, sip.Check, string(encoded))
		})
	}
}

func TestCheckParts(t *testing.T) {
	for _, marked := range []string{
		withPart("Content-Type: text/plain «sip.syntax»(open"),
		withPart("Content-Type: text«sip.syntax»"),
		// No other line may start like a delimiter (RFC 2046 §5.1.1).
		requestWith("MESSAGE", mixedType, "", "--b", "", "x", "«sip.multipart»--bx", "y", "--b--", ""),
		requestWith("MESSAGE", mixedType, "", "«sip.multipart»--bx", "--b", "", "x", "--b--", ""),
		requestWith("MESSAGE", mixedType, "", "--b", "", "x --b", "--b--", "--bx"),
	} {
		codectest.Marked(t, sip.Check, marked)
	}
}

// The header must describe the body (RFC 3261 §7.4.1, §20.12).
func TestEncodeRefusesAMislabelledBody(t *testing.T) {
	description, parts := &sip.Body{SDP: new(sdp.Message)}, &sip.Body{Parts: make([]sip.Part, 1)}
	label := func(mediaType string) sip.Header { return sip.Header{ContentType: &sip.Item{Value: mediaType}} }
	compact := sip.Header{Undefined: []sip.RawHeader{{Name: "c", Value: "text/plain"}}}
	zipped := sip.Header{ContentEncoding: []string{"gzip"}}
	for name, tt := range map[string]struct {
		header sip.Header
		body   *sip.Body
		path   string
	}{
		"SDP as multipart": {label("multipart/mixed"), description, "Content-Type"},
		"SDP as text":      {compact, description, "Content-Type"},
		"parts as SDP":     {label("application/sdp"), parts, "Content-Type.Value"},
		"parts as text":    {compact, parts, "Content-Type"},
		"encoded SDP":      {zipped, description, "Body"},
		"encoded parts":    {zipped, parts, "Body"},
		"in a part": {
			body: &sip.Body{Parts: []sip.Part{{Header: label("text/plain"), Body: description}}},
			path: "Body.Parts[0].Content-Type",
		},
	} {
		r := &sip.Response{StatusCode: 200, Header: tt.header, Body: tt.body}
		_, err := sip.Encode(r)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != tt.path {
			t.Errorf("%s: got %v, want an error at %s", name, err, tt.path)
		}
		if _, err := (sip.Encoder{Literal: true}).Append(nil, r); err != nil {
			t.Errorf("%s: literal: %v", name, err)
		}
	}
	_, err := sip.Encode(&sip.Response{StatusCode: 200, Header: label("Application/SDP"), Body: description})
	require.NoError(t, err)
}

// Stored JSON may hold a part whose header was read as one of SIP.
func TestPartsWithSIPHeadersAreEncoded(t *testing.T) {
	part := sip.Part{Header: sip.Header{Subject: new("s"), Malformed: []sip.RawHeader{{Value: "X/y: z"}}}}
	wire, err := sip.Encode(&sip.Response{StatusCode: 200, Body: &sip.Body{Parts: []sip.Part{part}}})
	require.NoError(t, err)
	require.Contains(t, string(wire), "\r\nSubject: s\r\nX/y: z\r\n\r\n")
}
