package abnf_test

import (
	"fmt"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/abnf"
)

const listGrammar = `
list = item *("," item)
item = 1*ALPHA ["=" 1*DIGIT] / "(" [list] ")"
`

func ExampleGrammar_MatchEach() {
	g := abnf.MustCompile(abnf.Source{Name: "list", Text: listGrammar})
	list, _ := g.Get("list")
	trials := []abnf.Trial{{Rule: list, Text: "a=1,(b)"}, {Rule: list, Text: "a=,b"}}
	g.MatchEach(trials)
	fmt.Println(trials[0].Matches, trials[1].Matches)
	// Output: true false
}

// The goroutines match while the automaton is still growing, and again when it
// knows the paths. Some rules are of another grammar.
func TestConcurrentMatchEach(t *testing.T) {
	source := abnf.Source{Name: "list", Text: listGrammar}
	g, other := abnf.MustCompile(source), abnf.MustCompile(source)
	var want []abnf.Trial
	for _, grammar := range []*abnf.Grammar{g, other} {
		for _, name := range []string{"list", "item"} {
			rule, _ := grammar.Get(name)
			oracle, _ := abnf.MustCompile(source).Get(name)
			generator, err := abnf.NewGenerator(oracle, 1, 200)
			require.NoError(t, err)
			for range 300 {
				want = append(want, abnf.Trial{Rule: rule, Text: generator.Sentence(), Matches: true})
				if text, ok := generator.NearMiss(); ok {
					want = append(want, abnf.Trial{Rule: rule, Text: text})
				}
			}
		}
	}

	sameRule := cmp.Comparer(func(a, b *abnf.Rule) bool { return a == b })
	var group sync.WaitGroup
	for size := 1; size <= 5; size++ {
		group.Go(func() {
			got := make([]abnf.Trial, len(want))
			for i, trial := range want {
				got[i] = abnf.Trial{Rule: trial.Rule, Text: trial.Text, Matches: !trial.Matches}
			}
			for range 2 {
				for start := 0; start < len(got); start += size {
					g.MatchEach(got[start:min(start+size, len(got))])
				}
				if diff := cmp.Diff(want, got, sameRule); diff != "" {
					t.Errorf("%d at a time (-want +got):\n%s", size, diff)
				}
			}
		})
	}
	group.Wait()
}
