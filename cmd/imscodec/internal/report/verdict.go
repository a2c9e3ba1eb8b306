package report

import (
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/diag"
)

// A Finding is a finding of one message, or of a message against an earlier one.
type Finding struct {
	diag.Finding
	// Earlier is the message that it contradicts, if any.
	Earlier Ref
}

// IsError reports whether f is an error, and not a warning.
func (f Finding) IsError() bool { return f.Severity == diag.SeverityError }

// A Verdict is a message with all that was found in it.
type Verdict struct {
	Message  input.Message
	Findings []Finding
	// CopyOf is the original, if the same packet was captured twice. A copy has no findings.
	CopyOf Ref
	// Retransmits is the original, if the sender has sent the same message again.
	Retransmits Ref
	// Late marks a second verdict on a message, which only what followed could
	// show. Of the message's Data only the start line and the Call-ID are left.
	Late bool
}

// The names of the two ends in a log that does not give their addresses.
const (
	LogWriter = "the log's host"
	LogPeer   = "its peer"
)
