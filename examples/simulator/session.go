package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/simulator"
)

// A session is one run of a procedure, which ends at the first step that fails.
type session struct {
	*simulator.Session
	pixit    simulator.PIXIT
	password string
	out      io.Writer

	step      string   // the one that is being judged
	causes    []string // for which it fails
	malformed bool     // a codec's checker has found one of them
	stop      context.CancelFunc
}

// run runs a procedure, and returns the exit status.
func (s *session) run(config simulator.Config, procedure func(*session)) int {
	timeout := config.PIXIT.Timeout
	ctx, stop := context.WithTimeout(context.Background(), timeout)
	defer stop()
	s.stop = stop
	config.Report = s.observe
	// A client without IPsec is seldom a whole UE, so verify.go stands in for these rules.
	config.Ignore = []string{"ims.*", "flow.digest", "flow.credentials", "flow.security-verify", "flow.cseq-order"}
	config.PIXIT.Timeout += time.Second // so that no step's time ends before the run's
	result := simulator.Run(ctx, config, simulator.Case{
		Security: simulator.SecurityNegotiated,
		Run: func(inner *simulator.Session) {
			s.Session, s.pixit = inner, inner.PIXIT()
			procedure(s)
		},
	})
	switch {
	case result.Verdict == simulator.Pass:
		_, _ = fmt.Fprintln(s.out, "verdict: pass")
		return 0
	case result.Verdict == simulator.Inconclusive && ctx.Err() != nil:
		s.causes = []string{fmt.Sprintf("not received within %v of the start", timeout)}
	case result.Verdict != simulator.Fail:
		fmt.Fprintln(os.Stderr, "simulator:", result.Reason)
		return 2
	}
	s.report("fail", s.step+": "+strings.Join(s.causes, "\n"))
	_, _ = fmt.Fprintln(s.out, "verdict: fail")
	return 1
}

// observe prints what is sent and the warnings, and collects the errors.
func (s *session) observe(e simulator.Event) {
	switch f := e.Finding; {
	case e.Kind == simulator.EventStep && e.Step.Kind == simulator.StepSent:
		s.report("send", title(e.Step))
	case e.Kind != simulator.EventFinding || e.Step.Kind == simulator.StepSent:
	case f.Severity == diag.SeverityWarning:
		s.report("note", s.step+": "+describe(f.Finding))
	default:
		s.causes = append(s.causes, describe(f.Finding))
		s.malformed = s.malformed || !strings.HasPrefix(f.Rule, "sim.") && !strings.HasPrefix(f.Rule, "flow.")
		s.stop()
	}
}

// title returns the start line of a SIP message, or else the name of its step.
func title(step simulator.Step) string {
	m := step.Message
	if m.Protocol != "sip" {
		return step.Text
	}
	line, _, _ := strings.Cut(string(m.Data), "\r\n")
	if m.CompressedSize > 0 {
		line += fmt.Sprintf(" (SigComp, %d octets for %d)", m.CompressedSize, len(m.Data))
	}
	return line
}

func describe(f diag.Finding) string {
	if f.Offset == diag.NoOffset {
		return f.Message
	}
	return strings.TrimSpace(f.Path + " at " + f.String())
}

// judge gives the current step its verdict, and ends the run unless that is pass.
func (s *session) judge() {
	if s.Verdict() != simulator.Pass {
		s.Stop()
	}
	s.report("pass", s.step)
}

func (s *session) report(label, text string) {
	_, _ = fmt.Fprintf(s.out, "%-6s %s\n", label, strings.ReplaceAll(text, "\n", "\n       "))
}
