package cases

import (
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// The provisional responses that may be sent reliably, and the 200.
var progressOrAnswer = []int{
	sip.StatusRinging, sip.StatusCallIsBeingForwarded, sip.StatusQueued, sip.StatusSessionProgress, sip.StatusOK,
}

// placeCall sends the INVITE of TS 34.229-1 clause A.2.9.
func (r *run) placeCall() (*call, *simulator.Transaction) {
	c := r.newCall()
	callee := sip.Address{URI: r.pixit.PublicID}
	invite := c.party.NewRequest(sip.MethodInvite, callee)
	invite.URI = r.contact.URI
	h := &invite.Header
	h.RecordRoute = []sip.Address{
		{URI: r.Route()}, looseRoute("term", r.pixit.SCSCFName),
		looseRoute("orig", "scscf.other.com"), looseRoute("", "pcscf.other.com"),
	}
	h.PCalledPartyID = &callee
	h.PAssertedIdentity = []sip.Address{{URI: r.pixit.Callee}}
	h.PAssertedService = []string{mmtel}
	h.Accept = []sip.Item{{Value: "application/sdp"}, {Value: "application/3gpp-ims+xml"}}
	h.AcceptContact = []sip.Item{{Value: "*", Params: c.party.Contact.Params[:1]}}
	invite.Body = c.offer()
	return c, c.send(invite)
}

// send sends a request of the other party, as it leaves the P-CSCF.
func (c *call) send(req *sip.Request) *simulator.Transaction {
	req.Header.Route = nil // each proxy has taken its own
	return c.r.send(req, c.r.pixit.SCSCFName, "scscf.other.com", "pcscf.other.com", "caller.other.com")
}

// join sets up the early dialog.
func (c *call) join(invite *simulator.Transaction, progress *simulator.Response) {
	dialog, err := c.party.NewClientDialog(invite.Request, progress.Response)
	c.r.need(err)
	c.dialog = dialog
}

func (c *call) offer() *sip.Body {
	offer, err := c.media.Offer()
	c.r.need(err)
	return &sip.Body{SDP: offer}
}

func (c *call) acceptAnswer(resp *simulator.Response) {
	if !c.r.verifySpeech(resp.Body) {
		c.r.abandon()
	}
	c.r.need(c.media.Accept(resp.Body.SDP))
}

// prack acknowledges a provisional response, if it was sent reliably.
func (c *call) prack(resp *simulator.Response) {
	if resp.Header.RSeq == nil {
		return
	}
	prack, err := c.dialog.NewPrack(resp.Response)
	c.r.need(err)
	c.r.ExpectResponse(c.send(prack), sip.StatusOK)
}

// serveUpdate accepts an UPDATE by which the UE says that it has its resources,
// and reports whether one had come.
func (c *call) serveUpdate() bool {
	update := c.r.Poll(0, sip.MethodUpdate)
	if update != nil {
		c.serve(update)
	}
	return update != nil
}

// pollRinging returns the 180 or the 200, or nil once the UE has had time to ring,
// for the 180 is optional. A UE that lacks its resources has sim_Timeout to get them.
func (c *call) pollRinging(invite *simulator.Transaction) *simulator.Response {
	left := quietTime
	if !c.media.PreconditionsMet() {
		left += c.r.pixit.Timeout
	}
	for left > 0 {
		resp := c.r.PollResponse(invite, quietTime, sip.StatusRinging, sip.StatusOK)
		left -= quietTime
		if c.serveUpdate() && c.media.PreconditionsMet() {
			left = quietTime
		}
		if resp != nil {
			return resp
		}
	}
	return nil
}

// awaitAnswer has the call answered once the UE rings, and returns the 200 to the INVITE.
func (c *call) awaitAnswer(invite *simulator.Transaction) *simulator.Response {
	resp := c.pollRinging(invite)
	if resp != nil && resp.StatusCode == sip.StatusOK {
		return resp
	}
	if resp != nil {
		c.prack(resp)
	}
	c.r.Ask(simulator.MMIAnswerCall)
	for {
		resp = c.r.ExpectResponse(invite, progressOrAnswer...)
		if resp.StatusCode == sip.StatusOK {
			return resp
		}
		c.prack(resp)
	}
}
