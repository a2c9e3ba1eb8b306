package siptext

import (
	"bytes"
	"reflect"
	"strings"
	"sync"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
)

// SameHeader reports whether name, as it was spelt, names the given header.
func SameHeader(name []byte, header string) bool { return sip.Line{Name: name}.Is(header) }

// typedHeaders holds the names of the fields of [sip.Header] in lower case. Each
// is a header's name without the hyphens.
var typedHeaders = sync.OnceValue(func() map[string]bool {
	names := map[string]bool{}
	for field := range reflect.TypeFor[sip.Header]().Fields() {
		names[ascii.ToLower(field.Name)] = true
	}
	delete(names, "undefined")
	delete(names, "malformed")
	return names
})

// IsHeaderName reports whether name is that of a header that the codec knows. A
// compact name counts only in lower case, since logs give their levels in capitals.
func IsHeaderName(name []byte) bool {
	if len(name) == 1 {
		return strings.IndexByte("abcdefijklmorstuvxy", name[0]) >= 0
	}
	letters := make([]byte, 0, 64)
	for _, c := range name {
		if c != '-' {
			letters = append(letters, ascii.Lower(c))
		}
	}
	return typedHeaders()[string(letters)]
}

// LacksStartLine reports whether a message starts with a header line.
func LacksStartLine(message []byte) bool {
	name, _, ok := bytes.Cut(FirstLine(message), []byte(":"))
	return ok && IsHeaderName(bytes.TrimRight(name, "\t "))
}

// Shortfall returns how many octets are missing from the body that a message declares.
func Shortfall(message []byte) int { return max(-excess(message), 0) }

// Surplus returns how many octets follow the body that a message declares.
func Surplus(message []byte) int { return max(excess(message), 0) }

func excess(message []byte) int {
	length, declared := ContentLength(message)
	if head := HeadLength(message); declared && head >= 0 {
		return len(message) - head - length
	}
	return 0
}

// IsPartial reports whether a message lacks its start line, the end of its
// header, or some of its body.
func IsPartial(message []byte) bool {
	return LacksStartLine(message) || HeadLength(message) < 0 || Shortfall(message) > 0
}
