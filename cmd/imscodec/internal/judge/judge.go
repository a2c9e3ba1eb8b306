// Package judge gives each message of a file its verdict: by itself, and for
// SIP also against the messages before it.
package judge

import (
	"net/netip"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/sip/flow"
)

// A Judge judges the messages of one file after another. The zero value has the
// rules of the RFCs.
type Judge struct {
	// Checker is configured before the first message.
	Checker flow.Checker

	registers registers
}

// Alone returns the findings of a message by itself. It is safe for concurrent use.
func Alone(m input.Message) (findings []report.Finding) {
	if isCopy(m) {
		return nil
	}
	for _, f := range m.Check() {
		findings = append(findings, report.Finding{Finding: f})
	}
	return findings
}

func isCopy(m input.Message) bool { return m.Place != nil && m.Place.CopyOf != 0 }

// Add judges the next message, given what [Alone] has found in it.
func (j *Judge) Add(m input.Message, alone []report.Finding) report.Verdict {
	v := report.Verdict{Message: m, Findings: alone}
	if isCopy(m) {
		v.CopyOf = report.Ref{Unit: report.UnitFrame, Number: m.Place.CopyOf}
		return v
	}
	// What a part of a message lacks is no fault, so it counts as lost.
	if m.Type != protocol.SIP || m.Err != nil || m.Partial {
		return v
	}

	o := observe(m)
	for _, f := range j.Checker.Add(o) {
		v.Findings = append(v.Findings, findingOf(f))
	}
	slices.SortStableFunc(v.Findings, func(a, b report.Finding) int { return a.Offset - b.Offset })
	if original, ok := j.Checker.Retransmission(); ok {
		v.Retransmits = refOf(original)
	}
	if j.Checker.Profile == flow.IMS {
		j.registers.add(o.ID, m)
	}
	return v
}

// Close ends a file, and returns the late verdicts that only its end can show.
func (j *Judge) Close() []report.Verdict {
	var verdicts []report.Verdict
	for _, f := range j.Checker.Close() {
		verdicts = append(verdicts, report.Verdict{
			Message: j.registers.get(f.ID), Findings: []report.Finding{findingOf(f)}, Late: true,
		})
	}
	j.registers = registers{}
	return verdicts
}

func findingOf(f flow.Finding) report.Finding {
	return report.Finding{Finding: f.Finding, Earlier: refOf(f.Earlier)}
}

// A message's ID in the checker is its reference, with the unit in the low bits.
const unitBits = 2

func idOf(r report.Ref) int { return r.Number<<unitBits | int(r.Unit) }

func refOf(id int) report.Ref {
	if id == flow.NoID {
		return report.Ref{}
	}
	return report.Ref{Unit: report.Unit(id & (1<<unitBits - 1)), Number: id >> unitBits}
}

// observe returns what is known of a message's way.
func observe(m input.Message) flow.Observation {
	o := flow.Observation{ID: idOf(report.RefOf(m)), Data: m.Data}
	p := m.Place
	if p == nil {
		o.Time, o.Src, o.Dst = m.Banner.Time, withPort(m.Banner.Src), withPort(m.Banner.Dst)
		return o
	}
	o.Time, o.Src, o.Dst = p.Time, withPort(p.Src), withPort(p.Dst)
	o.Transport, o.SPI = p.Transport, p.SPI
	switch {
	case p.SPI != 0:
		o.Protection = flow.ProtectionESP
	case !p.Exported:
		o.Protection = flow.ProtectionNone
	}
	return o
}

// withPort takes an address without a port for unknown, since rules compare ports.
func withPort(a netip.AddrPort) netip.AddrPort {
	if a.Port() == 0 {
		return netip.AddrPort{}
	}
	return a
}
