package main

import (
	"crypto/rand"
	"encoding/hex"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

// A client is a UE of our own, with a simulator on loopback.
type client struct {
	t             *testing.T
	simulator     *process
	network       string
	protectedPort int
	conn          net.Conn
	conns         []net.Conn // all that it has opened
	messages      *sip.Reader
	link          sigcomp.Link
	sigcomp       *sigcomp.Endpoint // nil for plain text
	sqn           uint64            // the highest that it has seen
	seq           uint32
	edit          func(text string) string // spoils what is sent
	sent          []byte
	plain, wire   int // octets received
}

func newClient(t *testing.T, network string, flags ...string) *client {
	c := &client{t: t, network: network, link: sigcomp.Link{Stream: network == "tcp", Unprotected: true}}
	// The port that is free for TCP may be taken for UDP.
	for range 3 {
		c.simulator = host{}.simulator(t, append(flags, "-port=0", "-protected-port=0", "register")...)
		var port int
		if _, err := fmt.Sscanf(c.simulator.seen, "ready SIP on 127.0.0.1 ports %d and %d", &port, &c.protectedPort); err == nil {
			c.dial(port)
			return c
		}
	}
	t.Fatal(c.simulator.seen)
	return nil
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (c *client) dial(port int) {
	conn := must(net.Dial(c.network, fmt.Sprint("127.0.0.1:", port)))
	c.t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(patience))
	c.conns = append(c.conns, conn)
	c.conn, c.messages = conn, sip.NewReader(conn)
}

func (c *client) send(m sip.Message) {
	c.sent = must(sip.Encode(m))
	if c.edit != nil {
		c.sent = []byte(c.edit(string(c.sent)))
	}
	if c.sigcomp != nil {
		c.sent = must(c.sigcomp.CompressOn(c.link, "pcscf", c.sent))
	}
	must(c.conn.Write(c.sent))
}

// read returns the next message as it is on the wire.
func (c *client) read() []byte {
	buf := make([]byte, 1<<16)
	switch {
	case !c.link.Stream:
		return buf[:must(c.conn.Read(buf))]
	case c.sigcomp == nil:
		return must(c.messages.ReadRaw())
	}
	var splitter sigcomp.Splitter
	for {
		if records := splitter.Split(buf[:must(c.conn.Read(buf[:1]))]); len(records) > 0 {
			return records[0]
		}
	}
}

func (c *client) receive() sip.Message {
	text := c.read()
	if c.sigcomp != nil {
		msg := must(c.sigcomp.DecompressOn(c.link, text))
		if err := c.sigcomp.Accept(msg, "pcscf"); err != nil {
			c.t.Fatal(err)
		}
		c.plain, c.wire, text = c.plain+len(msg.Data), c.wire+len(text), msg.Data
	}
	for _, finding := range sip.Check(text) {
		c.t.Errorf("%v in\n%s", finding, text)
	}
	return must(sip.Decode(text))
}

func (c *client) request(method sip.Method, uri string, headers ...string) *sip.Request {
	c.seq++
	comp := ""
	if c.sigcomp != nil {
		comp = ";comp=sigcomp"
	}
	lines := append([]string{
		fmt.Sprintf("%s %s SIP/2.0", method, uri),
		fmt.Sprintf("Via: SIP/2.0/%s %s;rport;branch=z9hG4bK%s%s", strings.ToUpper(c.network), c.conn.LocalAddr(), rand.Text(), comp),
		fmt.Sprintf("Contact: <sip:%s%s>", c.conn.LocalAddr(), comp),
		fmt.Sprintf("CSeq: %d %s", c.seq, method),
		"Call-ID: " + string(method), "From: <sip:localuser@3gpp.org>;tag=ue", "To: <sip:localuser@3gpp.org>",
		"Max-Forwards: 70", "Expires: 600000", "Require: sec-agree", "Proxy-Require: sec-agree",
	}, headers...)
	return must(sip.DecodeRequest([]byte(strings.Join(lines, "\r\n") + "\r\n\r\n")))
}

func (c *client) newRegister() *sip.Request {
	return c.request(sip.MethodRegister, "sip:3gpp.org", "Supported: path",
		"Security-Client: ipsec-3gpp;alg=hmac-md5-96;spi-c=1;spi-s=2;port-c=3;port-s=4",
		`Authorization: Digest username="privateuser@3gpp.org", realm="3gpp.org", uri="sip:3gpp.org", nonce="", response=""`)
}

func (c *client) transact(req *sip.Request) *sip.Response {
	c.send(req)
	return c.receive().(*sip.Response)
}

// register runs the procedure up to the NOTIFY, which is nil if a request was refused.
func (c *client) register() (notify *sip.Request, statusCode int) {
	secrets := aka.NewMilenage(
		[16]byte(must(hex.DecodeString("5e4ab35891375d2aee812e67c309a629"))),
		[16]byte(must(hex.DecodeString("cdc202d5123e20f62b6d676ac72cb318"))))
	var security []sip.Item
	resp := c.transact(c.newRegister())
	for resp.StatusCode == sip.StatusUnauthorized {
		challenge := resp.Header.WWWAuthenticate[0]
		nonce, _ := challenge.Params.Get("nonce")
		vector, sqn, err := secrets.Answer(nonce)
		if err != nil {
			c.t.Fatal(err)
		}
		user := sip.Digest{Username: "privateuser@3gpp.org"}
		if sqn > c.sqn {
			user.Password, security, c.link.Unprotected = string(vector.RES), resp.Header.SecurityServer, false
			c.dial(c.protectedPort)
		}
		req := c.newRegister()
		req.Header.SecurityVerify = security
		req.Header.Authorization[0] = must(user.Answer(req, challenge, 1))
		if sqn <= c.sqn {
			req.Header.Authorization[0].Params.Set("auts", secrets.AUTS(vector.RAND, c.sqn))
		}
		resp = c.transact(req)
	}
	if resp.StatusCode == sip.StatusOK {
		req := c.request(sip.MethodSubscribe, "sip:localuser@3gpp.org", "Event: reg")
		req.Header.Route, req.Header.SecurityVerify = resp.Header.ServiceRoute, security
		resp = c.transact(req)
	}
	if resp.StatusCode == sip.StatusOK {
		notify = c.receive().(*sip.Request)
	}
	return notify, resp.StatusCode
}

// run runs the whole procedure, and returns the status of the last response.
func (c *client) run() int {
	notify, statusCode := c.register()
	if notify != nil {
		if got := notify.Body.RegInfo.Registrations[0].Contacts[0].URI; got != notify.URI.String() {
			c.t.Errorf("reginfo has the contact %s, want %s", got, notify.URI)
		}
		c.send(sip.NewResponse(notify, 200, ""))
	}
	for _, conn := range c.conns {
		_ = conn.Close() // or the simulator waits a second for that
	}
	return statusCode
}
