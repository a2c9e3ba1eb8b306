package sip_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/imscodec/imscodec/sip"
)

func show(wire []byte, err error) {
	if err != nil {
		fmt.Println(err)
	}
	fmt.Print(strings.ReplaceAll(string(wire), "\r\n", "\n"))
}

func Example() {
	req, err := sip.DecodeRequest([]byte("REGISTER sip:example.com SIP/2.0\r\n" +
		"v: SIP/2.0/UDP 192.0.2.1 ;branch=z9hG4bK1\r\n" +
		"f: <sip:ue@example.com>;tag=1\r\n" +
		"t: <sip:ue@example.com>\r\n" +
		"i: 7b1e\r\n" +
		"CSeq: 1 REGISTER\r\n\r\n"))
	if err != nil {
		log.Fatal(err)
	}
	resp := sip.NewResponse(req, sip.StatusUnauthorized, "2")
	resp.Header.WWWAuthenticate = []sip.Auth{{Scheme: "Digest", Params: sip.Params{
		{Name: "realm", Value: req.URI.Host},
		{Name: "nonce", Value: "dGVzdA=="},
		{Name: "algorithm", Value: "AKAv1-MD5"},
	}}}
	show(sip.Encode(resp))
	// Output:
	// SIP/2.0 401 Unauthorized
	// Via: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1
	// From: <sip:ue@example.com>;tag=1
	// To: <sip:ue@example.com>;tag=2
	// Call-ID: 7b1e
	// CSeq: 1 REGISTER
	// WWW-Authenticate: Digest realm="example.com", nonce="dGVzdA==", algorithm=AKAv1-MD5
	// Content-Length: 0
}

func ExampleEncoder_literal() {
	wrong := &sip.Response{StatusCode: 2000, Reason: "OK", Header: sip.Header{ContentLength: new(99)}}
	show(sip.Encode(wrong))
	show(sip.Encoder{Literal: true}.Append(nil, wrong))
	// Output:
	// StatusCode: cannot write "2000" here
	// SIP/2.0 2000 OK
	// Content-Length: 99
}

func ExampleEncoder_wrongNumbers() {
	req, err := sip.DecodeRequest([]byte("OPTIONS sip:ims.example SIP/2.0\r\nContent-Length: 0\r\n\r\n"))
	if err != nil {
		log.Fatal(err)
	}
	req.Header.ContentLength = new(9999)
	req.Header.MaxForwards = new(-1)
	wire, err := sip.Encoder{Literal: true}.Append(nil, req)
	show(wire, err)
	// Output:
	// OPTIONS sip:ims.example SIP/2.0
	// Max-Forwards: -1
	// Content-Length: 9999
}

func ExampleUserAgent() {
	alice := sip.UserAgent{
		Address:   sip.MustParseAddress("<sip:alice@ims.example>"),
		Contact:   sip.MustParseAddress("<sip:alice@192.0.2.1>"),
		Via:       sip.Via{Transport: "UDP", Host: "192.0.2.1"},
		Supported: []string{"100rel"},
	}
	invite := alice.NewRequest(sip.MethodInvite, sip.MustParseAddress("<sip:bob@ims.example>"))

	wire, err := sip.Encode(invite)
	fmt.Println(invite.URI, invite.Header.CSeq, sip.Check(wire), err)
	// Output: sip:bob@ims.example 1 INVITE [] <nil>
}

func ExampleReader_keepAlive() {
	r := sip.NewReader(strings.NewReader("SIP/2.0 100 Trying\r\ni: a\r\nl: 0\r\n\r\n\r\n\r\nSIP/2.0 180 Rin"))
	r.KeepAlive = func() { fmt.Println("ping") }
	for {
		m, err := r.Read()
		if err != nil {
			fmt.Println(err)
			break
		}
		fmt.Println(m.MessageHeader().CallID)
	}
	// Output:
	// a
	// ping
	// offset 15: the stream ends within a message
}

func ExampleHeader_Get() {
	var h sip.Header
	if err := h.Set("x", "1800 ; refresher=uac"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(h.SessionExpires.Value)
	fmt.Println(h.Get("Session-Expires"))
	// Output:
	// 1800
	// 1800;refresher=uac true
}

func ExampleURI_Equivalent() {
	fmt.Println(sip.MustParseURI("tel:+1-202-555-0101").Equivalent(sip.MustParseURI("tel:+12025550101")))
	// Output: true
}
