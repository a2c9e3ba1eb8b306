package fuzz_test

import (
	"testing"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

func FuzzABNF(f *testing.F) {
	f.Add([]byte("a = 1*2(b / %s\"x\") [c] ; note\r\n  %x30-39\r\nb = %d13.10 / 0<prose>\r\nb =/ %b101\r\nc = *WSP %i\"y\"\r\n"))
	f.Add([]byte("comment = \"(\" *(ALPHA / comment) \")\"\nlist = comment [\",\" list]\n"))
	f.Add([]byte("s = \"a\" s s / \"\"\nt = 3(*s 2*3DIGIT)\n"))
	fuzztest.AddFiles(f, "../sip/internal/grammar/rfc5954.abnf", "../sip/internal/grammar/rfc3261-basic.abnf",
		"../sdp/internal/grammar/rfc5322.abnf")
	fuzztest.Run(f, fuzz.FuzzABNF)
}
