package simulator

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip/flow"
)

// maxStepText is the most characters of a step's name.
const maxStepText = 120

// addStep records a step, and returns its number.
func (s *Session) addStep(kind StepKind, text string, m *Message) int {
	step := Step{Number: len(s.steps) + 1, Time: s.Now(), Kind: kind, Text: printable(text), Message: m}
	s.steps = append(s.steps, step)
	s.emit(Event{Kind: EventStep, Text: step.Text, Step: step})
	return step.Number
}

func (s *Session) step(number int) *Step { return &s.steps[number-1] }

// printable shortens text that may come from the UE, and escapes it if need be.
func printable(text string) string {
	if short := fmt.Sprintf("%.*s", maxStepText, text); short != text {
		text = short + "…"
	}
	unfit := func(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }
	if strings.ContainsFunc(text, unfit) {
		return strconv.Quote(text)
	}
	return text
}

func receivedMessage(protocol string, on link, data []byte) *Message {
	return &Message{Protocol: protocol, Data: data, Transport: on.transport, Src: on.remote, Dst: on.local}
}

func sentMessage(protocol string, on link, data []byte) *Message {
	return &Message{Protocol: protocol, Data: data, Transport: on.transport, Src: on.local, Dst: on.remote}
}

// report notes that a step breaks one of our own rules.
func (s *Session) report(step int, rule finding.Rule, format string, args ...any) {
	s.addFindings(step, []diag.Finding{{
		Severity: rule.Severity,
		Rule:     rule.ID,
		Offset:   diag.NoOffset,
		Message:  fmt.Sprintf(format, args...),
		Clause:   rule.Clause,
	}})
}

// abort fails a step and ends the case. Should the rule be ignored, the case
// has still not run to its end, and so cannot pass.
func (s *Session) abort(step int, rule finding.Rule, format string, args ...any) {
	s.report(step, rule, format, args...)
	s.Inconclusive(format, args...)
}

func (s *Session) addFindings(step int, findings []diag.Finding) {
	for _, f := range findings {
		s.addFinding(flow.Finding{Finding: f, ID: step, Earlier: flow.NoID})
	}
}

func (s *Session) addFlowFindings(findings []flow.Finding) {
	for _, f := range findings {
		s.addFinding(f)
	}
}

func (s *Session) addFinding(f flow.Finding) {
	if f.ID == flow.NoID {
		f.ID = len(s.steps)
	}
	step := s.step(f.ID)
	if step.Kind == StepSent {
		f.Severity = diag.SeverityWarning
	}
	if s.ignores(f.Rule) {
		return
	}
	if f.Severity == diag.SeverityError {
		s.setVerdict(Fail, fmt.Sprintf("step %d, %s: %s", step.Number, step.Text, describe(f.Finding)))
	}
	if len(step.Findings) >= maxFindings || slices.Contains(step.Findings, f) {
		return
	}
	step.Findings = append(step.Findings, f)
	s.emit(Event{Kind: EventFinding, Text: describe(f.Finding), Step: *step, Finding: f})
}

// describe returns a finding without its severity and offset.
func describe(f diag.Finding) string {
	text := fmt.Sprintf("%s [%s]", f.Message, f.Rule)
	if f.Path != "" {
		text = f.Path + ": " + text
	}
	if f.Clause != "" {
		text += " (" + f.Clause + ")"
	}
	return text
}

func (s *Session) ignores(rule string) bool {
	return slices.ContainsFunc(s.config.Ignore, func(pattern string) bool {
		matches, _ := path.Match(pattern, rule) // checkConfig has refused a bad pattern
		return matches
	})
}
