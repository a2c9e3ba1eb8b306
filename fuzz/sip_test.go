package fuzz_test

import (
	"bytes"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/codectest"
)

func FuzzSIP(f *testing.F) {
	addFiles(f, "../testdata/sip/*.sip")
	run(f, fuzz.FuzzSIP)
}

func FuzzSIPStream(f *testing.F) {
	var messages [][]byte
	for _, path := range codectest.Glob(f, "../testdata/sip/subscription-*.sip") {
		messages = append(messages, codectest.Read(f, path))
	}
	f.Add(bytes.Join(messages, nil))
	f.Add(bytes.Join(messages, []byte("\r\n\r\n")))
	f.Add([]byte("\r\nA b:c SIP/2.0\nl: 1\n\nx\r\n\r\nSIP/2.0 200 \r\nContent-Length:\r\n 2\r\n\r\nxy"))
	addFiles(f, "../testdata/sip/*.sip")
	run(f, fuzz.FuzzSIPStream)
}
