package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"time"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

// A pcscf is a session that speaks SIP: over UDP and TCP, plain or with SigComp.
type pcscf struct {
	*session
	sigcomp  *sigcomp.Endpoint
	answered map[string]*sip.Response // by the request's text, for retransmissions
}

// A flow is the way back to the sender of a message.
type flow struct {
	packet
	link    sigcomp.Link
	text    []byte // data, decompressed
	replyTo netip.AddrPort
}

// A request is one that conforms, so it has Via, From, To, Call-ID and CSeq.
type request struct {
	*sip.Request
	flow flow
}

func (s *session) startPCSCF() (*pcscf, error) {
	for _, port := range []*uint{&s.port, &s.protectedPort} {
		listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(netip.AddrPortFrom(s.address, uint16(*port))))
		if err != nil {
			return nil, err
		}
		*port = uint(listener.Addr().(*net.TCPAddr).Port)
		if err := s.listenUDP(*port); err != nil {
			return nil, err
		}
		go func() {
			for conn, err := listener.AcceptTCP(); err == nil; conn, err = listener.AcceptTCP() {
				go s.readTCP(conn, *port)
			}
		}()
	}
	report("ready", fmt.Sprintf("SIP on %s ports %d and %d, without IPsec", s.address, s.port, s.protectedPort))
	return &pcscf{s, sigcomp.NewEndpoint(sigcomp.Config{}), map[string]*sip.Response{}}, nil
}

// readTCP cuts a stream into messages. Its first octet tells whether all of it
// is compressed (RFC 5049 §5).
func (s *session) readTCP(conn *net.TCPConn, port uint) {
	p := packet{from: conn.RemoteAddr().(*net.TCPAddr).AddrPort(), port: port, tcp: conn}
	stream := bufio.NewReader(conn)
	if first, _ := stream.Peek(1); sigcomp.IsCompressed(first) {
		var splitter sigcomp.Splitter
		buf := make([]byte, 4096)
		for n, err := stream.Read(buf); err == nil; n, err = stream.Read(buf) {
			for _, p.data = range splitter.Split(buf[:n]) {
				s.inbox <- p
			}
		}
		return
	}
	for messages := sip.NewReader(stream); p.err == nil; {
		p.data, p.err = messages.ReadRaw()
		if _, malformed := errors.AsType[*diag.Error](p.err); p.err == nil || malformed {
			p.data = bytes.Clone(p.data)
			s.inbox <- p
		}
	}
}

// receive returns the next SIP message, if it conforms. Meanwhile it answers
// retransmissions, and calls resend, unless nil, as timer E fires (RFC 3261 §17.1.2.2).
func (c *pcscf) receive(step string, resend func() error) (sip.Message, flow, error) {
	interval := 500 * time.Millisecond
	var timerE <-chan time.Time
	if resend != nil {
		timerE = time.After(interval)
	}
	for {
		select {
		case p := <-c.inbox:
			if m, f, err := c.open(step, p); m != nil || err != nil {
				return m, f, err
			}
		case <-timerE:
			interval = min(2*interval, 4*time.Second)
			timerE = time.After(interval)
			if err := resend(); err != nil {
				return nil, flow{}, err
			}
		case <-c.deadline:
			return nil, flow{}, c.timedOut(step)
		}
	}
}

// open decompresses, checks and decodes a packet. It returns no message for a
// keep-alive or a retransmission.
func (c *pcscf) open(step string, p packet) (sip.Message, flow, error) {
	f := flow{packet: p, text: p.data, link: sigcomp.Link{Stream: p.tcp != nil, Unprotected: p.port != c.protectedPort}}
	var compressed *sigcomp.Message
	err := p.err
	if err == nil && sigcomp.IsCompressed(p.data) {
		compressed, err = c.sigcomp.DecompressOn(f.link, p.data)
		if failed, ok := errors.AsType[*sigcomp.Failure](err); ok && failed.NACK != nil {
			err = errors.Join(err, p.reply(failed.NACK, p.from))
		} else if err == nil {
			f.text, err = compressed.Data, require(compressed.NACK == nil, "found a SigComp NACK: %v", compressed.NACK)
		}
	}
	if err != nil {
		return nil, f, judge(step, err)
	}
	if len(bytes.TrimSpace(f.text)) == 0 {
		return nil, f, nil
	}

	verdict := conforms(step, sip.Check(f.text))
	m, err := sip.Decode(f.text)
	if err != nil {
		return nil, f, errors.Join(verdict, err)
	}
	if req, ok := m.(*sip.Request); ok && len(req.Header.Via) > 0 {
		f.replyTo = req.Header.Via[0].Stamp(p.from)
		if verdict != nil {
			return nil, f, c.reject(request{req, f}, sip.StatusBadRequest, verdict)
		}
		if resp, again := c.answered[string(f.text)]; again {
			return nil, f, c.respond(request{req, f}, resp)
		}
	}
	if verdict == nil && compressed != nil && !f.link.Unprotected {
		// The Call-ID names the compartment (TS 34.229-3 clause 6.1.4).
		verdict = c.sigcomp.Accept(compressed, m.MessageHeader().CallID)
	}
	return m, f, verdict
}

func (c *pcscf) receiveRequest(step string, method sip.Method) (request, error) {
	m, f, err := c.receive(step, nil)
	if err != nil {
		return request{}, err
	}
	req, ok := m.(*sip.Request)
	if !ok || req.Method != method {
		return request{}, judge(step, fmt.Errorf("expected %s, found %q", method, startLine(f.text)))
	}
	return request{req, f}, nil
}

// respond compresses the response if the request's Via asks for that (RFC 3486 §5).
func (c *pcscf) respond(req request, resp *sip.Response) error {
	c.answered[string(req.flow.text)] = resp
	return c.send(req.flow, resp, wantsSigComp(req.Header.Via[0].Params))
}

// reject tells the UE that it has failed, and returns the verdict.
func (c *pcscf) reject(req request, statusCode int, verdict error) error {
	return errors.Join(verdict, c.respond(req, sip.NewResponse(req.Request, statusCode, "")))
}

func (c *pcscf) send(f flow, m sip.Message, compress bool) error {
	wire, err := sip.Encode(m)
	if err != nil {
		return err
	}
	text := startLine(wire)
	// A stream cannot change between plain and compressed.
	if f.link.Stream {
		compress = sigcomp.IsCompressed(f.data)
	}
	if size := len(wire); compress {
		wire, err = c.sigcomp.CompressOn(f.link, m.MessageHeader().CallID, wire)
		if err != nil {
			return err
		}
		text += fmt.Sprintf(" (SigComp, %d octets for %d)", len(wire), size)
	}
	report("send", text)
	return f.reply(wire, f.replyTo)
}

func wantsSigComp(params sip.Params) bool {
	comp, _ := params.Get("comp")
	return strings.EqualFold(comp, "sigcomp")
}

func startLine(message []byte) string {
	line, _, _ := bytes.Cut(bytes.TrimSpace(message), []byte("\r\n"))
	return string(line)
}
