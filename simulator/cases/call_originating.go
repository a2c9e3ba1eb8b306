package cases

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// expectInvite has the UE make a call (TS 34.229-1 clause C.21, steps 1 to 3).
func (r *run) expectInvite() *simulator.Request {
	r.Ask(simulator.MMIMakeCall)
	invite := r.Expect(sip.MethodInvite)
	r.Verify(isSameParty(invite.URI, r.pixit.Callee), "TS 34.229-1 §A.2.1",
		"expected %s (px_CalleeUri) as the Request-URI, found %q", r.pixit.Callee, invite.URI)
	r.Respond(invite, sip.StatusTrying)
	return invite
}

// isSameParty reports whether two URIs are the same but for their parameters. A
// number may be in a tel or in a SIP URI (TS 24.229 clause 5.1.2A.1.2).
func isSameParty(a, b sip.URI) bool {
	if a.Scheme == "tel" || b.Scheme == "tel" {
		return numberOf(a).Equivalent(numberOf(b))
	}
	a.Params, b.Params = nil, nil
	a.User, b.User = numberOf(a).User, numberOf(b).User
	return a.Equivalent(b)
}

func numberOf(u sip.URI) sip.URI {
	number, _, _ := strings.Cut(u.User, ";")
	return sip.URI{Scheme: "tel", User: number}
}

// takeCall sets up the dialog of an INVITE that offers speech with preconditions.
func (r *run) takeCall(invite *simulator.Request) *call {
	if !r.verifySpeech(invite.Body) {
		r.refuse(invite, sip.StatusNotAcceptableHere)
	}
	c := r.newCall()
	dialog, err := c.party.NewServerDialog(invite.Request)
	if err != nil {
		r.refuse(invite, sip.StatusBadRequest)
	}
	c.dialog = dialog
	c.dialog.LocalRSeq = r.pixit.RSeq - 1
	c.reserve()
	return c
}

// sendProgress sends the 183 with the answer.
func (c *call) sendProgress(invite *simulator.Request) {
	progress := c.withRoute(c.dialog.NewReliableResponse(invite.Request, sip.StatusSessionProgress))
	c.answer(invite, progress)
	c.r.SendResponse(invite, progress)
}

// withRoute gives a response the proxies of TS 34.229-1 clause A.2.3.
func (c *call) withRoute(resp *sip.Response) *sip.Response {
	resp.Header.RecordRoute = []sip.Address{
		looseRoute("", "pcscf.other.com"), looseRoute("", "scscf.other.com"),
		looseRoute("orig", c.r.pixit.SCSCFName), {URI: c.r.Route()},
	}
	return resp
}

// answer puts the answer in a response, if its request has an offer.
func (c *call) answer(req *simulator.Request, resp *sip.Response) {
	if req.Body == nil || req.Body.SDP == nil {
		return
	}
	answer, err := c.media.Answer(req.Body.SDP)
	if err != nil {
		c.r.Respond(req, sip.StatusNotAcceptableHere)
		c.r.Inconclusive("the offer in the UE's %s cannot be answered: %v", req.Method, err)
	}
	resp.Body = &sip.Body{SDP: answer}
	if slices.Contains(req.Header.Supported, "precondition") || slices.Contains(req.Header.Require, "precondition") {
		resp.Header.Require = append(resp.Header.Require, "precondition")
	}
}

// serveUntil accepts the UE's request with the method, and any UPDATE before it.
func (c *call) serveUntil(method sip.Method) {
	for {
		req := c.r.Expect(slices.Compact([]sip.Method{method, sip.MethodUpdate})...)
		c.serve(req)
		if req.Method == method {
			return
		}
	}
}

func (c *call) serve(req *simulator.Request) {
	if req.Method == sip.MethodAck {
		return
	}
	if c.dialog.Receive(req.Request) != nil {
		c.r.refuse(req, sip.StatusCallTransactionDoesNotExist) // package flow has said why
	}
	ok := c.dialog.NewResponse(req.Request, sip.StatusOK)
	c.answer(req, ok)
	c.r.SendResponse(req, ok)
}
