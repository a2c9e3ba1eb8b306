// Package ladder draws a sequence of messages as a ladder diagram, as text or as
// a web page.
//
// A long sequence is drawn in sections, each with its own hosts, so that memory
// stays flat and no ladder is wider than a screen.
package ladder

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/diag"
)

// The limits of a section.
const (
	maxRungs  = 500
	maxOctets = 4 << 20
	maxHosts  = 8
)

// A rung is a step with its place in a section.
type rung struct {
	Step
	// time counts seconds since the first step, and delta since the one before.
	time, delta string
	from, to    int // indexes of hosts
	call        int // counts the section's Call-IDs from 1; 0 if there is none
}

// number returns the rung's number for the margin.
func (r rung) number() string {
	if r.Ref.IsZero() {
		return ""
	}
	return strconv.Itoa(r.Ref.Number)
}

type section struct {
	hosts []Host // each with a name, an address, or an address and a port
	calls []string
	rungs []rung
}

// A canvas is a form in which a ladder is drawn.
type canvas interface {
	begin(Chapter) error
	// draw gets sections that are drawn at one time.
	draw([]section) error
	end(alerts, remarks []string) error
}

// A Ladder collects steps, and draws each section when it is full.
type Ladder struct {
	canvas        canvas
	start, latest time.Time

	waiting []rung
	octets  int
}

// A Chapter is a part of a ladder with its own clock and numbers, such as one
// test case. Its text may hold any octets.
type Chapter struct {
	// Name is short, as in "8.1".
	Name, Title     string
	Verdict, Reason string
	// Severity gives the verdict its colour. It is "" if all is well.
	Severity diag.Severity
}

// Begin starts a chapter.
func (l *Ladder) Begin(c Chapter) error {
	if err := l.Flush(); err != nil {
		return err
	}
	l.start = time.Time{}
	for _, text := range []*string{&c.Name, &c.Title, &c.Verdict, &c.Reason} {
		*text = printable.String(*text)
	}
	return l.canvas.begin(c)
}

// Add adds a step. It does not keep s.Data.
func (l *Ladder) Add(s Step) error {
	s.Data = bytes.Clone(s.Data)
	s.Label = printable.String(s.Label)
	r := rung{Step: s}
	if !s.Time.IsZero() {
		if l.start.IsZero() {
			l.start = s.Time
		} else {
			r.delta = fmt.Sprintf("%+.3f", s.Time.Sub(l.latest).Seconds())
		}
		r.time = fmt.Sprintf("%.3f", s.Time.Sub(l.start).Seconds())
		l.latest = s.Time
	}
	l.waiting = append(l.waiting, r)
	l.octets += len(s.Data)
	if len(l.waiting) < maxRungs && l.octets < maxOctets {
		return nil
	}
	return l.Flush()
}

// Amend adds the findings of s to the earlier step with its Ref and Label. If
// that has been drawn, they get a row of their own.
func (l *Ladder) Amend(s Step) error {
	label := printable.String(s.Label)
	i := slices.IndexFunc(l.waiting, func(r rung) bool { return r.Ref == s.Ref && r.Label == label })
	if i < 0 {
		return l.Add(Step{Ref: s.Ref, Label: s.Label + ", in hindsight", CallID: s.CallID, Findings: s.Findings})
	}
	findings := slices.Concat(l.waiting[i].Findings, s.Findings)
	slices.SortStableFunc(findings, func(a, b report.Finding) int { return a.Offset - b.Offset })
	l.waiting[i].Findings = findings
	return nil
}

// Close draws what remains. A page shows the alerts above its summary, and the
// remarks below it.
func (l *Ladder) Close(alerts, remarks []string) error {
	if err := l.Flush(); err != nil {
		return err
	}
	return l.canvas.end(alerts, remarks)
}

// Flush draws the steps so far, and starts a new section.
func (l *Ladder) Flush() error {
	rungs := l.waiting
	l.waiting, l.octets = nil, 0

	// A column is an address, unless it talks to itself: then each port is one.
	byPort := make(map[netip.Addr]bool)
	for _, r := range rungs {
		if r.From.Addr.Addr() == r.To.Addr.Addr() {
			byPort[r.From.Addr.Addr()] = true
		}
	}
	column := func(h Host) Host {
		switch {
		case h.Name != "":
			return Host{Name: printable.String(h.Name)}
		case byPort[h.Addr.Addr()]:
			return h
		}
		return Host{Addr: netip.AddrPortFrom(h.Addr.Addr(), 0)}
	}

	var sections []section
	for len(rungs) > 0 {
		var s section
		for len(rungs) > 0 && s.add(rungs[0], column(rungs[0].From), column(rungs[0].To)) {
			rungs = rungs[1:]
		}
		sections = append(sections, s)
	}
	return l.canvas.draw(sections)
}

// add adds a rung, unless that would make too many hosts.
func (s *section) add(r rung, from, to Host) bool {
	hosts := s.hosts
	if !r.isEvent() {
		r.from, r.to = intern(&hosts, from), intern(&hosts, to)
	}
	if len(hosts) > maxHosts {
		return false
	}
	if r.CallID != "" {
		r.call = intern(&s.calls, printable.String(r.CallID)) + 1
	}
	s.hosts, s.rungs = hosts, append(s.rungs, r)
	return true
}

// unit returns what the section's steps are counted in.
func (s section) unit() string {
	for _, r := range s.rungs {
		if !r.Ref.IsZero() {
			return r.Ref.Unit.String()
		}
	}
	return ""
}

// title returns the name of a host, or else its address.
func (h Host) title() string {
	if h.Name != "" {
		return printable.String(h.Name)
	}
	return printable.String(capture.Address(h.Addr)) // a zone may be any text
}

// intern returns the index of s in a list, to which it is added if need be.
func intern[T comparable](list *[]T, s T) int {
	if i := slices.Index(*list, s); i >= 0 {
		return i
	}
	*list = append(*list, s)
	return len(*list) - 1
}

// severity returns the worst severity of findings, or "".
func severity(findings []report.Finding) diag.Severity {
	switch {
	case slices.ContainsFunc(findings, report.Finding.IsError):
		return diag.SeverityError
	case len(findings) > 0:
		return diag.SeverityWarning
	}
	return ""
}

const errorMark, warningMark = "✗", "!"

// mark returns the sign of the worst of findings, or "".
func mark(findings []report.Finding) string {
	switch severity(findings) {
	case diag.SeverityError:
		return errorMark
	case diag.SeverityWarning:
		return warningMark
	}
	return ""
}
