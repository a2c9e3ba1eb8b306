package capture_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/sigcomp"
)

// converse returns four messages that two endpoints send in turn.
func converse(t *testing.T, link sigcomp.Link) [][]byte {
	t.Helper()
	ends := []*sigcomp.Endpoint{sigcomp.NewEndpoint(sigcomp.Config{}), sigcomp.NewEndpoint(sigcomp.Config{})}
	var wires [][]byte
	for i := range 4 {
		wire, err := ends[i%2].CompressOn(link, "peer", []byte(message(i)))
		if err != nil {
			t.Fatal(err)
		}
		m, err := ends[1-i%2].DecompressOn(link, wire)
		if err != nil {
			t.Fatal(err)
		}
		if err := ends[1-i%2].Accept(m, "peer"); err != nil {
			t.Fatal(err)
		}
		wires = append(wires, wire)
	}
	return wires
}

func TestSigComp(t *testing.T) {
	flows := []capturetest.Flow{v4, v4.Reverse()}
	var datagrams, segments [][]byte
	for i, wire := range converse(t, sigcomp.Link{}) {
		datagrams = append(datagrams, flows[i%2].UDP(wire).Bytes())
	}
	var sent [2]uint32
	for i, wire := range converse(t, sigcomp.Link{Stream: true}) {
		for _, half := range [][]byte{wire[:len(wire)/2], wire[len(wire)/2:]} {
			segments = append(segments, flows[i%2].TCP(layers.TCP{Seq: sent[i%2]}, half).Bytes())
			sent[i%2] += uint32(len(half))
		}
	}
	for _, packets := range [][][]byte{datagrams, segments} {
		for _, m := range expect(t, capturetest.File(packets...), "nothing", message(0), message(1), message(2), message(3)) {
			if !m.SigComp {
				t.Errorf("frame %d is not marked as compressed", m.Frame)
			}
		}
	}
}

func TestSigCompFailure(t *testing.T) {
	unknownState := []byte("\xf9abcdef")
	_, err := sigcomp.NewEndpoint(sigcomp.Config{}).Decompress(unknownState)
	failure, _ := errors.AsType[*sigcomp.Failure](err)
	bad, nack := v4.UDP(unknownState).Bytes(), v4.Reverse().UDP(failure.NACK).Bytes()

	// Before any SIP between these hosts it could be anything.
	messages := expect(t, capturetest.File(bad, datagram(1), bad, nack), "1 packet of other protocols (UDP port 7777), 1 SigComp NACK",
		message(1), string(unknownState))
	if last := messages[len(messages)-1]; last.Err == nil || !strings.Contains(last.Err.Error(), "STATE_NOT_FOUND") {
		t.Errorf("the error is %v", last.Err)
	}
}
