package simulator_test

import (
	"fmt"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/memory"
	"github.com/imscodec/imscodec/sip"
)

var (
	peerAddr  = netip.MustParseAddr("192.0.2.7")
	pcscfAddr = netip.MustParseAddr("127.0.0.1")
)

const sipPort = 5060

// A peer is the UE's end of a network in memory. It does nothing by itself: a
// test sends for it from within the case, and reads what it has heard.
type peer struct {
	t       *testing.T
	network *memory.Network
	config  simulator.Config
	agent   sip.UserAgent
	start   time.Time
	sets    []*esp.Set
	heard   []heard
}

// A heard is a packet that reached the peer.
type heard struct {
	simulator.Packet
	after time.Duration // from the start until it was sent
}

// newPeer returns a peer whose runs ignore the IMS profile, which has tests of its own.
func newPeer(t *testing.T) *peer {
	p := &peer{t: t, network: memory.New()}
	p.network.Device = p
	p.start = p.network.Now()
	p.config = simulator.Config{PIXIT: simulator.DefaultPIXIT(), Network: p.network, Ignore: []string{"ims.*"}}
	p.agent = sip.UserAgent{
		Address: sip.MustParseAddress("<sip:localuser@3gpp.org>"),
		Contact: sip.MustParseAddress("<sip:localuser@192.0.2.7>"),
		Via:     sip.Via{Transport: "UDP", Host: peerAddr.String()},
	}
	return p
}

func (p *peer) run(security simulator.Security, steps func(*simulator.Session)) simulator.Result {
	return simulator.Run(p.t.Context(), p.config, simulator.Case{Security: security, Run: steps})
}

func (p *peer) Receive(packet simulator.Packet) {
	p.heard = append(p.heard, heard{Packet: packet, after: p.network.Now().Sub(p.start) - memory.Latency})
}

func (p *peer) ReceiveESP(src netip.Addr, sealed []byte) {
	for _, set := range p.sets {
		if segment, err := set.Open(nil, sealed); err == nil {
			p.Receive(memory.Unwrap(src, peerAddr, segment))
			return
		}
	}
	p.t.Errorf("no association of the peer opens %x", sealed)
}

func (p *peer) newRequest(method sip.Method) *sip.Request {
	return p.agent.NewRequest(method, p.agent.Address)
}

func (p *peer) encode(m sip.Message) []byte {
	p.t.Helper()
	data, err := sip.Encode(m)
	require.NoError(p.t, err)
	return data
}

func packetTo(transport simulator.Transport, srcPort, dstPort uint16, data []byte) simulator.Packet {
	return simulator.Packet{
		Transport: transport,
		Src:       netip.AddrPortFrom(peerAddr, srcPort),
		Dst:       netip.AddrPortFrom(pcscfAddr, dstPort),
		Data:      data,
	}
}

// send sends a message to the unprotected port, by the transport of the peer's Via.
func (p *peer) send(m sip.Message) {
	p.network.Inject(packetTo(simulator.Transport(p.agent.Via.Transport), sipPort, sipPort, p.encode(m)))
}

// times returns when each message that begins with the prefix was sent, in milliseconds.
func (p *peer) times(prefix string) []int64 {
	var times []int64
	for _, h := range p.heard {
		if len(h.Data) >= len(prefix) && string(h.Data[:len(prefix)]) == prefix {
			times = append(times, h.after.Milliseconds())
		}
	}
	for i := len(times) - 1; i >= 0; i-- {
		times[i] -= times[0]
	}
	return times
}

// An outcome is what a test compares of a result.
type outcome struct {
	Verdict simulator.Verdict
	// Rules has "step rule" for each finding of the model, and each error.
	Rules []string
}

func wantOutcome(t *testing.T, result simulator.Result, verdict simulator.Verdict, rules ...string) {
	t.Helper()
	got := outcome{Verdict: result.Verdict}
	for _, step := range result.Steps {
		for _, f := range step.Findings {
			rule := fmt.Sprintf("%d %s", step.Number, f.Rule)
			if (f.Severity == diag.SeverityError || f.Rule[:4] == "sim.") && !slices.Contains(got.Rules, rule) {
				got.Rules = append(got.Rules, rule)
			}
		}
	}
	if diff := cmp.Diff(outcome{Verdict: verdict, Rules: rules}, got); diff != "" {
		t.Errorf("outcome (-want +got):\n%s\nreason: %s", diff, result.Reason)
	}
}

func wantEqual[T any](t *testing.T, what string, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
