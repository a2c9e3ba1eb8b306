package wire

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/imscodec/imscodec/diag"
)

// MaxPerRule is the most findings that one rule gives for a message. The bound
// is for each rule so that a flood of one fault cannot hide another.
const MaxPerRule = 100

// A Rule is something that a standard asks of a message.
type Rule struct {
	ID       string
	Severity diag.Severity
	Clause   string
}

// Must returns a rule whose breach is an error.
func Must(id, clause string) Rule { return Rule{id, diag.SeverityError, clause} }

// Should returns a rule whose breach is a warning.
func Should(id, clause string) Rule { return Rule{id, diag.SeverityWarning, clause} }

// Findings collects the findings for one message. The zero value is empty, and
// a nil *Findings discards them, so one parser can serve Decode and Check.
type Findings struct {
	list   []diag.Finding
	counts map[string]int
}

// Wants reports whether a breach of rule would be kept. It spares the caller
// the work of describing one that would not.
func (f *Findings) Wants(rule Rule) bool {
	return f != nil && f.counts[rule.ID] < MaxPerRule
}

// Add notes a breach of rule.
func (f *Findings) Add(rule Rule, offset int, path, format string, args ...any) {
	if !f.Wants(rule) {
		return
	}
	if f.counts == nil {
		f.counts = make(map[string]int)
	}
	f.counts[rule.ID]++
	f.list = append(f.list, diag.Finding{
		Severity: rule.Severity, Rule: rule.ID, Offset: offset, Path: path,
		Message: fmt.Sprintf(format, args...), Clause: rule.Clause,
	})
}

// AddError notes a decoder's error as a breach of rule.
func (f *Findings) AddError(rule Rule, e *diag.Error) {
	f.Add(rule, e.Offset, e.Path, "%s", e.Message)
}

// AddRefusal notes a decoder's error under the rule for its kind: truncated,
// tooLarge, or else other.
func (f *Findings) AddRefusal(e *diag.Error, truncated, tooLarge, other Rule) {
	switch {
	case errors.Is(e, diag.ErrTruncated):
		f.AddError(truncated, e)
	case errors.Is(e, diag.ErrTooLarge):
		f.AddError(tooLarge, e)
	default:
		f.AddError(other, e)
	}
}

// Sorted returns the findings by offset, or nil if there are none.
func (f *Findings) Sorted() []diag.Finding {
	slices.SortStableFunc(f.list, func(a, b diag.Finding) int { return cmp.Compare(a.Offset, b.Offset) })
	return f.list
}
