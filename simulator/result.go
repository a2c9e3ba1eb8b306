package simulator

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip/flow"
)

// A Verdict is the outcome of a case, as in TTCN-3.
type Verdict string

// The verdicts, from best to worst. A run keeps the worst that it meets.
const (
	Pass         Verdict = "pass"
	Inconclusive Verdict = "inconclusive" // the test could not be carried out
	Fail         Verdict = "fail"         // the UE broke a rule
	Error        Verdict = "error"        // the test system failed
)

func (v Verdict) worseThan(other Verdict) bool {
	order := []Verdict{Pass, Inconclusive, Fail, Error}
	return slices.Index(order, v) > slices.Index(order, other)
}

// A Result is what came of a run. Its texts may quote the UE, with control
// characters escaped.
type Result struct {
	Verdict Verdict
	// Reason is the first cause of the verdict. It is empty for a pass.
	Reason string
	Steps  []Step
	// Duration is by the network's clock.
	Duration time.Duration
}

// A StepKind says what happened in a step.
type StepKind string

// The kinds of step.
const (
	StepReceived StepKind = "received" // a message from the UE
	StepSent     StepKind = "sent"     // a message to the UE
	StepCommand  StepKind = "command"  // to the upper tester or the IP-CAN
	StepMissing  StepKind = "missing"  // a message that did not come, or could not be sent
)

// A Step is one thing that happened in a run.
type Step struct {
	// Number counts from 1. Findings name steps by it.
	Number int
	Time   time.Time
	Kind   StepKind
	// Text is a short name, such as "REGISTER" or "401 Unauthorized".
	Text string
	// Message is nil if the step has none.
	Message *Message
	// Findings are the rules that it breaks. In what the simulator sent they
	// are all warnings.
	Findings []flow.Finding
}

// String returns a line such as "7 received REGISTER", and one more for each finding.
func (s Step) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%d %s %s", s.Number, s.Kind, s.Text)
	for _, f := range s.Findings {
		fmt.Fprintf(&b, "\n\t%v: %s", f.Severity, describe(f.Finding))
	}
	return b.String()
}

// Failed reports whether a finding of the step is an error.
func (s Step) Failed() bool {
	return slices.ContainsFunc(s.Findings, func(f flow.Finding) bool { return f.Severity == diag.SeverityError })
}

// A Message is what was sent or received in a step.
type Message struct {
	// Protocol is "sip", "sigcomp" or "esp" (for what could not be opened),
	// "dhcp4", "dhcp6", "dns", "http" or "pco".
	Protocol string
	// Data is decrypted and decompressed, where that was possible.
	Data      []byte
	Transport Transport
	Src, Dst  netip.AddrPort
	// SPI is that of its security association, or 0.
	SPI uint32
	// CompressedSize is its size under SigComp, or 0.
	CompressedSize int
	// Repeats counts its retransmissions.
	Repeats int
}

// An EventKind says what an [Event] reports.
type EventKind string

// The kinds of event.
const (
	EventReady   EventKind = "ready"   // Text names ports that are now open
	EventWait    EventKind = "wait"    // Text says what is awaited, and for how long
	EventStep    EventKind = "step"    // Step is new; its findings follow
	EventFinding EventKind = "finding" // Finding is new, and belongs to Step
)

// An Event is the progress of a run.
type Event struct {
	Kind    EventKind
	Time    time.Time
	Text    string
	Step    Step
	Finding flow.Finding
}
