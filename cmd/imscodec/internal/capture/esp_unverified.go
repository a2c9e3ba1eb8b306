package capture

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/des"
	"slices"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/esp"
)

// The sizes of ESP with the algorithms of TS 33.203 annex H.
const (
	hmacICVLength = 12
	gcmICVLength  = 16
	gcmIVLength   = 8
)

// clearLayouts are the lengths of the IV and the ICV of ESP without encryption:
// those of HMAC-MD5-96 and HMAC-SHA-1-96, the longer HMACs, AES-GMAC, and none.
var clearLayouts = [...]struct{ iv, icv int }{{0, 12}, {0, 16}, {0, 24}, {0, 32}, {8, 16}, {0, 0}}

// openClear takes the ESP header and trailer (RFC 4303 §2) off the payload, if it
// is not encrypted. Nothing in a packet says so: it must make sense as it is.
func (p *packet) openClear() bool {
	b := p.payload
	for _, layout := range clearLayouts {
		start, end := espLength+layout.iv, len(b)-layout.icv
		if start < end && p.cutTrailer(b[start:end]) {
			return true
		}
	}
	return false
}

// openUnverified decrypts the payload whatever its ICV, which package esp will
// not do, and reports whether the result makes sense.
func (p *packet) openUnverified(keys esp.Keys) bool {
	for _, suite := range []esp.Suite{
		{Integrity: esp.IntegritySHA1, Encryption: esp.EncryptionAES},
		{Integrity: esp.IntegritySHA1, Encryption: esp.Encryption3DES},
		{Integrity: esp.IntegrityNull, Encryption: esp.EncryptionGCM},
	} {
		_, key := keys.Expand(suite)
		if p.cutTrailer(decrypt(suite.Encryption, key, p.payload[espLength:])) {
			return true
		}
	}
	return false
}

// decrypt returns the plain text of an IV, a cipher text and an ICV, or nil.
func decrypt(algorithm esp.Encryption, key, b []byte) []byte {
	if algorithm == esp.EncryptionGCM {
		return decryptGCM(key, b)
	}
	newCipher := aes.NewCipher
	if algorithm == esp.Encryption3DES {
		newCipher = des.NewTripleDESCipher
	}
	block, err := newCipher(key)
	if err != nil {
		return nil
	}
	start, end := block.BlockSize(), len(b)-hmacICVLength
	if end <= start || end%block.BlockSize() != 0 {
		return nil
	}
	text := make([]byte, end-start)
	cipher.NewCBCDecrypter(block, b[:start]).CryptBlocks(text, b[start:end])
	return text
}

// decryptGCM runs GCM's counter mode, which starts at 2, with the nonce of RFC 4106 §4.
func decryptGCM(saltedKey, b []byte) []byte {
	key, salt := saltedKey[:aes.BlockSize], saltedKey[aes.BlockSize:]
	block, err := aes.NewCipher(key)
	if err != nil || len(b) < gcmIVLength+gcmICVLength {
		return nil
	}
	text := slices.Clone(b[gcmIVLength : len(b)-gcmICVLength])
	counter := slices.Concat(salt, b[:gcmIVLength], []byte{0, 0, 0, 2})
	cipher.NewCTR(block, counter).XORKeyStream(text, text)
	return text
}

// cutTrailer makes what a plain text carries the payload, if that makes sense.
func (p *packet) cutTrailer(text []byte) bool {
	trailer := len(text) - 2
	if trailer < 0 || int(text[trailer]) > trailer {
		return false
	}
	end, next := trailer-int(text[trailer]), layers.IPProtocol(text[trailer+1])
	if !isPadding(text[end:trailer]) || !isPlausible(next, text[:end]) {
		return false
	}
	p.protocol, p.payload = next, text[:end]
	return true
}

// isPadding reports whether b counts up from 1, or is zero.
func isPadding(b []byte) bool {
	for i, c := range b {
		if int(c) != i+1 && c != 0 {
			return false
		}
	}
	return true
}

func isPlausible(protocol layers.IPProtocol, b []byte) bool {
	switch protocol {
	case layers.IPProtocolUDP:
		return len(b) >= udpLength && uint16At(b, 4) == len(b)
	case layers.IPProtocolTCP:
		return tcpHeaderLength(b) > 0 && b[12]&0x0e == 0 && (b[13]&flagURG != 0 || uint16At(b, 18) == 0)
	case layers.IPProtocolIPv4, layers.IPProtocolIPv6:
		return len(b) > 0 && ipLength(b) == len(b)
	case protocolMobility:
		return len(b) >= 8 && (int(b[1])+1)*8 == len(b)
	}
	return false
}
