package main

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// registerWithAKA is test case 8.1, initial registration.
func (s *session) registerWithAKA() {
	req := s.expectFirst()
	s.verifyInitial(req)
	s.judgeRequest(req)

	req = s.authenticate(req)
	s.accept(req)
	s.serveSubscription(req.Header.Contact.Addresses[0].URI)
}

// registerWithMD5 is a registration with a password, for a UE that is no IMS client.
func (s *session) registerWithMD5() {
	first := s.expectFirst()
	s.judgeRequest(first)

	challenge := sip.NewChallenge(s.pixit.HomeDomain, rand.Text(), "MD5")
	challenge.Params.Set("opaque", s.pixit.Opaque)
	s.Respond(first, sip.StatusUnauthorized, func(resp *sip.Response) {
		resp.Header.WWWAuthenticate = []sip.Auth{challenge}
	})
	second := s.expect("REGISTER with credentials", sip.MethodRegister)
	s.verifyRegister(second)
	s.verifyAnswer(first, second, s.password, challenge)
	s.judgeRequest(second)
	s.accept(second)
}

func (s *session) expectFirst() *simulator.Request {
	p := s.pixit
	s.report("ready", fmt.Sprintf("SIP on %s ports %d and %d, without IPsec", p.Addr, p.UnprotectedPort, p.ServerPort))
	req := s.expect("REGISTER", sip.MethodRegister)
	s.verifyRegister(req)
	return req
}

// expect starts a step, and returns its request if that is well formed.
func (s *session) expect(step string, method sip.Method) *simulator.Request {
	s.step = step
	req := s.Expect()
	if s.malformed {
		s.Respond(req, sip.StatusBadRequest)
		s.Stop()
	}
	line := fmt.Sprintf("%s %s %s", req.Method, req.URI, req.Version)
	if !s.Verify(req.Method == method, "TS 34.229-1 §8.1", "expected %s, found %q", method, line) {
		s.Stop()
	}
	return req
}

// judgeRequest also tells the UE if it has failed.
func (s *session) judgeRequest(req *simulator.Request) {
	if s.Verdict() != simulator.Pass {
		s.Respond(req, sip.StatusForbidden)
	}
	s.judge()
}

// authenticate challenges the UE, and once more if it reports that its sequence
// number is ahead (RFC 3310 §3.4). It returns the REGISTER that passed.
func (s *session) authenticate(before *simulator.Request) *simulator.Request {
	for resynced := false; ; resynced = true {
		vector := s.NewVector(s.pixit.AMF)
		resp := s.Challenge(before, vector, func(r *sip.Response) { r.Header.SecurityServer = s.securityServer() })
		challenge := resp.Header.WWWAuthenticate[0]
		req := s.expect("REGISTER with credentials", sip.MethodRegister)
		if !resynced && s.Resync(req) {
			s.step = "REGISTER with AUTS"
			s.verifyAnswer(before, req, "", challenge)
			s.judgeRequest(req)
			before = req
			continue
		}
		s.verifyRegister(req)
		s.verifyProtected(req)
		isSame := slices.EqualFunc(req.Header.SecurityClient, before.Header.SecurityClient, sip.Item.Equivalent)
		s.verifyHeader(req, "Security-Client", isSame, "the same as before")
		s.verifyAnswer(before, req, string(vector.RES), challenge)
		s.judgeRequest(req)
		return req
	}
}

// securityServer is the same in each run, so that a script can have a copy of it.
func (s *session) securityServer() []sip.Item {
	return []sip.Item{{Value: "ipsec-3gpp", Params: sip.Params{
		{Name: "alg", Value: "hmac-md5-96"}, {Name: "spi-c", Value: "1001"}, {Name: "spi-s", Value: "1002"},
		{Name: "port-c", Value: "5061"}, {Name: "port-s", Value: fmt.Sprint(s.pixit.ServerPort)},
	}}}
}

func (s *session) accept(req *simulator.Request) {
	contact := req.Header.Contact.Addresses[0]
	contact.Params.Set("expires", strconv.Itoa(s.pixit.Expiry))
	s.Respond(req, sip.StatusOK, func(resp *sip.Response) {
		resp.Header.Contact = &sip.Contacts{Addresses: []sip.Address{contact}}
		resp.Header.PAssociatedURI = []sip.Address{{URI: s.pixit.PublicID}, {URI: s.pixit.TelURI}}
		resp.Header.Path = []sip.Address{{URI: looseRoute(s.pixit.PCSCFName)}}
		resp.Header.ServiceRoute = []sip.Address{{URI: looseRoute(s.pixit.SCSCFName)}}
	})
}

func looseRoute(host string) sip.URI {
	return sip.URI{Scheme: "sip", Host: host, Params: sip.Params{{Name: "lr"}}}
}

// serveSubscription takes the UE's subscription to the reg event package, and
// notifies it of its registration (RFC 3680).
func (s *session) serveSubscription(contact sip.URI) {
	req := s.expect("SUBSCRIBE", sip.MethodSubscribe)
	s.verifySubscribe(req)
	s.judgeRequest(req)

	own := s.Route()
	own.Params = nil
	network := sip.UserAgent{
		Address: sip.Address{Params: sip.Params{{Name: "tag", Value: s.pixit.SubscribeTag}}},
		Contact: sip.Address{URI: own},
		Via:     s.Via(),
	}
	network.Via.Transport = string(req.Transport)
	dialog, err := network.NewServerDialog(req.Request)
	if !s.Verify(err == nil, "RFC 3261 §12.1.1", "%v", err) {
		s.judgeRequest(req)
	}
	seconds := min(*req.Header.Expires, uint32(s.pixit.Expiry))
	ok := dialog.NewResponse(req.Request, sip.StatusOK)
	ok.Header.Expires = &seconds
	s.SendResponse(req, ok)

	notify := dialog.NewRequest(sip.MethodNotify)
	notify.Header.SubscriptionState = &sip.Item{Value: "active"}
	notify.Header.SubscriptionState.Params.Set("expires", fmt.Sprint(seconds))
	notify.Body = &sip.Body{RegInfo: s.regInfo(contact)}
	s.step = "200 for NOTIFY"
	resp := s.ExpectResponse(s.Send(notify))
	line := strings.TrimSpace(fmt.Sprintf("%s %d %s", resp.Version, resp.StatusCode, resp.Reason))
	s.Verify(resp.StatusCode == sip.StatusOK, "RFC 6665 §4.1.3", "found %q", line)
	s.judge()
}

func (s *session) regInfo(contact sip.URI) *xmlbody.RegInfo {
	registration := func(id string, aor sip.URI, event xmlbody.Event) xmlbody.Registration {
		return xmlbody.Registration{ID: id, AOR: aor.String(), State: xmlbody.StateActive, Contacts: []xmlbody.Contact{
			{ID: id + "-contact", State: xmlbody.StateActive, Event: event, URI: contact.String()},
		}}
	}
	return &xmlbody.RegInfo{State: xmlbody.StateFull, Registrations: []xmlbody.Registration{
		registration("public", s.pixit.PublicID, xmlbody.EventRegistered),
		registration("associated", s.pixit.TelURI, xmlbody.EventCreated),
	}}
}
