package sigcomp

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// A network carries datagrams between two endpoints, badly.
type network struct {
	*testing.T
	random                   *rand.Rand
	config                   Config
	ends                     [2]*Endpoint
	loss, delay, duplication float64
	losesNACKs               bool
	inFlight                 []datagram

	sent, plainSize, wireSize int
	arrived, failed           int // of the messages, counting each once
}

type datagram struct {
	to          int
	wire, plain []byte // plain is nil for a NACK
	copied      bool
}

func (n *network) post(d datagram) {
	if n.random.Float64() >= n.loss {
		n.inFlight = append(n.inFlight, d)
		if d.copied = true; n.random.Float64() < n.duplication {
			n.inFlight = append(n.inFlight, d)
		}
	}
}

// send sends a message that differs from all others, then lets time pass.
func (n *network) send(t turn) {
	n.sent++
	plain := fmt.Appendf(bytes.Clone(t.plain), "%d", n.sent)
	wire, err := n.ends[t.from].Compress("c", plain)
	if err != nil {
		n.Fatal(err)
	}
	n.plainSize, n.wireSize = n.plainSize+len(plain), n.wireSize+len(wire)
	n.post(datagram{to: 1 - t.from, wire: wire, plain: plain})
	for i := 0; i < len(n.inFlight); {
		if d := n.inFlight[i]; n.random.Float64() < n.delay {
			i++
		} else {
			n.inFlight = slices.Delete(n.inFlight, i, i+1)
			n.deliver(d)
		}
	}
}

func (n *network) deliver(d datagram) {
	msg, err := n.ends[d.to].Decompress(d.wire)
	if d.plain != nil && !d.copied {
		if n.arrived++; err != nil {
			n.failed++
		}
	}
	switch f, _ := errors.AsType[*Failure](err); {
	case err == nil && bytes.Equal(msg.Data, d.plain):
		if err := n.ends[d.to].Accept(msg, "c"); err != nil {
			n.Fatal(err)
		}
	case err == nil:
		n.Fatalf("delivered %q in place of %q", msg.Data, d.plain)
	case f == nil || f.Reason != ReasonStateNotFound || d.plain == nil:
		n.Fatal("unexpected failure:", err)
	case f.NACK != nil && !n.losesNACKs:
		n.post(datagram{to: 1 - d.to, wire: f.NACK})
	}
}

// play sends a flow several times. It returns the share of the arriving messages
// that failed, and the compressed size as a share of the plain.
func (n *network) play(flow []turn, times int) (failed, size float64) {
	n.plainSize, n.wireSize, n.arrived, n.failed = 0, 0, 0, 0
	for _, t := range slices.Repeat(flow, times) {
		n.send(t)
	}
	return float64(n.failed) / float64(n.arrived), float64(n.wireSize) / float64(n.plainSize)
}

func TestLossReorderingAndRestart(t *testing.T) {
	twoWay := ownFlow(t)
	oneWay := slices.DeleteFunc(slices.Clone(twoWay), func(t turn) bool { return t.from == 1 })
	for _, tt := range []struct {
		name      string
		local     Parameters
		flow      []turn
		maxFailed float64 // of what arrives, while the network is bad
		maxSize   float64 // once it is good again
	}{
		{"IMS", Parameters{}, twoWay, 0.2, 0.25},
		{"one way", Parameters{}, oneWay, 0.4, 0.3},
		{"no NACKs", Parameters{Version: 1}, twoWay, 0.1, 0.45},
		{"NACKs are lost", Parameters{}, twoWay, 0.7, 0.25},
		{"little state", Parameters{StateMemorySize: 2048}, twoWay, 0.2, 0.35},
	} {
		t.Run(tt.name, func(t *testing.T) {
			const seeds = 12
			var meanFailed, meanSize float64
			for seed := range uint64(seeds) {
				n := &network{T: t, random: rand.New(rand.NewPCG(seed, 0)), config: Config{Local: tt.local}, losesNACKs: tt.name == "NACKs are lost"}
				n.ends = [2]*Endpoint{NewEndpoint(n.config), NewEndpoint(n.config)}
				n.loss, n.delay, n.duplication = 0.2, 0.2, 0.05
				for _, restarted := range []int{1, 0, 1} {
					failed, size := n.play(tt.flow, 6)
					meanFailed, meanSize = meanFailed+failed/3/seeds, meanSize+size/3/seeds
					n.ends[restarted] = NewEndpoint(n.config)
				}
				n.loss, n.delay, n.duplication = 0, 0, 0
				if n.play(tt.flow, 12); n.failed > 4 && !n.losesNACKs {
					t.Errorf("seed %d: %d messages failed before it recovered", seed, n.failed)
				}
				if failed, size := n.play(tt.flow, 2); failed > 0 || size > tt.maxSize {
					t.Errorf("seed %d: after recovery %.2f fail, and the size is %.2f", seed, failed, size)
				}
			}
			t.Logf("on the bad network %.1f%% of arrivals fail, and the size is %.1f%%", 100*meanFailed, 100*meanSize)
			if meanFailed > tt.maxFailed {
				t.Errorf("want at most %.0f%% to fail", 100*tt.maxFailed)
			}
		})
	}
}
