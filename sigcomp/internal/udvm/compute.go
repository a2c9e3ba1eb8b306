package udvm

import (
	"crypto/sha1"
	"math/bits"
	"slices"
)

// sort is SORT-ASCENDING and SORT-DESCENDING (RFC 3320 §9.1.3).
func (m *Machine) sort(start, lists, k uint16, descending bool) {
	if k == 0 {
		return
	}
	cost := int64(k) * int64(bits.Len16(k-1)+int(lists))
	if !m.spend(int(min(cost, int64(m.cycles)+1))) || lists == 0 {
		return
	}
	// Each key holds a word above its position, which makes the order stable.
	keys, words := make([]uint32, k), make([]uint16, k)
	for i := range k {
		word := m.word(start + 2*i)
		if descending {
			word = ^word
		}
		keys[i] = uint32(word)<<16 | uint32(i)
	}
	slices.Sort(keys)
	for range lists {
		for i, key := range keys {
			words[i] = m.word(start + 2*uint16(key))
		}
		for _, word := range words {
			m.setWord(start, word)
			start += 2
		}
	}
}

// sha1 is SHA-1 (RFC 3320 §9.1.4).
func (m *Machine) sha1(from, length, to uint16) {
	if m.spend(int(length)) {
		sum := sha1.Sum(m.gather(from, length))
		m.write(m.ring(), to, sum[:])
	}
}

// crc returns the frame check sequence of RFC 1662 §C.2, before the complement
// that PPP sends (RFC 3320 §9.3.5, RFC 4465 §2.9).
func (m *Machine) crc(from, length uint16) uint16 {
	if !m.spend(int(length)) {
		return 0
	}
	fcs := uint16(0xFFFF)
	for _, b := range m.gather(from, length) {
		b ^= byte(fcs)
		b ^= b << 4
		fcs = fcs>>8 ^ uint16(b)<<8 ^ uint16(b)<<3 ^ uint16(b)>>4
	}
	return fcs
}
