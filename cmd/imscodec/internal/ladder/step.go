package ladder

import (
	"net/netip"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

// A Step is one row of a ladder: a message, or without hosts an event such as
// an action of the user. Only Label is needed. Its text may hold any octets.
type Step struct {
	// Ref is the number in the margin, by which findings refer to the step.
	Ref      report.Ref
	Time     time.Time
	From, To Host
	Label    string
	// CallID gives the step the number and the colour of its call.
	CallID string

	// Data is the message, which is shown as plain text or in hex if it has no Type.
	Data []byte
	Type protocol.Type
	// Transport is as in "udp" or "tcp, SigComp".
	Transport string
	// SPI is that of the ESP packet around the message, or 0.
	SPI uint32
	// Retransmits is the step that first sent the same message, if any.
	Retransmits report.Ref
	// Findings are sorted by their offsets in Data.
	Findings []report.Finding
}

// A Host is one end of an arrow. Its column is that of its Name if it has one,
// and else that of its address.
type Host struct {
	Name string
	Addr netip.AddrPort
}

func (s Step) isEvent() bool { return s.From == Host{} || s.To == Host{} }
