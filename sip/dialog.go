package sip

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/clone"
)

// A Dialog is one side's state of a dialog (RFC 3261 §12). It builds what that
// side sends, and is told by [Dialog.Receive] what arrives. It shares no memory
// with any message, and is not safe for concurrent use. A test may change any field.
type Dialog struct {
	CallID string
	// Local is this side. Its Address has the local tag.
	Local UserAgent
	// Remote is the peer's address, with the remote tag.
	Remote Address
	// RemoteTarget is the URI of the peer's latest Contact.
	RemoteTarget URI
	// RouteSet holds the proxies on the way to the peer, nearest first.
	RouteSet []Address
	// LocalSeq and RemoteSeq are the latest CSeq numbers of each side's
	// requests, or 0 before the first.
	LocalSeq, RemoteSeq uint32
	// LocalRSeq is the RSeq of the latest reliable response sent, or 0.
	LocalRSeq uint32
	// Early says that the INVITE which set up the dialog has had no 2xx yet.
	Early bool
	// Event goes in SUBSCRIBE and NOTIFY. It is that of the subscription which
	// set up the dialog, or of the latest that [Dialog.NewResponse] has accepted.
	Event *Item
}

// NewClientDialog returns the dialog that reply sets up for the sender of req
// (RFC 3261 §12.1.2). The reply is a 2xx; or to an INVITE, a response from 101 to
// 199 with a To tag; or to a SUBSCRIBE or REFER, the first NOTIFY (RFC 6665 §4.4.1).
// Each fork of a request has a dialog of its own. The error is as that of
// [Dialog.Receive].
func (ua UserAgent) NewClientDialog(req *Request, reply Message) (*Dialog, error) {
	sent, got := &req.Header, reply.MessageHeader()
	err := checkDialogStart(req, got)
	if err != nil {
		return nil, err
	}
	err = checkReply(req, reply)
	if err != nil {
		return nil, err
	}
	ua.Address = *sent.From
	d := &Dialog{
		CallID:       sent.CallID,
		Local:        ua,
		RemoteTarget: got.Contact.Addresses[0].URI,
		LocalSeq:     sent.CSeq.Seq,
		Event:        eventOf(req),
	}
	switch reply.(type) {
	case *Response:
		d.Remote, d.RouteSet = *got.To, reversed(got.RecordRoute)
		d.Early = req.Method == MethodInvite
	case *Request:
		d.Remote, d.RouteSet = *got.From, got.RecordRoute
	}
	d = clone.Of(d)
	err = d.Receive(reply)
	if err != nil {
		return nil, err
	}
	return d, nil
}

// NewServerDialog returns the dialog that accepting req sets up for its receiver
// (RFC 3261 §12.1.1). The local address is the request's To. If that has no tag
// it gets that of ua.Address, or else a random one. The error is as that of
// [Dialog.Receive].
func (ua UserAgent) NewServerDialog(req *Request) (*Dialog, error) {
	got := &req.Header
	err := checkDialogStart(req, got)
	if err != nil {
		return nil, err
	}
	tag := ua.Address.Tag()
	if tag == "" {
		tag = rand.Text()
	}
	ua.Address = *got.To
	d := clone.Of(&Dialog{
		CallID:       got.CallID,
		Local:        ua,
		Remote:       *got.From,
		RemoteTarget: got.Contact.Addresses[0].URI,
		RouteSet:     got.RecordRoute,
		RemoteSeq:    got.CSeq.Seq,
		Early:        req.Method == MethodInvite,
		Event:        eventOf(req),
	})
	giveTag(&d.Local.Address, tag)
	return d, nil
}

// NewRequest returns the dialog's next request, such as an UPDATE, BYE, NOTIFY
// or re-INVITE (RFC 3261 §12.2.1.1). What only the caller knows, such as
// Subscription-State, is left to add. For PRACK, ACK and CANCEL, which refer to
// another message, see [Dialog.NewPrack], [Dialog.NewAck] and [NewCancel].
func (d *Dialog) NewRequest(method Method) *Request {
	if method != MethodAck && method != MethodCancel {
		d.LocalSeq++
	}
	h := Header{From: &d.Local.Address, To: &d.Remote, CallID: d.CallID, CSeq: &CSeq{Seq: d.LocalSeq, Method: method}}
	if method == MethodSubscribe || method == MethodNotify {
		h.Event = d.Event
	}
	return d.Local.complete(&Request{Method: method, Version: defaultVersion, Header: h}, d.RemoteTarget, d.RouteSet)
}

// NewPrack returns the PRACK of a reliable provisional response (RFC 3262 §4).
// For any other response its error is as that of [Dialog.Receive].
func (d *Dialog) NewPrack(resp *Response) (*Request, error) {
	err := d.checkID(resp)
	if err != nil {
		return nil, err
	}
	h := &resp.Header
	if !isProvisional(resp.StatusCode) {
		return nil, refuseMessage("StatusCode", "101 to 199", strconv.Itoa(resp.StatusCode))
	}
	if h.RSeq == nil {
		return nil, refuseMessage("RSeq", "this header", "none")
	}
	prack := d.NewRequest(MethodPrack)
	prack.Header.RAck = &RAck{RSeq: *h.RSeq, Seq: h.CSeq.Seq, Method: h.CSeq.Method}
	return prack, nil
}

// NewAck returns the ACK of a 2xx to invite, with the INVITE's CSeq number and
// credentials (RFC 3261 §13.2.2.4). The dialog must have received the 2xx.
func (d *Dialog) NewAck(invite *Request) *Request {
	ack := d.NewRequest(MethodAck)
	if invite.Header.CSeq != nil {
		ack.Header.CSeq.Seq = invite.Header.CSeq.Seq
	}
	return withCredentials(ack, invite)
}

// NewResponse is the function [NewResponse] with the local tag, and with Contact,
// Allow and Supported where [UserAgent] says. A 2xx changes the dialog as the
// request asks, which a refusal must not (RFC 3261 §12.2.2): the Contact of a target
// refresh request becomes RemoteTarget, and the event of a subscription Event.
func (d *Dialog) NewResponse(req *Request, statusCode int) *Response {
	resp := NewResponse(req, statusCode, d.Local.Address.Tag())
	switch {
	case isProvisional(statusCode):
		d.Local.introduce(&resp.Header, req.Method)
	case isSuccess(statusCode):
		d.Local.introduce(&resp.Header, req.Method)
		d.accept(req)
	case statusCode == StatusMethodNotAllowed:
		resp.Header.Allow = d.Local.Allow // RFC 3261 §8.2.1
	}
	return resp.Clone()
}

func (d *Dialog) accept(req *Request) {
	if req.Method == MethodInvite {
		d.Early = false
	}
	if req.Header.To.Tag() == "" {
		return // it set up the dialog, whose target an UPDATE may have moved since
	}
	d.refreshTarget(req.Method, &req.Header)
	event := eventOf(req)
	if event != nil && req.Method != MethodNotify {
		d.Event = clone.Of(event)
	}
}

// NewReliableResponse is [Dialog.NewResponse] for a status from 101 to 199 that
// is sent reliably: it adds "Require: 100rel" and the next RSeq (RFC 3262 §3).
func (d *Dialog) NewReliableResponse(req *Request, statusCode int) *Response {
	resp := d.NewResponse(req, statusCode)
	d.LocalRSeq++
	resp.Header.Require = []string{"100rel"}
	resp.Header.RSeq = new(d.LocalRSeq)
	return resp
}

// Receive takes note of a message from the peer: a request's CSeq, the Contact of
// a 2xx to a target refresh request, and the route set of the 2xx that confirms
// the dialog (RFC 3261 §12.2, §13.2.2.4).
//
// A refusal leaves d as it was. It is a [*diag.Error] that wraps
// [diag.ErrNonconforming], and whose Path is the header at fault: "Call-ID",
// "From" or "To" for a message of another dialog, to which a server says 481, and
// "CSeq" for a request out of order, to which it says 500.
func (d *Dialog) Receive(m Message) error {
	err := d.checkID(m)
	if err != nil {
		return err
	}
	switch m := m.(type) {
	case *Request:
		return d.receiveRequest(m)
	case *Response:
		return d.receiveResponse(m)
	}
	return nil
}

func (d *Dialog) receiveRequest(req *Request) error {
	if req.Method == MethodAck || req.Method == MethodCancel {
		return nil // these have the number of an earlier request
	}
	seq := req.Header.CSeq.Seq
	if seq < d.RemoteSeq {
		return refuseMessage("CSeq", fmt.Sprint("at least ", d.RemoteSeq), fmt.Sprint(seq))
	}
	d.RemoteSeq = seq
	return nil
}

func (d *Dialog) receiveResponse(resp *Response) error {
	h := &resp.Header
	if !isSuccess(resp.StatusCode) {
		return nil
	}
	if d.Early && h.CSeq.Method == MethodInvite {
		err := checkRecordRoute(h)
		if err != nil {
			return err
		}
		d.RouteSet, d.Early = reversed(h.RecordRoute), false
	}
	d.refreshTarget(h.CSeq.Method, h)
	return nil
}

func (d *Dialog) refreshTarget(method Method, got *Header) {
	if refreshesTarget(method) && got.Contact != nil && len(got.Contact.Addresses) > 0 {
		d.RemoteTarget = *clone.Of(&got.Contact.Addresses[0].URI)
	}
}

// eventOf returns the event of the subscription that req asks for, or nil.
func eventOf(req *Request) *Item {
	h := &req.Header
	switch req.Method {
	case MethodSubscribe, MethodNotify:
		return h.Event
	case MethodRefer:
		event := &Item{Value: "refer"} // RFC 3515 §2.4.4
		// A dialog may have had other REFERs, which the id tells apart (§2.4.6).
		if h.To.Tag() != "" && h.CSeq != nil {
			event.Params.Set("id", fmt.Sprint(h.CSeq.Seq))
		}
		return event
	}
	return nil
}

// reversed returns a deep copy of a route, last hop first.
func reversed(hops []Address) []Address {
	hops = *clone.Of(&hops)
	slices.Reverse(hops)
	return hops
}

// RFC 3261 §12.2, RFC 3311 §5.1 and RFC 6665 §3.1 and §3.2.
func refreshesTarget(m Method) bool {
	return m == MethodInvite || m == MethodUpdate || m == MethodSubscribe || m == MethodNotify
}

// isProvisional leaves out 100, which goes only one hop.
func isProvisional(status int) bool { return StatusTrying < status && status < StatusOK }
func isSuccess(status int) bool     { return StatusOK <= status && status < StatusMultipleChoices }
