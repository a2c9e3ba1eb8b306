package lz_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/imscodec/imscodec/sigcomp/internal/lz"
	"github.com/imscodec/imscodec/sigcomp/internal/state"
	"github.com/imscodec/imscodec/sigcomp/internal/udvm"
)

func run(job udvm.Job, store *state.Store) (udvm.Result, udvm.Fault) {
	store.Hold(state.Dictionary())
	job.States, job.CyclesPerBit = store, 16
	return new(udvm.Machine).Run(&job)
}

func Example() {
	p := lz.Compressing(lz.ModeStateless, lz.MaxMemory)
	var history lz.History
	history.Reset(p)
	input := history.Append(nil, []byte("SIP/2.0 486 Busy Here"), 16)

	result, _ := run(udvm.Job{Code: p.Code(0, 0), CodeAddress: p.Origin(), Input: input, Memory: p.Memory}, new(state.Store))
	fmt.Printf("%d octets of code and %d of input give %q\n", p.Size(), len(input), result.Output)
	// Output: 136 octets of code and 8 of input give "SIP/2.0 486 Busy Here"
}

// patchwork returns literals, pieces of the dictionary and repetitions.
func patchwork(random *rand.Rand, past []byte) []byte {
	text := past[:len(past):len(past)]
	for range 1 + random.IntN(40) {
		switch n := 1 + random.IntN(1<<random.IntN(11)); {
		case random.IntN(3) == 0:
			text = append(text, state.Dictionary().Value[random.IntN(3800):][:n]...)
		case random.IntN(2) == 0 || len(text) == 0:
			text = append(text, byte(random.Uint32()))
		default:
			for distance := 1 + random.IntN(min(len(text), 4200)); n > 0; n-- {
				text = append(text, text[len(text)-distance])
			}
		}
	}
	return text
}

// Each program decodes a long chain in exactly the memory that it asks for, and
// saves the state that the history predicts.
func TestChains(t *testing.T) {
	for memory := lz.MinMemory; memory <= lz.MaxMemory; memory *= 2 {
		for _, mode := range []lz.Mode{lz.ModeStateful, lz.ModeSharing} {
			random, p := rand.New(rand.NewPCG(uint64(memory), uint64(mode))), lz.Compressing(mode, memory)
			var history lz.History
			var store state.Store
			var past []byte
			history.Reset(p)
			job := udvm.Job{Code: p.Code(1, 2), CodeAddress: p.Origin(), Memory: memory}
			for i := range 120 {
				text := patchwork(random, past)
				plain := text[len(past):]
				job.Input = history.Append(p.AppendPreamble(nil, byte(i), state.Text(plain)), plain, 16)
				if i%7 == 6 {
					history.Discard()
					continue
				}
				id := history.Save(job.Code, job.Input, plain)
				result, fault := run(job, &store)
				if fault.Reason != 0 || !bytes.Equal(result.Output, plain) || result.Requests[0].Item.ID != id || result.Feedback.Item[0] != byte(i) {
					t.Fatalf("memory %d, mode %d, message %d: fault %+v, or the wrong output or state", memory, mode, i, fault)
				}
				if job.Input = job.Input[:len(job.Input)-1]; !fails(job, &store) {
					t.Fatalf("memory %d, mode %d, message %d: a cut message is delivered", memory, mode, i)
				}
				store.Hold(result.Requests[0].Item)
				job, past = udvm.Job{StateID: id[:6], Memory: memory}, text[max(0, len(text)-5000):]
			}
		}
	}
}

func fails(job udvm.Job, store *state.Store) bool {
	_, fault := run(job, store)
	return fault.Reason == udvm.ReasonUserRequested
}
