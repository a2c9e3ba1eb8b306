package abnf

import "math/bits"

// An octetSet is a set of octets.
type octetSet [4]uint64

func octetRange(low, high byte) (s octetSet) {
	for c := int(low); c <= int(high); c++ {
		s.add(byte(c))
	}
	return s
}

func (s *octetSet) add(c byte) { s[c/64] |= 1 << (c % 64) }

func (s *octetSet) has(c byte) bool { return s[c/64]&(1<<(c%64)) != 0 }

// members returns the octets in ascending order.
func (s octetSet) members() []byte {
	list := make([]byte, 0, 256)
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			list = append(list, byte(64*i+bits.TrailingZeros64(word)))
		}
	}
	return list
}

func (s octetSet) union(t octetSet) octetSet {
	return octetSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s octetSet) without(t octetSet) octetSet {
	return octetSet{s[0] &^ t[0], s[1] &^ t[1], s[2] &^ t[2], s[3] &^ t[3]}
}

func (s octetSet) within(t octetSet) bool { return s.without(t) == octetSet{} }

// caseBit tells an ASCII letter's lower case from its upper case.
const caseBit = 'a' - 'A'

func isLetter(c byte) bool { return 'a' <= c|caseBit && c|caseBit <= 'z' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
