package cases

import (
	"slices"
	"strings"

	"github.com/imscodec/imscodec/sdp"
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
	c.keepOneCodec(invite.Body.SDP)
	return c
}

// keepOneCodec leaves AMR-WB if that answers the offer, and otherwise AMR (TS 24.229 clause 6.1.3).
func (c *call) keepOneCodec(offer *sdp.Message) {
	audio := &c.media.Local.Media[0]
	wideband, narrowband := audio.Formats[:2], audio.Formats[2:]
	audio.Formats = wideband
	trial := sdp.Session{Local: c.media.Local}
	if _, err := trial.Answer(offer); err != nil {
		audio.Formats = narrowband
	}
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
