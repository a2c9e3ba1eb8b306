package lz

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

// hashed is the number of octets that an index finds strings by.
const hashed = 4

const hashBits = 12

func hash(word uint32) uint32 { return word * 0x9E3779B1 >> (32 - hashBits) }

func wordAt(text []byte, i int) uint32 {
	return binary.LittleEndian.Uint32(text[i : i+hashed : i+hashed])
}

// An index chains the positions whose strings have the same hash, latest first.
// Positions count modulo 2^16, and old ones are never removed: whoever follows
// a chain checks the text.
type index struct {
	head     [1 << hashBits]uint16
	previous [MaxMemory]uint16
}

func (x *index) add(word uint32, position uint16) {
	h := hash(word)
	x.previous[position%MaxMemory], x.head[h] = x.head[h], position
}

// A dictionary is the strings of RFC 3485, indexed by 1 + their offset.
type dictionary struct {
	text []byte
	index
}

var theDictionary = sync.OnceValue(func() *dictionary {
	d := &dictionary{text: state.Dictionary().Value[:state.DictionaryText]}
	for i := range len(d.text) - hashed + 1 {
		d.add(wordAt(d.text, i), uint16(1+i))
	}
	return d
})

// commonPrefix returns how many octets a and b start with in common.
func commonPrefix(a, b []byte) (n int) {
	for ; len(a) >= 8 && len(b) >= 8; a, b, n = a[8:], b[8:], n+8 {
		if diff := binary.LittleEndian.Uint64(a) ^ binary.LittleEndian.Uint64(b); diff != 0 {
			return n + bits.TrailingZeros64(diff)/8
		}
	}
	for i := 0; i < len(a) && i < len(b) && a[i] == b[i]; i++ {
		n++
	}
	return n
}
