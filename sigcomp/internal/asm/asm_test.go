package asm_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/sigcomp/internal/asm"
)

// The program and its bytecode are those of RFC 4896 §11.
func Example() {
	p, err := asm.Assemble(`
		at (128)
		:start
			INPUT-BYTES (1, 64, done)
			OUTPUT (64, 1)
			JUMP (start)
		:done
			END-MESSAGE (0, 0, 0, 0, 0, 0, 0)`, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%x\n", p.Code)
	fmt.Print(asm.Disassemble(p.Code, p.Origin))
	// Output:
	// 1c01860922860116f92300000000000000
	// at (128)
	// :L128
	//     INPUT-BYTES (1, 64, L137)                                   ; 128
	//     OUTPUT (64, 1)                                              ; 132
	//     JUMP (L128)                                                 ; 135
	// :L137
	//     END-MESSAGE (0, 0, 0, 0, 0, 0, 0)                           ; 137
}

// The encodings are those of RFC 3320 figures 8 to 10.
func TestAssemble(t *testing.T) {
	for source, want := range map[string]string{
		"PUSH (63) PUSH (64) PUSH (128) PUSH (256) PUSH (32768)":     "103f 1086 1087 1088 108f",
		"PUSH (-32) PUSH (-33) PUSH (61440) PUSH (8191) PUSH (8193)": "10e0 109fdf 109000 10bfff 10802001",
		"PUSH ($126) PUSH ($1) PUSH ($8191) PUSH ($8192)":            "107f 10c001 10dfff 10812000",
		"NOT ($254) NOT ($256) NOT ($32766) NOT ($32768) NOT ($1)":   "037f 038080 03bfff 03c08000 03c00001",
		"JUMP (far) pad (63) :far RETURN":                            "16 a042" + strings.Repeat("00", 63) + "19",
		"set (a, b + 2) set (b, 0x10) byte (a - 1) word (a, -1)":     "11 0012 ffff",
		"if (on) byte (1) if (off) byte (2) else byte (3) end end":   "01 03",
		"if (off) if (on) byte (1) else byte (2) end end byte (on)":  "07",
		"SWITCH (2, ; a comment (\n 0, 0, 1)":                        "1a02000001",
	} {
		p, err := asm.Assemble(source, map[string]int{"on": 7})
		if err != nil || hex.EncodeToString(p.Code) != strings.ReplaceAll(want, " ", "") {
			t.Errorf("%s: got %x, %v; want %s", source, p, err, want)
		}
	}
}

func TestAssembleErrors(t *testing.T) {
	for source, want := range map[string]string{
		"\nHALT":            "line 2: HALT: expected an instruction",
		"JUMP (nowhere)":    `found "nowhere"`,
		"PUSH (65536)":      `found "65536"`,
		"PUSH (1, 2)":       "expected 1 operands, found 2",
		"SWITCH (2, 0, 0)":  "expected 4 operands, found 3",
		"NOT (32)":          "operand 1 must be of kind $",
		":a :a":             "defined twice",
		"PUSH (1":           `expected ")"`,
		"if (a)":            `expected "end"`,
		"pad (9) at (8)":    "fitting operands",
		"set (a, a + 1) :b": "do not settle",
	} {
		if _, err := asm.Assemble(source, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}

func TestListingAssemblesAgain(t *testing.T) {
	source, err := os.ReadFile("../lz/lz.udvm")
	if err != nil {
		t.Fatal(err)
	}
	p, err := asm.Assemble(string(source), map[string]int{"buffer_end": 4096, "stateful": 1})
	if err != nil {
		t.Fatal(err)
	}
	listing := asm.Disassemble(p.Code, p.Origin)
	again, err := asm.Assemble(listing, nil)
	if err != nil || !bytes.Equal(again.Code, p.Code) || !strings.Contains(listing, "byte (0xfb, 0xe5,") {
		t.Errorf("%v\n%s", err, listing)
	}
}
