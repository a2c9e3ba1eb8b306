// Package ladder draws the messages of a capture as a ladder diagram, as text
// or as a web page.
//
// A long capture is drawn in sections, each with its own hosts, so that memory
// stays flat and no ladder is wider than a screen.
package ladder

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
)

// The limits of a section.
const (
	maxRungs  = 500
	maxOctets = 4 << 20
	maxHosts  = 8
)

// A rung is one message.
type rung struct {
	input.Message
	findings []diag.Finding
	time     string // seconds since the first message
	label    string
	from, to int // indexes of hosts
	call     int // counts the section's Call-IDs from 1; 0 if there is none
}

type section struct {
	hosts []string
	calls []string
	rungs []rung
}

// A Ladder collects messages, and draws each section when it is full.
type Ladder struct {
	draw  func(section) error
	end   func() error
	start time.Time

	waiting []rung
	octets  int
}

// CallID returns the Call-ID of a SIP message, even of an undecodable one, or "".
func CallID(m input.Message) string {
	if m.Type != protocol.SIP || m.Err != nil {
		return ""
	}
	return siptext.Header(m.Data, "Call-ID")
}

// Add adds a message, which must be from a capture.
func (l *Ladder) Add(m input.Message, findings []diag.Finding) error {
	if l.start.IsZero() {
		l.start = m.Place.Time
	}
	m.Data = bytes.Clone(m.Data)
	seconds := fmt.Sprintf("%.3f", m.Place.Time.Sub(l.start).Seconds())
	l.waiting = append(l.waiting,
		rung{Message: m, findings: findings, time: seconds, label: printable.String(m.Title())})
	l.octets += len(m.Data)
	if len(l.waiting) < maxRungs && l.octets < maxOctets {
		return nil
	}
	return l.flush()
}

// Close draws what remains.
func (l *Ladder) Close() error {
	if err := l.flush(); err != nil || l.end == nil {
		return err
	}
	return l.end()
}

func (l *Ladder) flush() error {
	rungs := l.waiting
	l.waiting, l.octets = nil, 0

	// A host is an address, unless it talks to itself: then each port is one.
	byPort := make(map[netip.Addr]bool)
	for _, r := range rungs {
		if r.Place.Src.Addr() == r.Place.Dst.Addr() {
			byPort[r.Place.Src.Addr()] = true
		}
	}
	host := func(a netip.AddrPort) string {
		if byPort[a.Addr()] {
			return capture.Address(a)
		}
		return a.Addr().String()
	}

	for len(rungs) > 0 {
		var s section
		for len(rungs) > 0 && s.add(rungs[0], host(rungs[0].Place.Src), host(rungs[0].Place.Dst)) {
			rungs = rungs[1:]
		}
		if err := l.draw(s); err != nil {
			return err
		}
	}
	return nil
}

// add adds a rung, unless that would make too many hosts.
func (s *section) add(r rung, from, to string) bool {
	hosts := s.hosts
	r.from, r.to = intern(&hosts, from), intern(&hosts, to)
	if len(hosts) > maxHosts {
		return false
	}
	if id := CallID(r.Message); id != "" {
		r.call = intern(&s.calls, printable.String(id)) + 1
	}
	s.hosts, s.rungs = hosts, append(s.rungs, r)
	return true
}

// intern returns the index of s in a list, to which it is added if need be.
func intern(list *[]string, s string) int {
	if i := slices.Index(*list, s); i >= 0 {
		return i
	}
	*list = append(*list, s)
	return len(*list) - 1
}

// severity returns the worst severity of findings, or "".
func severity(findings []diag.Finding) diag.Severity {
	switch {
	case diag.FirstError(findings) != nil:
		return diag.SeverityError
	case len(findings) > 0:
		return diag.SeverityWarning
	}
	return ""
}

// mark returns the sign of the worst of findings, or "".
func mark(findings []diag.Finding) string {
	switch severity(findings) {
	case diag.SeverityError:
		return "✗"
	case diag.SeverityWarning:
		return "!"
	}
	return ""
}
