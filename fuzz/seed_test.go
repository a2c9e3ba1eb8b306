package fuzz_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/fuzz"
)

func Example() {
	fmt.Println(fuzz.FuzzSDP([]byte("v=0\r\ns=-\r\n")), fuzz.FuzzSDP([]byte("junk")))
	// Output: 1 0
}

// addGenerated seeds a target with n sentences of a rule, the same that
// "imscodec gen" gives. Each is put in the place of %s in frame. Under -short it
// takes only a few.
func addGenerated(f *testing.F, frame string, grammar *abnf.Grammar, name string, n int) {
	f.Helper()
	if testing.Short() {
		n = 20
	}
	rule, ok := grammar.Get(name)
	require.True(f, ok, "no rule %s", name)
	generator, err := abnf.NewGenerator(rule, 1, abnf.DefaultMaxSize)
	require.NoError(f, err)
	for range n {
		f.Add(fmt.Appendf(nil, frame, generator.Sentence()))
	}
}
