package capture

import "github.com/imscodec/imscodec/aka"

// Keys are the secrets that the user gave. Each is nil if it was not given.
type Keys struct {
	// CK and IK are the keys of one registration.
	CK, IK *[16]byte
	// K is the subscriber's key, and OP or OPc the operator's constant.
	K, OP, OPc *[16]byte
}

// A SIM answers the nonce of an AKA challenge, as [aka.Milenage.Answer] does.
type SIM interface {
	Answer(nonce string) (v aka.Vector, sqn uint64, err error)
}

// SIM returns the algorithm of the subscriber's card, or nil if K was not given.
func (k Keys) SIM() SIM {
	switch {
	case k.K != nil && k.OPc != nil:
		return aka.Milenage{K: *k.K, OPc: *k.OPc}
	case k.K != nil && k.OP != nil:
		return aka.NewMilenage(*k.K, *k.OP)
	}
	return nil
}
