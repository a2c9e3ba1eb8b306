package cases

import (
	"slices"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
)

const clauseInvalidChallenge = "TS 24.229 §5.1.1.5.3"

// invalidMAC is 9.1.
func invalidMAC(r *run) {
	// A UE answers only two invalid challenges in a row (TS 24.229 clause 5.1.1.5.12), so the
	// third must be fresh. For a USIM that counts, a registration finds out which are.
	if _, isTestUSIM := r.pixit.AKA().(aka.XOR); !isTestUSIM {
		r.register()
		r.switchOff()
	}

	req := r.firstRegister()
	var earlier []*simulator.Request
	for range 2 {
		vector := r.NewVector(r.pixit.AMF)
		vector.AUTN[len(vector.AUTN)-1] ^= 0xFF // AUTN ends in the MAC
		r.Challenge(req, vector)

		earlier = append(earlier, req)
		req = r.expectRefusal(earlier)
		response, hasResponse := credentialsOf(req).Get("response")
		r.Verify(hasResponse && response == "", clauseInvalidChallenge,
			"expected an empty response after a wrong MAC, found %q", textOf(&req.Header, "Authorization"))
		auts, hasAUTS := credentialsOf(req).Get("auts")
		r.Verify(!hasAUTS, clauseInvalidChallenge, "expected no auts after a wrong MAC, found %q", auts)
	}
	r.complete(req)
}

// staleSequenceNumber is 9.2. A test USIM goes by the AMF, and any other finds
// that the number 0 is not fresh.
func staleSequenceNumber(r *run) {
	first := r.firstRegister()
	r.Challenge(first, r.pixit.AKA().Vector(r.NewVector(r.pixit.AMF).RAND, 0, aka.AMFResync))

	req := r.expectRefusal([]*simulator.Request{first})
	r.Verify(r.Resync(req), clauseInvalidChallenge,
		"expected auts after a sequence number out of range, found %q", textOf(&req.Header, "Authorization"))
	r.complete(req)
}

// expectRefusal takes the REGISTER that calls a challenge invalid.
func (r *run) expectRefusal(earlier []*simulator.Request) *simulator.Request {
	const clause = "TS 34.229-1 §9.1"
	req := r.expectUnprotected()
	h, before := &req.Header, &earlier[len(earlier)-1].Header
	r.Verify(h.CallID == before.CallID, clause,
		"expected the Call-ID of the REGISTER before, %q, found %q", before.CallID, h.CallID)
	r.Verify(h.CSeq.Seq == before.CSeq.Seq+1, clause,
		"expected the next CSeq, %d, found %d", before.CSeq.Seq+1, h.CSeq.Seq)

	// Package flow compares only with the REGISTER before, and only if the nonce is echoed.
	offer := offerOf(req)
	isRepeated := func(other *simulator.Request) bool {
		old := offerOf(other)
		return offer.ClientSPI == old.ClientSPI || offer.ServerSPI == old.ServerSPI || offer.ClientPort == old.ClientPort
	}
	r.Verify(!slices.ContainsFunc(earlier, isRepeated), clauseInvalidChallenge,
		"expected spi-c, spi-s and port-c that no earlier REGISTER had, found %d, %d and %d",
		offer.ClientSPI, offer.ServerSPI, offer.ClientPort)
	return req
}

// offerOf returns the first mechanism in Security-Client that can be used.
func offerOf(req *simulator.Request) esp.Mechanism {
	for _, item := range req.Header.SecurityClient {
		if mechanism, err := esp.ParseMechanism(item); err == nil {
			return mechanism
		}
	}
	return esp.Mechanism{}
}
