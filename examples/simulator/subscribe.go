package main

import (
	"crypto/rand"
	"fmt"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// serveSubscription takes the UE's subscription to the reg event package, and
// notifies it of its registration (RFC 3680).
func (c *pcscf) serveSubscription(register request) error {
	req, err := c.receiveRequest("SUBSCRIBE", sip.MethodSubscribe)
	if err != nil {
		return err
	}
	h := &req.Header
	err = judge("SUBSCRIBE", c.checkUser(req), c.checkProtected(req),
		require(req.URI.Equivalent(c.publicID), "Request-URI: expected %s, found %q", c.publicID, req.URI),
		expect(h, "Event", h.Event != nil && h.Event.Value == "reg", "reg"),
		expect(h, "Route", len(h.Route) > 0 && h.Route[len(h.Route)-1].URI.Equivalent(c.serviceRoute()),
			"the Service-Route last"))
	if err != nil {
		return c.reject(req, sip.StatusForbidden, err)
	}

	via := sip.Via{Transport: "UDP", Host: c.address.WithZone("").String(), Port: new(int(c.protectedPort))}
	if req.flow.link.Stream {
		via.Transport = "TCP"
	}
	via.Params.Set("branch", "z9hG4bK"+rand.Text())
	target := h.Contact.Addresses[0].URI
	compress := wantsSigComp(target.Params) // RFC 3486 §4
	if compress {
		via.Params.Set("comp", "sigcomp")
	}
	resp := sip.NewResponse(req.Request, sip.StatusOK, subscribeTag)
	resp.Header.Expires = new(min(*h.Expires, expires))
	resp.Header.Contact = &sip.Contacts{
		Addresses: []sip.Address{{URI: sip.URI{Scheme: "sip", Host: via.Host, Port: via.Port}}},
	}
	if err := c.respond(req, resp); err != nil {
		return err
	}

	return c.notify(req.flow, compress, &sip.Request{
		Method: sip.MethodNotify,
		URI:    target,
		Header: sip.Header{
			Via:         []sip.Via{via},
			MaxForwards: new(70),
			From:        resp.Header.To,
			To:          h.From,
			CallID:      h.CallID,
			CSeq:        &sip.CSeq{Seq: 1, Method: sip.MethodNotify},
			Contact:     resp.Header.Contact,
			Event:       h.Event,
			SubscriptionState: &sip.Item{Value: "active",
				Params: sip.Params{{Name: "expires", Value: fmt.Sprint(*resp.Header.Expires)}}},
		},
		Body: &sip.Body{RegInfo: c.regInfo(register.Header.Contact.Addresses[0].URI)},
	})
}

func (c *pcscf) regInfo(contact sip.URI) *xmlbody.RegInfo {
	registration := func(id, aor string, event xmlbody.Event) xmlbody.Registration {
		return xmlbody.Registration{ID: id, AOR: aor, State: xmlbody.StateActive, Contacts: []xmlbody.Contact{
			{ID: id + "-contact", State: xmlbody.StateActive, Event: event, URI: contact.String()},
		}}
	}
	return &xmlbody.RegInfo{State: xmlbody.StateFull, Registrations: []xmlbody.Registration{
		registration("public", c.publicID.String(), xmlbody.EventRegistered),
		registration("associated", associatedURI, xmlbody.EventCreated),
	}}
}

// notify sends req back along the subscriber's flow, and judges the response.
func (c *pcscf) notify(f flow, compress bool, req *sip.Request) error {
	const step = "200 for NOTIFY"
	send := func() error { return c.send(f, req, compress) }
	if err := send(); err != nil {
		return err
	}
	if f.link.Stream {
		send = nil
	}
	for {
		m, got, err := c.receive(step, send)
		if err != nil {
			return err
		}
		resp, ok := m.(*sip.Response)
		if ok && resp.StatusCode < sip.StatusOK {
			continue
		}
		h, sent := m.MessageHeader(), &req.Header
		branch, sentBranch := h.Via[0].Branch(), sent.Via[0].Branch()
		return judge(step,
			require(ok && resp.StatusCode == sip.StatusOK, "found %q", startLine(got.text)),
			expect(h, "Via", branch == sentBranch, "the branch of the NOTIFY"),
			expect(h, "From", h.From.Tag() == sent.From.Tag(), "the tag of the NOTIFY"),
			expect(h, "To", h.To.Tag() == sent.To.Tag(), "the tag of the NOTIFY"),
			expect(h, "Call-ID", h.CallID == sent.CallID, "that of the NOTIFY"),
			expect(h, "CSeq", *h.CSeq == *sent.CSeq, "that of the NOTIFY"))
	}
}
