package abnf

import "slices"

// Choices is what may follow a text within a rule. It serves to word a mismatch
// for people who do not know the grammar, or to offer completions.
type Choices struct {
	// Rules holds the names of the rules that may start there.
	Rules []string
	// Strings holds the grammar's strings that may start there, and the rest
	// of those that have started. One of a single octet is among Octets.
	Strings []string
	// Octets holds each set of octets that the grammar offers there, ascending.
	Octets []string
}

// Next returns what may follow prefix in a match of the rule, which is nothing if
// no match starts so. It lists by name the rules for which named returns true,
// and looks into all others: into every one if named is nil. Named must not use
// the grammar.
func (r *Rule) Next(prefix string, named func(rule string) bool) Choices {
	c := chooser{named: named, seen: make(map[*Rule]bool)}
	d := r.grammar.dfa.Load()
	n, state, outcome := run(d, r, prefix)
	switch {
	case outcome == full:
		m := r.grammar.abandon(d)
		n, threads := simulate(m, r, prefix)
		if n == len(prefix) {
			c.threads(m, threads)
		}
	case n == len(prefix):
		d.mu.Lock()
		defer d.mu.Unlock()
		c.threads(d.machine, d.threads(state))
	}
	return c.Choices
}

// A chooser collects choices, each once.
type chooser struct {
	Choices
	named func(rule string) bool
	seen  map[*Rule]bool
}

func (c *chooser) threads(m *machine, threads []thread) {
	m.begin(threads)
	for t, in, ok := m.pop(); ok; t, in, ok = m.pop() {
		tail := m.tails[t.pc()]
		switch {
		case in.op == opAccept:
		case in.op == opCall:
			c.rule(m.rules[in.arg])
		case tail != "":
			c.Strings = appendNew(c.Strings, tail)
		default:
			c.octets(m.sets[in.arg])
		}
	}
}

// rule adds what r starts with. It keeps its own stack, as a grammar may chain
// any number of rules.
func (c *chooser) rule(r *Rule) {
	stack := []*expr{{kind: kindReference, rule: r}}
	for len(stack) > 0 {
		e := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, item := range slices.Backward(c.starts(e)) {
			stack = append(stack, item)
		}
	}
}

// starts adds the choice that e is, or returns the parts that it may start with.
func (c *chooser) starts(e *expr) []*expr {
	set, single := e.single()
	switch {
	case single:
		c.octets(set)
	case e.kind == kindText && e.text != "":
		c.Strings = appendNew(c.Strings, e.text)
	case e.kind == kindReference && !c.seen[e.rule]:
		c.seen[e.rule] = true
		if c.named == nil || !c.named(e.rule.name) {
			return []*expr{e.rule.body}
		}
		c.Rules = append(c.Rules, e.rule.name)
	case e.kind == kindAlternation:
		return c.alternatives(e)
	case e.kind == kindRepetition && e.max != 0:
		return e.items
	case e.kind == kindConcatenation:
		required := slices.IndexFunc(e.items, func(item *expr) bool { return item.shortest > 0 })
		if required < 0 {
			return e.items
		}
		return e.items[:required+1]
	}
	return nil
}

// alternatives adds those that are single octets as one set, and returns the others.
func (c *chooser) alternatives(e *expr) (others []*expr) {
	var singles octetSet
	for _, item := range e.items {
		set, single := item.single()
		if single {
			singles = singles.union(set)
		} else {
			others = append(others, item)
		}
	}
	c.octets(singles)
	return others
}

func (c *chooser) octets(set octetSet) {
	members := set.members()
	if len(members) > 0 {
		c.Octets = appendNew(c.Octets, string(members))
	}
}

func appendNew(list []string, s string) []string {
	if slices.Contains(list, s) {
		return list
	}
	return append(list, s)
}
