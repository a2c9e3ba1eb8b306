package fuzz_test

import (
	"bytes"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
	"github.com/imscodec/imscodec/sip"
)

// validResponse has all that a message needs, so that what Check says of it
// depends on the line that is added.
const validResponse = "SIP/2.0 100 Trying\r\nv: SIP/2.0/UDP h;branch=z9hG4bK1\r\nf: <sip:h>;tag=1\r\nt: <sip:h>\r\n" +
	"i: 1\r\nCSeq: 1 A\r\n%sl: 0\r\n\r\n"

// withPart is like validResponse, for a line in the header of a body part.
const withPart = "SIP/2.0 200 OK\r\nv: SIP/2.0/UDP h;branch=z9hG4bK1\r\nf: <sip:h>;tag=1\r\nt: <sip:h>;tag=2\r\n" +
	"i: 1\r\nCSeq: 1 A\r\nc: multipart/mixed;boundary=b\r\n\r\n--b\r\n%s (comment)\r\n\r\nx\r\n--b--\r\n"

func FuzzSIP(f *testing.F) {
	fuzztest.AddFiles(f, "../testdata/sip/*.sip")
	fuzztest.AddMessages(f, 100)
	fuzztest.AddGenerated(f, "%s", sip.Grammar(), "SIP-message", 200)
	fuzztest.AddGenerated(f, validResponse, sip.Grammar(), "message-header", 300)
	fuzztest.AddGenerated(f, "SIP/2.0 200 OK\r\n%s", sip.Grammar(), "message-header", 20) // fragments
	fuzztest.AddGenerated(f, withPart, sip.Grammar(), "part-Content-Type", 20)
	fuzztest.Run(f, fuzz.FuzzSIP)
}

func FuzzSIPURI(f *testing.F) {
	fuzztest.AddGenerated(f, "%s", sip.Grammar(), "addr-spec", 100)
	fuzztest.Run(f, fuzz.FuzzSIPURI)
}

func FuzzSIPStream(f *testing.F) {
	var messages [][]byte
	for _, path := range codectest.Glob(f, "../testdata/sip/subscription-*.sip") {
		messages = append(messages, codectest.Read(f, path))
	}
	f.Add(bytes.Join(messages, nil))
	f.Add(bytes.Join(messages, []byte("\r\n\r\n")))
	f.Add([]byte("\r\nA b:c SIP/2.0\nl: 1\n\nx\r\n\r\nSIP/2.0 200 \r\nContent-Length:\r\n 2\r\n\r\nxy"))
	fuzztest.AddFiles(f, "../testdata/sip/*.sip")
	fuzztest.Run(f, fuzz.FuzzSIPStream)
}
