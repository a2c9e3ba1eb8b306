package aka

import (
	"crypto/aes"
	"crypto/subtle"
	"encoding/base64"
	"encoding/binary"
)

// Milenage holds a subscriber's secrets for the MILENAGE algorithms, with the
// standard rotations and constants (TS 35.206 clause 4.1).
type Milenage struct {
	// K is the subscriber key.
	K [16]byte
	// OPc is the operator's constant as a card stores it. To derive it from
	// OP, use [NewMilenage].
	OPc [16]byte
}

// NewMilenage returns the secrets for a subscriber key and an operator's OP.
func NewMilenage(k, op [16]byte) Milenage {
	return Milenage{K: k, OPc: xor(op, encrypt(k, op))}
}

// Vector returns the network's vector, as [Algorithm] describes.
func (m Milenage) Vector(rand [16]byte, sqn uint64, amf uint16) Vector {
	return vector(m, rand, sqn, amf)
}

// Answer is the UE's side of Vector, as [Algorithm] describes.
func (m Milenage) Answer(nonce string) (v Vector, sqn uint64, err error) { return answer(m, nonce) }

// AUTS returns the UE's request to resynchronise, as [Algorithm] describes.
func (m Milenage) AUTS(rand [16]byte, sqn uint64) string {
	return base64.StdEncoding.EncodeToString(resyncToken(m, rand, sqn))
}

// Resync is the network's side of AUTS, as [Algorithm] describes.
func (m Milenage) Resync(rand [16]byte, auts string) (sqn uint64, err error) {
	return resync(m, rand, auts)
}

func (m Milenage) keys(rand [16]byte) (res []byte, ck, ik [16]byte) {
	out2 := m.out(2, rand)
	return out2[8:], m.out(3, rand), m.out(4, rand)
}

func (m Milenage) anonymityKeys(rand [16]byte) (forAUTN, forAUTS anonymityKey) {
	out2, out5 := m.out(2, rand), m.out(5, rand)
	return anonymityKeyAt(out2[:]), anonymityKeyAt(out5[:])
}

func (m Milenage) macs(rand [16]byte, sqn uint64, amf uint16) (macA, macS []byte) {
	var in [16]byte
	binary.BigEndian.PutUint64(in[:], sqn<<16|uint64(amf))
	copy(in[8:], in[:8])
	out := xor(encrypt(m.K, xor(m.temp(rand), rotate(xor(in, m.OPc), 8))), m.OPc)
	return out[:8], out[8:]
}

// out returns OUT2 to OUT5, which hold f5 and f2, f3, f4, and f5*.
func (m Milenage) out(n int, rand [16]byte) [16]byte {
	in := rotate(xor(m.temp(rand), m.OPc), 4*(n-2)) // r2 to r5 are 0, 32, 64 and 96 bits
	in[15] ^= 1 << (n - 2)                          // c2 to c5 are 1, 2, 4 and 8
	return xor(encrypt(m.K, in), m.OPc)
}

func (m Milenage) temp(rand [16]byte) [16]byte { return encrypt(m.K, xor(rand, m.OPc)) }

func encrypt(key, block [16]byte) [16]byte {
	cipher, _ := aes.NewCipher(key[:]) // fails only for a key of another size
	cipher.Encrypt(block[:], block[:])
	return block
}

func xor(a, b [16]byte) [16]byte {
	subtle.XORBytes(a[:], a[:], b[:])
	return a
}

// rotate moves each octet n places towards the front.
func rotate(in [16]byte, n int) (out [16]byte) {
	for i := range out {
		out[i] = in[(i+n)%len(in)]
	}
	return out
}
