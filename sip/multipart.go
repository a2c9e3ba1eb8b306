package sip

import (
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// Limits on a multipart body. Past them a message is neither decoded nor encoded.
const (
	// MaxMultipartDepth is the deepest nesting of multipart bodies.
	MaxMultipartDepth = 8
	// MaxParts is the most parts that are decoded in one message, at all depths.
	MaxParts = 4096
)

// A Part is one part of a multipart body. Its Body is nil if it is empty. A
// Content-Length is written for it only if its Header has one.
//
// The header is one of MIME (RFC 2046 §5.1). The decoder types only MIME-Version
// and the Content- headers, without their comments. All others, and names of one
// letter, are in Header.Undefined.
type Part struct {
	Header Header `json:"msgHeader"`
	Body   *Body  `json:"messageBody,omitzero"`
}

// isOpenMultipart reports whether bodies of this type have parts that may be
// encoded anew. Those of RFC 1847 must keep their octets.
func isOpenMultipart(mediaType string) bool {
	return ascii.HasPrefixFold(mediaType, "multipart/") &&
		!isOneOf(mediaType, "multipart/signed", "multipart/encrypted")
}

func tooDeep(offset int) *diag.Error {
	const format = "multipart bodies are nested deeper than the limit of %d (MaxMultipartDepth)"
	return fault.TooLarge(offset, "", fmt.Sprintf(format, MaxMultipartDepth))
}

func tooManyParts(offset int) *diag.Error {
	const format = "the message has more parts than the limit of %d (MaxParts)"
	return fault.TooLarge(offset, "", fmt.Sprintf(format, MaxParts))
}

// A span is the part [start, end) of some octets.
type span struct{ start, end int }

// of returns the span of b, or nil if it is empty.
func (s span) of(b []byte) []byte {
	if s.start >= s.end {
		return nil
	}
	return b[s.start:s.end:s.end]
}

// isBoundary reports whether s is a legal boundary (RFC 2046 §5.1.1).
func isBoundary(s string) bool {
	for i := range len(s) {
		if !schemeChars.has(s[i]) && strings.IndexByte("'()_,/:=? ", s[i]) < 0 {
			return false
		}
	}
	return s != "" && len(s) <= 70 && s[len(s)-1] != ' '
}
