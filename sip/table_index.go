package sip

import (
	"sync"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A nameIndex is an open-addressed hash table from header names to rows. A
// slot holds the row plus one, so that 0 marks a free slot.
type nameIndex [1024]row

var headerIndex = sync.OnceValue(func() *nameIndex {
	index := new(nameIndex)
	for r := range rowUndefined {
		spec := r.spec()
		index.add(spec.name, r)
		if spec.compact != 0 {
			index.add(string(rune(spec.compact)), r)
		}
	}
	return index
})

func (index *nameIndex) add(name string, r row) {
	slot := hashName(name)
	for index[slot] != 0 {
		slot = (slot + 1) % len(index)
	}
	index[slot] = r + 1
}

// hashName hashes a non-empty name, ignoring case.
func hashName[T string | []byte](name T) int {
	n := len(name)
	first, middle, last := int(name[0]|0x20), int(name[n/2]|0x20), int(name[n-1]|0x20)
	return (n*131 + first*31 + middle*7 + last*257) & (len(nameIndex{}) - 1)
}

// findRow returns the row of the header with the given long or compact name, in
// any case, or rowUndefined.
func findRow[T string | []byte](index *nameIndex, name T) row {
	if len(name) == 0 {
		return rowUndefined
	}
	for slot := hashName(name); index[slot] != 0; slot = (slot + 1) % len(index) {
		r := index[slot] - 1
		spec := r.spec()
		if len(name) == len(spec.name) && (string(name) == spec.name || ascii.EqualFold(string(name), spec.name)) {
			return r
		}
		if len(name) == 1 && spec.compact != 0 && ascii.Lower(name[0]) == spec.compact {
			return r
		}
	}
	return rowUndefined
}
