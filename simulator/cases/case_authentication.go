package cases

import (
	"github.com/imscodec/imscodec/aka"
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
	for range 2 {
		vector := r.NewVector(r.pixit.AMF)
		vector.AUTN[len(vector.AUTN)-1] ^= 0xFF // AUTN ends in the MAC
		r.Challenge(req, vector)

		req = r.expectRefusal(req)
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

	req := r.expectRefusal(first)
	r.Verify(r.Resync(req), clauseInvalidChallenge,
		"expected auts after a sequence number out of range, found %q", textOf(&req.Header, "Authorization"))
	r.complete(req)
}

// expectRefusal takes the REGISTER that calls a challenge invalid. Package flow
// wants new SPIs and a new port in it.
func (r *run) expectRefusal(challenged *simulator.Request) *simulator.Request {
	const clause = "TS 34.229-1 §9.1"
	req := r.expectUnprotected()
	h, before := &req.Header, &challenged.Header
	r.Verify(h.CallID == before.CallID, clause,
		"expected the Call-ID of the REGISTER before, %q, found %q", before.CallID, h.CallID)
	r.Verify(h.CSeq.Seq == before.CSeq.Seq+1, clause,
		"expected the next CSeq, %d, found %d", before.CSeq.Seq+1, h.CSeq.Seq)
	return req
}
