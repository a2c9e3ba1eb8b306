package abnf

import (
	"slices"
	"strings"
)

// Lengths of shortest matches, beyond the exact ones.
const (
	huge    = 1 << 40  // this long or longer
	endless = huge + 1 // there is no finite match
)

// analyse resolves the references of g, and finds what the matcher and the
// generator need to know of each rule.
func analyse(g *Grammar) *Error {
	a := analysis{grammar: g}
	for _, pass := range []func(){a.resolve, a.findBeginnings, a.findShortest} {
		pass()
		if a.err != nil {
			break
		}
	}
	return a.err
}

// A progress says how far a depth-first search has come with a rule.
type progress uint8

const (
	unvisited progress = iota
	underway
	finished
)

type analysis struct {
	grammar  *Grammar
	err      *Error
	progress map[*Rule]progress
	path     []*Rule // the rules that are underway
	ranks    int32
}

func (a *analysis) fail(err *Error) {
	if a.err == nil {
		a.err = err
	}
}

func (a *analysis) resolve() {
	for _, r := range a.grammar.rules {
		r.body.walk(func(e *expr) {
			e.shortest = endless
			if e.kind != kindReference || a.err != nil {
				return
			}
			var ok bool
			e.rule, ok = a.grammar.Get(e.text)
			if !ok {
				a.fail(e.place.errorf("rule %s is not defined", e.text))
			}
		})
	}
}

// findBeginnings follows only the references that a match can begin with, so a
// cycle is left recursion.
func (a *analysis) findBeginnings() {
	a.progress = make(map[*Rule]progress, len(a.grammar.rules))
	for _, r := range a.grammar.rules {
		a.begin(r)
	}
}

func (a *analysis) begin(r *Rule) {
	switch {
	case a.err != nil:
	case a.progress[r] == underway:
		a.fail(r.place.errorf("rule %s is left-recursive: %s", r.name, a.cycle(r)))
	case a.progress[r] == unvisited:
		a.progress[r], a.path = underway, append(a.path, r)
		r.first, r.nullable = a.beginning(r.body)
		_, r.single = r.body.single()
		a.progress[r], a.path = finished, a.path[:len(a.path)-1]
		r.rank = a.ranks
		a.ranks++
	}
}

// cycle names the rules from r, which is underway, back to r.
func (a *analysis) cycle(r *Rule) string {
	var names []string
	for _, member := range a.path[slices.Index(a.path, r):] {
		names = append(names, member.name)
	}
	return strings.Join(append(names, r.name), " > ")
}

// beginning returns the octets that a match of e can begin with, and whether it
// can be empty.
func (a *analysis) beginning(e *expr) (first octetSet, nullable bool) {
	switch e.kind {
	case kindAlternation:
		for _, item := range e.items {
			s, empty := a.beginning(item)
			first, nullable = first.union(s), nullable || empty
		}
		return first, nullable
	case kindConcatenation:
		for _, item := range e.items {
			s, empty := a.beginning(item)
			first = first.union(s)
			if !empty {
				return first, false
			}
		}
	case kindRepetition:
		if e.max != 0 {
			first, nullable = a.beginning(e.items[0])
			return first, nullable || e.min == 0
		}
	case kindReference:
		a.begin(e.rule)
		return e.rule.first, e.rule.nullable
	case kindText:
		if e.text != "" {
			return e.octetAt(0), false
		}
	case kindRange:
		first, _ = e.single()
		return first, false
	}
	return first, true
}

// findShortest measures each rule after those that it uses, and again whenever
// one of those shrinks, which only recursion brings about.
func (a *analysis) findShortest() {
	clear(a.progress)
	var order []*Rule
	users := make(map[*Rule][]*Rule, len(a.grammar.rules))
	var visit func(*Rule)
	visit = func(r *Rule) {
		if a.progress[r] != unvisited {
			return
		}
		a.progress[r] = underway
		r.body.walk(func(e *expr) {
			if e.kind == kindReference {
				visit(e.rule)
				r.recursive = r.recursive || e.rule.recursive || a.progress[e.rule] == underway
				users[e.rule] = append(users[e.rule], r)
			}
		})
		a.progress[r], order = finished, append(order, r)
	}
	for _, r := range a.grammar.rules {
		visit(r)
	}

	clear(a.progress)
	for queue := order; len(queue) > 0; queue = queue[1:] {
		r := queue[0]
		before := r.body.shortest
		r.body.walk(measure)
		a.progress[r] = finished
		for _, user := range users[r] {
			if r.body.shortest < before && a.progress[user] == finished {
				a.progress[user], queue = unvisited, append(queue, user)
			}
		}
	}
	for _, r := range order {
		if r.body.shortest == endless {
			a.fail(r.place.errorf("rule %s matches nothing: its recursion never ends", r.name))
		}
	}
}

// measure sets e.shortest from that of its parts.
func measure(e *expr) {
	var n int64
	switch e.kind {
	case kindAlternation:
		n = endless
		for _, item := range e.items {
			n = min(n, item.shortest)
		}
	case kindConcatenation:
		for _, item := range e.items {
			if item.shortest == endless {
				return
			}
			n = min(n+item.shortest, huge)
		}
	case kindRepetition:
		if e.min > 0 && e.items[0].shortest == endless {
			return
		}
		n = min(int64(e.min)*e.items[0].shortest, huge)
	case kindReference:
		n = e.rule.body.shortest
	case kindText:
		n = int64(len(e.text))
	case kindRange:
		n = 1
	}
	e.shortest = n
}
