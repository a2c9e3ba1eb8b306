package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// clause is where a UE's registration and subscription are specified.
const clause = "TS 24.229 §5.1.1"

// verifyRegister holds for each REGISTER.
func (s *session) verifyRegister(req *simulator.Request) {
	s.verifyUser(req)
	home := sip.URI{Scheme: "sip", Host: s.pixit.HomeDomain}
	target := req.URI
	target.Params = nil // such as transport
	s.Verify(target.Equivalent(home), clause, "Request-URI: expected %s, found %q", home, req.URI)
}

func (s *session) verifySubscribe(req *simulator.Request) {
	h, user := &req.Header, s.pixit.PublicID
	s.verifyUser(req)
	s.verifyProtected(req)
	s.Verify(req.URI.Equivalent(user), clause, "Request-URI: expected %s, found %q", user, req.URI)
	s.verifyHeader(req, "Event", h.Event != nil && h.Event.Value == "reg", "reg")
	isRouted := len(h.Route) > 0 && h.Route[len(h.Route)-1].URI.Equivalent(looseRoute(s.pixit.SCSCFName))
	s.verifyHeader(req, "Route", isRouted, "the Service-Route last")
}

// verifyUser holds for each request: it is the user's, and asks for some time.
func (s *session) verifyUser(req *simulator.Request) {
	h, user := &req.Header, s.pixit.PublicID
	oneContact := h.Contact != nil && len(h.Contact.Addresses) == 1
	seconds, _ := h.Get("Expires")
	if oneContact && req.Method == sip.MethodRegister {
		if own, ok := h.Contact.Addresses[0].Params.Get("expires"); ok {
			seconds = own
		}
	}
	s.verifyHeader(req, "From", h.From.URI.Equivalent(user), user.String())
	s.verifyHeader(req, "To", h.To.URI.Equivalent(user), user.String())
	s.verifyHeader(req, "Contact", oneContact, "one address")
	s.Verify(strings.Trim(seconds, "0") != "", clause, "expected an expiry time above 0, found %q", seconds)
}

// verifyInitial holds for an IMS client's first REGISTER.
func (s *session) verifyInitial(req *simulator.Request) {
	h := &req.Header
	isIPsec := func(mechanism sip.Item) bool { return strings.EqualFold(mechanism.Value, "ipsec-3gpp") }
	s.verifySecAgree(req)
	s.verifyHeader(req, "Supported", slices.Contains(h.Supported, "path"), "path")
	s.verifyHeader(req, "Security-Client", slices.ContainsFunc(h.SecurityClient, isIPsec), "ipsec-3gpp")
	var credentials sip.Params
	if len(h.Authorization) > 0 {
		credentials = h.Authorization[0].Params
	}
	for _, want := range []sip.Param{
		{Name: "username", Value: s.pixit.PrivateID}, {Name: "realm", Value: s.pixit.HomeDomain},
		{Name: "nonce"}, {Name: "response"},
	} {
		got, ok := credentials.Get(want.Name)
		s.verifyHeader(req, "Authorization", ok && got == want.Value, fmt.Sprintf("%s=%q", want.Name, want.Value))
	}
}

// verifyProtected holds for each request after the security agreement (RFC 3329 §2.3.1).
func (s *session) verifyProtected(req *simulator.Request) {
	s.verifySecAgree(req)
	isCopy := slices.EqualFunc(req.Header.SecurityVerify, s.securityServer(), sip.Item.Equivalent)
	s.verifyHeader(req, "Security-Verify", isCopy, "a copy of Security-Server")
	s.Verify(req.Dst.Port() == s.pixit.ServerPort, clause,
		"expected it at the protected port %d, found it at %d", s.pixit.ServerPort, req.Dst.Port())
}

func (s *session) verifySecAgree(req *simulator.Request) {
	s.verifyHeader(req, "Require", slices.Contains(req.Header.Require, "sec-agree"), "sec-agree")
	s.verifyHeader(req, "Proxy-Require", slices.Contains(req.Header.ProxyRequire, "sec-agree"), "sec-agree")
}

// verifyAnswer holds for the REGISTER that answers a challenge to the one before.
func (s *session) verifyAnswer(before, req *simulator.Request, password string, challenge sip.Auth) {
	h := &req.Header
	user := sip.Digest{Username: s.pixit.PrivateID, Password: password}
	err := user.Verify(req.Request, challenge, h.Authorization)
	s.Verify(err == nil, clause, "Authorization: %v", err)
	s.verifyHeader(req, "Call-ID", h.CallID == before.Header.CallID, "the same as before")
	s.verifyHeader(req, "CSeq", h.CSeq.Seq > before.Header.CSeq.Seq, "a higher number than before")
}

func (s *session) verifyHeader(req *simulator.Request, name string, ok bool, expected string) {
	found := "none"
	if lines := req.Header.Values(name); lines != nil {
		found = strconv.Quote(strings.Join(lines, ", "))
	}
	s.Verify(ok, clause, "%s: expected %s, found %s", name, expected, found)
}
