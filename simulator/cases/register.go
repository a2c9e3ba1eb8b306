package cases

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// register is the registration of TS 34.229-1 clause C.2.
func (r *run) register() {
	r.complete(r.firstRegister())
}

// complete takes clause C.2 from the challenge to its end.
func (r *run) complete(req *simulator.Request) {
	r.accept(r.authenticate(req), r.pixit.Expiry)
	r.acceptSubscription(r.expectSubscribe())
}

// firstRegister starts a UE that has IMS security, and returns its REGISTER.
func (r *run) firstRegister() *simulator.Request {
	if r.pixit.HasSIM {
		r.Inconclusive("IMS security needs an ISIM or USIM, but px_UeWithSIM is true")
	}
	r.askToRegister()
	return r.expectUnprotected()
}

// expectUnprotected takes a REGISTER that offers security associations, and uses none.
func (r *run) expectUnprotected() *simulator.Request {
	req := r.expectRegister()
	r.Verify(!r.isProtected(req), "TS 24.229 §5.1.1.2.1",
		"expected the REGISTER at the unprotected port %d, found it at %d", r.pixit.UnprotectedPort, req.Dst.Port())
	if !r.Verify(slices.ContainsFunc(req.Header.SecurityClient, isIPsec), "TS 24.229 §5.1.1.2.2",
		"expected ipsec-3gpp in Security-Client, found %q", textOf(&req.Header, "Security-Client")) {
		r.refuse(req, sip.StatusForbidden)
	}
	return req
}

// expectRegister takes a REGISTER that binds a contact to the subscriber.
func (r *run) expectRegister() *simulator.Request {
	req := r.Expect(sip.MethodRegister)
	r.verifyBinding(req)
	return req
}

func (r *run) verifyBinding(req *simulator.Request) {
	r.verifySubscriber(req)
	_, hasContact := contactOf(req)
	if !r.Verify(hasContact, "TS 24.229 §5.1.1.2.1",
		"expected a Contact to register, found %q", textOf(&req.Header, "Contact")) {
		r.refuse(req, sip.StatusForbidden)
	}
	if !r.Verify(expiryOf(req) != 0, "TS 24.229 §5.1.1.2.1", "expected a registration, found a deregistration") {
		r.refuse(req, sip.StatusForbidden)
	}
}

// verifySubscriber compares the identities in a REGISTER with the PIXIT's.
func (r *run) verifySubscriber(req *simulator.Request) {
	const clause = "TS 24.229 §5.1.1.1A"
	p, to := r.pixit, req.Header.To.URI
	r.Verify(req.URI.Scheme == "sip" && strings.EqualFold(req.URI.Host, p.HomeDomain), clause,
		"expected the home domain sip:%s (px_HomeDomainName) as the Request-URI, found %q", p.HomeDomain, req.URI)
	r.Verify(to.Equivalent(p.PublicID) || to.Equivalent(r.temporaryID()), clause,
		"expected the public identity %s (px_Public_UserId) in To, found %q", p.PublicID, to)
	if name, ok := credentialsOf(req).Get("username"); ok {
		r.Verify(name == p.PrivateID, clause,
			"expected the private identity %q (px_Private_UserId) as username, found %q", p.PrivateID, name)
	}
}

// temporaryID returns the public identity of a UE without an ISIM (TS 23.003 clause 13.4B).
func (r *run) temporaryID() sip.URI {
	user, host, _ := strings.Cut(r.pixit.PrivateID, "@")
	return sip.URI{Scheme: "sip", User: user, Host: host}
}

// verifySequel checks a REGISTER that refreshes or ends the registration.
func (r *run) verifySequel(req *simulator.Request, clause string) {
	r.Verify(r.isProtected(req), clause, "expected the REGISTER on the security associations, found it unprotected")
	r.Verify(req.Header.To.URI.Equivalent(r.identity), clause,
		"expected the identity that is registered, %q, in To, found %q", r.identity, req.Header.To.URI)
}

// isProtected reports whether a request came to a protected port. What comes
// there outside ESP is the session's to report.
func (r *run) isProtected(req *simulator.Request) bool {
	return req.Dst.Port() != r.pixit.UnprotectedPort
}

// authenticate challenges a REGISTER, and returns the one that answers. A USIM
// whose sequence number is ahead may refuse the first challenge (RFC 3310 §3.4).
func (r *run) authenticate(req *simulator.Request) *simulator.Request {
	vector := r.NewVector(r.pixit.AMF)
	challenge := r.Challenge(req, vector)
	req = r.expectRegister()
	if r.Resync(req) {
		vector = r.NewVector(r.pixit.AMF)
		challenge = r.Challenge(req, vector)
		req = r.expectRegister()
	}

	credentials := credentialsOf(req)
	nonce, _ := credentials.Get("nonce")
	response, _ := credentials.Get("response")
	_, hasAUTS := credentials.Get("auts")
	r.Verify(nonce == vector.Nonce() && response != "" && !hasAUTS, "TS 24.229 §5.1.1.5.1",
		"expected the answer to a valid challenge, found %q; has the UE another key than px_AuthK?",
		textOf(&req.Header, "Authorization"))
	name, _ := credentials.Get("username")
	user := sip.Digest{Username: name, Password: string(vector.RES)}
	err := user.Verify(req.Request, challenge.Header.WWWAuthenticate[0], req.Header.Authorization)
	if refusal, ok := errors.AsType[*diag.Error](err); hasAUTS || ok && refusal.Path != "uri" {
		r.refuse(req, sip.StatusForbidden) // package flow has said what is wrong with the digest
	}
	return req
}

// accept grants a registration for some seconds (TS 34.229-1 clause A.1.3).
func (r *run) accept(req *simulator.Request, seconds int) {
	r.identity = req.Header.To.URI
	r.contact, _ = contactOf(req)
	r.contact.Params.Delete("expires")
	granted, _ := contactOf(req)
	granted.Params.Set("expires", strconv.Itoa(seconds))
	r.Respond(req, sip.StatusOK, func(ok *sip.Response) {
		ok.Header.Contact = &sip.Contacts{Addresses: []sip.Address{granted}}
		ok.Header.PAssociatedURI = []sip.Address{{URI: r.pixit.PublicID}, {URI: r.pixit.TelURI}}
		ok.Header.Path = []sip.Address{looseRoute("", r.Route().Host)}
		ok.Header.ServiceRoute = []sip.Address{looseRoute("", r.pixit.SCSCFName)}
	})
}

// acceptDeregistration names the contact that is gone, as an S-CSCF does (TS 24.229 clause 5.4.1.4).
func (r *run) acceptDeregistration(req *simulator.Request) {
	r.deregistered = true
	r.Respond(req, sip.StatusOK, func(ok *sip.Response) {
		if gone, named := contactOf(req); named {
			gone.Params.Set("expires", "0")
			ok.Header.Contact = &sip.Contacts{Addresses: []sip.Address{gone}}
		}
	})
}

func isIPsec(mechanism sip.Item) bool { return strings.EqualFold(mechanism.Value, "ipsec-3gpp") }

// credentialsOf returns the parameters of a request's Digest credentials, or nil.
func credentialsOf(req *simulator.Request) sip.Params {
	for _, credentials := range req.Header.Authorization {
		if credentials.Scheme == "Digest" {
			return credentials.Params
		}
	}
	return nil
}
