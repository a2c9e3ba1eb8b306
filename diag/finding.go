package diag

import (
	"fmt"
	"strconv"
)

// Severity says how firm the rule is that a [Finding] reports.
type Severity string

// The severities.
const (
	// SeverityError marks a broken grammar rule or MUST.
	SeverityError Severity = "error"
	// SeverityWarning marks a broken SHOULD.
	SeverityWarning Severity = "warning"
)

// A Finding is one place where a message departs from its standard.
type Finding struct {
	Severity Severity `json:"severity"`
	// Rule is a stable identifier, such as "sip.cseq-method".
	Rule string `json:"rule"`
	// Offset counts octets from the start of the message.
	Offset int `json:"offset"`
	// Path names the field, as in [Error].
	Path string `json:"path,omitzero"`
	// Message says what was expected and what was found.
	Message string `json:"message"`
	// Clause cites the standard, such as "RFC 3261 §8.1.1.5".
	Clause string `json:"clause"`
}

// String returns the finding as "offset N: severity: message [rule] (clause)".
func (f Finding) String() string {
	return "offset " + strconv.Itoa(f.Offset) + ": " + string(f.Severity) + ": " + f.detail()
}

func (f Finding) detail() string {
	return fmt.Sprintf("%s [%s] (%s)", f.Message, f.Rule, f.Clause)
}

// FirstError returns the first finding of [SeverityError] as an [*Error] that
// wraps [ErrNonconforming], or nil if there is none.
func FirstError(findings []Finding) error {
	for _, f := range findings {
		if f.Severity == SeverityError {
			return &Error{Offset: f.Offset, Path: f.Path, Message: f.detail(), Err: ErrNonconforming}
		}
	}
	return nil
}
