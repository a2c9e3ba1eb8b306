package testrun

import (
	"io"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip/flow"
)

var severities = map[simulator.Verdict]diag.Severity{
	simulator.Inconclusive: diag.SeverityWarning,
	simulator.Fail:         diag.SeverityError,
	simulator.Error:        diag.SeverityError,
}

// WriteHTML writes one page, with a ladder for each outcome and the remarks below its summary.
func WriteHTML(w io.Writer, title string, outcomes []Outcome, remarks []string) error {
	l := ladder.NewHTML(w, title)
	for _, o := range outcomes {
		err := l.Begin(ladder.Chapter{
			Name: o.Case.ID, Title: o.Case.Title,
			Verdict: o.word(), Reason: firstLine(o.Reason), Severity: severities[o.Verdict],
		})
		if err != nil {
			return err
		}
		for _, step := range o.Steps {
			if err := l.Add(ladderStep(step)); err != nil {
				return err
			}
		}
	}
	return l.Close(nil, remarks)
}

func ladderStep(step simulator.Step) ladder.Step {
	s := ladder.Step{Ref: refOf(step.Number), Time: step.Time, Label: step.Text, Findings: findingsOf(step)}
	if step.Kind == simulator.StepMissing {
		s.Label = "missing: " + s.Label
	}
	m := step.Message
	if m == nil {
		return s
	}
	s.Data, s.Type, s.Transport, s.SPI = m.Data, typeOf(step), transportOf(m), m.SPI
	if s.Type == protocol.SIP {
		s.CallID = siptext.Header(m.Data, "Call-ID")
	}
	from, to := "SS", "UE"
	if step.Kind == simulator.StepReceived {
		from, to = to, from
	}
	s.From, s.To = ladder.Host{Name: from, Addr: m.Src}, ladder.Host{Name: to, Addr: m.Dst}
	return s
}

func refOf(step int) report.Ref {
	if step == flow.NoID {
		return report.Ref{}
	}
	return report.Ref{Unit: report.UnitStep, Number: step}
}

func findingsOf(step simulator.Step) []report.Finding {
	var findings []report.Finding
	for _, f := range step.Findings {
		findings = append(findings, report.Finding{Finding: f.Finding, Earlier: refOf(f.Earlier)})
	}
	slices.SortStableFunc(findings, func(a, b report.Finding) int { return a.Offset - b.Offset })
	return findings
}

// typeOf returns the type of a step's message, or "" if the command has no codec for it.
func typeOf(step simulator.Step) protocol.Type {
	switch name := step.Message.Protocol; {
	case name == "pco" && step.Kind == simulator.StepReceived:
		return protocol.PCOUL
	case name == "pco":
		return protocol.PCODL
	default:
		t, _ := protocol.Parse(name)
		return t
	}
}

func transportOf(m *simulator.Message) string {
	text := strings.ToLower(string(m.Transport))
	if m.CompressedSize > 0 {
		text += ", " + printable.Count(m.CompressedSize, "octet(s)") + " in SigComp"
	}
	if m.Repeats > 0 {
		text += ", " + printable.Count(m.Repeats, "retransmission(s)")
	}
	return text
}
