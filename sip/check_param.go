package sip

import (
	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// params checks the parameters of a header's value, of which the set is known.
func (c *checker) params(ps paramList, set knownParams) {
	c.distinct(ps, ruleParamRepeated)
	c.paramValues(ps, set)
}

// distinct reports the first parameter that repeats a name.
func (c *checker) distinct(ps paramList, rule finding.Rule) {
	if len(ps.Params) < 2 {
		return
	}
	if i := conform.Repeat(ps.Params, func(p *Param) string { return p.Name }); i >= 0 {
		c.report(rule, c.nameAt(ps, i), fault.Index(ps.field, i),
			"expected each parameter once, found "+fault.Quote(ps.Params[i].Name)+" again")
	}
}

// paramValues holds each parameter that is in the set to its rule, and reports
// the required ones that are absent.
func (c *checker) paramValues(ps paramList, set knownParams) {
	rules := paramRules[set]
	var seen uint32 // a bit for each of the rules
	for i := range ps.Params {
		p := &ps.Params[i]
		if j := findParamRule(rules, p.Name); j >= 0 {
			seen |= 1 << j
			c.knownParam(ps, i, &rules[j], c.syntax.params[set][j])
		} else if set.hasFeatures() && c.isBadFeature(ps, i) {
			c.paramMismatch(ps, i, c.syntax.feature, ruleParamSyntax.In("RFC 3840 §9"))
		}
	}
	for j := range rules {
		if rules[j].required && seen&(1<<j) == 0 {
			c.require(nil, rules[j].name, rules[j].clause, c.firstParamAt(ps))
		}
	}
}

// findParamRule returns the index of the rule for a parameter, or -1.
func findParamRule(rules []paramRule, name string) int {
	for i := range rules {
		if ascii.EqualFold(rules[i].name, name) {
			return i
		}
	}
	return -1
}

// isBadFeature reports whether the i-th parameter has the name of a feature tag,
// and a value that none can have. Any other name is that of a generic parameter.
func (c *checker) isBadFeature(ps paramList, i int) bool {
	p, syntax := &ps.Params[i], c.syntax.feature
	hasValue := p.Value != "" || p.Quoted
	return hasValue && isFeatureTag(p.Name) && !syntax.MatchString(c.paramText(ps, i)) && syntax.MatchString(p.Name)
}

func (c *checker) knownParam(ps paramList, i int, rule *paramRule, syntax *abnf.Rule) {
	p := &ps.Params[i]
	if !syntax.MatchString(c.paramText(ps, i)) {
		breach := ruleParamSyntax
		if rule.open && !p.Quoted && c.syntax.token.MatchString(p.Value) {
			breach = ruleParamUnknown
		}
		c.paramMismatch(ps, i, syntax, breach.In(rule.clause))
		return
	}
	if rule.most > 0 && isOutOfRange(p.Value, rule.least, rule.most) {
		c.outOfRange(ruleRange.In(rule.clause), p.Value, rule.least, rule.most, c.valueAt(ps, i), ps.field)
	}
}

// paramMismatch reports that the i-th parameter does not match a rule of the grammar.
func (c *checker) paramMismatch(ps paramList, i int, syntax *abnf.Rule, breach finding.Rule) {
	start, text := c.nameAt(ps, i), c.paramText(ps, i)
	c.Withdraw(ruleSyntax, start, start+len(text))
	rule, path := c.cite(breach), c.path(fault.Index(ps.field, i))
	conform.Mismatch(&c.Report, rule, start, path, syntax, text)
}

// isOutOfRange reports whether value is digits, but no number from least to most.
func isOutOfRange(value string, least, most int64) bool {
	n, ok := ascii.Number(value, most)
	return (!ok || n < least) && ascii.IsDigits(value)
}

// require reports, at offset, that ps lacks a parameter.
func (c *checker) require(ps Params, name, clause string, offset int) {
	if _, ok := ps.Get(name); !ok {
		c.report(ruleParamMissing.In(clause), offset, "Params", "expected the parameter "+name+", found none")
	}
}
