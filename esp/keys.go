package esp

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"slices"
)

// Keys are the cipher key and the integrity key of one run of AKA. All four
// associations of a [Set] share them.
type Keys struct{ CK, IK [16]byte }

// Expand returns the keys that a suite's algorithms take (TS 33.203 annex I), as
// Linux and Wireshark want them. That of a null algorithm is nil, and those of
// GCM and GMAC end in their salt.
func (k Keys) Expand(s Suite) (integrityKey, encryptionKey []byte) {
	switch s.Integrity {
	case IntegrityMD5:
		integrityKey = k.IK[:]
	case IntegritySHA1:
		integrityKey = slices.Concat(k.IK[:], make([]byte, 4))
	case IntegrityGMAC:
		integrityKey = slices.Concat(k.IK[:], k.salt(0x58, "AES_GMAC_SALT"))
	}
	switch s.Encryption {
	case Encryption3DES:
		encryptionKey = slices.Concat(k.CK[:], k.CK[:8])
	case EncryptionAES:
		encryptionKey = k.CK[:]
	case EncryptionGCM:
		encryptionKey = slices.Concat(k.CK[:], k.salt(0x59, "AES_GCM_SALT"))
	}
	return integrityKey, encryptionKey
}

const saltSize = 4

// salt returns the end of what the function of TS 33.220 annex B derives from a
// function code and one parameter.
func (k Keys) salt(code byte, parameter string) []byte {
	input := append([]byte{code}, parameter...)
	input = binary.BigEndian.AppendUint16(input, uint16(len(parameter)))
	mac := hmac.New(sha256.New, slices.Concat(k.CK[:], k.IK[:]))
	mac.Write(input)
	return mac.Sum(nil)[sha256.Size-saltSize:]
}
