package simulator

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/netip"
	"time"

	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip/flow"
)

// A Session is one run of a case. A method that cannot do its work sets the
// verdict and ends the case, as testing.T's Fatal does, so none returns an error.
// It must be used from the case's goroutine alone.
type Session struct {
	ctx      context.Context
	config   Config
	pixit    *PIXIT
	network  Network
	security Security
	recorder *recorder

	verdict Verdict
	reason  string
	steps   []Step
	taken   int // the step that the case last took
	octets  int // received so far

	ports  map[Port]portMode
	socket map[netip.AddrPort]Port
	inbox  []*held
	tester command
	// blocked says that the case waits for the upper tester or the IP-CAN, and so can take no request.
	blocked bool

	ue        peer
	flow      flow.Checker
	streams   map[link]*sipStream
	seen      map[messageKey]*seenMessage
	clients   []*Transaction
	repeating []*outgoing

	sigcomp    *sigcomp.Endpoint
	plainOnly  bool
	auth       authenticator
	sad        *database
	http       httpServer
	dialerAddr netip.AddrPort // the source of TCP connections outside ESP
}

func newSession(ctx context.Context, config Config, security Security) *Session {
	s := &Session{
		ctx:      ctx,
		config:   config,
		pixit:    config.PIXIT,
		network:  config.Network,
		security: security,
		recorder: newRecorder(config.Capture, config.Network.Now),
		verdict:  Pass,
		ports:    map[Port]portMode{},
		socket:   map[netip.AddrPort]Port{},
		streams:  map[link]*sipStream{},
		seen:     map[messageKey]*seenMessage{},
		sigcomp:  sigcomp.NewEndpoint(sigcomp.Config{}),
		auth:     newAuthenticator(config.PIXIT),
		http:     httpServer{streams: map[link]*httpStream{}},
	}
	s.sad = newDatabase(s.pixit.Addr, s.recorder)
	s.flow = flow.Checker{Profile: flow.IMS, Complete: true, Password: s.auth.password}
	return s
}

// PIXIT returns the parameters of the run. Every address in it is set, and the
// SIP ports are those that are open.
func (s *Session) PIXIT() PIXIT { return *s.pixit }

// Now returns the time by the network's clock, which a case uses in place of [time.Now].
func (s *Session) Now() time.Time { return s.network.Now() }

// Verdict returns the verdict so far.
func (s *Session) Verdict() Verdict { return s.verdict }

// Verify fails the step that the case last took, unless ok, and returns ok. The
// case goes on. The message, in the manner of [fmt.Sprintf], says what was
// expected and what was found; text from the UE belongs in %q.
func (s *Session) Verify(ok bool, clause, format string, args ...any) bool {
	if ok {
		return true
	}
	step := s.taken
	if step == 0 {
		step = s.addStep(StepMissing, "requirement", nil)
	}
	s.report(step, ruleRequirement.In(clause), format, args...)
	return false
}

// Stop ends the case with the verdict so far.
func (s *Session) Stop() { panic(stopped{}) }

// Inconclusive ends the case because it cannot be carried out.
func (s *Session) Inconclusive(format string, args ...any) {
	s.setVerdict(Inconclusive, fmt.Sprintf(format, args...))
	s.Stop()
}

func (s *Session) setVerdict(v Verdict, reason string) {
	if v.worseThan(s.verdict) {
		s.verdict, s.reason = v, reason
	}
}

// check ends the case if the test system has failed. What the host cannot or
// may not do is no fault of ours.
func (s *Session) check(err error) {
	switch {
	case err == nil:
	case errors.Is(err, errors.ErrUnsupported), errors.Is(err, fs.ErrPermission):
		s.Inconclusive("%v", err)
	default:
		s.setVerdict(Error, err.Error())
		s.Stop()
	}
}

func (s *Session) emit(e Event) {
	if s.config.Report != nil {
		e.Time = s.Now()
		s.config.Report(e)
	}
}
