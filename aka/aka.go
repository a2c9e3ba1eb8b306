// Package aka computes both sides of 3GPP authentication and key agreement
// (TS 33.102 clause 6.3) in the form that SIP carries (RFC 3310). It has two
// algorithms: [Milenage], and [XOR], that of the test USIM.
//
// The network makes a [Vector], and sends its nonce in a Digest challenge with
// the algorithm AKAv1-MD5. The UE gets the same Vector from [Algorithm.Answer].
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

// An Algorithm is a subscriber's secrets with the functions f1 to f5* that use them.
type Algorithm interface {
	// Vector returns the network's vector for a random challenge, a sequence
	// number and an authentication management field.
	Vector(rand [16]byte, sqn uint64, amf uint16) Vector
	// Answer is the UE's side of Vector: it returns the vector behind a nonce,
	// and its sequence number. Server data after AUTN is ignored. If the network
	// did not use the same secrets, the error wraps [diag.ErrNonconforming].
	Answer(nonce string) (v Vector, sqn uint64, err error)
	// AUTS returns the value of the auts parameter (RFC 3310 §3.4) by which a
	// UE refuses the challenge rand as stale, and names its highest sequence number.
	AUTS(rand [16]byte, sqn uint64) string
	// Resync is the network's side of AUTS: it returns the sequence number that
	// the next vector must exceed. If the UE did not use the same secrets and
	// rand, the error wraps [diag.ErrNonconforming].
	Resync(rand [16]byte, auts string) (sqn uint64, err error)
}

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

// AMF returns the authentication management field, which AUTN holds in the clear.
func (v Vector) AMF() uint16 { return binary.BigEndian.Uint16(v.AUTN[sqnSize:]) }

// functions are what sets one algorithm apart from another (TS 33.102 clause 6.3.2).
type functions interface {
	// macs returns f1 (MAC-A) and f1* (MAC-S).
	macs(rand [16]byte, sqn uint64, amf uint16) (macA, macS []byte)
	// keys returns f2 (RES), f3 (CK) and f4 (IK).
	keys(rand [16]byte) (res []byte, ck, ik [16]byte)
	// anonymityKeys returns f5 and f5*.
	anonymityKeys(rand [16]byte) (forAUTN, forAUTS anonymityKey)
}

const (
	sqnSize = 6
	macSize = 8
)

func vector(f functions, rand [16]byte, sqn uint64, amf uint16) Vector {
	ak, _ := f.anonymityKeys(rand)
	macA, _ := f.macs(rand, sqn, amf)
	autn := slices.Concat(ak.conceal(sqn), binary.BigEndian.AppendUint16(nil, amf), macA)
	res, ck, ik := f.keys(rand)
	return Vector{RAND: rand, AUTN: [16]byte(autn), RES: res, CK: ck, IK: ik}
}

func answer(f functions, nonce string) (v Vector, sqn uint64, err error) {
	b, err := decode("nonce", nonce)
	if err != nil {
		return Vector{}, 0, err
	}
	if len(b) < 32 {
		return Vector{}, 0, fault.Truncated(len(nonce), "nonce",
			fmt.Sprintf("expected the 32 octets of RAND and AUTN, found %d", len(b)))
	}
	got := Vector{RAND: [16]byte(b), AUTN: [16]byte(b[16:])}
	ak, _ := f.anonymityKeys(got.RAND)
	sqn = ak.reveal(got.AUTN[:])
	v = vector(f, got.RAND, sqn, got.AMF())
	if subtle.ConstantTimeCompare(v.AUTN[:], got.AUTN[:]) == 0 {
		return Vector{}, 0, wrongMAC("nonce", got.AUTN[len(got.AUTN)-macSize:])
	}
	return v, sqn, nil
}

// resyncToken returns AUTS, for which the AMF is zero (TS 33.102 clause 6.3.3).
func resyncToken(f functions, rand [16]byte, sqn uint64) []byte {
	_, ak := f.anonymityKeys(rand)
	_, macS := f.macs(rand, sqn, 0)
	return append(ak.conceal(sqn), macS...)
}

func resync(f functions, rand [16]byte, auts string) (sqn uint64, err error) {
	b, err := decode("auts", auts)
	if err != nil {
		return 0, err
	}
	if len(b) != sqnSize+macSize {
		return 0, fault.Syntax(0, "auts", fmt.Sprintf("expected 14 octets, found %d", len(b)))
	}
	_, ak := f.anonymityKeys(rand)
	sqn = ak.reveal(b)
	if subtle.ConstantTimeCompare(resyncToken(f, rand, sqn), b) == 0 {
		return 0, wrongMAC("auts", b[sqnSize:])
	}
	return sqn, nil
}

// An anonymityKey hides a sequence number. It has 48 bits.
type anonymityKey uint64

// anonymityKeyAt returns the key that b starts with. At least 8 octets must be there.
func anonymityKeyAt(b []byte) anonymityKey { return anonymityKey(binary.BigEndian.Uint64(b) >> 16) }

func (ak anonymityKey) conceal(sqn uint64) []byte {
	return binary.BigEndian.AppendUint64(nil, sqn^uint64(ak))[8-sqnSize:]
}

// reveal returns the sequence number that an AUTN or AUTS starts with.
func (ak anonymityKey) reveal(token []byte) uint64 {
	return binary.BigEndian.Uint64(token)>>16 ^ uint64(ak)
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
		Message: fmt.Sprintf("expected a MAC made with the same algorithm and keys, found %x", mac)}
}
