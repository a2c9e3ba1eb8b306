package report

import (
	"net/netip"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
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

// Sender names whoever sent a message, as far as that is known.
func Sender(m input.Message) string {
	switch {
	case m.Place != nil:
		return SenderAt(m.Place.Src, m.Place.Dst)
	case m.Banner.Src.IsValid():
		return SenderAt(m.Banner.Src, m.Banner.Dst)
	case m.Banner.Direction == banner.Sent:
		return LogWriter
	case m.Banner.Direction == banner.Received:
		return LogPeer
	}
	return "unknown sender"
}

// The names of the two ends in a log that does not give their addresses.
const (
	LogWriter = "the log's host"
	LogPeer   = "its peer"
)

// SenderAt names a sender by its address, since a UE sends from several ports.
// Programs that talk within one host are told apart by their ports.
func SenderAt(src, dst netip.AddrPort) string {
	if src.Addr() == dst.Addr() {
		return capture.Address(src)
	}
	return src.Addr().String()
}
