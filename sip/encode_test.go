package sip_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

func TestEncodeAndLiteral(t *testing.T) {
	const none = "Content-Length: 0\r\n\r\n"
	typed := &sip.Body{SDP: new(sdp.Message)}
	for name, tt := range map[string]struct {
		header          sip.Header
		body            *sip.Body
		normal, literal string // normal is the path of the error if it ends in no line end
	}{
		"no length":    {normal: none, literal: "\r\n"},
		"wrong length": {header: sip.Header{ContentLength: new(9)}, normal: none, literal: "Content-Length: 9\r\n\r\n"},
		"placeholder": {
			header: sip.Header{ContentLength: new(-1)}, body: typed,
			normal:  "Content-Type: application/sdp\r\nContent-Length: 5\r\n\r\nv=0\r\n",
			literal: "Content-Length: 5\r\n\r\nv=0\r\n",
		},
		"raw and typed": {
			body:    &sip.Body{SDP: typed.SDP, Raw: []byte("raw")},
			normal:  "Content-Type: application/sdp\r\nContent-Length: 5\r\n\r\nv=0\r\n",
			literal: "\r\nraw",
		},
		"quotes": {
			header:  sip.Header{WWWAuthenticate: []sip.Auth{{Scheme: "digest", Params: sip.Params{{Name: "realm", Value: "a"}, {Name: "x", Value: "b c"}, {Name: "stale", Value: "true"}}}}},
			normal:  "WWW-Authenticate: Digest realm=\"a\", x=\"b c\", stale=true\r\n" + none,
			literal: "WWW-Authenticate: digest realm=a, x=b c, stale=true\r\n\r\n",
		},
		"brackets": {
			header:  sip.Header{To: &sip.Address{URI: sip.URI{Scheme: "sip", Host: "::1", Params: sip.Params{{Name: "lr"}}}, Bare: true}},
			normal:  "To: <sip:[::1];lr>\r\n" + none,
			literal: "To: sip:::1;lr\r\n\r\n",
		},
		"line end":      {header: sip.Header{Via: []sip.Via{{Transport: "UDP", Host: "a\r\nb"}}}, normal: "Via[0].Host", literal: "Via: SIP/2.0/UDP a\r\nb\r\n\r\n"},
		"negative":      {header: sip.Header{MaxForwards: new(-5)}, normal: "Max-Forwards", literal: "Max-Forwards: -5\r\n\r\n"},
		"second length": {header: sip.Header{Undefined: []sip.RawHeader{{Name: "l", Value: "x"}}}, normal: "Undefined[0].Name", literal: "l: x\r\n\r\n"},
		"in the body":   {body: &sip.Body{SDP: &sdp.Message{Version: -1}}, normal: "Body.SDP.Version", literal: "\r\nv=-1\r\n"},
	} {
		t.Run(name, func(t *testing.T) {
			const start = "SIP/2.0 200 OK\r\n"
			r := &sip.Response{StatusCode: 200, Reason: "OK", Header: tt.header, Body: tt.body}
			got, err := sip.Encode(r)
			if e, ok := errors.AsType[*diag.Error](err); ok && e.Path != tt.normal || !ok && string(got) != start+tt.normal {
				t.Errorf("got %q, %v; want %q", got, err, tt.normal)
			}
			if got, err := (sip.Encoder{Literal: true}).Append(nil, r); err != nil || string(got) != start+tt.literal {
				t.Errorf("literal: got %q, %v; want %q", got, err, tt.literal)
			}
		})
	}
}

func TestEncodeNil(t *testing.T) {
	for _, m := range []sip.Message{nil, (*sip.Request)(nil), (*sip.Response)(nil)} {
		if _, err := sip.Encode(m); !errors.Is(err, diag.ErrValue) {
			t.Errorf("%T: got %v", m, err)
		}
	}
}

func TestBoundaryIsNotInTheParts(t *testing.T) {
	const text = "before\r\n--b\r\nafter"
	for _, contentType := range []*sip.Item{nil, {Value: "multipart/related", Params: sip.Params{{Name: "boundary", Value: "b"}}}} {
		r := &sip.Response{StatusCode: 200, Header: sip.Header{ContentType: contentType}, Body: &sip.Body{Parts: []sip.Part{{Body: &sip.Body{Raw: []byte(text)}}}}}
		before := r.Clone()
		wire, err := sip.Encode(r)
		if diff := cmp.Diff(before, r); err != nil || diff != "" {
			t.Fatalf("%v\n%s", err, diff)
		}
		got, err := sip.DecodeResponse(wire)
		if err != nil || cmp.Diff(r.Body.Parts, got.Body.Parts) != "" {
			t.Errorf("the part did not survive (%v):\n%s", err, wire)
		}
	}
}

func TestEncodeRefusesCyclicParts(t *testing.T) {
	body := &sip.Body{Parts: make([]sip.Part, 1)}
	body.Parts[0].Body = body
	if _, err := sip.Encode(&sip.Response{StatusCode: 200, Body: body}); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestHeaderByName(t *testing.T) {
	r, err := sip.DecodeResponse(withHeader("v: SIP/2.0/UDP a, SIP/2.0/TCP b\r\nZ: 1\r\nz: 2\r\nExpires: soon\r\nk:"))
	if err != nil {
		t.Fatal(err)
	}
	h, is := &r.Header, facts(t, "header")
	is(h.Values("VIA"), []string{"SIP/2.0/UDP a", "SIP/2.0/TCP b"})
	is(h.Values("z"), []string{"1", "2"})
	is(h.Values("expires"), []string{"soon"})
	is(h.Values("Supported"), []string{""})
	is(h.Values("Route"), []string(nil))

	before := r.Clone()
	for name, value := range map[string]string{"Via": "nonsense", "Z": "a\r\nb", "a b": "c"} {
		is(h.Set(name, value) != nil, true)
	}
	is(r, before)
	is(errors.Join(h.Set("expires", "60"), h.Set("Z", "3"), h.Set("v"), h.Set("k", "a, b", "c")) == nil, true)
	is(*h, sip.Header{Expires: new(uint32(60)), Supported: []string{"a", "b", "c"}, Undefined: []sip.RawHeader{{Name: "Z", Value: "3"}}})
}

func TestNewResponse(t *testing.T) {
	req, err := sip.DecodeRequest([]byte(strings.ReplaceAll(`INVITE sip:b SIP/2.0
Via: SIP/2.0/UDP p;branch=1, SIP/2.0/UDP a;branch=2
Record-Route: <sip:p;lr>
From: <sip:a>;tag=f
To: <sip:b>
Call-ID: c
CSeq: 1 INVITE
Timestamp: 5
Subject: not echoed

`, "\n", "\r\n")))
	if err != nil {
		t.Fatal(err)
	}
	before, is := req.Clone(), facts(t, "response")
	h := before.Header
	is(sip.NewResponse(req, 100, "").Header, sip.Header{Via: h.Via, From: h.From, To: h.To, CallID: "c", CSeq: h.CSeq, Timestamp: h.Timestamp})
	tagged := &sip.Address{URI: h.To.URI, Params: sip.Params{{Name: "tag", Value: "t"}}}
	is(sip.NewResponse(req, 180, "t").Header, sip.Header{Via: h.Via, RecordRoute: h.RecordRoute, From: h.From, To: tagged, CallID: "c", CSeq: h.CSeq})
	busy := sip.NewResponse(req, 486, "")
	is(busy.Reason == "Busy Here" && busy.Header.RecordRoute == nil && busy.Header.To.Tag() != "", true)
	busy.Header.Via[0].Params[0].Value = "changed"
	is(req, before)
	req.Header.To = tagged
	is(sip.NewResponse(req, 200, "other").Header.To.Tag(), "t")
}
