package conform

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// LoneLineEnds returns the offsets of the first CR and the first LF in text that
// are not part of a CR LF, each -1 if there is none.
func LoneLineEnds(text string) (cr, lf int) {
	pairs := 0
	for rest := text; ; pairs++ {
		i := strings.IndexByte(rest, '\n')
		if i < 0 && strings.Count(text, "\r") == pairs {
			return -1, -1
		}
		if i < 1 || rest[i-1] != '\r' {
			return firstLone(text, '\r', +1, '\n'), firstLone(text, '\n', -1, '\r')
		}
		rest = rest[i+1:]
	}
}

// firstLone finds the first c that does not have partner on the given side.
func firstLone(text string, c byte, side int, partner byte) int {
	for i := 0; ; i++ {
		n := strings.IndexByte(text[i:], c)
		if n < 0 {
			return -1
		}
		i += n
		if uint(i+side) >= uint(len(text)) || text[i+side] != partner {
			return i
		}
	}
}

// Repeat returns the index of the first element of list whose key is that of an
// earlier one, in any case, or -1. An empty key equals none.
func Repeat[T any](list []T, key func(*T) string) int {
	const few = 16 // comparing this many in pairs is faster than hashing them
	if len(list) <= few {
		var keys [few]string
		for i := range list {
			k := key(&list[i])
			for _, earlier := range keys[:i] {
				if len(k) == len(earlier) && k != "" && ascii.EqualFold(k, earlier) {
					return i
				}
			}
			keys[i] = k
		}
		return -1
	}
	seen := make(map[string]struct{}, len(list))
	for i := range list {
		before, k := len(seen), ascii.ToLower(key(&list[i]))
		seen[k] = struct{}{}
		if len(seen) == before && k != "" {
			return i
		}
	}
	return -1
}
