package sip

import (
	"crypto/md5"
	"crypto/sha256"
	"crypto/sha512"
	"hash"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// A digestAlgorithm is what the algorithm parameter names. It is zero if that is
// not known.
type digestAlgorithm struct {
	newHash func() hash.Hash
	digits  int // of a hash in hexadecimal
	session bool
}

const md5Digits = 2 * md5.Size

// findAlgorithm reads the name of a hash (RFC 8760 §2.1), which may have an AKA
// version before it (RFC 3310 §3.1) and "-sess" after it. The names with "SHA2"
// are those of TS 24.229 clause 5.1.1.5.4.
func findAlgorithm(name string) digestAlgorithm {
	name = ascii.ToLower(name)
	version, rest, _ := strings.Cut(name, "-")
	number, isAKA := strings.CutPrefix(version, "akav")
	if isAKA && ascii.IsDigits(number) {
		name = rest
	}
	name, session := strings.CutSuffix(name, "-sess")
	switch name {
	case "md5":
		return digestAlgorithm{newHash: md5.New, digits: md5Digits, session: session}
	case "sha-256", "sha2-256":
		return digestAlgorithm{newHash: sha256.New, digits: 2 * sha256.Size, session: session}
	case "sha-512-256", "sha2-512/256":
		return digestAlgorithm{newHash: sha512.New512_256, digits: 2 * sha512.Size256, session: session}
	}
	return digestAlgorithm{}
}
