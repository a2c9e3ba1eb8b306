package simulator

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/imscodec/imscodec/sip"
)

// A Transaction is a request that has been sent, and its responses.
type Transaction struct {
	// Request is what was sent.
	Request *sip.Request

	sent      *outgoing
	answered  bool
	responses []*Response // not yet taken
	finals    []*seenMessage
}

// A Response is a SIP response from the UE. It has Via and CSeq; any other
// header may be missing.
type Response struct {
	*sip.Response
	Arrival
}

// Send sends a request as it is, by the transport of its top Via, which
// [Session.Via] makes. It goes to the UE's protected server port if there are
// security associations, and else to the port of the Request-URI on the UE's host.
//
// Over UDP it is sent again until it is answered. A failure response to an
// INVITE is acknowledged; the ACK of a 2xx is the case's to send.
func (s *Session) Send(req *sip.Request) *Transaction {
	if len(req.Header.Via) == 0 || req.Header.CSeq == nil {
		s.check(fmt.Errorf("sending %s: expected Via and CSeq; SendRaw takes a request without", req.Method))
	}
	on := s.requestLink(Transport(strings.ToUpper(req.Header.Via[0].Transport)), req.URI)
	t := &Transaction{Request: req.Clone(), sent: s.sendSIP(on, req, s.compresses(req.URI.Params))}
	s.track(t)
	return t
}

// SendRaw is [Session.Send] for any octets, as a test of invalid behaviour needs.
// It returns nil if they are no request that a response could be matched with.
func (s *Session) SendRaw(transport Transport, data []byte) *Transaction {
	sent := s.sendText(s.requestLink(transport, s.ue.contact), slices.Clone(data), false)
	req, ok := sent.message.(*sip.Request)
	if !ok || len(req.Header.Via) == 0 || req.Header.CSeq == nil {
		return nil
	}
	t := &Transaction{Request: req.Clone(), sent: sent}
	s.track(t)
	return t
}

func (s *Session) track(t *Transaction) {
	if t.Request.Method == sip.MethodAck {
		s.noteAck(t.sent)
		return
	}
	s.clients = append(s.clients, t)
	switch {
	case t.sent.link.transport == TCP:
	case t.Request.Method == sip.MethodInvite: // timer A
		s.startRepeating(t.sent, transactionTimeout)
	default: // timer E
		s.startRepeating(t.sent, t2)
	}
}

// noteAck has an ACK sent again whenever its INVITE's final response is.
func (s *Session) noteAck(ack *outgoing) {
	h := ack.header()
	for _, t := range s.clients {
		invite := &t.Request.Header
		if t.Request.Method != sip.MethodInvite || invite.CallID != h.CallID || invite.CSeq.Seq != h.CSeq.Seq {
			continue
		}
		for _, final := range t.finals {
			final.reply = ack
		}
	}
}

// ExpectResponse waits for a response with one of the status codes, or for any
// final one if none is given. It passes over other provisional responses. If
// another final response comes, or sim_Timeout passes, the case fails and ends.
func (s *Session) ExpectResponse(t *Transaction, statusCodes ...int) *Response {
	since := len(s.steps)
	if resp := s.PollResponse(t, s.pixit.Timeout, statusCodes...); resp != nil {
		return resp
	}
	what := responseNames(t, statusCodes)
	if i := slices.IndexFunc(t.responses, isFinal); i >= 0 {
		found := t.responses[i]
		s.abort(found.Step, ruleStatus, "expected %s, found %d", what, found.StatusCode)
	}
	s.timedOut(what, since)
	return nil
}

// PollResponse is [Session.ExpectResponse] for a response that need not come. It
// returns nil after the timeout, or as soon as another final response has come,
// which it leaves for a later step.
func (s *Session) PollResponse(t *Transaction, timeout time.Duration, statusCodes ...int) *Response {
	if t == nil || t.sent == nil {
		s.check(errors.New("waiting for a response: expected a transaction from Send"))
	}
	wanted := func(resp *Response) bool {
		return slices.Contains(statusCodes, resp.StatusCode) || len(statusCodes) == 0 && isFinal(resp)
	}
	s.await(responseNames(t, statusCodes), timeout, func() bool {
		return slices.ContainsFunc(t.responses, wanted) || slices.ContainsFunc(t.responses, isFinal)
	})
	i := slices.IndexFunc(t.responses, wanted)
	if i < 0 {
		return nil
	}
	resp := t.responses[i]
	t.responses = slices.Delete(t.responses, i, i+1)
	s.take(resp.Step)
	return resp
}

func isFinal(resp *Response) bool { return resp.StatusCode >= 200 }

func responseNames(t *Transaction, statusCodes []int) string {
	if len(statusCodes) == 0 {
		return fmt.Sprintf("a final response to %s", t.Request.Method)
	}
	var names []string
	for _, code := range statusCodes {
		names = append(names, strconv.Itoa(code))
	}
	return fmt.Sprintf("%s for %s", strings.Join(names, " or "), t.Request.Method)
}

func (s *Session) receiveResponse(resp *Response, seen *seenMessage) {
	i := slices.IndexFunc(s.clients, func(t *Transaction) bool { return t.matches(resp.Response) })
	if i < 0 {
		s.report(resp.Step, ruleUnexpected, "no request that was sent has this response's branch and method")
		return
	}
	t := s.clients[i]
	t.answered = true
	t.responses = append(t.responses, resp)

	isInvite := t.Request.Method == sip.MethodInvite
	if isInvite || isFinal(resp) {
		s.stopRepeating(func(o *outgoing) bool { return o == t.sent })
	} else {
		t.sent.interval = t2 // RFC 3261 §17.1.2.2
	}
	if isInvite && isFinal(resp) {
		t.finals = append(t.finals, seen)
	}
	if isInvite && resp.StatusCode >= 300 {
		if ack, err := sip.NewAck(t.Request, resp.Response); err == nil {
			seen.reply = s.sendSIP(t.sent.link, ack, t.sent.compress)
		}
	}
}

// matches reports whether a response is of the transaction (RFC 3261 §17.1.3).
func (t *Transaction) matches(resp *sip.Response) bool {
	h := &resp.Header
	if len(h.Via) == 0 || h.CSeq == nil {
		return false
	}
	return h.CSeq.Method == t.Request.Method && strings.EqualFold(h.Via[0].Branch(), t.Request.Header.Via[0].Branch())
}

func isAmong(method sip.Method, methods []sip.Method) bool {
	return len(methods) == 0 || slices.Contains(methods, method)
}
