// Package aka computes both sides of 3GPP authentication and key agreement
// (TS 33.102 clause 6.3) with MILENAGE, in the form that SIP carries (RFC 3310).
//
// The network makes a [Vector], and sends its nonce in a Digest challenge with
// the algorithm AKAv1-MD5. The UE gets the same Vector from [Milenage.Answer].
// Both use RES as the Digest password.
//
// A sequence number (SQN) has 48 bits; higher ones are ignored. The package
// keeps no state: counting, and judging what is fresh, are the caller's. Errors
// are of type *diag.Error.
package aka

import (
	"crypto/subtle"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
)

// A Vector is an authentication vector (TS 33.102 clause 6.3.2).
type Vector struct {
	// RAND and AUTN are the challenge.
	RAND, AUTN [16]byte
	// RES is the response. These octets, not their hexadecimal form, are the
	// Digest password (RFC 3310 §3.3).
	RES []byte
	// CK and IK are the cipher key and the integrity key.
	CK, IK [16]byte
}

// Nonce returns the challenge as the value of a nonce parameter (RFC 3310 §3.2).
func (v Vector) Nonce() string {
	return base64.StdEncoding.EncodeToString(slices.Concat(v.RAND[:], v.AUTN[:]))
}

// Vector returns the network's vector for a random challenge, a sequence number
// and an authentication management field.
func (m Milenage) Vector(rand [16]byte, sqn uint64, amf uint16) Vector {
	out2 := m.out(2, rand)
	macA, _ := m.macs(rand, sqn, amf)
	autn := slices.Concat(conceal(sqn, out2), binary.BigEndian.AppendUint16(nil, amf), macA)
	return Vector{RAND: rand, AUTN: [16]byte(autn), RES: out2[8:], CK: m.out(3, rand), IK: m.out(4, rand)}
}

// Answer is the UE's side of [Milenage.Vector]: it returns the vector behind a
// nonce, and its sequence number. Server data after AUTN is ignored. If the
// network did not use the same secrets, the error wraps [diag.ErrNonconforming].
func (m Milenage) Answer(nonce string) (v Vector, sqn uint64, err error) {
	b, err := decode("nonce", nonce)
	if err != nil {
		return Vector{}, 0, err
	}
	if len(b) < 32 {
		return Vector{}, 0, fault.Truncated(len(nonce), "nonce",
			fmt.Sprintf("expected the 32 octets of RAND and AUTN, found %d", len(b)))
	}
	rand, autn := [16]byte(b), b[16:32]
	sqn = reveal(autn, m.out(2, rand))
	v = m.Vector(rand, sqn, binary.BigEndian.Uint16(autn[sqnSize:]))
	if subtle.ConstantTimeCompare(v.AUTN[:], autn) == 0 {
		return Vector{}, 0, wrongMAC("nonce", autn[8:])
	}
	return v, sqn, nil
}

// AUTS returns the value of the auts parameter (RFC 3310 §3.4) by which a UE
// refuses the challenge rand as stale, and names its highest sequence number.
func (m Milenage) AUTS(rand [16]byte, sqn uint64) string {
	return base64.StdEncoding.EncodeToString(m.auts(rand, sqn))
}

// Resync is the network's side of [Milenage.AUTS]: it returns the sequence
// number that the next vector must exceed. If the UE did not use the same
// secrets and rand, the error wraps [diag.ErrNonconforming].
func (m Milenage) Resync(rand [16]byte, auts string) (sqn uint64, err error) {
	b, err := decode("auts", auts)
	if err != nil {
		return 0, err
	}
	if len(b) != sqnSize+8 {
		return 0, fault.Syntax(0, "auts", fmt.Sprintf("expected 14 octets, found %d", len(b)))
	}
	sqn = reveal(b, m.out(5, rand))
	if subtle.ConstantTimeCompare(m.auts(rand, sqn), b) == 0 {
		return 0, wrongMAC("auts", b[sqnSize:])
	}
	return sqn, nil
}

// auts follows TS 33.102 clause 6.3.3, where the AMF is zero.
func (m Milenage) auts(rand [16]byte, sqn uint64) []byte {
	_, macS := m.macs(rand, sqn, 0)
	return append(conceal(sqn, m.out(5, rand)), macS...)
}

const sqnSize = 6

// conceal hides sqn under the anonymity key at the start of out.
func conceal(sqn uint64, out [16]byte) []byte {
	return binary.BigEndian.AppendUint64(nil, sqn<<16^binary.BigEndian.Uint64(out[:]))[:sqnSize]
}

// reveal undoes conceal for the start of a token.
func reveal(token []byte, out [16]byte) uint64 {
	return (binary.BigEndian.Uint64(token) ^ binary.BigEndian.Uint64(out[:])) >> 16
}

func decode(name, text string) ([]byte, error) {
	b, err := base64.StdEncoding.DecodeString(text)
	if at, ok := errors.AsType[base64.CorruptInputError](err); ok {
		return nil, fault.Syntax(int(at), name, "expected base64, found "+fault.Quote(text))
	}
	return b, err
}

func wrongMAC(name string, mac []byte) error {
	return &diag.Error{Offset: diag.NoOffset, Path: name, Err: diag.ErrNonconforming,
		Message: fmt.Sprintf("expected a MAC made with the same K and OPc, found %x", mac)}
}
