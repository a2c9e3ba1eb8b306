package cases

import (
	"slices"
	"strings"
	"time"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// initialRegistration is 8.1.
func initialRegistration(r *run) {
	r.register()
}

// reRegistration is 8.2. The UE refreshes at half time, or 600 seconds before the
// end of a registration of more than 1200.
func reRegistration(r *run) {
	const clause = "TS 24.229 §5.1.1.4.1"
	const slack = 2 * time.Second // for the way there and back, and the UE's clock

	req := r.authenticate(r.firstRegister())
	for _, round := range []struct {
		granted int
		limit   time.Duration
	}{{120, 60 * time.Second}, {1200, 600 * time.Second}, {1800, 1200 * time.Second}} {
		r.accept(req, round.granted)
		deadline := r.Now().Add(round.limit + slack)
		if r.subscription == nil {
			r.acceptSubscription(r.expectSubscribe())
		}
		req = r.Poll(r.until(deadline), sip.MethodRegister)
		if !r.Verify(req != nil, clause,
			"expected a REGISTER within %v of a registration for %d seconds, found none", round.limit, round.granted) {
			r.abandon()
		}
		r.verifyBinding(req)
		r.verifySequel(req, clause)
	}
	r.accept(req, r.pixit.Expiry)
}

// deregistration is 8.3. The UE may end its subscriptions first.
func deregistration(r *run) {
	const clause = "TS 24.229 §5.1.1.6.1"
	r.register()

	r.Ask(simulator.MMIDeregister)
	req := r.Expect(sip.MethodRegister, sip.MethodSubscribe)
	for req.Method == sip.MethodSubscribe {
		r.dismiss(req)
		req = r.Expect(sip.MethodRegister, sip.MethodSubscribe)
	}
	r.verifySubscriber(req)
	r.verifySequel(req, clause)
	isRegistered := func(contact sip.Address) bool { return contact.URI.Equivalent(r.contact.URI) }
	contacts := req.Header.Contact
	r.Verify(contacts != nil && (contacts.Wildcard || slices.ContainsFunc(contacts.Addresses, isRegistered)), clause,
		"expected * or the registered contact %q in Contact, found %q", r.contact.URI, textOf(&req.Header, "Contact"))
	if !r.Verify(expiryOf(req) == 0, clause, "expected an expiry of 0 seconds, found a REGISTER that asks for more") {
		r.refuse(req, sip.StatusForbidden)
	}
	r.acceptDeregistration(req)
}

// intervalTooBrief is 8.4. Package flow holds the UE to Min-Expires.
func intervalTooBrief(r *run) {
	const minimum = 800000 // above the 600 000 seconds that a UE asks for

	r.Respond(r.firstRegister(), sip.StatusIntervalTooBrief, func(refusal *sip.Response) {
		refusal.Header.MinExpires = new(uint32(minimum))
	})
	r.accept(r.authenticate(r.expectUnprotected()), minimum)
	r.acceptSubscription(r.expectSubscribe())
}

// earlySecurity is 8.5.
func earlySecurity(r *run) {
	r.askToRegister()
	r.registerEarly()
}

// fallBackToEarlySecurity is 8.6.
func fallBackToEarlySecurity(r *run) {
	r.Respond(r.firstRegister(), sip.StatusBadExtension, func(refusal *sip.Response) {
		refusal.Header.Unsupported = []string{"sec-agree"}
	})
	r.registerEarly()
}

// earlySecurityWithSIM is 8.7.
func earlySecurityWithSIM(r *run) {
	if !r.pixit.HasSIM {
		r.Inconclusive("the case needs a UE with a SIM, but px_UeWithSIM is false")
	}
	r.askToRegister()
	r.registerEarly()
}

// registerEarly is the registration of TS 34.229-1 clause C.2a.
func (r *run) registerEarly() {
	const clause = "TS 24.229 §5.1.1.2.6"
	req := r.expectRegister()
	h := &req.Header
	r.Verify(h.Values("Authorization") == nil, clause,
		"expected no Authorization with early IMS security, found %q", textOf(h, "Authorization"))
	isForSignalling := func(mechanism sip.Item) bool {
		_, isForMedia := mechanism.Params.Get("mediasec")
		return !isForMedia
	}
	r.Verify(!slices.ContainsFunc(h.SecurityClient, isForSignalling), clause,
		"expected no Security-Client with early IMS security, found %q", textOf(h, "Security-Client"))
	r.Verify(h.To.URI.Equivalent(r.temporaryID()), clause,
		"expected the temporary identity %s (from px_Private_UserId) in To, found %q", r.temporaryID(), h.To.URI)
	r.accept(req, r.pixit.Expiry)
	r.acceptSubscription(r.expectSubscribe())
}

// subscriptionUnavailable is 10.1.
func subscriptionUnavailable(r *run) {
	r.accept(r.authenticate(r.firstRegister()), r.pixit.Expiry)

	first := r.expectSubscribe()
	r.Respond(first, sip.StatusServiceUnavailable, withRetryAfter)
	second := r.pollSubscribe(retryAfter)
	if r.Verify(second == nil, "TS 24.229 §5.1.2.2",
		"expected no SUBSCRIBE during the %v of Retry-After, found one", retryAfter) {
		second = r.expectSubscribe()
	}
	r.Verify(second.Header.CallID != first.Header.CallID, "TS 34.229-1 §10.1",
		"expected a new Call-ID in the second SUBSCRIBE, found %q again", first.Header.CallID)
	r.acceptSubscription(second)
}

// retryAfter is shorter than timer F, so that the UE stays with its P-CSCF
// (TS 24.229 clause 5.1.2A.1.6).
const retryAfter = 10 * time.Second

func withRetryAfter(refusal *sip.Response) {
	refusal.Header.RetryAfter = &sip.RetryAfter{Seconds: uint32(retryAfter / time.Second)}
}

// networkDeregistration is 11.1. Of the events that end a registration,
// "deactivated" is the one whose effect shows: the UE registers afresh.
func networkDeregistration(r *run) {
	r.register()

	notify := r.notify(terminated("noresource"), xmlbody.StateTerminated, xmlbody.EventDeactivated)
	r.ExpectResponse(notify, sip.StatusOK)
	r.complete(r.expectUnprotected())
}

// compressedRegistration is 13.1. The first REGISTER may be compressed or not.
// The session compresses wherever the UE has asked for that.
func compressedRegistration(r *run) {
	verifyCompressed := func(m simulator.Arrival) {
		r.Verify(m.Compressed, "TS 24.229 §8.1.2", "expected the message in SigComp, found it uncompressed")
	}
	verifyWilling := func(req *simulator.Request) {
		contact, _ := contactOf(req)
		r.Verify(hasSigComp(req.Header.Via[0].Params), "RFC 3486 §4",
			"expected comp=sigcomp in Via, found %q", req.Header.Via[0])
		r.Verify(hasSigComp(contact.URI.Params), "RFC 3486 §4",
			"expected comp=sigcomp in the URI of Contact, found %q", contact.URI)
	}

	req := r.authenticate(r.firstRegister())
	verifyCompressed(req.Arrival)
	verifyWilling(req)
	r.accept(req, r.pixit.Expiry)

	req = r.expectSubscribe()
	verifyCompressed(req.Arrival)
	verifyWilling(req)
	verifyCompressed(r.acceptSubscription(req).Arrival)
}

func hasSigComp(params sip.Params) bool {
	comp, _ := params.Get("comp")
	return strings.EqualFold(comp, "sigcomp")
}
