package fuzz_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/codectest"
	"github.com/imscodec/imscodec/sigcomp"
)

func FuzzUDVM(f *testing.F) {
	for _, link := range []sigcomp.Link{{}, {Stream: true}, {Unprotected: true}} {
		ep, stream := sigcomp.NewEndpoint(sigcomp.Config{SharedState: link.Stream}), []byte(nil)
		for _, plain := range []string{"OPTIONS sip:a@b SIP/2.0\r\nTo: <sip:a@b>\r\n\r\n", "SIP/2.0 200 OK\r\nTo: <sip:a@b>\r\n\r\n", ""} {
			wire, err := ep.CompressOn(link, "c", []byte(plain))
			if err != nil {
				f.Fatal(err)
			}
			f.Add(wire)
			stream = append(stream, wire...)
		}
		f.Add(stream)
	}
	for opcode := range byte(36) { // each instruction, then END-MESSAGE
		f.Add([]byte{opcode, 0x20, 0x01, 0x06, 0x06, 0x01, 0x01, 0x23, 0x20, 0x20, 0x08, 0x87, 0x87, 0x06})
	}
	run(f, fuzz.FuzzUDVM)
}

func FuzzSigComp(f *testing.F) {
	var call [][]byte
	for _, path := range codectest.Glob(f, "../testdata/sip/call-*.sip") {
		call = append(call, codectest.Read(f, path))
	}
	for _, setup := range []string{"\x0a\x40", "\x04\x03", "\x4f\x49", "\x22\x20", "\x8a\x01"} {
		f.Add(slices.Concat([]byte(setup), bytes.Join(call, []byte{0xFE})))
		f.Add([]byte(setup + "a\xfe\xfeVia: \xff\xff\xfeaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\xfeab\xfeab\xfeab\xfeab"))
	}
	run(f, fuzz.FuzzSigComp)
}
