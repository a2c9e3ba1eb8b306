package sigcomp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/sigcomp/internal/state"
)

func TestObserverFollowsBothDirections(t *testing.T) {
	flow := ownFlow(t)
	for _, p := range []Parameters{{}, {2048, 2048, 16, 2}, {131072, 65536, 128, 1}} {
		for _, link := range []Link{{}, {Stream: true}} {
			var o Observer
			for i, wire := range play(t, Config{Local: p, Peer: p}, link, "c", flow) {
				msg, err := o.Decompress(link, fmt.Sprint(flow[i].from), fmt.Sprint(1-flow[i].from), wire)
				if err != nil || !bytes.Equal(msg.Data, flow[i].plain) {
					t.Fatalf("%v, %v: message %d: %v", p, link, i, err)
				}
			}
		}
	}
}

func TestObserverGuessesResources(t *testing.T) {
	const end = " END-MESSAGE (0, 0, 0, 0, 0, 0, 0)"
	var o Observer
	observe := func(from, to string, wire []byte) []byte {
		t.Helper()
		msg, err := o.Decompress(Link{}, from, to, wire)
		if err != nil {
			t.Fatal(err)
		}
		return msg.Data
	}
	observe("a", "b", foreign(t, "LOAD (30000, 1)"+end))                                  // more memory
	observe("a", "b", foreign(t, ":l ADD ($32, 1) COMPARE ($32, 20000, l, e, e) :e"+end)) // more cycles

	// The state holds the memory size, here that of a receiver with 16384 octets.
	saveSize := foreign(t, "LOAD (32, $0) END-MESSAGE (0, 0, 2, 32, 0, 6, 0)")
	observe("a", "b", saveSize)
	observe("a", "b", echo(t, state.New(binary.BigEndian.AppendUint16(nil, uint16(16384-len(saveSize))), 32, 0, 6).ID[:], 2))

	// The receiver cuts the state short.
	observe("a", "b", foreign(t, "END-MESSAGE (0, 0, 3000, 256, 0, 6, 0)"))
	observe("a", "b", echo(t, state.New(make([]byte, 2048-64), 256, 0, 6).ID[:], 2))

	observe("b", "a", foreign(t, "END-MESSAGE (0, p, 0, 0, 0, 0, 0) :p byte (0x51, 1)"))
	if got := observe("a", "b", foreign(t, "OUTPUT (2, 4)"+end)); !bytes.Equal(got, []byte{0, 32, 0, 1}) {
		t.Errorf("cycles and version are %x, not as announced", got)
	}

	_, err := o.Decompress(Link{}, "a", "b", foreign(t, ":l JUMP (l)"))
	if f, ok := errors.AsType[*Failure](err); !ok || f.Reason != ReasonCyclesExhausted || f.NACK != nil {
		t.Errorf("an endless loop gives %v", err)
	}
}

func TestObserverMemoryIsBounded(t *testing.T) {
	var o Observer
	a := NewEndpoint(Config{})
	for i := range 4000 {
		if _, err := o.Decompress(Link{}, "a", "b", compress(t, a, "c", fmt.Appendf(nil, "CSeq: %d OPTIONS\r\n", i))); err != nil {
			t.Fatal(err)
		}
	}
	if o.used > observerMemory || o.used < observerMemory/2 || o.states.Len() != len(o.ages)+1 || len(o.ages) != o.byAge.Len() {
		t.Errorf("%d octets in %d items are kept", o.used, o.states.Len())
	}
}
