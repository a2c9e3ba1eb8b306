package finding

import "github.com/imscodec/imscodec/diag"

// A Rule is something that a standard asks of a message.
type Rule struct {
	ID       string
	Severity diag.Severity
	Clause   string
}

// Must returns a rule whose breach is an error.
func Must(id, clause string) Rule {
	return Rule{ID: id, Severity: diag.SeverityError, Clause: clause}
}

// Should returns a rule whose breach is a warning.
func Should(id, clause string) Rule {
	return Rule{ID: id, Severity: diag.SeverityWarning, Clause: clause}
}

// In returns the rule with another clause.
func (r Rule) In(clause string) Rule {
	r.Clause = clause
	return r
}
