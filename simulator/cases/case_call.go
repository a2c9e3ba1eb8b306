package cases

import (
	"slices"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// callUnavailable is 12.2. The UE need not try again.
func callUnavailable(r *run) {
	r.register()

	invite := r.expectInvite()
	r.Respond(invite, sip.StatusServiceUnavailable, withRetryAfter)
	deadline := r.Now().Add(retryAfter) // the UE counts from the 503, and not from its ACK
	r.Expect(sip.MethodAck)
	again := r.Poll(r.until(deadline)+quietTime, sip.MethodInvite)
	if again == nil {
		return
	}
	r.Verify(!again.Time.Before(deadline), "TS 24.229 §5.1.3.1",
		"expected no INVITE during the %v of Retry-After, found one", retryAfter)
	r.dismiss(again)
	r.Expect(sip.MethodAck)
}

// originatingCall is 12.12.
func originatingCall(r *run) {
	r.register()

	invite := r.expectInvite()
	c := r.takeCall(invite)
	c.sendProgress(invite)
	c.serveUntil(sip.MethodPrack)
	for !c.media.PreconditionsMet() {
		c.serveUntil(sip.MethodUpdate)
	}
	r.SendResponse(invite, c.withRoute(c.dialog.NewReliableResponse(invite.Request, sip.StatusRinging)))
	c.serveUntil(sip.MethodPrack)
	r.SendResponse(invite, c.withRoute(c.dialog.NewResponse(invite.Request, sip.StatusOK)))
	c.serveUntil(sip.MethodAck)

	r.Ask(simulator.MMIReleaseCall)
	c.serveUntil(sip.MethodBye)
}

// terminatingCall is 12.13.
func terminatingCall(r *run) {
	const clause = "TS 24.229 §5.1.4.1"
	r.register()

	c, invite := r.placeCall()
	progress := r.ExpectResponse(invite, sip.StatusSessionProgress)
	h := &progress.Header
	r.Verify(slices.Contains(h.Require, "precondition"), clause, // to package flow it is only a warning
		"expected precondition in the Require of the 183, found %q", textOf(h, "Require"))
	if !r.Verify(h.RSeq != nil, clause, "expected the 183 to be sent reliably, found no RSeq") {
		r.abandon()
	}
	c.join(invite, progress)
	c.acceptAnswer(progress)
	c.prack(progress)

	c.reserve()
	update := c.dialog.NewRequest(sip.MethodUpdate)
	update.Header.Require = []string{"precondition"}
	update.Body = c.offer()
	c.acceptAnswer(r.ExpectResponse(c.send(update), sip.StatusOK))

	ok := c.awaitAnswer(invite)
	r.need(c.dialog.Receive(ok.Response))
	c.send(c.dialog.NewAck(invite.Request))
	r.ExpectResponse(c.send(c.dialog.NewRequest(sip.MethodBye)), sip.StatusOK)
}

// emergencyCallInCS is 14.1.
func emergencyCallInCS(r *run) {
	r.needRadio("a call in the CS domain")
	r.register()

	r.Ask(simulator.MMIEmergencyCall)
	r.Control(simulator.ASP{Name: simulator.ASPExpectEmergencyCSCall})
	invite := r.Poll(quietTime, sip.MethodInvite)
	if !r.Verify(invite == nil, "TS 24.229 §5.1.6.1", "expected the call in the CS domain alone, found an INVITE too") {
		r.dismiss(invite)
	}
	r.Control(simulator.ASP{Name: simulator.ASPReleaseCSCall})
}
