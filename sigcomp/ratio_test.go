package sigcomp

import (
	"bytes"
	"compress/flate"
	"maps"
	"path/filepath"
	"slices"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// A turn is one message of a flow between sides 0 and 1.
type turn struct {
	from  int
	plain []byte
}

// ownFlow is a registration, a subscription and a call, from the golden vectors.
func ownFlow(t testing.TB) (flow []turn) {
	t.Helper()
	for _, part := range []struct{ name, senders string }{
		{"registration", "0101"}, {"subscription", "0110"}, {"call", "0101100"},
	} {
		for i, path := range codectest.Glob(t, "../testdata/sip/"+part.name+"-[1-7]-*.sip") {
			flow = append(flow, turn{int(part.senders[i] - '0'), codectest.Read(t, path)})
		}
	}
	return flow
}

func recordedFlow(t *testing.T) (flow []turn) {
	for _, m := range readVectors[peerFlow](t, "peer-flow.json").Messages {
		flow = append(flow, turn{map[string]int{"ue": 0, "pcscf": 1}[m.From], []byte(m.Text)})
	}
	return flow
}

// realFlows returns the real messages, as one flow for each stack that sent them.
func realFlows(t *testing.T) map[string][]turn {
	flows := make(map[string][]turn)
	for _, row := range codectest.Index(t, "sip/real/index.tsv") {
		plain := codectest.Vector(t, filepath.Join("sip/real", row["file"]))
		flows[row["stack"]] = append(flows[row["stack"]], turn{0, plain})
	}
	return flows
}

// play sends a flow between two new endpoints, and returns what went on the wire.
func play(t *testing.T, config Config, link Link, compartment string, flow []turn) (wires [][]byte) {
	t.Helper()
	ends := [2]*Endpoint{NewEndpoint(config), NewEndpoint(config)}
	for _, turn := range flow {
		wire, _ := pass(t, ends[turn.from], ends[1-turn.from], link, compartment, turn.plain)
		wires = append(wires, wire)
	}
	return wires
}

// pass sends one message, which must arrive and is accepted.
func pass(t *testing.T, from, to *Endpoint, link Link, compartment string, plain []byte) ([]byte, *Message) {
	t.Helper()
	wire, err := from.CompressOn(link, compartment, plain)
	if err != nil {
		t.Fatal(err)
	}
	msg, err := to.DecompressOn(link, wire)
	if err != nil {
		t.Fatal(err)
	}
	if msg.Data == nil || !bytes.Equal(msg.Data, plain) {
		t.Fatalf("got %.200q, want %.200q", msg.Data, plain)
	}
	if err := to.Accept(msg, compartment); err != nil {
		t.Fatal(err)
	}
	return wire, msg
}

// deflateModel returns what a flow takes with an idealised form of the C stacks'
// algorithm: their 336 octets of bytecode and 8 of header, and the best DEFLATE
// of the standard library over as much history as fits 4096 octets of state.
func deflateModel(t *testing.T, flow []turn, stateful bool) (size int) {
	const bytecode, header, window = 336, 8, 4096 - 64 - 64 - 336
	var history [2][]byte
	for _, turn := range flow {
		past := history[turn.from]
		var out bytes.Buffer
		w, err := flate.NewWriterDict(&out, flate.BestCompression, past[max(0, len(past)-window):])
		if err == nil {
			_, err = w.Write(turn.plain)
		}
		if err != nil || w.Close() != nil {
			t.Fatal("cannot deflate:", err)
		}
		const finalBlock = 4 // an empty one, which Close adds
		if size += header + out.Len() - finalBlock; past == nil {
			size += bytecode
		}
		if stateful {
			history[turn.from] = append(past, turn.plain...)
		}
	}
	return size
}

// measure returns the size of some flows, ours and the model's, in percent of plain.
func measure(t *testing.T, compartment string, flows ...[]turn) (ours, model float64) {
	var plain int
	for _, flow := range flows {
		ours += float64(len(bytes.Join(play(t, Config{}, Link{}, compartment, flow), nil)))
		model += float64(deflateModel(t, flow, compartment != ""))
		for _, turn := range flow {
			plain += len(turn.plain)
		}
	}
	ours, model = 100*ours/float64(plain), 100*model/float64(plain)
	t.Logf("compartment %q: %.1f%% of %d octets; DEFLATE model %.1f%%; ratio %.2f", compartment, ours, plain, model, ours/model)
	return ours, model
}

func TestRatioOnPeerFlow(t *testing.T) {
	flow := recordedFlow(t)
	if ours, _ := measure(t, "c", flow); ours > 20 {
		t.Errorf("%.1f%% with state, want at most 20%%", ours)
	}
	if ours, _ := measure(t, "", flow); ours > 75 {
		t.Errorf("%.1f%% without state, want at most 75%%", ours)
	}
}

func TestRatioOnOtherFlows(t *testing.T) {
	check := func(t *testing.T, flows ...[]turn) {
		for _, compartment := range []string{"c", ""} {
			if ours, model := measure(t, compartment, flows...); ours > 0.9*model {
				t.Errorf("%.1f%%, want at most 0.9 times the model's %.1f%%", ours, model)
			}
		}
	}
	t.Run("golden", func(t *testing.T) { check(t, ownFlow(t)) })
	t.Run("real", func(t *testing.T) { check(t, slices.Collect(maps.Values(realFlows(t)))...) })
	// The longest flows, none of which went into the choice of the codes.
	for _, stack := range []string{"samsung-t515", "kamailio-ims", "volte-ue-noua"} {
		t.Run(stack, func(t *testing.T) { check(t, realFlows(t)[stack]) })
	}
}
