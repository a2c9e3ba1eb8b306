package sip

// A class is a set of octets; internal/generate defines them. Most are wider
// than the grammar: they take whatever cannot be mistaken for a delimiter in
// their place. The decoder reads by them and the encoder admits by them, so what
// one accepts the other can write.
type class uint32

func (c class) has(b byte) bool { return classes[b]&c != 0 }

// span returns where the run of c's octets that starts at s[i] ends.
func (c class) span(s string, i int) int {
	for uint(i) < uint(len(s)) && classes[s[i]]&c != 0 {
		i++
	}
	return i
}

// all reports whether every octet of s is in c.
func (c class) all(s string) bool {
	if len(s) < 4 {
		return s == "" || c&classes[s[0]]&classes[s[len(s)/2]]&classes[s[len(s)-1]] != 0
	}
	// Take four octets at a time. The last four may overlap those before them.
	for i := 0; i < len(s)-4; i += 4 {
		c &= classes[s[i]] & classes[s[i+1]] & classes[s[i+2]] & classes[s[i+3]]
	}
	s = s[len(s)-4:]
	return c&classes[s[0]]&classes[s[1]]&classes[s[2]]&classes[s[3]] != 0
}

// word reports whether s is one or more octets of c.
func (c class) word(s string) bool { return s != "" && c.all(s) }

// copyClassified copies s to dst, and returns the classes that all its octets
// share. For short text that beats a check followed by a call of memmove.
func copyClassified(dst []byte, s string) class {
	shared := ^class(0)
	dst = dst[:len(s)]
	for i := range len(s) {
		dst[i] = s[i]
		shared &= classes[s[i]]
	}
	return shared
}
