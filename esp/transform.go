package esp

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/des"
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha1"
	"hash"
	"slices"
)

// A packet is a header, an IV, the text and an ICV (RFC 4303 §2). The text is the
// payload with its trailer: padding, the padding's length and the next header.
const (
	headerSize  = 8 // the SPI and the sequence number
	trailerSize = 2 // without the padding
	wordSize    = 4 // the text is a multiple of it, whatever the cipher
)

// A layout gives the sizes of a packet's parts.
type layout struct{ iv, block, icv int }

// A transform applies a suite's algorithms to packets.
type transform interface {
	layout() layout
	// seal encrypts the text that ends packet in place, and appends the ICV.
	seal(packet []byte) []byte
	// open appends the plain text of packet to dst, if the ICV is right.
	open(dst, packet []byte) (extended []byte, ok bool)
}

// newTransform returns the transform of a valid suite.
func newTransform(s Suite, keys Keys) (transform, error) {
	integrityKey, encryptionKey := keys.Expand(s)
	var t hmacTransform
	switch s.Integrity {
	case IntegrityNull:
		return newGCMTransform(encryptionKey, true)
	case IntegrityGMAC:
		return newGCMTransform(integrityKey, false)
	case IntegrityMD5:
		t.mac = hmac.New(md5.New, integrityKey)
	case IntegritySHA1:
		t.mac = hmac.New(sha1.New, integrityKey)
	}
	var err error
	switch s.Encryption {
	case Encryption3DES:
		t.block, err = des.NewTripleDESCipher(encryptionKey)
	case EncryptionAES:
		t.block, err = aes.NewCipher(encryptionKey)
	}
	return &t, err
}

// An hmacTransform encrypts in CBC mode or not at all, and then authenticates.
type hmacTransform struct {
	mac   hash.Hash
	block cipher.Block // nil for no encryption
	sum   [sha1.Size]byte
}

const hmacICVSize = 96 / 8

func (t *hmacTransform) layout() layout {
	if t.block == nil {
		return layout{block: wordSize, icv: hmacICVSize}
	}
	return layout{iv: t.block.BlockSize(), block: t.block.BlockSize(), icv: hmacICVSize}
}

func (t *hmacTransform) icv(covered []byte) []byte {
	t.mac.Reset()
	t.mac.Write(covered)
	return t.mac.Sum(t.sum[:0])[:hmacICVSize]
}

func (t *hmacTransform) seal(packet []byte) []byte {
	if t.block != nil {
		iv, text := t.layout().cut(packet)
		cipher.NewCBCEncrypter(t.block, iv).CryptBlocks(text, text)
	}
	return append(packet, t.icv(packet)...)
}

// open gives no text if that is not made of whole blocks, as when the peer uses
// another cipher.
func (t *hmacTransform) open(dst, packet []byte) ([]byte, bool) {
	covered, icv := packet[:len(packet)-hmacICVSize], packet[len(packet)-hmacICVSize:]
	if !hmac.Equal(icv, t.icv(covered)) {
		return dst, false
	}
	iv, text := t.layout().cut(covered)
	if t.block == nil {
		return append(dst, text...), true
	}
	if len(text)%t.block.BlockSize() != 0 {
		return dst, true
	}
	extended := append(dst, text...)
	text = extended[len(dst):]
	cipher.NewCBCDecrypter(t.block, iv).CryptBlocks(text, text)
	return extended, true
}

// A gcmTransform is AES-GCM (RFC 4106), or if it does not encrypt, GMAC (RFC 4543).
type gcmTransform struct {
	aead     cipher.AEAD
	salt     []byte
	encrypts bool
}

func newGCMTransform(keyAndSalt []byte, encrypts bool) (transform, error) {
	keySize := len(keyAndSalt) - saltSize
	block, err := aes.NewCipher(keyAndSalt[:keySize])
	if err != nil {
		return nil, err
	}
	aead, err := cipher.NewGCM(block)
	return &gcmTransform{aead: aead, salt: keyAndSalt[keySize:], encrypts: encrypts}, err
}

func (t *gcmTransform) layout() layout { return layout{iv: 8, block: wordSize, icv: t.aead.Overhead()} }

func (t *gcmTransform) seal(packet []byte) []byte {
	iv, text := t.layout().cut(packet)
	nonce := slices.Concat(t.salt, iv)
	if !t.encrypts {
		return append(packet, t.aead.Seal(nil, nonce, nil, packet)...)
	}
	sealed := t.aead.Seal(text[:0], nonce, text, packet[:headerSize])
	return append(packet[:len(packet)-len(text)], sealed...)
}

func (t *gcmTransform) open(dst, packet []byte) ([]byte, bool) {
	iv, textAndICV := t.layout().cut(packet)
	nonce := slices.Concat(t.salt, iv)
	if t.encrypts {
		extended, err := t.aead.Open(dst, nonce, textAndICV, packet[:headerSize])
		return extended, err == nil
	}
	end := len(packet) - t.aead.Overhead()
	if _, err := t.aead.Open(nil, nonce, packet[end:], packet[:end]); err != nil {
		return dst, false
	}
	return append(dst, packet[headerSize+len(iv):end]...), true
}

// cut returns the IV of a packet, and all that follows it.
func (l layout) cut(packet []byte) (iv, rest []byte) {
	return packet[headerSize : headerSize+l.iv], packet[headerSize+l.iv:]
}
