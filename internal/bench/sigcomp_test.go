package bench

import (
	"encoding/hex"
	"encoding/json"
	"testing"

	sipgo "github.com/emiago/sipgo/sip"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sigcomp"
)

// A sigcompStep is one message of a flow between endpoints 0 and 1.
type sigcompStep struct {
	to          int
	plain, wire []byte
}

// sigcompFlow returns the recorded flow as opensigcomp compressed it for IMS
// endpoints, and its plain size.
func sigcompFlow(b *testing.B) (flow []sigcompStep, size int) {
	var file struct {
		Messages []struct{ Text string }
		Runs     []struct {
			Name  string
			Steps []struct {
				Index       int
				To, Message string
			}
		}
	}
	if err := json.Unmarshal(codectest.Vector(b, "sigcomp/peer-flow.json"), &file); err != nil {
		b.Fatal(err)
	}
	for _, run := range file.Runs {
		if run.Name != "opensigcomp-message-sms4096" {
			continue
		}
		for _, step := range run.Steps {
			plain := []byte(file.Messages[step.Index].Text)
			flow = append(flow, sigcompStep{map[string]int{"ue": 0, "pcscf": 1}[step.To], plain, must(hex.DecodeString(step.Message))})
			size += len(plain)
		}
	}
	if flow == nil {
		b.Fatal("found no run of opensigcomp")
	}
	return flow, size
}

// sigcompYardstick is sipgo decoding a REGISTER once for each message of a
// flow. It stands in for a peer, as Go has no other SigComp.
func sigcompYardstick(b *testing.B, messages int) impl {
	parser, register := sipgo.NewParser(), codectest.Read(b, "testdata/register.sip")
	return impl{"peer", func() error {
		for range messages {
			if _, err := parser.ParseSIP(register); err != nil {
				return err
			}
		}
		return nil
	}}
}

// replay does a step for each message of a flow, in new compartments.
func replay(flow []sigcompStep, do func(from, to *sigcomp.Endpoint, step sigcompStep) error) impl {
	ends := [2]*sigcomp.Endpoint{sigcomp.NewEndpoint(sigcomp.Config{}), sigcomp.NewEndpoint(sigcomp.Config{})}
	return impl{"imscodec", func() error {
		defer ends[0].CloseCompartment("c")
		defer ends[1].CloseCompartment("c")
		for _, step := range flow {
			if err := do(ends[1-step.to], ends[step.to], step); err != nil {
				return err
			}
		}
		return nil
	}}
}

func BenchmarkSigCompDecompress(b *testing.B) {
	receive := func(_, to *sigcomp.Endpoint, step sigcompStep) error {
		msg, err := to.Decompress(step.wire)
		if err != nil {
			return err
		}
		return to.Accept(msg, "c")
	}
	flow, size := sigcompFlow(b)
	compare(b, "opensigcomp", size, sigcompYardstick(b, len(flow)), replay(flow, receive))

	senders := [2]*sigcomp.Endpoint{sigcomp.NewEndpoint(sigcomp.Config{}), sigcomp.NewEndpoint(sigcomp.Config{})}
	for i, step := range flow {
		flow[i].wire = must(senders[1-step.to].Compress("c", step.plain))
	}
	compare(b, "own", size, sigcompYardstick(b, len(flow)), replay(flow, receive))
}

func BenchmarkSigCompCompress(b *testing.B) {
	flow, size := sigcompFlow(b)
	for _, c := range []struct{ name, compartment string }{{"stateful", "c"}, {"stateless", ""}} {
		compare(b, c.name, size, sigcompYardstick(b, len(flow)),
			replay(flow, func(from, _ *sigcomp.Endpoint, step sigcompStep) error {
				return errorOf(from.Compress(c.compartment, step.plain))
			}))
	}
}
