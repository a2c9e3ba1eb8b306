package ue

import (
	"slices"

	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// receiveInvite follows TS 24.229 clause 5.1.4.1. The UE takes one call at a time,
// no re-INVITE, and no INVITE without an offer.
func (u *UE) receiveInvite(s *server) {
	if u.call != nil {
		u.answer(s, sip.StatusBusyHere)
		return
	}
	c := u.newCall()
	dialog, err := u.party().NewServerDialog(s.Request)
	if err != nil || s.Body == nil || s.Body.SDP == nil {
		u.answer(s, sip.StatusNotAcceptableHere)
		return
	}
	answer, err := c.answerWithOneCodec(s.Body.SDP)
	if err != nil {
		u.answer(s, sip.StatusNotAcceptableHere)
		return
	}
	u.call, c.dialog, c.offered, c.answer = c, dialog, s, &sip.Body{SDP: answer}
	u.answer(s, sip.StatusTrying)

	if !slices.Contains(slices.Concat(s.Header.Supported, s.Header.Require), "precondition") {
		u.ring(c)
		return
	}
	progress := dialog.NewReliableResponse(s.Request, sip.StatusSessionProgress)
	progress.Header.Require = append(progress.Header.Require, "precondition")
	u.respondReliably(c, progress)
}

// answerWithOneCodec keeps AMR-WB if that is offered, and otherwise AMR (TS 24.229 clause 6.1.3).
func (c *call) answerWithOneCodec(offer *sdp.Message) (*sdp.Message, error) {
	audio := &c.media.Local.Media[0]
	wideband, narrowband := audio.Formats[:2], audio.Formats[2:]
	audio.Formats = wideband
	if answer, err := c.media.Answer(offer); err == nil {
		return answer, nil
	}
	audio.Formats = narrowband
	return c.media.Answer(offer)
}

// respondReliably sends a response until its PRACK or ACK. The first has the answer.
func (u *UE) respondReliably(c *call, resp *sip.Response) {
	resp.Body, c.answer = c.answer, nil
	c.unacknowledged = resp
	u.respond(c.offered, resp)
	done := func() bool { return c.unacknowledged != resp || u.call != c }
	u.repeat(t2, done, func() { u.transmit(c.offered.path, resp) }, u.endCall)
}

func (u *UE) ringIfReady(c *call) {
	if c.isUnanswered() && !c.ringing && c.media.PreconditionsMet() {
		u.ring(c)
	}
}

func (u *UE) ring(c *call) {
	c.ringing = true
	switch u.Habit {
	case HabitDoesNotSignalRings:
	case HabitRingsReliably:
		u.respondReliably(c, c.dialog.NewReliableResponse(c.offered.Request, sip.StatusRinging))
	default:
		u.respond(c.offered, c.dialog.NewResponse(c.offered.Request, sip.StatusRinging))
	}
}

func (u *UE) pickUp() error {
	c := u.call
	if c == nil || !c.isUnanswered() || !c.ringing {
		return errNoCall
	}
	u.respondReliably(c, c.dialog.NewResponse(c.offered.Request, sip.StatusOK))
	return nil
}
