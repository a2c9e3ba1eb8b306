package abnf

import "sync/atomic"

// A Trial is a text for [Grammar.MatchEach] to match against a rule.
type Trial struct {
	Rule *Rule
	Text string
	// Matches is the outcome.
	Matches bool
}

// MatchEach sets Matches in each trial, as [Rule.MatchString] would. For the rules
// of g it is faster, since it follows two texts at a time: each step of the
// automaton waits for the one before, and a processor can wait for two at once.
func (g *Grammar) MatchEach(trials []Trial) {
	d := g.dfa.Load()
	table, class := *d.table.Load(), &g.program.class
	var waiting lane
	for i := range trials {
		t := &trials[i]
		next := lane{trial: t, rest: t.Text}
		if t.Rule.grammar == g {
			next.state = d.starts[t.Rule.rank].Load()
		}
		switch {
		case next.state < firstState || int(next.state) >= len(table):
			t.Matches = t.Rule.MatchString(t.Text)
		case waiting.trial == nil:
			waiting = next
		default:
			followBoth(table, class, &waiting, &next)
			if len(waiting.rest) < len(next.rest) {
				waiting, next = next, waiting
			}
			next.finish(table, class, d.width)
		}
	}
	if waiting.trial != nil {
		waiting.finish(table, class, d.width)
	}
}

// A lane is a trial that has got as far as a state.
type lane struct {
	trial *Trial
	rest  string
	state uint32
}

// followBoth takes steps in both lanes, for as long as both have known ones.
func followBoth(table []atomic.Uint32, class *[256]uint8, a, b *lane) {
	n := min(len(a.rest), len(b.rest))
	textA, textB := a.rest[:n], b.rest[:n]
	stateA, stateB := a.state, b.state
	i := 0
	for ; i < n; i++ {
		nextA := table[stateA+uint32(class[textA[i]])].Load()
		nextB := table[stateB+uint32(class[textB[i]])].Load()
		if nextA < firstState || nextB < firstState {
			break
		}
		stateA, stateB = nextA, nextB
	}
	a.rest, a.state = a.rest[i:], stateA
	b.rest, b.state = b.rest[i:], stateB
}

// finish takes the lane to its end. Unless a match is known there, it starts over
// in the usual way.
func (l *lane) finish(table []atomic.Uint32, class *[256]uint8, width uint32) {
	n, state := follow(table, class, l.rest, 0, l.state)
	known := n == len(l.rest) && table[state+width-1].Load() == matched
	l.trial.Matches = known || l.trial.Rule.MatchString(l.trial.Text)
}
