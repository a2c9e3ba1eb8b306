package codectest

import (
	"slices"
	"strings"
)

// LostWords returns the runs of letters and digits that occur more often in
// before than in after, ignoring case and leading zeros. It knows no protocol,
// and so shows independently of the decoder that an encoding lost nothing.
func LostWords(before, after string) []string {
	surplus := make(map[string]int)
	for text, step := range map[*string]int{&before: 1, &after: -1} {
		for word := range strings.FieldsFuncSeq(strings.ToLower(*text), isPunctuation) {
			surplus[strings.TrimLeft(word[:len(word)-1], "0")+word[len(word)-1:]] += step
		}
	}
	var lost []string
	for word, n := range surplus {
		if n > 0 {
			lost = append(lost, word)
		}
	}
	slices.Sort(lost)
	return lost
}

func isPunctuation(r rune) bool {
	return r < 0x80 && (r < '0' || r > '9') && (r < 'a' || r > 'z')
}
