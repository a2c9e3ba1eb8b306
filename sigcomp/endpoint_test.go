package sigcomp

import (
	"bytes"
	"crypto/sha1"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sigcomp/internal/asm"
	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

func noise(seed byte, n int) []byte {
	b := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(b) // it cannot fail
	return b
}

func unhex(t *testing.T, s string) []byte {
	t.Helper()
	b, err := hex.DecodeString(strings.ReplaceAll(s, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// foreign returns a message that uploads the given program.
func foreign(t *testing.T, source string) []byte {
	t.Helper()
	p, err := asm.Assemble("at (128) "+source, nil)
	if err != nil {
		t.Fatal(err)
	}
	return (&header{destination: 1, code: p.Code}).marshal()
}

// receive decompresses and accepts a datagram.
func receive(t *testing.T, e *Endpoint, compartment string, wire []byte) *Message {
	t.Helper()
	msg, err := e.Decompress(wire)
	if err == nil {
		err = e.Accept(msg, compartment)
	}
	if err != nil {
		t.Fatal(err)
	}
	return msg
}

func compress(t *testing.T, e *Endpoint, compartment string, plain []byte) []byte {
	t.Helper()
	wire, err := e.Compress(compartment, plain)
	if err != nil {
		t.Fatal(err)
	}
	return wire
}

func mustFail(t *testing.T, e *Endpoint, link Link, wire []byte, want Reason) *Failure {
	t.Helper()
	msg, err := e.DecompressOn(link, wire)
	f, ok := errors.AsType[*Failure](err)
	if !ok || f.Reason != want || msg != nil {
		t.Fatalf("got %v, want %v", err, want)
	}
	return f
}

func TestStateIsSavedOnlyOnAccept(t *testing.T) {
	a, b, plain := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)[0].plain
	first, second := compress(t, a, "c", plain), compress(t, a, "c", plain[1:])
	msg := receive(t, b, "", first)
	_ = mustFail(t, b, Link{}, second, ReasonStateNotFound)
	if a.Accept(msg, "c") == nil || b.Accept(nil, "c") == nil || b.Accept(&Message{}, "c") == nil {
		t.Error("a message of another endpoint was accepted")
	}
	if err := b.Accept(msg, "c"); err != nil {
		t.Fatal(err)
	}
	receive(t, b, "", second)
	b.CloseCompartment("c")
	b.CloseCompartment("never opened")
	if err := b.Accept(msg, "c"); err != nil { // a second time
		t.Fatal(err)
	}
	_ = mustFail(t, b, Link{}, second, ReasonStateNotFound)
}

func TestUnprotectedPort(t *testing.T) {
	a, b, open := NewEndpoint(Config{}), NewEndpoint(Config{}), Link{Unprotected: true}
	for _, plain := range [][]byte{ownFlow(t)[0].plain, noise(1, 100), {}} {
		for _, compartment := range []string{"", "c"} {
			if _, msg := pass(t, a, b, open, compartment, plain); msg.CreatesState {
				t.Error("state is created on an unprotected port")
			}
			a.InsertStateCreation(true)
			wire, err := a.CompressOn(open, compartment, plain)
			a.InsertStateCreation(false)
			if err != nil {
				t.Fatal(err)
			}
			_ = mustFail(t, b, open, wire, ReasonTooManyStateRequests)
			if msg := receive(t, b, "", wire); !msg.CreatesState || !bytes.Equal(msg.Data, plain) {
				t.Errorf("a lenient peer gets %+v", msg)
			}
		}
	}
	_ = mustFail(t, b, open, compress(t, a, "c", ownFlow(t)[0].plain), ReasonTooManyStateRequests)
}

func TestAnyInputRoundTrips(t *testing.T) {
	text := slices.Repeat(ownFlow(t)[8].plain, 100)[:MaxSize]
	inputs := [][]byte{
		nil, {0}, {0xFF, 0xFF}, []byte("\r\n\r\n"), noise(1, 1500), bytes.Repeat([]byte{0xFF}, 300), make([]byte, MaxSize),
		text[:700], noise(2, 40), text[:5000], slices.Repeat(noise(3, 300), 40), text[:700], state.Dictionary().Value[:1500],
	}
	for _, memory := range []int{2048, 4096, 8192, 131072} {
		for _, link := range []Link{{}, {Stream: true}} {
			for _, compartment := range []string{"", "c"} {
				p := Parameters{DecompressionMemorySize: memory}
				a, b := NewEndpoint(Config{Peer: p}), NewEndpoint(Config{Local: p})
				for _, plain := range inputs {
					if !link.Stream && memory == 2048 && len(plain) > 1500 {
						continue
					}
					if wire, _ := pass(t, a, b, link, compartment, plain); len(wire) > len(plain)+len(plain)/64+180 {
						t.Errorf("%d octets grew to %d", len(plain), len(wire))
					}
				}
				if link.Stream || memory > MaxSize {
					pass(t, a, b, link, compartment, noise(4, MaxSize))
					pass(t, a, b, link, compartment, text)
				}
			}
		}
	}
}

func TestTooLarge(t *testing.T) {
	a, b, plain := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)[0].plain
	pass(t, a, b, Link{}, "c", plain)
	for want, input := range map[string][]byte{"8192 octets of decompression memory": noise(1, 8100), "65536": make([]byte, MaxSize+1)} {
		if _, err := a.Compress("c", input); !errors.Is(err, diag.ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	pass(t, a, b, Link{}, "c", noise(1, 8000))
	pass(t, a, b, Link{}, "c", hex.AppendEncode(nil, noise(1, 4000))) // needs a shorter buffer
	if wire, _ := pass(t, a, b, Link{}, "c", plain[1:]); len(wire) > 40 {
		t.Errorf("the history was lost: nearly the same message takes %d octets", len(wire))
	}
}

func TestAnnouncementsAreRespected(t *testing.T) {
	for _, p := range []Parameters{
		{2048, 2048, 16, 1}, {4096, NoStateMemory, 32, 2}, {8192, 2048, 64, 2}, {131072, 131072, 128, 2},
	} {
		a, b := NewEndpoint(Config{}), NewEndpoint(Config{Local: p})
		if _, msg := pass(t, b, a, Link{}, "c", []byte("hello")); msg.Announced != p {
			t.Errorf("announced %v, want %v", msg.Announced, p)
		}
		createdState := false
		for _, turn := range ownFlow(t) {
			_, msg := pass(t, a, b, Link{}, "c", turn.plain)
			createdState = createdState || msg.CreatesState
		}
		if createdState != (p.StateMemorySize > 0) {
			t.Errorf("%v: created state: %v", p, createdState)
		}
	}
}

// The peer never sends a message, so its NACKs are all there is to learn from.
func TestNACKsTeachTheCompressor(t *testing.T) {
	for _, tt := range []struct {
		name        string
		local       Parameters
		link        Link
		compartment string
		maxFailures int
	}{
		{"little memory", Parameters{DecompressionMemorySize: 2048}, Link{}, "c", 2},
		{"little state memory", Parameters{StateMemorySize: 2048}, Link{}, "c", 2},
		{"no state memory", Parameters{StateMemorySize: NoStateMemory}, Link{}, "c", 6},
		{"never accepts", Parameters{}, Link{}, "", 6},
		{"takes the port for unprotected", Parameters{}, Link{Unprotected: true}, "c", 3},
	} {
		a, b, failures := NewEndpoint(Config{}), NewEndpoint(Config{Local: tt.local}), 0
		for _, turn := range slices.Repeat(ownFlow(t), 3) {
			msg, err := b.DecompressOn(tt.link, compress(t, a, "c", turn.plain))
			if f, ok := errors.AsType[*Failure](err); ok {
				failures++
				receive(t, a, "c", f.NACK)
			} else if err != nil || !bytes.Equal(msg.Data, turn.plain) || b.Accept(msg, tt.compartment) != nil {
				t.Fatalf("%s: got %v, %v", tt.name, msg, err)
			}
		}
		if failures == 0 || failures > tt.maxFailures {
			t.Errorf("%s: %d failures, want 1 to %d", tt.name, failures, tt.maxFailures)
		}
	}
}

func TestNACKForBytecodeLeadsToVerbatim(t *testing.T) {
	plain := ownFlow(t)[0].plain
	for _, reason := range []Reason{ReasonInvalidOpcode, ReasonStateNotFound, ReasonCyclesExhausted} {
		a := NewEndpoint(Config{})
		receive(t, a, "", (&Failure{Reason: reason}).nack(compress(t, a, "c", plain)))
		if wire, _ := pass(t, a, NewEndpoint(Config{}), Link{}, "c", plain); !bytes.HasSuffix(wire, plain) {
			t.Errorf("%v: the next message is compressed", reason)
		}
	}
}

func TestNACKForDuplicateIsIgnored(t *testing.T) {
	a, b, plain := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)[0].plain
	pass(t, a, b, Link{}, "c", plain)
	second, _ := pass(t, a, b, Link{}, "c", plain[1:])
	pass(t, b, a, Link{}, "c", plain)
	receive(t, a, "c", mustFail(t, b, Link{}, second, ReasonStateNotFound).NACK)
	if _, msg := pass(t, a, b, Link{}, "c", plain); msg.uploaded {
		t.Error("the compressor started afresh")
	}
}

func TestRestartedPeerNeedsNoNACK(t *testing.T) {
	a, b, plain := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)[0].plain
	for range 2 {
		pass(t, b, a, Link{}, "c", plain)
		pass(t, a, b, Link{}, "c", plain)
		pass(t, b, a, Link{}, "c", plain)
		b = NewEndpoint(Config{})
	}
}

func TestRetransmissionNeedsNoNACK(t *testing.T) {
	a, b, flow := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)
	pass(t, a, b, Link{}, "c", flow[0].plain)
	pass(t, b, a, Link{}, "c", flow[1].plain)
	compress(t, a, "c", flow[2].plain) // and lose it
	pass(t, a, b, Link{}, "c", flow[2].plain)
}

func TestRetransmissionOfTheFirstMessageNeedsNoNACK(t *testing.T) {
	a, b, flow := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)
	compress(t, a, "c", flow[0].plain) // and lose it
	pass(t, a, b, Link{}, "c", flow[0].plain)
}

func TestNACKFormat(t *testing.T) {
	for _, tt := range []struct{ name, wire, head, details string }{
		{"state", "f9 010203040506", "01 00 0000", "010203040506"},
		{"cycles", "f8 0021 1600", "02 16 0080", "10"},
		{"opcode", "f8 0012 24", "13 24 00c0", ""},
		{"short", "fc 85 00", "10 00 0000", ""},
		{"large", "f8 0011 23" + strings.Repeat("00", 8100), "12 00 0000", "2000"},
	} {
		wire, e := unhex(t, tt.wire), NewEndpoint(Config{})
		want := unhex(t, fmt.Sprintf("f80001 %s %x %s", tt.head, sha1.Sum(wire), tt.details))
		f := mustFail(t, e, Link{}, wire, Reason(want[3]))
		if !bytes.Equal(f.NACK, want) {
			t.Errorf("%s: got %x, want %x", tt.name, f.NACK, want)
		}
		if n := receive(t, e, "c", f.NACK).NACK; n.Reason != f.Reason || n.PC != f.PC || n.Opcode != f.Opcode ||
			n.Hash != sha1.Sum(wire) || !bytes.Equal(n.Details, f.Details) {
			t.Errorf("%s: read as %+v", tt.name, n)
		}
		if f := mustFail(t, NewEndpoint(Config{Local: Parameters{Version: 1}}), Link{}, wire, f.Reason); f.NACK != nil {
			t.Errorf("%s: version 1 sends a NACK", tt.name)
		}
	}
}

func TestBrokenNACKIsNotAnswered(t *testing.T) {
	for wire, reason := range map[string]Reason{
		"f80001": ReasonMessageTooShort, "fc7f0001 01": ReasonMessageTooShort,
		"f80000": ReasonInvalidCodeLocation, "f80002" + strings.Repeat("00", 24): ReasonInvalidCodeLocation,
	} {
		if f := mustFail(t, NewEndpoint(Config{}), Link{}, unhex(t, wire), reason); f.NACK != nil {
			t.Errorf("%s is answered", wire)
		}
	}
}

func TestPlainIsNoFailure(t *testing.T) {
	for wire, want := range map[string]error{"": diag.ErrTruncated, "REGISTER sip:": diag.ErrSyntax, "\xf7": diag.ErrSyntax} {
		_, err := NewEndpoint(Config{}).Decompress([]byte(wire))
		if _, isFailure := errors.AsType[*Failure](err); isFailure || !errors.Is(err, want) || IsCompressed([]byte(wire)) {
			t.Errorf("%q: got %v, want %v", wire, err, want)
		}
	}
}

func TestFeedback(t *testing.T) {
	e := NewEndpoint(Config{})
	for _, tt := range []struct{ requested, returned string }{
		{"4, 0x2a", "2a"},
		{"", "2a"}, // RFC 4896 §9.2
		{"4, 0x82, 1, 2", "820102"},
		{"4, 0x80", "80"},
		{"0", ""},
	} {
		source := "END-MESSAGE (0, 0, 0, 0, 0, 0, 0)"
		if tt.requested != "" {
			source = "END-MESSAGE (data, 0, 0, 0, 0, 0, 0) :data byte (" + tt.requested + ")"
		}
		receive(t, e, "c", foreign(t, source))
		if h, _ := parseHeader(compress(t, e, "c", []byte("x"))); hex.EncodeToString(h.feedback) != tt.returned {
			t.Errorf("after %q: returned %x, want %s", tt.requested, h.feedback, tt.returned)
		}
	}
	receive(t, e, "c", foreign(t, "END-MESSAGE (0, 0, 9, 128, 0, 6, 0)"))
	before := e.states.Len()
	if receive(t, e, "c", foreign(t, "END-MESSAGE (s, 0, 0, 0, 0, 0, 0) :s byte (2)")); e.states.Len() != before-1 {
		t.Error("the S-bit did not free the compartment's state")
	}
}

// echo returns a message that outputs an item of state.
func echo(t *testing.T, id []byte, length int) []byte {
	return foreign(t, fmt.Sprintf("STATE-ACCESS (id, 6, 0, 0, 256, 0) OUTPUT (256, %d) END-MESSAGE (0, 0, 0, 0, 0, 0, 0) :id byte (%s)",
		length, strings.ReplaceAll(fmt.Sprintf("% #x", id[:6]), " ", ",")))
}

func TestSharedStateAndDictionaries(t *testing.T) {
	plain, words := ownFlow(t)[0].plain, []byte("presence words")
	a, b := NewEndpoint(Config{SharedState: true, Dictionaries: [][]byte{words}}), NewEndpoint(Config{})
	if got := receive(t, a, "", echo(t, state.Text(words).ID[:], len(words))).Data; !bytes.Equal(got, words) {
		t.Errorf("the dictionary reads %q", got)
	}
	wire, msg := pass(t, a, b, Link{}, "c", plain)
	id := sha1.Sum(slices.Concat([]byte{byte(len(plain) >> 8), byte(len(plain)), 0, 0, 0, 0, 0, 6}, plain))
	if len(msg.AnnouncedStates) != 1 || !bytes.Equal(msg.AnnouncedStates[0], id[:6]) {
		t.Fatalf("announced %x, want %x", msg.AnnouncedStates, id[:6])
	}
	answer := echo(t, id[:], len(plain))
	if got := receive(t, a, "c", answer).Data; !bytes.Equal(got, plain) {
		t.Errorf("the shared state reads %q", got)
	}
	var o Observer
	for _, wire := range [][]byte{wire, answer} {
		if msg, err := o.Decompress(Link{}, "", "", wire); err != nil || !bytes.Equal(msg.Data, plain) {
			t.Errorf("an observer got %v, %v", msg, err)
		}
	}
	pass(t, b, a, Link{}, "c", plain) // fills the compartment
	_ = mustFail(t, a, Link{}, answer, ReasonStateNotFound)
	if _, msg := pass(t, a, b, Link{}, "c", plain); msg.AnnouncedStates != nil {
		t.Error("shared state is announced although there is no room")
	}
}

func TestMemoryIsBounded(t *testing.T) {
	const limit = 8
	a, b := NewEndpoint(Config{MaxCompartments: limit}), NewEndpoint(Config{MaxCompartments: limit})
	for i := range 600 {
		plain := fmt.Appendf(nil, "Call-ID: %d\r\nContent-Length: 0\r\n", i)
		pass(t, a, b, Link{}, strconv.Itoa(i), plain)
		if _, msg := pass(t, a, b, Link{}, "busy", plain); msg.uploaded != (i%patienceWithSilence == 0) {
			t.Fatal("the busy compartment was closed")
		}
	}
	if len(b.compartments) != limit || b.states.Len() != limit+1 || len(a.sent) != remembered+limit-1 {
		t.Errorf("%d compartments, %d items and %d hashes are kept", len(b.compartments), b.states.Len(), len(a.sent))
	}
	for _, e := range []*Endpoint{a, b} {
		for name := range e.compartments {
			e.CloseCompartment(name)
		}
		if e.states.Len() != 1 || len(e.sent) != 0 || e.byUse.Len() != 0 {
			t.Errorf("%d items and %d hashes outlive their compartments", e.states.Len(), len(e.sent))
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	a, b, flow := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			ends, name := [2]*Endpoint{a, b}, strconv.Itoa(i/2) // two share each compartment, and so reorder
			for _, turn := range slices.Repeat(flow, 4) {
				wire, err := ends[turn.from].Compress(name, turn.plain)
				if err != nil {
					t.Error(err)
				}
				msg, err := ends[1-turn.from].Decompress(wire)
				if f, ok := errors.AsType[*Failure](err); ok && f.Reason == ReasonStateNotFound {
					_, _ = ends[turn.from].Decompress(f.NACK)
				} else if err != nil || !bytes.Equal(msg.Data, turn.plain) || ends[1-turn.from].Accept(msg, name) != nil {
					t.Errorf("got %v, %v", msg, err)
				}
			}
			a.CloseCompartment(name)
		})
	}
	group.Wait()
}

func TestInvalidConfig(t *testing.T) {
	for path, config := range map[string]Config{
		"Local.DecompressionMemorySize": {Local: Parameters{DecompressionMemorySize: 1024}},
		"Local.StateMemorySize":         {Local: Parameters{StateMemorySize: 5000}},
		"Peer.CyclesPerBit":             {Peer: Parameters{CyclesPerBit: 256}},
		"Peer.Version":                  {Peer: Parameters{Version: -1}},
		"MaxCompartments":               {MaxCompartments: -1},
		"Dictionaries[0]":               {Dictionaries: [][]byte{make([]byte, 1<<16)}},
	} {
		_, err1 := NewEndpoint(config).Compress("c", nil)
		_, err2 := NewEndpoint(config).Decompress([]byte{0xF8})
		for _, err := range []error{config.Validate(), err1, err2} {
			if !errors.Is(err, diag.ErrValue) || !strings.HasPrefix(err.Error(), path+": expected") {
				t.Errorf("%s: got %v", path, err)
			}
		}
	}
}

func TestAllocations(t *testing.T) {
	a, b, plain := NewEndpoint(Config{}), NewEndpoint(Config{}), ownFlow(t)[0].plain
	least := 1000.0 // a pool may drop its content at any time, and does under the race detector
	for range 50 {
		least = min(least, testing.AllocsPerRun(1, func() { pass(t, a, b, Link{}, "c", plain) }))
	}
	if least > 14 {
		t.Errorf("a round trip takes %v allocations, want at most 14", least)
	}
}

func TestZeroEndpoint(t *testing.T) {
	var sender, receiver Endpoint
	plain := []byte("OPTIONS sip:ims.example SIP/2.0\r\n")
	wire, err := sender.Compress("call", plain)
	if want, _ := NewEndpoint(Config{}).Compress("call", plain); err != nil || !bytes.Equal(wire, want) {
		t.Fatalf("got %x (%v), want %x", wire, err, want)
	}
	if msg, err := receiver.Decompress(wire); err != nil || !bytes.Equal(msg.Data, plain) || receiver.Accept(msg, "call") != nil {
		t.Errorf("got %v, %v", msg, err)
	}
}
