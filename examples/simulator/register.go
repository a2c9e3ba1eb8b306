package main

import (
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/sip"
)

// PIXIT values that no flag changes.
const (
	expires       = 600
	opaque        = "5ccc069c403ebaf9f0171e9517f40e41"
	registerTag   = "abc-ToTag"
	subscribeTag  = "abc-SubscribeToTag"
	associatedURI = "tel:+358-555-1234567"
)

// registerWithAKA is test case 8.1, initial registration. The security
// associations are negotiated, but not set up.
func (s *session) registerWithAKA() error {
	c, err := s.startPCSCF()
	if err != nil {
		return err
	}
	first, err := c.receiveRequest("REGISTER", sip.MethodRegister)
	if err != nil {
		return err
	}
	if err := judge("REGISTER", c.checkRegister(first), c.checkInitial(first)); err != nil {
		return c.reject(first, sip.StatusForbidden, err)
	}
	second, err := c.authenticate(first)
	if err != nil {
		return err
	}
	if err := c.accept(second); err != nil {
		return err
	}
	return c.serveSubscription(second)
}

// authenticate challenges the UE, and once more if it reports that its sequence
// number is ahead (RFC 3310 §3.4). It returns the REGISTER that passed.
func (c *pcscf) authenticate(req request) (request, error) {
	const step = "REGISTER with credentials"
	secrets := aka.NewMilenage(c.k, c.op)
	for resynced := false; ; resynced = true {
		vector := c.newVector(secrets)
		next, challenge, err := c.challenge(req, vector.Nonce(), "AKAv1-MD5", c.securityServer())
		if err != nil {
			return next, err
		}
		user := sip.Digest{Username: c.privateID, Password: string(vector.RES)}
		auts, behind := credentials(next).Get("auts")
		if behind && !resynced {
			user.Password = ""
			sqn, err := secrets.Resync(vector.RAND, auts)
			err = judge("REGISTER with AUTS", err, user.Verify(next.Request, challenge, next.Header.Authorization))
			if err != nil {
				return next, c.reject(next, sip.StatusForbidden, err)
			}
			req, c.sqn = next, sqn+32 // the low five bits are an index (TS 33.102 annex C)
			continue
		}
		h := &next.Header
		err = judge(step, c.checkRegister(next), c.checkProtected(next),
			expect(h, "Security-Client",
				slices.EqualFunc(h.SecurityClient, req.Header.SecurityClient, sip.Item.Equivalent),
				"the same as before"),
			checkAnswer(req, next, user, challenge))
		if err != nil {
			return next, c.reject(next, sip.StatusForbidden, err)
		}
		return next, nil
	}
}

// newVector avoids a RES with a zero octet, where clients such as sipp end the password.
func (c *pcscf) newVector(secrets aka.Milenage) aka.Vector {
	for {
		var challenge [16]byte
		rand.Read(challenge[:])
		if v := secrets.Vector(challenge, c.sqn, binary.BigEndian.Uint16(c.amf[:])); !slices.Contains(v.RES, 0) {
			return v
		}
	}
}

// registerWithMD5 is a registration with a password, for a UE that is no IMS client.
func (s *session) registerWithMD5() error {
	c, err := s.startPCSCF()
	if err != nil {
		return err
	}
	first, err := c.receiveRequest("REGISTER", sip.MethodRegister)
	if err != nil {
		return err
	}
	if err := judge("REGISTER", c.checkRegister(first)); err != nil {
		return c.reject(first, sip.StatusForbidden, err)
	}
	second, challenge, err := c.challenge(first, rand.Text(), "MD5", nil)
	if err != nil {
		return err
	}
	user := sip.Digest{Username: c.privateID, Password: c.password}
	err = judge("REGISTER with credentials", c.checkRegister(second), checkAnswer(first, second, user, challenge))
	if err != nil {
		return c.reject(second, sip.StatusForbidden, err)
	}
	return c.accept(second)
}

// challenge answers req with a 401, and returns the next REGISTER.
func (c *pcscf) challenge(req request, nonce, algorithm string, securityServer []sip.Item) (request, sip.Auth, error) {
	challenge := sip.NewChallenge(c.domain, nonce, algorithm)
	challenge.Params.Set("opaque", opaque)
	resp := sip.NewResponse(req.Request, sip.StatusUnauthorized, registerTag)
	resp.Header.WWWAuthenticate = []sip.Auth{challenge}
	resp.Header.SecurityServer = securityServer
	if err := c.respond(req, resp); err != nil {
		return request{}, challenge, err
	}
	next, err := c.receiveRequest("REGISTER with credentials", sip.MethodRegister)
	return next, challenge, err
}

func (c *pcscf) accept(req request) error {
	contact := req.Header.Contact.Addresses[0]
	contact.Params.Set("expires", strconv.Itoa(expires))
	resp := sip.NewResponse(req.Request, sip.StatusOK, registerTag)
	resp.Header.Contact = &sip.Contacts{Addresses: []sip.Address{contact}}
	resp.Header.PAssociatedURI = []sip.Address{{URI: c.publicID}, {URI: sip.MustParseURI(associatedURI)}}
	resp.Header.Path = []sip.Address{{URI: looseRoute(c.pcscf)}}
	resp.Header.ServiceRoute = []sip.Address{{URI: c.serviceRoute()}}
	return c.respond(req, resp)
}

func (c *pcscf) serviceRoute() sip.URI { return looseRoute("scscf." + c.domain) }

func looseRoute(host string) sip.URI {
	return sip.URI{Scheme: "sip", Host: host, Params: sip.Params{{Name: "lr"}}}
}

// securityServer is the simulator's side of the security agreement (TS 33.203 annex H).
func (c *pcscf) securityServer() []sip.Item {
	return []sip.Item{{Value: "ipsec-3gpp", Params: sip.Params{
		{Name: "alg", Value: "hmac-md5-96"}, {Name: "spi-c", Value: "1001"}, {Name: "spi-s", Value: "1002"},
		{Name: "port-c", Value: "5061"}, {Name: "port-s", Value: fmt.Sprint(c.protectedPort)},
	}}}
}

// checkRegister holds for each REGISTER.
func (c *pcscf) checkRegister(req request) error {
	home := sip.URI{Scheme: "sip", Host: c.domain}
	target := req.URI
	target.Params = nil // such as transport
	return errors.Join(c.checkUser(req),
		require(target.Equivalent(home), "Request-URI: expected %s, found %q", home, req.URI))
}

// checkUser holds for each request: it is the user's, and asks for some time.
func (c *pcscf) checkUser(req request) error {
	h := &req.Header
	oneContact := h.Contact != nil && len(h.Contact.Addresses) == 1
	seconds, _ := h.Get("Expires")
	if oneContact && req.Method == sip.MethodRegister {
		if own, ok := h.Contact.Addresses[0].Params.Get("expires"); ok {
			seconds = own
		}
	}
	return errors.Join(
		expect(h, "From", h.From.URI.Equivalent(c.publicID), c.publicID.String()),
		expect(h, "To", h.To.URI.Equivalent(c.publicID), c.publicID.String()),
		expect(h, "Contact", oneContact, "one address"),
		require(strings.Trim(seconds, "0") != "", "expected an expiry time above 0, found %q", seconds))
}

// checkInitial holds for an IMS client's first REGISTER (TS 24.229 clause 5.1.1.2).
func (c *pcscf) checkInitial(req request) error {
	h := &req.Header
	causes := []error{
		checkSecAgree(h),
		expect(h, "Supported", slices.Contains(h.Supported, "path"), "path"),
		expect(h, "Security-Client", slices.ContainsFunc(h.SecurityClient, func(mechanism sip.Item) bool {
			return strings.EqualFold(mechanism.Value, "ipsec-3gpp")
		}), "ipsec-3gpp"),
	}
	for _, want := range []sip.Param{{Name: "username", Value: c.privateID}, {Name: "realm", Value: c.domain},
		{Name: "nonce"}, {Name: "response"}} {
		got, ok := credentials(req).Get(want.Name)
		causes = append(causes,
			expect(h, "Authorization", ok && got == want.Value, fmt.Sprintf("%s=%q", want.Name, want.Value)))
	}
	return errors.Join(causes...)
}

// checkProtected holds for each request after the security agreement (RFC 3329 §2.3.1).
func (c *pcscf) checkProtected(req request) error {
	h := &req.Header
	return errors.Join(checkSecAgree(h),
		expect(h, "Security-Verify", slices.EqualFunc(h.SecurityVerify, c.securityServer(), sip.Item.Equivalent),
			"a copy of Security-Server"),
		require(req.flow.port == c.protectedPort,
			"expected it at the protected port %d, found it at %d", c.protectedPort, req.flow.port))
}

func checkSecAgree(h *sip.Header) error {
	return errors.Join(
		expect(h, "Require", slices.Contains(h.Require, "sec-agree"), "sec-agree"),
		expect(h, "Proxy-Require", slices.Contains(h.ProxyRequire, "sec-agree"), "sec-agree"))
}

// checkAnswer holds for the REGISTER that answers a challenge to the one before.
func checkAnswer(before, req request, user sip.Digest, challenge sip.Auth) error {
	h := &req.Header
	err := user.Verify(req.Request, challenge, h.Authorization)
	return errors.Join(require(err == nil, "Authorization: %w", err),
		expect(h, "Call-ID", h.CallID == before.Header.CallID, "the same as before"),
		expect(h, "CSeq", h.CSeq.Seq > before.Header.CSeq.Seq, "a higher number than before"))
}

func credentials(req request) sip.Params {
	if len(req.Header.Authorization) == 0 {
		return nil
	}
	return req.Header.Authorization[0].Params
}

// expect is require for a header.
func expect(h *sip.Header, name string, ok bool, expected string) error {
	found := "none"
	if lines := h.Values(name); lines != nil {
		found = strconv.Quote(strings.Join(lines, ", "))
	}
	return require(ok, "%s: expected %s, found %s", name, expected, found)
}
