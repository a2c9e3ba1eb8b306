package fuzz

import (
	"bytes"
	"errors"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

// FuzzABNF is the target for grammars. Of one that compiles, the matcher must
// take what the generator makes, and place the fault in each near miss.
func FuzzABNF(data []byte) int {
	// Repeat counts let a short grammar grow to the limit, which is about
	// that of a plain one of this size.
	const grown = 32 << 10
	var g *abnf.Grammar
	var err error
	fuzztest.Bounded("Compile", len(data)+grown, func() { g, err = abnf.Compile(abnf.Source{Text: string(data)}) })
	if err != nil {
		e, ok := errors.AsType[*abnf.Error](err)
		fuzztest.Require(ok && g == nil, "the error is a %T, or comes with a grammar: %v", err, err)
		lines := bytes.Split(data, []byte("\n"))
		fuzztest.Require(e.Line >= 1 && e.Line <= len(lines) && e.Column >= 1 && e.Column <= len(lines[e.Line-1])+1 &&
			e.Source == "",
			"the error lies outside the input: %v", e)
		return fuzztest.Refused
	}
	rules := g.Rules()
	for _, r := range rules[:min(len(rules), 4)] {
		matchesWhatItGenerates(r)
	}
	return fuzztest.Accepted
}

func matchesWhatItGenerates(r *abnf.Rule) {
	const size = 24
	generator, err := abnf.NewGenerator(r, 1, size)
	if err != nil {
		fuzztest.Require(!r.MatchString(""), "rule %s matches the empty text, but: %v", r.Name(), err)
		return
	}
	for range 4 {
		s := generator.Sentence()
		fuzztest.Require(len(s) <= size && r.MatchString(s), "%q is too long or no sentence of rule %s", s, r.Name())
		m := r.Explain(s + "\x00")
		fuzztest.Require(m == nil || m.Offset >= len(s), "%q is a sentence of rule %s, but: %v", s, r.Name(), m)
	}
	if miss, ok := generator.NearMiss(); ok {
		m := r.Explain(miss)
		fuzztest.Require(m != nil && m.Offset <= len(miss) && m.Rule != "" && m.Expected != "",
			"the near miss %q gives %v", miss, m)
	}
}
