package simulator

import (
	"net/netip"
	"strings"
	"time"

	"github.com/imscodec/imscodec/sip"
)

// A Request is a SIP request from the UE. It has Via, From, To, Call-ID and CSeq;
// any other header may be missing. Its top Via has been stamped.
type Request struct {
	*sip.Request
	Arrival

	set     *securitySet
	seen    *seenMessage
	replyTo netip.AddrPort
}

// Expect waits for a request with one of the methods, or with any if none is
// given. If sim_Timeout passes first, the case fails and ends.
//
// A request of another method is kept for a later step. After 8 seconds it is
// refused with 480, and reported as a warning, but not while the case waits for
// the upper tester or the IP-CAN.
func (s *Session) Expect(methods ...sip.Method) *Request {
	since := len(s.steps)
	req := s.Poll(s.pixit.Timeout, methods...)
	if req == nil {
		s.timedOut(methodNames(methods), since)
	}
	return req
}

// Poll is [Session.Expect] for a request that need not, or must not, come. It
// returns nil after the timeout.
func (s *Session) Poll(timeout time.Duration, methods ...sip.Method) *Request {
	s.Listen(PortSIP)
	h := s.poll(methodNames(methods), timeout, func(h *held) bool {
		return h.port == PortSIP && isAmong(h.sip.Method, methods)
	})
	if h == nil {
		return nil
	}
	return h.sip
}

func methodNames(methods []sip.Method) string {
	if len(methods) == 0 {
		return "a SIP request"
	}
	var names []string
	for _, method := range methods {
		names = append(names, string(method))
	}
	return strings.Join(names, " or ")
}

// Respond sends a response from [sip.NewResponse], with the PIXIT's To tag for
// the method, after the edits have changed it. It returns the response.
func (s *Session) Respond(req *Request, statusCode int, edits ...func(*sip.Response)) *sip.Response {
	resp := sip.NewResponse(req.Request, statusCode, s.toTag(req.Method, statusCode))
	for _, edit := range edits {
		edit(resp)
	}
	s.SendResponse(req, resp)
	return resp
}

func (s *Session) toTag(method sip.Method, statusCode int) string {
	switch {
	case statusCode == sip.StatusTrying:
		return ""
	case method == sip.MethodRegister:
		return s.pixit.RegisterTag
	case method == sip.MethodSubscribe:
		return s.pixit.SubscribeTag
	}
	return s.pixit.InviteTag
}

// SendResponse sends a response as it is, such as one from a [sip.Dialog]. It is
// sent again whenever the request is, and until its ACK or PRACK if it needs one.
//
// A 2xx to a REGISTER that came on temporary security associations establishes
// them. A 403 deletes them, and in a re-authentication it is sent on the old ones
// (TS 33.203 clause 7.4.2a).
func (s *Session) SendResponse(req *Request, resp *sip.Response) {
	on := s.returnLink(req.link, req.set, req.replyTo)
	if req.Method == sip.MethodRegister && resp.StatusCode == sip.StatusForbidden {
		defer s.sad.abandon()
		if req.Association == AssociationTemporary && req.set.renews != nil {
			on = s.formerLink(req.set.renews, req.Transport)
		}
	}
	o := s.sendSIP(on, resp, s.compresses(req.Header.Via[0].Params))
	previous := req.seen.reply
	req.seen.reply = o

	isFinal := resp.StatusCode >= 200
	isSuccess := resp.StatusCode/100 == 2
	if req.Method == sip.MethodRegister && isSuccess && req.set != nil {
		s.sad.establish(req.set)
	}
	if req.Method != sip.MethodInvite {
		return
	}
	if isFinal && previous != nil {
		s.stopRepeating(func(earlier *outgoing) bool { return answersInvite(earlier, &req.Header, req.Header.CSeq.Seq) })
	}
	switch {
	case isSuccess, isFinal && on.transport == UDP: // RFC 3261 §13.3.1.4, §17.2.1
		s.startRepeating(o, t2)
	case !isFinal && resp.Header.RSeq != nil: // RFC 3262 §3
		s.startRepeating(o, transactionTimeout)
	}
}

// formerLink returns a way to the UE on the associations of an earlier request.
func (s *Session) formerLink(earlier *Request, transport Transport) link {
	if transport == TCP && s.streams[earlier.link] != nil {
		return earlier.link
	}
	return earlier.set.requestLink(transport)
}

// answersInvite reports whether o is a response to the INVITE with the number
// seq, in the call that h belongs to.
func answersInvite(o *outgoing, h *sip.Header, seq uint32) bool {
	resp, ok := o.message.(*sip.Response)
	invite := sip.CSeq{Seq: seq, Method: sip.MethodInvite}
	return ok && resp.Header.CallID == h.CallID && resp.Header.CSeq != nil && *resp.Header.CSeq == invite
}

func (s *Session) receiveRequest(req *Request) {
	h := &req.Header
	if len(h.Via) == 0 {
		return // no response can be sent, and sip.Check has said so
	}
	req.replyTo = h.Via[0].Stamp(req.Src)
	if h.From == nil || h.To == nil || h.CallID == "" || h.CSeq == nil {
		s.refuseMalformed(req)
		return
	}
	s.ue.learn(req)
	s.judgeAssociation(req)
	s.acknowledge(req)
	s.hold(&held{port: PortSIP, step: req.Step, sip: req})
}

// judgeAssociation judges the set that a request came on. ACK and CANCEL belong
// to a transaction that may have begun on the old one.
func (s *Session) judgeAssociation(req *Request) {
	switch {
	case req.Association == AssociationTemporary && req.Method != sip.MethodRegister:
		s.report(req.Step, ruleESPEarly, "expected only REGISTER on temporary security associations")
	case req.Association == AssociationOld && req.Method != sip.MethodAck && req.Method != sip.MethodCancel:
		s.report(req.Step, ruleESPOld, "expected a new request on the new security associations, found it on the old")
	}
}

// refuseMalformed sends a 400, if one can be made of what the request has.
func (s *Session) refuseMalformed(req *Request) {
	resp := sip.NewResponse(req.Request, sip.StatusBadRequest, "")
	if _, err := sip.Encode(resp); err == nil && req.Method != sip.MethodAck {
		req.seen.reply = s.sendSIP(s.returnLink(req.link, req.set, req.replyTo), resp, false)
	}
}

// acknowledge stops sending the response that an ACK or PRACK is for.
func (s *Session) acknowledge(req *Request) {
	h := &req.Header
	s.stopRepeating(func(o *outgoing) bool {
		rseq := o.header().RSeq
		switch {
		case req.Method == sip.MethodAck:
			return answersInvite(o, h, h.CSeq.Seq) && o.message.(*sip.Response).StatusCode >= 200
		case req.Method == sip.MethodPrack && h.RAck != nil && rseq != nil:
			return answersInvite(o, h, h.RAck.Seq) && *rseq == h.RAck.RSeq
		}
		return false
	})
}
