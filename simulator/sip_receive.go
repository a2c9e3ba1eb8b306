package simulator

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/sip/flow"
)

// An incoming is one SIP message on its way in.
type incoming struct {
	link       link
	set        *securitySet // nil outside ESP
	message    *Message
	compressed *sigcomp.Message
}

// A messageKey tells a retransmission from a new message.
type messageKey struct {
	text      string
	transport Transport
	protected bool
}

// A seenMessage is what a retransmission needs of its original.
type seenMessage struct {
	step  int
	reply *outgoing // our latest response to it, or our ACK
}

func (s *Session) receiveSIP(p Packet) {
	if p.Transport == TCP {
		s.receiveStream(p)
		return
	}
	s.receiveRecord(p.arrivedOn(), p.Data)
}

// receiveRecord takes one message, which may be compressed.
func (s *Session) receiveRecord(on link, data []byte) {
	in := incoming{link: on, message: receivedMessage("sip", on, data)}
	if on.protected {
		in.set, in.message.SPI = s.sad.inbound(on)
	}
	if on.transport == UDP && isKeepAlive(data) {
		return
	}
	if sigcomp.IsCompressed(data) && !s.decompress(&in) {
		return
	}
	key := messageKey{text: string(in.message.Data), transport: on.transport, protected: on.protected}
	if original, ok := s.seen[key]; ok {
		s.receiveAgain(in, original)
		return
	}
	m, err := sip.Decode(in.message.Data)
	step := s.addStep(StepReceived, nameOf(m, err), in.message)
	seen := &seenMessage{step: step}
	s.seen[key] = seen
	s.addFindings(step, sip.Check(in.message.Data))
	if err != nil {
		return
	}
	s.judgeFlow(step, in)
	s.acceptState(step, in)

	arrival := s.newArrival(step, on)
	arrival.Association = s.association(in)
	arrival.Compressed = in.compressed != nil
	switch m := m.(type) {
	case *sip.Request:
		s.receiveRequest(&Request{Request: m, Arrival: arrival, set: in.set, seen: seen})
	case *sip.Response:
		s.receiveResponse(&Response{Response: m, Arrival: arrival}, seen)
	}
	s.sad.noteUse(in.set, arrival.Association)
}

// isKeepAlive reports whether a datagram only keeps a NAT open: it has nothing
// but line ends, or is a STUN message (RFC 5626 §3.5, RFC 8489 §5).
func isKeepAlive(data []byte) bool {
	const stunHeader, magicCookie = 20, "\x21\x12\xa4\x42"
	isSTUN := len(data) >= stunHeader && data[0]>>6 == 0 && string(data[4:8]) == magicCookie
	return isSTUN || len(bytes.Trim(data, "\r\n")) == 0
}

func nameOf(m sip.Message, err error) string {
	if err != nil {
		return "unreadable SIP"
	}
	resp, ok := m.(*sip.Response)
	if !ok {
		return string(m.(*sip.Request).Method)
	}
	name := fmt.Sprintf("%d %s", resp.StatusCode, resp.Reason)
	if cseq := resp.Header.CSeq; cseq != nil {
		name += fmt.Sprintf(" (%s)", cseq.Method)
	}
	return name
}

// receiveAgain answers a retransmission as before (RFC 3261 §17.2.1, §17.2.2, §13.2.2.4).
func (s *Session) receiveAgain(in incoming, original *seenMessage) {
	s.step(original.step).Message.Repeats++
	s.acceptState(original.step, in)
	if original.reply != nil {
		s.repeat(original.reply)
	}
}

// judgeFlow judges a message against those before it, and against its port.
func (s *Session) judgeFlow(step int, in incoming) {
	findings := s.observe(step, in.message, flow.SenderUE)
	s.addFlowFindings(findings)
	saysPlain := func(f flow.Finding) bool { return f.Rule == "ims.unprotected" }
	atProtectedPort := s.security == SecurityIPsec && !s.isUnprotectedPort(in.link)
	if atProtectedPort && !in.link.protected && !slices.ContainsFunc(findings, saysPlain) {
		s.report(step, rulePlain, "expected ESP at the protected port %d, found plain SIP", in.link.local.Port())
	}
}

func (s *Session) observe(step int, m *Message, sender flow.Sender) []flow.Finding {
	o := flow.Observation{
		ID:        step,
		Data:      m.Data,
		Time:      s.Now(),
		Src:       m.Src,
		Dst:       m.Dst,
		Transport: string(m.Transport),
		SPI:       m.SPI,
		Sender:    sender,
	}
	switch {
	case m.SPI != 0:
		o.Protection = flow.ProtectionESP
	case s.security != SecurityNegotiated:
		o.Protection = flow.ProtectionNone
	}
	return s.flow.Add(o)
}

func (s *Session) isUnprotectedPort(on link) bool {
	return on.local.Port() == s.pixit.UnprotectedPort || on.local == s.dialerAddr
}

// isSecure reports whether a link counts as protected.
func (s *Session) isSecure(on link) bool {
	return on.protected || s.security == SecurityNegotiated && !s.isUnprotectedPort(on)
}

func (s *Session) association(in incoming) AssociationState {
	if in.set == nil {
		return AssociationNone
	}
	return s.sad.stateOf(in.set)
}
