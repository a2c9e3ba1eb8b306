package abnf_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
)

func generator(t *testing.T, grammar string, seed uint64, maxSize int) *abnf.Generator {
	t.Helper()
	g, err := abnf.NewGenerator(first(t, grammar), seed, maxSize)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func sentences(g *abnf.Generator, n int) (list []string) {
	for range n {
		list = append(list, g.Sentence())
	}
	return list
}

func TestSeedDecides(t *testing.T) {
	one := sentences(generator(t, listRules, 1, 0), 20)
	if !slices.Equal(one, sentences(generator(t, listRules, 1, 0), 20)) || slices.Equal(one, sentences(generator(t, listRules, 2, 0), 20)) {
		t.Error("the sentences do not follow from the seed")
	}
}

// Chance alone would come to "z" once in 2^25 sentences.
func TestEveryAlternativeIsReached(t *testing.T) {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	grammar := "r = "
	for _, c := range letters {
		grammar += `(%s"` + string(c) + `" / `
	}
	g := generator(t, strings.TrimSuffix(grammar, " / ")+strings.Repeat(")", len(letters)), 1, 0)
	if got := g.Uncovered(); !slices.Equal(got, []string{"r"}) {
		t.Errorf("uncovered at first: %v", got)
	}
	got := sentences(g, len(letters))
	if slices.Sort(got); strings.Join(got, "") != letters || g.Uncovered() != nil {
		t.Errorf("got %v, with %v uncovered", got, g.Uncovered())
	}
}

func TestSizeIsKept(t *testing.T) {
	const grammar = "a = 2\"x\" [b] *c\nb = 3\"y\"\nc = 4\"z\"\nunused = \"w\""
	g := generator(t, grammar, 1, 5)
	for _, s := range sentences(g, 50) {
		if s = strings.ToLower(s); s != "xx" && s != "xxyyy" {
			t.Errorf("got %q", s)
		}
	}
	if got := g.Uncovered(); !slices.Equal(got, []string{"a", "c"}) {
		t.Errorf("uncovered: %v", got)
	}
	for _, grammar := range []string{grammar, doubling("", `"x"`)} {
		if _, err := abnf.NewGenerator(first(t, grammar), 1, 1); !errors.Is(err, diag.ErrTooLarge) {
			t.Errorf("got %v", err)
		}
	}
}

func TestExplosiveRulesEnd(t *testing.T) {
	for _, grammar := range []string{doubling("", `""`), `s = "x" 9s / ""`} {
		for _, s := range sentences(generator(t, grammar, 1, 1<<12), 5) {
			if len(s) > 1<<12 || strings.Trim(s, "xX") != "" {
				t.Errorf("got %d octets: %.40q", len(s), s)
			}
		}
	}
}

func TestNearMiss(t *testing.T) {
	g := generator(t, `a = %s"near-miss"`, 1, 0)
	for range 100 {
		miss, ok := g.NearMiss()
		if !ok || miss == "near-miss" || len(miss) > 10 || !strings.HasPrefix("near-miss", miss) && !strings.Contains(miss, "nea") && !strings.Contains(miss, "iss") {
			t.Errorf("got %q, %v", miss, ok)
		}
	}
	if g.Uncovered() == nil {
		t.Error("near misses count as cover")
	}
	if miss, ok := generator(t, "a = *OCTET", 1, 0).NearMiss(); ok {
		t.Errorf("%q is said not to be octets", miss)
	}
}
