package ue

import "github.com/imscodec/imscodec/sip"

// dial calls px_CalleeUri (TS 24.229 clause 5.1.3.1).
func (u *UE) dial() error {
	if u.registration.granted == nil {
		return errNotRegistered
	}
	u.invite()
	return nil
}

func (u *UE) invite() {
	c := u.newCall()
	u.call = c
	if u.Habit == HabitHasResources {
		c.reserve()
	}
	agent := u.party()
	invite := agent.NewRequest(sip.MethodInvite, sip.Address{URI: u.PIXIT.Callee})
	h := &invite.Header
	h.Accept = []sip.Item{{Value: "application/sdp"}, {Value: "application/3gpp-ims+xml"}}
	h.AcceptContact = []sip.Item{{Value: "*", Params: agent.Contact.Params}}
	h.PPreferredService = []string{"urn:urn-7:3gpp-service.ims.icsi.mmtel"}
	invite.Body = &sip.Body{SDP: must(c.media.Offer())}
	c.placed = u.request(u.current(), invite, func(resp *sip.Response) { u.receiveProgress(c, resp) })
}

func (u *UE) receiveProgress(c *call, resp *sip.Response) {
	rseq := resp.Header.RSeq
	switch {
	case resp.StatusCode >= 300:
		u.call = nil
		if u.Habit == HabitRedials || u.Fault == FaultImpatient {
			u.retry(resp, u.invite)
		}
	case resp.StatusCode >= 200:
		if u.joinCall(c, resp) {
			u.acknowledge(c.placed, c.dialog.NewAck(c.placed.request))
		}
	case rseq != nil && (c.remoteRSeq == 0 || *rseq == c.remoteRSeq+1): // RFC 3262 §4
		if u.joinCall(c, resp) {
			c.remoteRSeq = *rseq
			u.prack(c, resp)
		}
	}
}

// joinCall reports whether a reliable response belongs to the call, and takes its answer.
func (u *UE) joinCall(c *call, resp *sip.Response) bool {
	var err error
	if c.dialog == nil {
		c.dialog, err = u.party().NewClientDialog(c.placed.request, resp)
	} else {
		err = c.dialog.Receive(resp)
	}
	if err == nil {
		c.acceptAnswer(resp)
	}
	return err == nil
}

func (c *call) acceptAnswer(resp *sip.Response) {
	if resp.Body != nil && resp.Body.SDP != nil {
		_ = c.media.Accept(resp.Body.SDP) // a later response may repeat the answer
	}
}

func (u *UE) prack(c *call, resp *sip.Response) {
	prack, err := c.dialog.NewPrack(resp)
	if err != nil {
		return
	}
	if u.Habit == HabitOffersInPrack && !c.reserved {
		c.reportResources(prack)
	}
	u.request(u.current(), prack, func(ok *sip.Response) {
		c.acceptAnswer(ok)
		u.after(reservationTime+u.BearerDelay, func() { u.update(c) })
	})
}
