package fuzz_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// flowScripts returns each script alone, and those of a UE after its registration.
func flowScripts(t testing.TB) [][]byte {
	const folder = "../sip/flow/testdata/"
	var scripts [][]byte
	for _, path := range codectest.Glob(t, folder+"*.flow") {
		scripts = append(scripts, codectest.Read(t, path))
	}
	registration := codectest.Read(t, folder+"registration.flow")
	for _, name := range []string{"renewal", "originating", "terminating"} {
		_, rest, _ := bytes.Cut(codectest.Read(t, folder+name+".flow"), []byte("\n"))
		scripts = append(scripts, slices.Concat(registration, rest))
	}
	return scripts
}

func FuzzFlow(f *testing.F) {
	for _, script := range flowScripts(f) {
		f.Add(script)
	}
	fuzztest.Run(f, fuzz.FuzzFlow)
}

// TestFlowMutants makes the changes that a fuzzer of octets seldom finds: it
// moves whole messages, and puts whole lines in the place of their like.
func TestFlowMutants(t *testing.T) {
	scripts := flowScripts(t)
	all := slices.Collect(bytes.Lines(slices.Concat(scripts...)))
	like := map[byte][][]byte{}
	for _, line := range all {
		like[line[0]] = append(like[line[0]], line)
	}
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		messages := bytes.SplitAfter(scripts[r.IntN(len(scripts))], []byte("\n=== "))
		for range r.IntN(4) {
			messages = slices.Insert(messages, 1+r.IntN(len(messages)-1), messages[1+r.IntN(len(messages)-2)])
		}
		lines := slices.Collect(bytes.Lines(slices.Concat(messages...)))
		for range r.IntN(40) {
			i := r.IntN(len(lines))
			others := like[lines[i][0]]
			switch r.IntN(4) {
			case 0:
				lines = slices.Delete(lines, i, i+1)
			case 1:
				lines = slices.Insert(lines, i, all[r.IntN(len(all))])
			default:
				lines[i] = others[r.IntN(len(others))]
			}
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			require.NotPanics(t, func() { fuzz.FuzzFlow(slices.Concat(lines...)) })
		})
	}
}
