// Package finding collects the findings of every checker.
package finding

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/diag"
)

// MaxPerRule is the most findings that one rule gives for a message. The limit
// is for each rule, so that a flood of one fault cannot hide another.
const MaxPerRule = 100

// A Report collects the findings for one message. The zero value is empty. A
// nil *Report discards them, so that one parser can serve Decode and Check.
type Report struct {
	list []diag.Finding
	// counts holds the number of findings by rule id. It is nil while the
	// list is too short for any rule to have reached the limit.
	counts map[string]int
}

// Wants reports whether a breach of rule would be kept. It spares the caller
// the work of describing one that would not.
func (r *Report) Wants(rule Rule) bool {
	return r != nil && r.counts[rule.ID] < MaxPerRule
}

// Add notes a breach of rule.
func (r *Report) Add(rule Rule, offset int, path, message string) {
	if !r.Wants(rule) {
		return
	}
	r.list = append(r.list, diag.Finding{
		Severity: rule.Severity,
		Rule:     rule.ID,
		Offset:   offset,
		Path:     path,
		Message:  message,
		Clause:   rule.Clause,
	})
	switch {
	case r.counts != nil:
		r.counts[rule.ID]++
	case len(r.list) == MaxPerRule:
		r.counts = make(map[string]int)
		for _, f := range r.list {
			r.counts[f.Rule]++
		}
	}
}

// Addf is Add with a message in the manner of [fmt.Sprintf].
func (r *Report) Addf(rule Rule, offset int, path, format string, args ...any) {
	if r.Wants(rule) {
		r.Add(rule, offset, path, fmt.Sprintf(format, args...))
	}
}

// AddError notes a decoder's error as a breach of rule.
func (r *Report) AddError(rule Rule, e *diag.Error) {
	r.Add(rule, max(e.Offset, 0), e.Path, e.Message)
}

// AddRefusal notes a decoder's error under the rule for its kind: truncated,
// tooLarge, or else other.
func (r *Report) AddRefusal(e *diag.Error, truncated, tooLarge, other Rule) {
	switch {
	case errors.Is(e, diag.ErrTruncated):
		r.AddError(truncated, e)
	case errors.Is(e, diag.ErrTooLarge):
		r.AddError(tooLarge, e)
	default:
		r.AddError(other, e)
	}
}

// Include adds the findings of something that starts at offset and has the given path.
func (r *Report) Include(findings []diag.Finding, offset int, path string) {
	for _, f := range findings {
		inner := path
		if f.Path != "" {
			inner += "." + f.Path
		}
		r.Add(Rule{ID: f.Rule, Severity: f.Severity, Clause: f.Clause}, offset+f.Offset, inner, f.Message)
	}
}

// Withdraw removes the findings of a rule at offsets from start to end, both
// included, to make way for one that explains the fault better.
func (r *Report) Withdraw(rule Rule, start, end int) {
	before := len(r.list)
	r.list = slices.DeleteFunc(r.list, func(f diag.Finding) bool {
		return start <= f.Offset && f.Offset <= end && f.Rule == rule.ID
	})
	if r.counts != nil {
		r.counts[rule.ID] -= before - len(r.list)
	}
}

// Has reports whether rule has been broken.
func (r *Report) Has(rule Rule) bool {
	return slices.ContainsFunc(r.list, func(f diag.Finding) bool { return f.Rule == rule.ID })
}

// InOrder returns the findings as they were added, or nil if there are none.
func (r *Report) InOrder() []diag.Finding {
	if len(r.list) == 0 {
		return nil
	}
	return r.list
}

// Sorted returns the findings by offset, or nil if there are none.
func (r *Report) Sorted() []diag.Finding {
	slices.SortStableFunc(r.list, func(a, b diag.Finding) int { return cmp.Compare(a.Offset, b.Offset) })
	return r.InOrder()
}
