package simulator

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"time"
)

// The limits of a run. A call takes some 30 steps, and a message some 3 KiB.
const (
	maxSteps    = 4096
	maxFindings = 200 // of one step
	maxMessage  = 128 << 10
	maxOctets   = 64 << 20
	packetCost  = 256 // counted for each packet besides its data
)

const (
	// tick is how often a wait looks at what other goroutines have done.
	tick = 100 * time.Millisecond
	// holdTime is how long a message waits for the case to ask for it. It
	// outlasts the loss of four packets in a row (RFC 3261 §17.1.2.2).
	holdTime = 8 * time.Second
)

// An Arrival says how a message came from the UE.
type Arrival struct {
	// Step is the number of its step.
	Step      int
	Time      time.Time
	Transport Transport
	Src, Dst  netip.AddrPort
	// Association is the state that its security association was in.
	Association AssociationState
	// Compressed says that it came in SigComp.
	Compressed bool

	link link
}

func (s *Session) newArrival(step int, on link) Arrival {
	return Arrival{Step: step, Time: s.step(step).Time, Transport: on.transport, Src: on.remote, Dst: on.local, link: on}
}

// A held is a request that the case has not yet taken. Its port says which
// field is set.
type held struct {
	port  Port
	step  int
	sip   *Request
	dhcp4 *DHCP4Request
	dhcp6 *DHCP6Request
	dns   *DNSRequest
	http  *HTTPRequest
}

// Sleep lets time pass, while the session goes on with its work.
func (s *Session) Sleep(d time.Duration) {
	s.await("time to pass", d, func() bool { return false })
}

// Next waits until a request is ready at one of the ports, as TTCN-3's alt does,
// and returns that port. It returns false if none comes within the timeout.
func (s *Session) Next(timeout time.Duration, ports ...Port) (Port, bool) {
	var names []string
	for _, port := range ports {
		s.Listen(port)
		names = append(names, string(port))
	}
	i := -1
	ready := s.await(strings.Join(names, " or "), timeout, func() bool {
		i = slices.IndexFunc(s.inbox, func(h *held) bool { return slices.Contains(ports, h.port) })
		return i >= 0
	})
	if !ready {
		return "", false
	}
	return s.inbox[i].port, true
}

// poll takes the first request that is wanted, or returns nil after the timeout.
func (s *Session) poll(what string, timeout time.Duration, wanted func(*held) bool) *held {
	if !s.await(what, timeout, func() bool { return slices.ContainsFunc(s.inbox, wanted) }) {
		return nil
	}
	i := slices.IndexFunc(s.inbox, wanted)
	h := s.inbox[i]
	s.inbox = slices.Delete(s.inbox, i, i+1)
	s.take(h.step)
	return h
}

// expectAt takes the next request at a port, or ends the case.
func (s *Session) expectAt(port Port, what string) *held {
	s.Listen(port)
	since := len(s.steps)
	h := s.poll(what, s.pixit.Timeout, func(h *held) bool { return h.port == port })
	if h == nil {
		s.timedOut(what, since)
	}
	return h
}

func (s *Session) take(step int) {
	s.taken = step
	s.tester.answered = true
}

// timedOut ends the case. It names what has come instead, after the step since.
func (s *Session) timedOut(what string, since int) {
	found := "nothing"
	isReceived := func(step Step) bool { return step.Kind == StepReceived }
	if i := slices.IndexFunc(s.steps[since:], isReceived); i >= 0 {
		found = fmt.Sprintf("%s (step %d)", s.steps[since+i].Text, since+i+1)
	}
	step := s.addStep(StepMissing, what, nil)
	s.abort(step, ruleTimeout, "expected %s within %v, found %s", what, s.pixit.Timeout, found)
}

// await does the session's work until done, and reports whether that was within
// the timeout. The time does not run while the UE is still being operated.
func (s *Session) await(what string, timeout time.Duration, done func() bool) bool {
	s.collectCommand()
	if done() {
		return true
	}
	s.emit(Event{Kind: EventWait, Text: fmt.Sprintf("%s (%v)", what, timeout)})
	deadline := s.Now().Add(timeout)
	for !done() {
		if s.tester.running() && !s.tester.answered {
			deadline = s.Now().Add(max(timeout, tick))
		}
		if !s.Now().Before(deadline) {
			return false
		}
		s.work(deadline)
	}
	return true
}

// awaitOperator is await for the upper tester or the IP-CAN.
func (s *Session) awaitOperator(what string, timeout time.Duration, done func() bool) bool {
	s.blocked = true
	defer func() { s.blocked = false }()
	return s.await(what, timeout, done)
}

// stopIfInterrupted ends the case once the run's context is done.
func (s *Session) stopIfInterrupted() {
	switch cause := context.Cause(s.ctx); {
	case errors.Is(cause, context.Canceled):
		s.Inconclusive("interrupted")
	case cause != nil:
		s.Inconclusive("interrupted: %v", cause)
	}
}

// work handles one packet, or waits for a tick, but not past the deadline.
func (s *Session) work(deadline time.Time) {
	until := slices.MinFunc([]time.Time{deadline, s.Now().Add(tick), s.nextRepeat(deadline)}, time.Time.Compare)
	p, received := s.network.Receive(s.ctx, until)
	s.stopIfInterrupted()
	s.collectFaults()
	if received {
		s.receive(p)
	}
	s.collectCommand()
	s.repeatDue()
	s.releaseStale()
	if len(s.steps) > maxSteps || s.octets > maxOctets {
		step := s.addStep(StepMissing, "end of the case", nil)
		s.abort(step, ruleFlood, "expected at most %d steps and %d MiB in a case, found more", maxSteps, maxOctets>>20)
	}
}

// releaseStale answers the requests that the case has not asked for in time.
func (s *Session) releaseStale() {
	for !s.blocked && len(s.inbox) > 0 && s.Now().Sub(s.step(s.inbox[0].step).Time) >= holdTime {
		h := s.inbox[0]
		s.inbox = s.inbox[1:]
		s.noteUnexpected(h)
		s.serve(h)
	}
}

func (s *Session) noteUnexpected(h *held) {
	if h.port == PortSIP || h.port == PortHTTP {
		s.report(h.step, ruleUnexpected, "the case has no step for this request")
	}
}
