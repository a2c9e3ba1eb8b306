package aka

import (
	"encoding/base64"
	"encoding/binary"
)

// AMFResync is the authentication management field that a test USIM answers with
// AUTS. It judges no sequence number, so this is how a test makes it resynchronise
// (TS 34.108 clause 8.1.2.3).
const AMFResync uint16 = 0xFFFF

// XOR holds the secret of a test USIM, whose algorithm is that of TS 34.108
// clause 8.1.2. It protects nothing: RES is K xor RAND.
type XOR struct {
	// K is the subscriber key (px_AuthK).
	K [16]byte
	// RESSize is the length of RES in octets, from 4 to 16: (px_AuthN+1)/8.
	// Any other value means 16.
	RESSize int
}

// Vector returns the network's vector, as [Algorithm] describes.
func (x XOR) Vector(rand [16]byte, sqn uint64, amf uint16) Vector { return vector(x, rand, sqn, amf) }

// Answer is the UE's side of Vector, as [Algorithm] describes.
func (x XOR) Answer(nonce string) (v Vector, sqn uint64, err error) { return answer(x, nonce) }

// AUTS returns the UE's request to resynchronise, as [Algorithm] describes.
func (x XOR) AUTS(rand [16]byte, sqn uint64) string {
	return base64.StdEncoding.EncodeToString(resyncToken(x, rand, sqn))
}

// Resync is the network's side of AUTS, as [Algorithm] describes.
func (x XOR) Resync(rand [16]byte, auts string) (sqn uint64, err error) { return resync(x, rand, auts) }

func (x XOR) keys(rand [16]byte) (res []byte, ck, ik [16]byte) {
	out := xor(x.K, rand)
	res = out[:]
	if x.RESSize >= 4 && x.RESSize < len(res) {
		res = res[:x.RESSize]
	}
	return res, rotate(out, 1), rotate(out, 2)
}

func (x XOR) macs(rand [16]byte, sqn uint64, amf uint16) (macA, macS []byte) {
	out := xor(x.K, rand)
	mac := binary.BigEndian.AppendUint64(nil, binary.BigEndian.Uint64(out[:])^(sqn<<16|uint64(amf)))
	return mac, mac
}

func (x XOR) anonymityKeys(rand [16]byte) (forAUTN, forAUTS anonymityKey) {
	out := xor(x.K, rand)
	ak := anonymityKeyAt(out[3:])
	return ak, ak
}
