// Package conform holds what the checkers of the text protocols share: loading
// an embedded grammar, and collecting findings.
package conform

import (
	"cmp"
	"slices"

	"github.com/imscodec/imscodec/diag"
)

// MaxFindings is the most errors, and the most warnings, that a [Report] keeps.
// They are counted apart so that warnings can never hide an error.
const MaxFindings = 100

// A Rule is what findings of one kind have in common.
type Rule struct {
	ID       string
	Severity diag.Severity
	Clause   string
}

// In returns the rule with another clause.
func (r Rule) In(clause string) Rule {
	r.Clause = clause
	return r
}

// A Report collects findings. The zero value is empty.
type Report struct {
	findings []diag.Finding
	warnings int
}

// Wants reports whether there is room for a finding of the rule.
func (r *Report) Wants(rule Rule) bool {
	if rule.Severity == diag.SeverityWarning {
		return r.warnings < MaxFindings
	}
	return len(r.findings)-r.warnings < MaxFindings
}

// Add adds a finding, if there is room.
func (r *Report) Add(rule Rule, offset int, path, message string) {
	if !r.Wants(rule) {
		return
	}
	if rule.Severity == diag.SeverityWarning {
		r.warnings++
	}
	r.findings = append(r.findings, diag.Finding{
		Severity: rule.Severity, Rule: rule.ID, Offset: offset, Path: path, Message: message, Clause: rule.Clause,
	})
}

// Withdraw removes the errors of a rule at offsets from start to end, both
// included, to make way for one that explains the fault better.
func (r *Report) Withdraw(rule Rule, start, end int) {
	r.findings = slices.DeleteFunc(r.findings, func(f diag.Finding) bool {
		return start <= f.Offset && f.Offset <= end && f.Rule == rule.ID
	})
}

// Include adds the findings of something that starts at offset, and has the given path.
func (r *Report) Include(findings []diag.Finding, offset int, path string) {
	for _, f := range findings {
		inner := path
		if f.Path != "" {
			inner += "." + f.Path
		}
		r.Add(Rule{f.Rule, f.Severity, f.Clause}, offset+f.Offset, inner, f.Message)
	}
}

// Findings returns the findings, sorted by offset, or nil if there are none.
func (r *Report) Findings() []diag.Finding {
	if len(r.findings) == 0 {
		return nil
	}
	slices.SortStableFunc(r.findings, func(a, b diag.Finding) int { return cmp.Compare(a.Offset, b.Offset) })
	return r.findings
}
