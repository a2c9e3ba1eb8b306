package udvm_test

import (
	"encoding/hex"
	"fmt"
	"log"
	"regexp"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/sigcomp/internal/asm"
	"github.com/imscodec/imscodec/sigcomp/internal/state"
	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

func Example() {
	code := []byte{0x1c, 0x01, 0x86, 0x09, 0x22, 0x86, 0x01, 0x16, 0xf9, 0x23} // RFC 4896 §11
	result, fault := new(udvm.Machine).Run(&udvm.Job{Code: code, CodeAddress: 128, Input: []byte("hi"), Memory: 2048, CyclesPerBit: 16})
	if fault.Reason != 0 {
		log.Fatal(fault)
	}
	fmt.Println(string(result.Output), result.Cycles)
	// Output: hi 13
}

// A fixedStates holds the items that a test may access. It knows each by its
// first octet, and finds two for the octet 9.
type fixedStates []*state.Item

func (s fixedStates) Find(id []byte) (*state.Item, int) {
	switch i := int(id[0]); {
	case i == 9:
		return s[0], 2
	case i < len(s):
		return s[i], 1
	}
	return nil, 0
}

var states = fixedStates{
	state.Text([]byte("abcdef")),
	state.New([]byte{0x22, 0x04, 0x02, 0x23}, 512, 512, 6), // OUTPUT (4, 2) END-MESSAGE
	state.New([]byte("secret"), 0, 0, 12),
}

// job wraps a fragment. It ends at the label ok, and the label no outputs the
// octets 00 10 first.
func job(t *testing.T, fragment, input string) *udvm.Job {
	t.Helper()
	p, err := asm.Assemble("at (128) "+fragment+"\n:ok END-MESSAGE (0, 0, 0, 0, 0, 0, 0) :no OUTPUT (2, 2) JUMP (ok)", nil)
	if err != nil {
		t.Fatal(err)
	}
	in, err := hex.DecodeString(input)
	if err != nil {
		t.Fatal(err)
	}
	return &udvm.Job{Code: p.Code, CodeAddress: 128, Input: in, Memory: 2048, CyclesPerBit: 16, Version: 2, States: states}
}

// The expected values are worked out from RFC 3320 §9. The cycles are those of
// the fragment, and 4 for the label no.
var successes = []struct {
	fragment, input, output string
	cycles                  int
}{
	{"LOAD (32, 0x0ff0) AND ($32, 0x3c3c) OUTPUT (32, 2)", "", "0c30", 5},
	{"LOAD (32, 0x0ff0) OR ($32, 0x3c3c) OUTPUT (32, 2)", "", "3ffc", 5},
	{"LOAD (33, 0x0ff0) NOT ($33) OUTPUT (33, 2)", "", "f00f", 5},
	{"LOAD (32, 0x8421) LSHIFT ($32, 4) OUTPUT (32, 2) LSHIFT ($32, 64) OUTPUT (32, 2)", "", "4210 0000", 9},
	{"LOAD (32, 0x8421) RSHIFT ($32, 4) OUTPUT (32, 2) RSHIFT ($32, 32) OUTPUT (32, 2)", "", "0842 0000", 9},
	{"LOAD (32, 65535) ADD ($32, 3) OUTPUT (32, 2)", "", "0002", 5},
	{"SUBTRACT ($32, 3) OUTPUT (32, 2)", "", "fffd", 4},
	{"LOAD (32, 300) MULTIPLY ($32, $32) OUTPUT (32, 2)", "", "5f90", 5},
	{"LOAD (32, 65535) DIVIDE ($32, 256) OUTPUT (32, 2)", "", "00ff", 5},
	{"LOAD (32, 1000) REMAINDER ($32, 7) OUTPUT (32, 2)", "", "0006", 5},
	{"MULTILOAD (32, 8, 8, 1, 1, 3, 1, 2, 3, 4) SORT-ASCENDING (32, 2, 4) OUTPUT (32, 16)", "", "0001000100030008 0002000300040001", 9 + 17 + 17},
	{"MULTILOAD (32, 6, 1, 1, 65535, 1, 2, 3) SORT-DESCENDING (32, 2, 3) OUTPUT (32, 12)", "", "ffff00010001 000300010002", 7 + 13 + 13},
	{"SORT-ASCENDING (32, 9, 0) SORT-ASCENDING (60000, 0, 2) OUTPUT (0, 0)", "", "", 1 + 3 + 1},
	{"INPUT-BYTES (3, 32, no) SHA-1 (32, 3, 32) OUTPUT (32, 20)", "616263", "a9993e364706816aba3e25717850c26c9cd0d89d", 4 + 4 + 21}, // RFC 3174
	{"MULTILOAD (32, 3, 7, $32, $34) OUTPUT (32, 6)", "", "000700070007", 4 + 7},
	{"LOAD (70, 32) PUSH (5) PUSH (6) POP (38) OUTPUT (32, 8)", "", "0001 0005 0006 0006", 4 + 9},
	{"LOAD (70, 32) LOAD (32, 65535) PUSH (5) OUTPUT (32, 2)", "", "0000", 3 + 3}, // RFC 4896 §3.4
	{"LOAD (32, 0x0102) COPY (32, 5, 34) OUTPUT (32, 8)", "", "0102010201020100", 1 + 6 + 9},
	{"MULTILOAD (32, 2, 0x0102, 0x0304) COPY (33, 3, 32) OUTPUT (32, 4)", "", "02030404", 3 + 4 + 5},
	{"MULTILOAD (64, 2, 34, 37) MULTILOAD (40, 3, 0x0102, 0x0304, 35) COPY-LITERAL (40, 4, $44) OUTPUT (33, 6) OUTPUT (44, 2)", "", "000304020304 0024", 3 + 4 + 5 + 7 + 3},
	{"MULTILOAD (64, 2, 32, 36) MULTILOAD (32, 3, 0x0102, 0x0304, 33) COPY-OFFSET (10, 1, $36) OUTPUT (32, 4) OUTPUT (36, 2)", "", "01040304 0022", 3 + 4 + 2 + 5 + 3},
	{"MULTILOAD (64, 2, 34, 38) MEMSET (32, 4, 250, 3) LOAD (66, 0) OUTPUT (32, 4)", "", "fafd0003", 3 + 5 + 1 + 5},
	{"MULTILOAD (64, 2, 36, 34) MEMSET (32, 4, 1, 1) LOAD (66, 0) OUTPUT (32, 6)", "", "010200000304", 3 + 5 + 1 + 7}, // RFC 4896 §4
	{"JUMP (no)", "", "0010", 1 + 4},
	{"COMPARE (1, 2, a, ok, ok) :a COMPARE (2, 2, ok, b, ok) :b COMPARE (65535, 2, ok, ok, no)", "", "0010", 3 + 4},
	{"LOAD (70, 32) CALL (f) JUMP (no) :f OUTPUT (32, 2) RETURN", "", "0001 0010", 1 + 1 + 3 + 1 + 1 + 4},
	{"SWITCH (3, 2, ok, ok, no)", "", "0010", 4 + 4},
	{"INPUT-BYTES (9, 32, no) CRC (0x6f91, 32, 9, no) OUTPUT (32, 1) CRC (0, 32, 9, no)", "313233343536373839", "31 0010", 10 + 10 + 2 + 10 + 4},
	{"INPUT-BITS (3, 32, no) INPUT-BYTES (2, 32, a) :a INPUT-BYTES (1, 32, no) OUTPUT (32, 1)", "ff42", "42", 1 + 3 + 2 + 2},
	{"INPUT-BITS (3, 32, no) INPUT-BITS (16, 34, a) :a INPUT-BITS (13, 34, no) OUTPUT (32, 4)", "a5c3", "0005 05c3", 3 + 5},
	{"LOAD (68, 4) INPUT-BITS (4, 32, no) LOAD (68, 1) INPUT-BITS (4, 34, no) LOAD (68, 5) INPUT-BITS (4, 36, no) OUTPUT (32, 6)", "1f31", "0008 0008 0003", 6 + 7},
	{"INPUT-HUFFMAN (32, no, 2, 2, 0, 1, 10, 3, 20, 31, 100) OUTPUT (32, 2)", "b0", "0066", 3 + 3},
	{"LOAD (68, 2) INPUT-HUFFMAN (32, no, 2, 2, 0, 0, 10, 3, 0, 31, 0) OUTPUT (32, 2)", "b0", "000b", 1 + 3 + 3},
	{"INPUT-HUFFMAN (32, a, 2, 4, 0, 0, 0, 5, 0, 511, 0) :a INPUT-BITS (8, 32, no) OUTPUT (32, 2)", "b1", "00b1", 3 + 1 + 3},
	{"INPUT-HUFFMAN (32, no, 0) OUTPUT (32, 1)", "", "00", 1 + 2},
	{":a ADD ($34, 1) INPUT-HUFFMAN (32, ok, 1, $34, 0, 255, 0) OUTPUT (33, 1) JUMP (a)", "ff", "010307", 3*6 + 3},
	{"STATE-ACCESS (32, 6, 2, 3, 40, 0) OUTPUT (40, 4)", "", "63646500", 4 + 5},
	{"LOAD (32, 0x0100) STATE-ACCESS (32, 6, 0, 0, 0, 0) JUMP (no)", "", "0002", 1 + 5 + 3},
	{"STATE-CREATE (10, 32, 0, 6, 0) STATE-FREE (32, 20) OUTPUT (0, 10)", "", "0800 0010 0002 0000 0000", 11 + 1 + 11},

	// Code that has run is overwritten, in each way, and runs again.
	{":a OUTPUT (3, 1) COMPARE ($32, 1, b, ok, ok) :b ADD ($32, 1) LOAD (a + 1, 0x0501) JUMP (a)", "", "1002", 6 + 3},
	{":a OUTPUT (3, 1) COMPARE ($32, 1, b, ok, ok) :b ADD ($32, 1) ADD ($a + 1, 512) JUMP (a)", "", "1002", 6 + 3},
	{":a OUTPUT (3, 1) INPUT-BYTES (1, a + 1, ok) JUMP (a)", "0500", "100208", 3*4 + 2},
	{":a OUTPUT (3, 1) INPUT-BYTES (1, 32, ok) COPY (32, 1, a + 1) JUMP (a)", "05", "1002", 2*4 + 3},
	{":a OUTPUT (3, 1) INPUT-BYTES (2, 32, ok) COPY (32, 2, a + 1) JUMP (a)", "0402", "100002", 2 + 3 + 3 + 1 + 3 + 3},
	{"LOAD (32, b - a) :a JUMP ($32) :b LOAD (32, no - a) JUMP (a)", "", "0010", 5 + 4},
}

func TestInstructions(t *testing.T) {
	var m udvm.Machine // one for all, as nothing may pass from run to run
	for _, tt := range successes {
		result, fault := m.Run(job(t, tt.fragment, tt.input))
		want := strings.ReplaceAll(tt.output, " ", "")
		if got := hex.EncodeToString(result.Output); fault.Reason != 0 || result.Output == nil || got != want || result.Cycles != tt.cycles+1 {
			t.Errorf("%s:\ngot %s in %d cycles, fault %v; want %s in %d", tt.fragment, got, result.Cycles, fault, want, tt.cycles+1)
		}
	}
}

// The label x, or else the first instruction, is where each fails.
var failures = []struct {
	fragment, input string
	want            udvm.Reason
}{
	{"DECOMPRESSION-FAILURE", "", udvm.ReasonUserRequested},
	{"DIVIDE ($32, 0)", "", udvm.ReasonDivByZero},
	{"REMAINDER ($32, $34)", "", udvm.ReasonDivByZero},
	{"byte (36)", "", udvm.ReasonInvalidOpcode},
	{"byte (16, 0x82)", "", udvm.ReasonInvalidOperand},
	{"byte (3, 0xc1)", "", udvm.ReasonInvalidOperand},
	{":x JUMP (x)", "", udvm.ReasonCyclesExhausted},
	{"SORT-ASCENDING (0, 65535, 65535)", "", udvm.ReasonCyclesExhausted},
	{"END-MESSAGE (0, 0, 16000, 0, 0, 0, 0)", "", udvm.ReasonCyclesExhausted},
	{"JUMP (2048)", "", udvm.ReasonSegfault},
	{"LOAD (2047, 0)", "", udvm.ReasonSegfault},
	{"LOAD (32, $2047)", "", udvm.ReasonSegfault},
	{"COPY (2048, 1, 32)", "", udvm.ReasonSegfault},
	{"COPY (32, 2, 2047)", "", udvm.ReasonSegfault},
	{"MEMSET (2040, 9, 0, 0)", "", udvm.ReasonSegfault},
	{"OUTPUT (2048, 1)", "", udvm.ReasonSegfault},
	{"SORT-DESCENDING (2040, 2, 4)", "", udvm.ReasonSegfault},
	{"END-MESSAGE (2048, 0, 0, 0, 0, 0, 0)", "", udvm.ReasonSegfault},
	{"END-MESSAGE (0, 2047, 0, 0, 0, 0, 0)", "", udvm.ReasonSegfault},
	{"END-MESSAGE (0, 0, 9, 2040, 0, 6, 0)", "", udvm.ReasonSegfault},
	{"MULTILOAD (126, 2, 0, 0)", "", udvm.ReasonMultiloadOverwritten},
	{"MULTILOAD (ok - 1, 1, 0)", "", udvm.ReasonMultiloadOverwritten},
	{"LOAD (70, 32) :x POP (34)", "", udvm.ReasonStackUnderflow},
	{"LOAD (70, 32) :x RETURN", "", udvm.ReasonStackUnderflow},
	{"SWITCH (2, 2, ok, ok)", "", udvm.ReasonSwitchValueTooHigh},
	{"INPUT-BITS (17, 32, ok)", "000000", udvm.ReasonTooManyBitsRequested},
	{"INPUT-HUFFMAN (32, ok, 2, 1, 0, 1, 0, 16, 0, 1, 0)", "000000", udvm.ReasonTooManyBitsRequested},
	{"INPUT-HUFFMAN (32, ok, 1, 8, 0, 1, 0)", "02", udvm.ReasonHuffmanNoMatch},
	{"LOAD (68, 8) :x INPUT-BITS (1, 32, ok)", "00", udvm.ReasonBadInputBitOrder},
	{"LOAD (68, 256) :x INPUT-HUFFMAN (32, ok, 1, 1, 0, 1, 0)", "00", udvm.ReasonBadInputBitOrder},
	{"STATE-ACCESS (32, 5, 0, 0, 0, 0)", "", udvm.ReasonInvalidStateIDLength},
	{"STATE-ACCESS (32, 6, 1, 0, 40, 0)", "", udvm.ReasonInvalidStateProbe},
	{"STATE-ACCESS (32, 6, 1, 6, 40, 0)", "", udvm.ReasonStateTooShort},
	{"LOAD (32, 0x0200) :x STATE-ACCESS (32, 11, 0, 0, 40, 0)", "", udvm.ReasonStateNotFound},
	{"LOAD (32, 0x0300) :x STATE-ACCESS (32, 6, 0, 0, 40, 0)", "", udvm.ReasonStateNotFound},
	{"LOAD (32, 0x0900) :x STATE-ACCESS (32, 6, 0, 0, 40, 0)", "", udvm.ReasonIDNotUnique},
	{"STATE-CREATE (1, 32, 0, 21, 0)", "", udvm.ReasonInvalidStateIDLength},
	{"STATE-CREATE (1, 32, 0, 6, 65535)", "", udvm.ReasonInvalidStatePriority},
	{"STATE-FREE (32, 21)", "", udvm.ReasonInvalidStateIDLength},
	{":x STATE-FREE (32, 6) JUMP (x)", "", udvm.ReasonTooManyStateRequests},
	{strings.Repeat("STATE-CREATE (1, 32, 0, 6, 0) ", 4) + ":x END-MESSAGE (0, 0, 1, 32, 0, 6, 0)", "", udvm.ReasonTooManyStateRequests},
	{":a INPUT-BYTES (16, 32, ok) :x OUTPUT (0, 2000) JUMP (a)", strings.Repeat("00", 16*33), udvm.ReasonOutputOverflow},
}

func TestFailures(t *testing.T) {
	var m udvm.Machine
	for _, tt := range failures {
		j, pc := job(t, tt.fragment, tt.input), 128
		if before, _, ok := strings.Cut(tt.fragment, ":x"); ok {
			pc += len(job(t, before, "").Code) - len(job(t, "", "").Code)
		}
		result, fault := m.Run(j)
		if fault.Reason != tt.want || int(fault.PC) != pc || byte(fault.Opcode) != j.Code[pc-128] || result.Output != nil {
			t.Errorf("%s: got %+v, want reason %d at %d", tt.fragment, fault, tt.want, pc)
		}
	}
}

func TestEveryInstructionIsTested(t *testing.T) {
	all := fmt.Sprint(successes, failures)
	for op := range udvm.OpcodeCount {
		if !regexp.MustCompile(`[ {]` + op.Syntax().Name + ` `).MatchString(all) {
			t.Errorf("%s has no test", op.Syntax().Name)
		}
	}
}

func TestCycleBudget(t *testing.T) {
	// A header of 3 octets and 2 of input give (1000 + 8*5) * 16 cycles.
	for length, want := range map[int]udvm.Reason{16640 - 4: 0, 16640 - 3: udvm.ReasonCyclesExhausted} {
		j := job(t, fmt.Sprintf("INPUT-BYTES (2, 32, no) END-MESSAGE (0, 0, %d, 0, 0, 0, 0)", length), "0000")
		j.HeaderSize = 3
		if _, fault := new(udvm.Machine).Run(j); fault.Reason != want {
			t.Errorf("length %d: got %+v, want reason %d", length, fault, want)
		}
	}
}

func TestRequests(t *testing.T) {
	// Values are read when the message ends, by the rules of byte copying (RFC 4896 §4.1).
	result, fault := new(udvm.Machine).Run(job(t,
		"STATE-CREATE (5, 32, 7, 8, 9) STATE-FREE (33, 6) MULTILOAD (64, 2, 32, 34) LOAD (32, 0x0102) END-MESSAGE (0, 0, 1, 33, 0, 20, 3)", ""))
	if fault.Reason != 0 || result.Output != nil || len(result.Requests) != 3 {
		t.Fatalf("got %+v, %+v", result, fault)
	}
	r := result.Requests
	if r[0].Item.ID != state.New([]byte{1, 2, 1, 2, 1}, 32, 7, 8).ID || r[0].Priority != 9 ||
		string(r[1].FreeID) != "\x02\x01\x02\x01\x02\x01" || r[2].Item.ID != state.New([]byte{2}, 33, 0, 20).ID {
		t.Errorf("got %+v, %+v, %+v", r[0].Item, r[1], r[2].Item)
	}
}

// More instructions run than the cache holds, in the largest memory.
func TestLongProgram(t *testing.T) {
	j := job(t, "MEMSET (1000, 60000, 3, 0) LOAD (61000, 0x1640) LOAD (0, back - 61000) JUMP (1000)"+
		" :back ADD ($32, 1) COMPARE ($32, 3, 1000, no, no)", "")
	j.Memory, j.CyclesPerBit, j.HeaderSize = 1<<17, 128, 1000
	result, fault := new(udvm.Machine).Run(j)
	if want := 60001 + 3 + 3*(30000+3) + 5; fault.Reason != 0 || result.Cycles != want {
		t.Errorf("got %d cycles, %+v; want %d", result.Cycles, fault, want)
	}
}
