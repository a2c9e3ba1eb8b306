package cases

import (
	"strconv"
	"time"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// subscriptionExpiry is the most seconds that a subscription is granted (TS 34.229-1 clause A.1.5).
const subscriptionExpiry = 600000

// expectSubscribe takes the SUBSCRIBE to the reg event.
func (r *run) expectSubscribe() *simulator.Request {
	req := r.pollSubscribe(r.pixit.Timeout)
	if !r.Verify(req != nil, "TS 24.229 §5.1.1.3",
		"expected a SUBSCRIBE to the reg event within %v, found none", r.pixit.Timeout) {
		r.abandon()
	}
	return req
}

// pollSubscribe returns a SUBSCRIBE to the reg event, or nil after the timeout.
// It refuses those to other events, which a UE is free to send.
func (r *run) pollSubscribe(timeout time.Duration) *simulator.Request {
	for deadline := r.Now().Add(timeout); ; {
		req := r.Poll(r.until(deadline), sip.MethodSubscribe)
		if req == nil || req.Header.Event != nil && req.Header.Event.Value == "reg" {
			return req
		}
		r.Respond(req, sip.StatusBadEvent, func(refusal *sip.Response) { refusal.Header.AllowEvents = []string{"reg"} })
	}
}

// acceptSubscription sends the 200 and the first NOTIFY, and returns the UE's 200.
func (r *run) acceptSubscription(req *simulator.Request) *simulator.Response {
	scscf := sip.UserAgent{
		Address: sip.Address{Params: sip.Params{{Name: "tag", Value: r.pixit.SubscribeTag}}},
		Contact: sip.Address{URI: sip.URI{Scheme: "sip", Host: r.pixit.SCSCFName}},
		Via:     r.Via(),
	}
	dialog, err := scscf.NewServerDialog(req.Request)
	r.need(err)
	r.subscription, r.version = dialog, 0

	seconds := int64(subscriptionExpiry)
	if asked := expiryOf(req); asked != noExpiry {
		seconds = min(seconds, asked)
	}
	ok := dialog.NewResponse(req.Request, sip.StatusOK)
	ok.Header.Expires = new(uint32(seconds))
	ok.Header.RecordRoute = []sip.Address{{URI: r.Route()}}
	r.SendResponse(req, ok)

	active := sip.Item{Value: "active", Params: sip.Params{{Name: "expires", Value: strconv.FormatInt(seconds, 10)}}}
	return r.ExpectResponse(r.notify(active, xmlbody.StateActive, xmlbody.EventRegistered), sip.StatusOK)
}

// endSubscription answers a SUBSCRIBE with no time. The UE need not answer the
// last NOTIFY (TS 34.229-1 clause C.30).
func (r *run) endSubscription(req *simulator.Request) {
	if r.subscription == nil || r.subscription.Receive(req.Request) != nil {
		r.Respond(req, sip.StatusCallTransactionDoesNotExist)
		return
	}
	ok := r.subscription.NewResponse(req.Request, sip.StatusOK)
	ok.Header.Expires = new(uint32(0))
	r.SendResponse(req, ok)
	r.notify(terminated("timeout"), xmlbody.StateActive, xmlbody.EventRegistered)
	r.subscription = nil
}

func terminated(reason string) sip.Item {
	return sip.Item{Value: "terminated", Params: sip.Params{{Name: "reason", Value: reason}}}
}

// notify sends the full state of both public identities (TS 34.229-1 clause A.1.6).
func (r *run) notify(subscription sip.Item, state xmlbody.State, event xmlbody.Event) *simulator.Transaction {
	info := &xmlbody.RegInfo{Version: r.version, State: xmlbody.StateFull}
	r.version++
	for i, identity := range []sip.URI{r.pixit.PublicID, r.pixit.TelURI} {
		contact := xmlbody.Contact{ID: strconv.Itoa(980 + i), State: state, Event: event, URI: r.contact.URI.String()}
		if i > 0 && event == xmlbody.EventRegistered {
			contact.Event = xmlbody.EventCreated // it is registered implicitly
		}
		info.Registrations = append(info.Registrations, xmlbody.Registration{
			AOR: identity.String(), ID: "a" + strconv.Itoa(100+i), State: state, Contacts: []xmlbody.Contact{contact},
		})
	}
	r.subscription.Local.Via = r.Via()
	notify := r.subscription.NewRequest(sip.MethodNotify)
	notify.Header.SubscriptionState = &subscription
	notify.Header.RecordRoute = []sip.Address{{URI: r.Route()}} // it may overtake the 200 (RFC 6665 §4.3)
	notify.Body = &sip.Body{RegInfo: info}
	return r.send(notify, r.pixit.SCSCFName)
}
