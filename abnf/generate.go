package abnf

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/imscodec/imscodec/diag"
)

// DefaultMaxSize is the length in octets that a [Generator] keeps within unless
// it is given another.
const DefaultMaxSize = 1024

// A Generator makes texts from a rule. They depend only on the grammar, the
// rule, the seed and the size, not on the machine or the release of Go. A
// Generator is not safe for concurrent use.
type Generator struct {
	rule    *Rule
	maxSize int64
	random  rand.PCG

	routes  map[*expr]route
	goals   []*expr // what is left to aim at, from the end
	covered map[*expr]bool

	// The sentence in the making:
	text   []byte
	slack  int64 // how much longer it may become than is needed to finish it
	effort int64 // how many more parts may be chosen freely
	depth  int
}

// NewGenerator returns a generator of texts of at most maxSize octets, where 0
// means [DefaultMaxSize]. If r matches none so short, the error wraps
// [diag.ErrTooLarge].
func NewGenerator(r *Rule, seed uint64, maxSize int) (*Generator, error) {
	if maxSize <= 0 {
		maxSize = DefaultMaxSize
	}
	g := &Generator{rule: r, maxSize: min(int64(maxSize), huge-1), covered: make(map[*expr]bool)}
	if r.body.shortest > g.maxSize {
		return nil, fmt.Errorf("%w: rule %s needs at least %d octets, and the limit is %d",
			diag.ErrTooLarge, r.name, r.body.shortest, maxSize)
	}
	g.random.Seed(seed, 0)
	g.routes, g.goals = findRoutes(r.body)
	g.goals = slices.DeleteFunc(g.goals, func(e *expr) bool { return g.routes[e].around+e.shortest > g.maxSize })
	for i := range g.goals {
		j := g.below(i + 1)
		g.goals[i], g.goals[j] = g.goals[j], g.goals[i]
	}
	return g, nil
}

// Sentence returns a random text that matches the rule. As long as there is an
// alternative or an optional part that fits the size and is yet to be used, in
// the rule or one that it uses, each sentence uses at least one.
func (g *Generator) Sentence() string {
	goal := g.rule.body
	for len(g.goals) > 0 && g.covered[goal] {
		goal, g.goals = g.goals[len(g.goals)-1], g.goals[:len(g.goals)-1]
	}
	var path []*expr
	for e := goal; e != g.rule.body; e = g.routes[e].from {
		path = append(path, e)
	}
	slices.Reverse(path)

	const effortPerOctet = 16
	g.text = g.text[:0]
	g.slack = g.maxSize - g.routes[goal].around - goal.shortest
	g.effort = effortPerOctet * min(g.maxSize, 1<<20)
	g.write(g.rule.body, path)
	return string(g.text)
}

// Uncovered returns the names of the rules, among the generator's and those that
// it uses, with a part that no sentence has used so far.
func (g *Generator) Uncovered() []string {
	var names []string
	for _, r := range g.rule.grammar.rules {
		complete := true
		r.body.walk(func(e *expr) {
			_, reachable := g.routes[e]
			complete = complete && (!reachable || g.covered[e])
		})
		if !complete {
			names = append(names, r.name)
		}
	}
	return names
}

// below returns a random number from 0 to n-1.
func (g *Generator) below(n int) int { return int(g.random.Uint64() % uint64(n)) }

// free reports whether choices may be random. If not, they are the shortest.
func (g *Generator) free() bool {
	const maxDepth = 1000
	return g.effort > 0 && g.depth < maxDepth
}

// write appends a match of e that goes through the parts in path, one within the
// other. The shortest such match is already paid for; more comes out of g.slack.
func (g *Generator) write(e *expr, path []*expr) {
	g.covered[e] = true
	if len(path) == 0 && e.shortest == 0 && !g.free() {
		return
	}
	g.effort--
	g.depth++
	var via *expr
	if len(path) > 0 {
		via, path = path[0], path[1:]
	}
	switch e.kind {
	case kindAlternation:
		if via == nil {
			via = g.alternative(e)
		}
		g.write(via, path)
	case kindConcatenation:
		for _, item := range e.items {
			if item == via {
				g.write(item, path)
			} else {
				g.write(item, nil)
			}
		}
	case kindRepetition:
		g.repeat(e, via, path)
	case kindReference:
		g.write(e.rule.body, path)
	case kindText:
		g.spell(e)
	case kindRange:
		g.text = append(g.text, byte(e.min+g.below(e.max-e.min+1)))
	}
	g.depth--
}

// alternative picks one that there is room for, and pays for it.
func (g *Generator) alternative(e *expr) *expr {
	room := e.shortest
	if g.free() {
		room += g.slack
	}
	var picked *expr
	fitting := 0
	for _, item := range e.items {
		if item.shortest <= room {
			fitting++
			if g.below(fitting) == 0 {
				picked = item
			}
		}
	}
	g.slack -= picked.shortest - e.shortest
	return picked
}

// repeat writes a repetition. If via is set, its first item goes through path.
func (g *Generator) repeat(e, via *expr, path []*expr) {
	item, count := e.items[0], 0
	if via != nil {
		g.write(item, path)
		count++
	}
	for ; count < e.min; count++ {
		g.write(item, nil)
	}
	percent := g.persistence(e)
	for ; count != e.max && g.free() && item.shortest <= g.slack && g.below(100) < percent; count++ {
		g.slack -= item.shortest
		g.write(item, nil)
	}
}

// persistence returns the chance, in percent, that a repetition takes one more
// item. Words and numbers run longer than lists, and white space shorter.
func (g *Generator) persistence(e *expr) int {
	switch item := e.items[0]; {
	case isSpace(item):
		return 20
	case item.shortest == 1 && e.max != 1:
		return [...]int{50, 50, 66, 66, 75, 75, 85, 94}[g.below(8)]
	}
	return 50
}

// isSpace reports whether e names rules that all begin with white space.
func isSpace(e *expr) bool {
	if e.kind == kindAlternation {
		return !slices.ContainsFunc(e.items, func(item *expr) bool { return !isSpace(item) })
	}
	return e.kind == kindReference && e.rule.first.within(octetSet{1<<' ' | 1<<'\t' | 1<<'\r' | 1<<'\n'})
}

// spell writes a string, now and then in mixed case if that is allowed.
func (g *Generator) spell(e *expr) {
	mixed := e.fold && g.below(4) == 0
	for _, c := range []byte(e.text) {
		if mixed && isLetter(c) && g.below(2) == 0 {
			c ^= caseBit
		}
		g.text = append(g.text, c)
	}
}

// NearMiss returns a text that does not match the rule, but is one small edit
// away from a sentence that does. It reports false if a thousand tries find
// none, as with a rule that matches everything. It counts for nothing in
// [Generator.Uncovered].
func (g *Generator) NearMiss() (string, bool) {
	goals, covered := g.goals, g.covered
	g.goals, g.covered = nil, make(map[*expr]bool)
	defer func() { g.goals, g.covered = goals, covered }()
	for range 1000 {
		if text := g.edit([]byte(g.Sentence())); int64(len(text)) <= g.maxSize && !g.rule.Match(text) {
			return string(text), true
		}
	}
	return "", false
}

// edit inserts, drops, replaces, doubles or swaps an octet, or cuts text short.
func (g *Generator) edit(text []byte) []byte {
	const delimiters = " \t\r\n\x00\"%(),./:;<=>?@[\\]"
	c := byte(g.below(256))
	if g.below(2) == 0 {
		c = delimiters[g.below(len(delimiters))]
	}
	i := g.below(len(text) + 1)
	switch kind := g.below(6); {
	case kind == 0 || i == len(text):
		return slices.Insert(text, i, c)
	case kind == 1:
		return slices.Delete(text, i, i+1)
	case kind == 2:
		return slices.Insert(text, i, text[i])
	case kind == 3:
		return text[:i]
	case kind == 4 && i > 0:
		text[i-1], text[i] = text[i], text[i-1]
	default:
		text[i] = c
	}
	return text
}
