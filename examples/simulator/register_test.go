package main

import (
	"bytes"
	"net"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

var registered = []string{"pass   REGISTER\n", "pass   REGISTER with credentials", "pass   SUBSCRIBE", "pass   200 for NOTIFY", "verdict: pass"}

const wrongPassword = "fail   REGISTER with credentials: Authorization: response: expected the digest made with the user's password"

func TestSigComp(t *testing.T) {
	for _, network := range []string{"udp", "tcp"} {
		t.Run(network, func(t *testing.T) {
			c := newClient(t, network)
			c.sigcomp = sigcomp.NewEndpoint(sigcomp.Config{})
			c.run()
			c.simulator.ends(0, registered...)
			if c.wire >= c.plain {
				t.Errorf("the simulator sent %d octets for %d", c.wire, c.plain)
			}
		})
	}
}

func TestSigCompStateAtUnprotectedPort(t *testing.T) {
	c := newClient(t, "udp")
	c.sigcomp, c.link.Unprotected = sigcomp.NewEndpoint(sigcomp.Config{}), false
	c.send(c.newRegister())
	nack := must(c.sigcomp.Decompress(c.read())).NACK
	if nack == nil {
		t.Fatal("got no NACK")
	}
	c.simulator.ends(1, "fail   REGISTER: ", nack.Reason.String())
}

func TestResynchronisation(t *testing.T) {
	c := newClient(t, "udp")
	c.sqn = 1 << 40
	c.run()
	c.simulator.ends(0, "pass   REGISTER with AUTS", "401", "pass   REGISTER with credentials", "verdict: pass")
}

func TestRetransmissions(t *testing.T) {
	c := newClient(t, "udp")
	first, _ := c.register()
	if again := c.receive().(*sip.Request); !bytes.Equal(must(sip.Encode(again)), must(sip.Encode(first))) {
		t.Errorf("got %v, want the NOTIFY again", again)
	}
	must(c.conn.Write([]byte("\r\n\r\n")))
	must(c.conn.Write(c.sent))
	m := c.receive()
	for m.MessageHeader().CSeq.Method == sip.MethodNotify {
		m = c.receive()
	}
	if resp := m.(*sip.Response); resp.StatusCode != sip.StatusOK {
		t.Errorf("got %d for the repeated SUBSCRIBE", resp.StatusCode)
	}
	c.send(sip.NewResponse(first, 100, ""))
	c.send(sip.NewResponse(first, sip.StatusOK, ""))
	c.simulator.ends(0, registered...)
}

func TestSilence(t *testing.T) {
	newClient(t, "udp", "-timeout=10ms").simulator.ends(1, "fail   REGISTER: not received within 10ms")
}

func TestStreamWithoutFraming(t *testing.T) {
	c := newClient(t, "tcp")
	c.edit = strings.NewReplacer("Content-Length: 0", "Content-Length: none").Replace
	c.send(c.newRegister())
	c.simulator.ends(1, "fail   REGISTER: Content-Length")
}

// Each fault is made in the message that has the given CSeq.
func TestFaults(t *testing.T) {
	for _, test := range []struct {
		cseq, old, new string
		statusCode     int
		verdict        string
	}{
		{"1 REGISTER", "Max-Forwards: 70", "Max-Forwards: many", 400, "REGISTER: Max-Forwards at offset"},
		{"1 REGISTER", "REGISTER sip:", "REGISTER sip:other.", 403, `REGISTER: Request-URI: expected sip:3gpp.org, found "sip:other.3gpp.org"`},
		{"1 REGISTER", "From: <sip:local", "From: <sip:other", 403, "REGISTER: From: expected sip:localuser@3gpp.org"},
		{"1 REGISTER", "To: <sip:local", "To: <sip:other", 403, "REGISTER: To: expected sip:localuser@3gpp.org"},
		{"1 REGISTER", "Contact:", "Other:", 403, "REGISTER: Contact: expected one address, found none"},
		{"1 REGISTER", ">\r\nExpires", ">;expires=0\r\nExpires", 403, `REGISTER: expected an expiry time above 0, found "0"`},
		{"1 REGISTER", "Supported: path", "Supported: gruu", 403, `REGISTER: Supported: expected path, found "gruu"`},
		{"1 REGISTER", "\nRequire:", "\nOther:", 403, "REGISTER: Require: expected sec-agree"},
		{"1 REGISTER", "Proxy-Require:", "Other:", 403, "REGISTER: Proxy-Require: expected sec-agree"},
		{"1 REGISTER", "ipsec-3gpp", "tls", 403, "REGISTER: Security-Client: expected ipsec-3gpp"},
		{"1 REGISTER", `nonce=""`, `nonce="old"`, 403, `REGISTER: Authorization: expected nonce=""`},
		{"2 REGISTER", `cnonce="`, `cnonce="x`, 403, "REGISTER with credentials: Authorization: response: expected the digest"},
		{"2 REGISTER", `cnonce="`, `auts="AAAA", cnonce="`, 403, "REGISTER with AUTS: auts"},
		{"2 REGISTER", "spi-c=1001", "spi-c=7", 403, "REGISTER with credentials: Security-Verify: expected a copy"},
		{"2 REGISTER", "spi-s=2;", "spi-s=7;", 403, "REGISTER with credentials: Security-Client: expected the same"},
		{"2 REGISTER", "Call-ID: ", "Call-ID: x", 403, "REGISTER with credentials: Call-ID: expected the same"},
		{"2 REGISTER", "CSeq: 2", "CSeq: 1", 403, "REGISTER with credentials: CSeq: expected a higher"},
		{"3 SUBSCRIBE", "Event: reg", "Event: presence", 403, "SUBSCRIBE: Event: expected reg"},
		{"3 SUBSCRIBE", "SUBSCRIBE sip:", "SUBSCRIBE sip:x", 403, "SUBSCRIBE: Request-URI"},
		{"3 SUBSCRIBE", "Route:", "Other:", 403, "SUBSCRIBE: Route: expected the Service-Route"},
		{"3 SUBSCRIBE", "Expires:", "Other:", 403, "SUBSCRIBE: expected an expiry time"},
		{"1 NOTIFY", "200 OK", "481 Unknown", 200, `200 for NOTIFY: found "SIP/2.0 481 Unknown"`},
		{"1 NOTIFY", "z9hG4bK", "z9hG4bKx", 200, "200 for NOTIFY: Via at offset"},
		{"1 NOTIFY", "tag=abc", "tag=x", 200, "200 for NOTIFY: From at offset"},
		{"1 NOTIFY", "tag=ue", "tag=x", 200, "200 for NOTIFY: To at offset"},
		{"1 NOTIFY", "Call-ID: ", "Call-ID: x", 200, "200 for NOTIFY: CallID at offset"},
		{"1 NOTIFY", "CSeq: 1", "CSeq: 2", 200, "200 for NOTIFY: CSeq"},
		{"1 NOTIFY", "Via:", "Other:", 200, "200 for NOTIFY: Via at offset"},
		{"1 NOTIFY", "CSeq:", "Other:", 200, "200 for NOTIFY: CSeq at offset"},
	} {
		t.Run(test.verdict, func(t *testing.T) {
			c := newClient(t, "tcp")
			c.edit = func(text string) string {
				if !strings.Contains(text, "CSeq: "+test.cseq) {
					return text
				}
				return strings.Replace(text, test.old, test.new, 1)
			}
			if got := c.run(); got != test.statusCode {
				t.Errorf("the last response was %d, want %d", got, test.statusCode)
			}
			c.simulator.ends(1, "fail   "+test.verdict, "verdict: fail")
		})
	}
}

func TestWrongPort(t *testing.T) {
	c := newClient(t, "udp")
	c.protectedPort = c.conn.RemoteAddr().(*net.UDPAddr).Port
	c.run()
	c.simulator.ends(1, "fail   REGISTER with credentials: expected it at the protected port")
}

func TestWrongMethod(t *testing.T) {
	c := newClient(t, "udp")
	c.send(c.request(sip.MethodOptions, "sip:3gpp.org"))
	c.simulator.ends(1, `fail   REGISTER: expected REGISTER, found "OPTIONS sip:3gpp.org SIP/2.0"`)
}
