package abnf

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A reference matches straight from the definitions of RFC 5234 §3, by working
// out every offset at which each part can end. Offsets are bits.
type reference struct {
	text string
	memo map[referenceKey]uint64
}

type referenceKey struct {
	e     *expr
	start int
}

func referenceMatch(r *Rule, text string) bool {
	return reference{text, make(map[referenceKey]uint64)}.ends(r.body, 0)&(1<<len(text)) != 0
}

func (m reference) after(e *expr, starts uint64) (ends uint64) {
	for start := range len(m.text) + 1 {
		if starts&(1<<start) != 0 {
			ends |= m.ends(e, start)
		}
	}
	return ends
}

func (m reference) ends(e *expr, start int) (ends uint64) {
	if known, ok := m.memo[referenceKey{e, start}]; ok {
		return known
	}
	rest := m.text[start:]
	switch e.kind {
	case kindAlternation:
		for _, item := range e.items {
			ends |= m.ends(item, start)
		}
	case kindConcatenation:
		ends = 1 << start
		for _, item := range e.items {
			ends = m.after(item, ends)
		}
	case kindRepetition:
		for count, at := 0, uint64(1)<<start; ; count++ {
			if count >= e.min {
				ends |= at
			}
			if count == e.max || count > e.min+len(rest) {
				break
			}
			at = m.after(e.items[0], at)
		}
	case kindReference:
		ends = m.ends(e.rule.body, start)
	case kindText:
		if n := len(e.text); n <= len(rest) && (rest[:n] == e.text || e.fold && strings.EqualFold(rest[:n], e.text)) {
			ends = 1 << (start + n)
		}
	case kindRange:
		if rest != "" && e.min <= int(rest[0]) && int(rest[0]) <= e.max {
			ends = 1 << (start + 1)
		}
	}
	m.memo[referenceKey{e, start}] = ends
	return ends
}

const randomRules = 4

func randomExpr(random *rand.Rand, depth int) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	switch kind := random.IntN(8); {
	case depth == 0 && kind < 3, kind == 0:
		return fmt.Sprint("r", random.IntN(randomRules))
	case depth == 0, kind == 1:
		return pick(`"a"`, `%s"a"`, `"b"`, `%s"ab"`, `"ba"`, `""`, `%x61-62`, `%x41`)
	case kind < 4:
		return "(" + randomExpr(random, depth-1) + " / " + randomExpr(random, depth-1) + ")"
	case kind < 7:
		return "(" + randomExpr(random, depth-1) + " " + randomExpr(random, depth-1) + ")"
	}
	return pick("*", "*", "1*", "2*", "*1", "*1", "2", "1*3", "0") + "(" + randomExpr(random, depth-1) + ")"
}

// randomGrammars returns grammars that are small but often ambiguous, nullable
// and recursive.
func randomGrammars(n int) (grammars []*Grammar) {
	for random := rand.New(rand.NewPCG(1, 2)); len(grammars) < n; {
		var text string
		for i := range randomRules {
			text += fmt.Sprintf("r%d = %s\n", i, randomExpr(random, 3))
		}
		if g, err := Compile(Source{Text: text}); err == nil {
			grammars = append(grammars, g)
		}
	}
	return grammars
}

// offers reports whether some choice starts with the octet.
func offers(next Choices, octet string) bool {
	return strings.Contains(strings.Join(next.Octets, ""), octet) ||
		slices.ContainsFunc(next.Strings, func(s string) bool { return strings.EqualFold(s[:1], octet) })
}

func TestAgainstReference(t *testing.T) {
	texts := []string{""}
	for i := 0; len(texts[i]) < 4; i++ {
		texts = append(texts, texts[i]+"a", texts[i]+"b", texts[i]+"A")
	}
	matches, recursive := 0, 0
	for seed, g := range randomGrammars(1500) {
		r := g.rules[0]
		if r.recursive {
			recursive++
		}
		check := func(text string) bool {
			want := referenceMatch(r, text)
			m := newMachine(&g.program)
			n, threads := simulate(m, r, text)
			mismatch := r.Explain(text)
			if r.Match([]byte(text)) != want || (mismatch == nil) != want || (n == len(text) && m.accepts(threads)) != want {
				t.Fatalf("%q: the reference says %v of\n%s", text, want, g.sources[0].Text)
			}
			if reach := r.Reach(text); reach != n {
				t.Fatalf("%q: Reach gives %d, want %d, in\n%s", text, reach, n, g.sources[0].Text)
			}
			if want {
				matches++
			} else if mismatch.Offset != n {
				t.Fatalf("%q: offset %d with the automaton, %d without, in\n%s", text, mismatch.Offset, n, g.sources[0].Text)
			}
			return want
		}
		for _, text := range texts {
			check(text)
		}
		const size = 20
		generator, err := NewGenerator(r, uint64(seed), size)
		for i := 0; err == nil && i < 10; i++ {
			sentence := generator.Sentence()
			if len(sentence) > size || !check(sentence) {
				t.Fatalf("%q is too long or no sentence of\n%s", sentence, g.sources[0].Text)
			}
			for i := range sentence {
				if next := r.Next(sentence[:i], func(string) bool { return false }); !offers(next, sentence[i:i+1]) {
					t.Fatalf("%q: %q lacks octet %d, in\n%s", sentence, next, i, g.sources[0].Text)
				}
			}
			if m := r.Explain(sentence + "x"); m == nil || m.Offset != len(sentence) {
				t.Fatalf("%q with one more octet: %v in\n%s", sentence, m, g.sources[0].Text)
			}
			if miss, ok := generator.NearMiss(); !ok || len(miss) > size || check(miss) {
				t.Fatalf("%q is no near miss of\n%s", miss, g.sources[0].Text)
			}
		}
	}
	if matches < 5000 || recursive < 200 {
		t.Errorf("only %d matches and %d recursive grammars: the test has become weak", matches, recursive)
	}
}
