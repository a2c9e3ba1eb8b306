package sip_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/imscodec/imscodec/sip"
)

// datagram is an INVITE with compact header names, and with two faults.
var datagram = []byte(strings.ReplaceAll(`INVITE sip:bob@ims.example SIP/2.0
v: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK74bf
Max-Forwards: 300
f: Alice <sip:alice@ims.example>;tag=9fxc
t: <sip:bob@ims.example>
i: 3848276298
CSeq: 1 INVITE
m: <sip:alice@192.0.2.1>
k: 100rel, timer
Session-Expires: soon
X-Lab: bench 4
c: application/sdp
l: 138

v=0
o=- 1 1 IN IP4 192.0.2.1
s=-
c=IN IP4 192.0.2.1
t=0 0
m=audio 49170 RTP/AVP 97 0
a=rtpmap:97 AMR-WB/16000
a=fmtp:97 max-red=0
`, "\n", "\r\n"))

func ExampleDecodeRequest() {
	req, err := sip.DecodeRequest(datagram)
	if err != nil {
		log.Fatal(err)
	}
	h := &req.Header
	fmt.Println(req.Method, req.URI.User, h.Via[0].Branch())
	fmt.Println(h.From.DisplayName, h.From.Tag(), h.Supported)
	fmt.Println(h.Get("X-Lab")) // any header, by its name
	fmt.Println(h.SessionExpires == nil, h.Malformed)
	// Output:
	// INVITE bob z9hG4bK74bf
	// Alice 9fxc [100rel timer]
	// bench 4 true
	// true [{Session-Expires soon}]
}

func ExampleEncode() {
	req, err := sip.DecodeRequest(datagram)
	if err != nil {
		log.Fatal(err)
	}

	req.Header.MaxForwards = new(70)
	req.Header.From.DisplayName = `Alice "Al" Doe`
	if err := req.Header.Set("Session-Expires", "1800;refresher=uac"); err != nil {
		log.Fatal(err)
	}
	req.Header.ContentType, req.Body = nil, nil
	wire, err := sip.Encode(req)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(strings.ReplaceAll(string(wire), "\r\n", "\n"))
	// Output:
	// INVITE sip:bob@ims.example SIP/2.0
	// Via: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK74bf
	// Max-Forwards: 70
	// From: "Alice \"Al\" Doe" <sip:alice@ims.example>;tag=9fxc
	// To: <sip:bob@ims.example>
	// Call-ID: 3848276298
	// CSeq: 1 INVITE
	// Contact: <sip:alice@192.0.2.1>
	// Supported: 100rel, timer
	// Session-Expires: 1800;refresher=uac
	// X-Lab: bench 4
	// Content-Length: 0
}

func ExampleCheck_invite() {
	for _, finding := range sip.Check(datagram) {
		fmt.Println(finding)
	}
	// Output:
	// offset 95: error: expected a number from 0 to 255, found "300" [sip.range] (RFC 3261 §20.22)
	// offset 261: error: expected a number of seconds after "Session-Expires:", found "soon" [sip.syntax] (RFC 4028 §4)
}

func ExampleReader() {
	var conn io.Reader = bytes.NewReader(bytes.Repeat(datagram, 2)) // or a net.Conn

	r := sip.NewReader(conn)
	for {
		m, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			log.Fatal(err)
		}
		switch m := m.(type) {
		case *sip.Request:
			fmt.Println("request", m.Method)
		case *sip.Response:
			fmt.Println("response", m.StatusCode)
		}
	}
	// Output:
	// request INVITE
	// request INVITE
}

func ExampleBody() {
	req, err := sip.DecodeRequest(datagram)
	if err != nil {
		log.Fatal(err)
	}

	if req.Body == nil || req.Body.SDP == nil {
		log.Fatal("no SDP")
	}
	offer := req.Body.SDP
	for i, media := range offer.Media {
		fmt.Println(media.Type, media.Port, offer.Direction(i))
		for _, format := range media.Formats {
			codec, _ := media.RTPMap(format) // knows the static payload types too
			fmtp, _ := media.FMTP(format)
			fmt.Println(format, codec.Encoding, codec.ClockRate, fmtp.Params)
		}
	}
	// Output:
	// audio 49170 sendrecv
	// 97 AMR-WB 16000 [{max-red 0}]
	// 0 PCMU 8000 []
}

func ExampleLine_Is() {
	s := sip.NewScanner(datagram)
	for s.Scan() {
		if line := s.Line(); line.Is("Via") { // also "v" and "VIA"
			fmt.Printf("%s at offset %d: %s\n", line.Name, line.Offset, line.Value)
		}
	}
	// Output:
	// v at offset 36: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK74bf
}
