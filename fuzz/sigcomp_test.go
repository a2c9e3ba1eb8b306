package fuzz_test

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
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
	fuzztest.Run(f, fuzz.FuzzUDVM)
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
	fuzztest.Run(f, fuzz.FuzzSigComp)
}

// Random octets seldom get past the first instruction, so this draws programs
// from opcodes and from operands that are short, and often point into the code.
func TestUDVMOnRandomPrograms(t *testing.T) {
	random, decompressed := rand.New(rand.NewPCG(1, 1)), 0
	for range 3000 {
		var code []byte
		for range random.IntN(12) {
			code = append(code, [...][]byte{
				{byte(1 + random.IntN(35))}, {byte(1 + random.IntN(35))}, {byte(random.IntN(8))}, {byte(0x50 + random.IntN(20))},
				{0xA0, byte(128 + random.IntN(24))}, {byte(0xF0 + random.IntN(16))}, {byte(0x86 + random.IntN(10))},
			}[random.IntN(7)]...)
		}
		decompressed += fuzz.FuzzUDVM(append(code, 0x23))
	}
	if decompressed < 100 {
		t.Errorf("only %d programs ran to their end", decompressed)
	}
}

func TestSigCompOnRandomFlows(t *testing.T) {
	var text []byte
	for _, path := range codectest.Glob(t, "../testdata/sip/*.sip") {
		text = append(text, codectest.Read(t, path)...)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		data := []byte{byte(random.Uint32()), byte(random.Uint32())}
		for range random.IntN(30) {
			piece := text[random.IntN(len(text)-2048):][:random.IntN(1<<random.IntN(12))]
			data = append(append(data, piece...), [...]byte{0xFE, byte(random.Uint32())}[random.IntN(2)])
		}
		if fuzz.FuzzSigComp(data) != 1 {
			t.Fatalf("%q was refused", data)
		}
	}
}
