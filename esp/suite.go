package esp

import (
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
)

// An Integrity is an authentication algorithm, by its name in the alg parameter.
type Integrity string

// The authentication algorithms (TS 33.203 annex H).
const (
	IntegrityMD5  Integrity = "hmac-md5-96"   // RFC 2403
	IntegritySHA1 Integrity = "hmac-sha-1-96" // RFC 2404
	IntegrityGMAC Integrity = "aes-gmac"      // RFC 4543; only with EncryptionNull
	IntegrityNull Integrity = "null"          // only with EncryptionGCM
)

// An Encryption is an encryption algorithm, by its name in the ealg parameter.
type Encryption string

// The encryption algorithms (TS 33.203 annex H).
const (
	EncryptionNull Encryption = "null"         // RFC 2410
	Encryption3DES Encryption = "des-ede3-cbc" // RFC 2451
	EncryptionAES  Encryption = "aes-cbc"      // RFC 3602
	EncryptionGCM  Encryption = "aes-gcm"      // RFC 4106, with an ICV of 16 octets
)

// A Suite is the pair of algorithms that an association uses.
type Suite struct {
	Integrity  Integrity
	Encryption Encryption
}

// Suites returns all the suites that the package implements.
func Suites() []Suite {
	return []Suite{
		{IntegritySHA1, EncryptionAES}, {IntegritySHA1, Encryption3DES}, {IntegritySHA1, EncryptionNull},
		{IntegrityMD5, EncryptionAES}, {IntegrityMD5, Encryption3DES}, {IntegrityMD5, EncryptionNull},
		{IntegrityNull, EncryptionGCM}, {IntegrityGMAC, EncryptionNull},
	}
}

// String returns both names, as in "hmac-sha-1-96/aes-cbc".
func (s Suite) String() string { return string(s.Integrity) + "/" + string(s.Encryption) }

func (s Suite) validate() error {
	if slices.Contains(Suites(), s) {
		return nil
	}
	return fault.Value("Suite",
		fmt.Sprintf("expected algorithms that are implemented and go together, found %s with %s",
			fault.Quote(string(s.Integrity)), fault.Quote(string(s.Encryption))))
}
