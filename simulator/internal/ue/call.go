package ue

import (
	"slices"
	"strings"
	"time"

	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

// reservationTime is how long the UE takes to get a bearer for the media.
const reservationTime = 200 * time.Millisecond

// speech is what the UE can do (TS 26.114 clause 6.2.2), with ADDRESS for its own.
const speech = `v=0
o=- 2890844526 1 IN ADDRESS
s=-
c=IN ADDRESS
b=AS:41
t=0 0
m=audio 49170 RTP/AVP 104 105 102 103
b=AS:41
b=RS:0
b=RR:2000
a=rtpmap:104 AMR-WB/16000/1
a=fmtp:104 mode-change-capability=2; max-red=220
a=rtpmap:105 telephone-event/16000
a=fmtp:105 0-15
a=rtpmap:102 AMR/8000/1
a=fmtp:102 mode-change-capability=2; max-red=220
a=rtpmap:103 telephone-event/8000
a=fmtp:103 0-15
a=ptime:20
a=maxptime:240
a=curr:qos local none
a=curr:qos remote none
a=des:qos mandatory local sendrecv
a=des:qos optional remote sendrecv
`

// A call is a speech call in either direction.
type call struct {
	dialog   *sip.Dialog
	media    sdp.Session
	reserved bool

	// The UE has sent the INVITE.
	placed     *client
	remoteRSeq uint32

	// The UE has received it.
	offered        *server
	answer         *sip.Body     // until a response has carried it
	unacknowledged *sip.Response // awaits its PRACK or ACK
	ringing        bool
}

func (u *UE) newCall() *call {
	address := "IP4 " + u.PIXIT.UEAddr.String()
	if u.PIXIT.UEAddr.Is6() {
		address = "IP6 " + u.PIXIT.UEAddr.String()
	}
	local := must(sdp.Decode([]byte(strings.ReplaceAll(speech, "ADDRESS", address))))
	return &call{media: sdp.Session{Local: local}}
}

func (c *call) reserve() {
	c.reserved = true
	c.media.Local.Media[0].Attributes.Set("curr", "qos local sendrecv")
}

// party returns what the UE says of itself in a call.
func (u *UE) party() sip.UserAgent {
	agent := u.agent(u.current())
	agent.Supported = []string{"100rel", "precondition"}
	agent.Allow = []sip.Method{
		sip.MethodInvite, sip.MethodAck, sip.MethodCancel, sip.MethodBye, sip.MethodPrack, sip.MethodUpdate,
		sip.MethodNotify, sip.MethodOptions, sip.MethodMessage,
	}
	return agent
}

func (u *UE) hangUp() error {
	c := u.call
	if c == nil || c.dialog == nil || c.dialog.Early {
		return errNoCall
	}
	u.call = nil
	u.request(u.current(), c.dialog.NewRequest(sip.MethodBye), ignore)
	return nil
}

func (u *UE) receiveInCall(s *server) {
	c := u.call
	switch {
	case s.Method == sip.MethodAck:
		if c != nil && c.unacknowledged != nil && c.unacknowledged.StatusCode >= 200 {
			c.unacknowledged = nil
		}
	case s.Method == sip.MethodCancel && c != nil && c.isUnanswered() && c.dialog.CallID == s.Header.CallID:
		u.respond(s, c.dialog.NewResponse(s.Request, sip.StatusOK))
		u.endCall()
	case s.Method == sip.MethodCancel, c == nil, c.dialog == nil, c.dialog.Receive(s.Request) != nil:
		u.answer(s, sip.StatusCallTransactionDoesNotExist)
	case s.Method == sip.MethodBye:
		u.answer(s, sip.StatusOK)
		u.endCall()
	default:
		u.receiveOffer(c, s)
	}
}

func (c *call) isUnanswered() bool { return c.offered != nil && c.offered.latest.StatusCode < 200 }

func (u *UE) endCall() {
	if c := u.call; c.isUnanswered() {
		u.respond(c.offered, c.dialog.NewResponse(c.offered.Request, sip.StatusRequestTerminated))
	}
	u.call = nil
}

// receiveOffer takes a PRACK or an UPDATE, either of which may have an offer.
func (u *UE) receiveOffer(c *call, s *server) {
	if s.Method == sip.MethodPrack {
		c.unacknowledged = nil
	}
	if u.Habit != HabitUpdatesAsCallee {
		c.reserve()
	} else if s.Method == sip.MethodUpdate {
		u.after(reservationTime+u.BearerDelay, func() { u.update(c) })
	}
	ok := c.dialog.NewResponse(s.Request, sip.StatusOK)
	if s.Body != nil && s.Body.SDP != nil {
		answer, err := c.media.Answer(s.Body.SDP)
		if err != nil {
			u.answer(s, sip.StatusNotAcceptableHere)
			return
		}
		ok.Body = &sip.Body{SDP: answer}
		if slices.Contains(s.Header.Require, "precondition") {
			ok.Header.Require = []string{"precondition"}
		}
	}
	u.respond(s, ok)
	u.ringIfReady(c)
}

// update tells the other party that the UE has its bearer, unless it has said so.
func (u *UE) update(c *call) {
	if c.reserved || u.call != c {
		return
	}
	update := c.dialog.NewRequest(sip.MethodUpdate)
	c.reportResources(update)
	u.request(u.current(), update, func(ok *sip.Response) {
		c.acceptAnswer(ok)
		u.ringIfReady(c)
	})
}

// reportResources puts in a request the offer that says that the UE has its bearer.
func (c *call) reportResources(req *sip.Request) {
	c.reserve()
	req.Header.Require = []string{"precondition"}
	req.Body = &sip.Body{SDP: must(c.media.Offer())}
}
