package abnf

// Match reports whether the whole of b matches the rule.
//
// A grammar builds an automaton as far as its input leads, in about 16 MiB, and
// starts afresh when that is full. On known paths Match takes one table look-up
// an octet, and neither locks nor allocates.
func (r *Rule) Match(b []byte) bool { return match(r, b) }

// MatchString is [Rule.Match] for a string.
func (r *Rule) MatchString(s string) bool { return match(r, s) }

func match[T string | []byte](r *Rule, text T) bool {
	d := r.grammar.dfa.Load()
	if _, _, outcome := run(d, r, text); outcome != full {
		return outcome == matched
	}
	m := r.grammar.abandon(d)
	n, threads := simulate(m, r, text)
	return n == len(text) && m.accepts(threads)
}

// Reach returns the length of the longest prefix of s that can be completed to
// a match: the Offset of [Rule.Explain], at the cost of [Rule.MatchString].
func (r *Rule) Reach(s string) int {
	d := r.grammar.dfa.Load()
	n, _, outcome := run(d, r, s)
	if outcome == full {
		n, _ = simulate(r.grammar.abandon(d), r, s)
	}
	return n
}

// Explain returns nil if the whole of s matches the rule, or else where and why
// it does not. On a match it costs what [Rule.MatchString] does.
func (r *Rule) Explain(s string) *Mismatch {
	d := r.grammar.dfa.Load()
	switch n, state, outcome := run(d, r, s); outcome {
	case matched:
		return nil
	case rejected:
		d.mu.Lock()
		defer d.mu.Unlock()
		return d.machine.mismatch(r, n, d.threads(state))
	}
	m := r.grammar.abandon(d)
	n, threads := simulate(m, r, s)
	if n == len(s) && m.accepts(threads) {
		return nil
	}
	return m.mismatch(r, n, threads)
}

// abandon replaces a full dfa for later matches, and returns a machine for the
// one at hand, which might fill any number of them.
func (g *Grammar) abandon(d *dfa) *machine {
	g.dfa.CompareAndSwap(d, newDFA(&g.program))
	return newMachine(&g.program)
}
