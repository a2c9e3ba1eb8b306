package capture

import (
	"strings"

	"github.com/imscodec/imscodec/aka"
	"github.com/imscodec/imscodec/sip"
)

// Keys are the secrets that the user gave. Each is nil if it was not given.
type Keys struct {
	// CK and IK are the keys of one registration.
	CK, IK *[16]byte
	// K is the subscriber's key, and OP or OPc the operator's constant.
	K, OP, OPc *[16]byte
}

// SIM returns the algorithm of the subscriber's card, or nil if K was not given.
// K alone is the key of a test USIM.
func (k Keys) SIM() aka.Algorithm {
	switch {
	case k.K == nil:
		return nil
	case k.OPc != nil:
		return aka.Milenage{K: *k.K, OPc: *k.OPc}
	case k.OP != nil:
		return aka.NewMilenage(*k.K, *k.OP)
	}
	return aka.XOR{K: *k.K}
}

// Answer returns the vector behind an AKA challenge. It reports false unless the
// challenge's MAC proves that it was made for the subscriber's card.
func (k Keys) Answer(challenge sip.Auth) (aka.Vector, bool) {
	sim := k.SIM()
	if sim == nil || !isAKA(challenge) {
		return aka.Vector{}, false
	}
	nonce, _ := challenge.Params.Get("nonce")
	v, _, err := sim.Answer(nonce)
	return v, err == nil
}

// isAKA reports whether a challenge is one of RFC 3310.
func isAKA(challenge sip.Auth) bool {
	algorithm, _ := challenge.Params.Get("algorithm")
	return strings.HasPrefix(strings.ToLower(algorithm), "akav1-")
}
