package fuzz

import (
	"bytes"
	"crypto/hmac"
	"crypto/sha1"
	"errors"
	"slices"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzESP is the target for ESP. The first octet of data chooses the suite. The
// rest is opened as a packet, opened again under a right ICV, and sealed as a segment.
func FuzzESP(data []byte) int {
	if len(data) == 0 {
		return fuzztest.Refused
	}
	suites := esp.Suites()
	suite, data := suites[int(data[0])%len(suites)], data[1:]
	keys := esp.Keys{CK: [16]byte{1}, IK: [16]byte{2}}
	spi, _ := esp.SPI(data)
	association := func() *esp.Association {
		a, err := esp.NewAssociation(esp.Selector{SPI: spi}, suite, keys)
		fuzztest.Require(err == nil, "a listed suite is refused: %v", err)
		return a
	}
	open := func(packet []byte) (s esp.Segment, err error) {
		fuzztest.Lend(packet, func(loan []byte) { s, err = association().Open(nil, loan) })
		if err != nil {
			fuzztest.RequirePlaced(err, packet)
		}
		return s, err
	}

	_, err := open(data)
	fuzztest.Require(err != nil, "a packet is accepted that was made without the key")

	// No mutation finds a right ICV, so the code behind it needs help.
	if suite.Integrity == esp.IntegritySHA1 {
		mac := hmac.New(sha1.New, keys.IK[:])
		mac.Write(data)
		_, err := open(slices.Concat(data, mac.Sum(nil)[:12]))
		fuzztest.Require(!errors.Is(err, esp.ErrICV), "a right ICV is refused")
	}

	packet, err := association().Seal(nil, esp.Segment{Protocol: esp.ProtocolUDP, Data: data})
	fuzztest.Require(err == nil, "Seal fails: %v", err)
	back, err := open(packet)
	fuzztest.Require(err == nil && bytes.Equal(back.Data, data), "the segment does not come back: %v", err)
	return fuzztest.Accepted
}
