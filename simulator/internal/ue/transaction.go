package ue

import (
	"time"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// The timers of RFC 3261 §17.
const (
	t1                 = 500 * time.Millisecond
	t2                 = 4 * time.Second
	transactionTimeout = 64 * t1
)

type transactionID struct {
	branch string
	method sip.Method
}

func idOf(h *sip.Header) transactionID {
	return transactionID{branch: h.Via[0].Branch(), method: h.CSeq.Method}
}

// A client is the transaction of a request that the UE has sent.
type client struct {
	request *sip.Request
	path    path
	handle  func(*sip.Response)

	proceeding, completed bool
	ack                   *sip.Request
}

// request sends a request, and calls handle for each provisional response and the
// first final one. If none comes, that is a 408 (RFC 3261 §8.1.3.1).
func (u *UE) request(a *association, req *sip.Request, handle func(*sip.Response)) *client {
	c := &client{request: req, path: u.pathOn(a, u.PIXIT.Transport), handle: handle}
	u.finish(req, a)
	u.clients[idOf(&req.Header)] = c
	u.transmit(c.path, req)

	isInvite, longest := req.Method == sip.MethodInvite, t2
	if isInvite {
		longest = transactionTimeout
	}
	done := func() bool { return c.completed || isInvite && c.proceeding }
	again := func() {
		if c.path.transport == simulator.UDP {
			u.transmit(c.path, req)
		}
	}
	u.repeat(longest, done, again, func() {
		c.completed = true
		handle(sip.NewResponse(req, sip.StatusRequestTimeout, ""))
	})
	return c
}

// finish adds what TS 24.229 clause 5.1.2A wants in each message, and lets Edit see it.
func (u *UE) finish(m sip.Message, a *association) {
	h := m.MessageHeader()
	_, isRequest := m.(*sip.Request)
	isAck := h.CSeq.Method == sip.MethodAck
	if isRequest && a != nil && !isAck {
		requireAgreement(h)
		h.SecurityVerify = a.server
	}
	if (a != nil || u.registration.early) && !isAck && h.CSeq.Method != sip.MethodCancel {
		cell := sip.Param{Name: "utran-cell-id-3gpp", Value: "0010100010000001"}
		h.PAccessNetworkInfo = []sip.Item{{Value: "3GPP-UTRAN-FDD", Params: sip.Params{cell}}}
	}
	if u.Edit != nil {
		u.Edit(m)
	}
}

func requireAgreement(h *sip.Header) {
	h.Require = append(h.Require, "sec-agree")
	h.ProxyRequire = []string{"sec-agree"}
}

func (u *UE) receiveResponse(resp *sip.Response) {
	c := u.clients[idOf(&resp.Header)]
	isFinal := resp.StatusCode >= 200
	switch {
	case c == nil:
	case c.completed && isFinal && c.ack != nil:
		u.transmit(c.path, c.ack)
	case c.completed:
	default:
		c.proceeding, c.completed = true, isFinal
		if ack, err := sip.NewAck(c.request, resp); err == nil {
			u.acknowledge(c, ack)
		}
		c.handle(resp)
	}
}

// acknowledge sends the ACK of an INVITE, now and whenever the final response comes again.
func (u *UE) acknowledge(invite *client, ack *sip.Request) {
	u.finish(ack, invite.path.association)
	invite.ack = ack
	u.transmit(invite.path, ack)
}

// A server is the transaction of a request that the UE has received.
type server struct {
	*sip.Request
	path   path // of its responses
	latest *sip.Response
}

func (u *UE) receiveRequest(on path, req *sip.Request) {
	if s := u.servers[idOf(&req.Header)]; s != nil {
		if s.latest != nil {
			u.transmit(s.path, s.latest)
		}
		return
	}
	req.Header.Via[0].Stamp(on.remote)
	s := &server{Request: req, path: u.returnPath(on)}
	u.servers[idOf(&req.Header)] = s
	switch req.Method {
	case sip.MethodNotify:
		u.receiveNotify(s)
	case sip.MethodInvite:
		u.receiveInvite(s)
	case sip.MethodAck, sip.MethodCancel, sip.MethodPrack, sip.MethodUpdate, sip.MethodBye:
		u.receiveInCall(s)
	case sip.MethodOptions:
		u.respond(s, u.capabilities(req))
	case sip.MethodMessage:
		u.answer(s, sip.StatusOK)
	default:
		u.answer(s, sip.StatusNotImplemented)
	}
}

// capabilities returns the answer to OPTIONS (RFC 3261 §11.2).
func (u *UE) capabilities(options *sip.Request) *sip.Response {
	ok := sip.NewResponse(options, sip.StatusOK, "")
	h, agent := &ok.Header, u.party()
	h.Allow, h.Supported = agent.Allow, agent.Supported
	h.Accept = []sip.Item{{Value: "application/sdp"}}
	h.AcceptEncoding = []sip.Item{{Value: "identity"}}
	h.AcceptLanguage = []sip.Item{{Value: "en"}}
	return ok
}

// answer sends a response that has only what its request gives it.
func (u *UE) answer(s *server, statusCode int) {
	u.respond(s, sip.NewResponse(s.Request, statusCode, ""))
}

func (u *UE) respond(s *server, resp *sip.Response) {
	u.finish(resp, s.path.association)
	s.latest = resp
	u.transmit(s.path, resp)
}
