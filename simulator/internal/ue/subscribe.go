package ue

import (
	"slices"
	"time"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// A subscription is that to the reg event (TS 24.229 clause 5.1.1.3).
type subscription struct {
	request *sip.Request
	// dialog is nil until the 200 or the first NOTIFY.
	dialog *sip.Dialog
}

// current returns the security associations for new requests, or nil.
func (u *UE) current() *association { return u.registration.security.current }

func (u *UE) subscribe() {
	if u.Habit == HabitSubscribesToMore {
		u.request(u.current(), u.newSubscribe("message-summary"), ignore)
	}
	req := u.newSubscribe("reg")
	req.Header.Accept = []sip.Item{{Value: xmlbody.MediaTypeRegInfo}}
	u.subscription = subscription{request: req}
	u.request(u.current(), req, func(resp *sip.Response) {
		switch {
		case u.subscription.request != req:
		case resp.StatusCode/100 == 2:
			u.joinSubscription(resp)
		default:
			u.retry(resp, u.subscribe)
		}
	})
}

func (u *UE) newSubscribe(event string) *sip.Request {
	agent := u.agent(u.current())
	req := agent.NewRequest(sip.MethodSubscribe, agent.Address)
	req.Header.Event = &sip.Item{Value: event}
	req.Header.Expires = new(uint32(desiredExpiry))
	return req
}

func ignore(*sip.Response) {}

// retry calls again when the time that a 503 names has passed (TS 24.229 clauses 5.1.2.2 and 5.1.3.1).
func (u *UE) retry(resp *sip.Response, again func()) {
	if resp.StatusCode != sip.StatusServiceUnavailable || resp.Header.RetryAfter == nil {
		return
	}
	wait := time.Duration(resp.Header.RetryAfter.Seconds) * time.Second
	if u.Fault == FaultImpatient {
		wait /= 2
	}
	u.after(wait, func() {
		if u.registration.granted != nil && !u.registration.leaving {
			again()
		}
	})
}

// joinSubscription reports whether a 2xx or a NOTIFY belongs to the subscription.
func (u *UE) joinSubscription(m sip.Message) bool {
	s := &u.subscription
	if s.dialog != nil {
		return s.dialog.Receive(m) == nil
	}
	if s.request == nil {
		return false
	}
	dialog, err := u.agent(u.current()).NewClientDialog(s.request, m)
	s.dialog = dialog
	return err == nil
}

func (u *UE) unsubscribe(then func()) {
	req := u.subscription.dialog.NewRequest(sip.MethodSubscribe)
	req.Header.Expires = new(uint32(0))
	u.request(u.current(), req, func(resp *sip.Response) {
		if resp.StatusCode >= 200 {
			then()
		}
	})
}

// receiveNotify follows TS 24.229 clauses 5.1.1.5A and 5.1.1.7.
func (u *UE) receiveNotify(s *server) {
	if !u.joinSubscription(s.Request) {
		u.answer(s, sip.StatusCallTransactionDoesNotExist)
		return
	}
	u.respond(s, u.subscription.dialog.NewResponse(s.Request, sip.StatusOK))

	r := &u.registration
	contact, ok := u.ownContact(s.Body)
	switch {
	case !ok || r.leaving:
	case contact.Event == xmlbody.EventDeactivated:
		u.registerAfresh()
	case contact.State == xmlbody.StateTerminated:
		r.granted = nil
	case contact.Event == xmlbody.EventShortened && contact.Expires != nil:
		u.refreshAfter(time.Duration(*contact.Expires) * time.Second)
	}
}

// ownContact returns the first contact in a reginfo document that is the UE's.
func (u *UE) ownContact(body *sip.Body) (xmlbody.Contact, bool) {
	if body == nil || body.RegInfo == nil {
		return xmlbody.Contact{}, false
	}
	own := u.agent(u.current()).Contact.URI
	isOwn := func(contact xmlbody.Contact) bool {
		uri, err := sip.ParseURI(contact.URI)
		return err == nil && uri.Equivalent(own)
	}
	for _, registration := range body.RegInfo.Registrations {
		if i := slices.IndexFunc(registration.Contacts, isOwn); i >= 0 {
			return registration.Contacts[i], true
		}
	}
	return xmlbody.Contact{}, false
}
