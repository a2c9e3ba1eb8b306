package simulator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"runtime/debug"
)

// A Case is a test case.
type Case struct {
	// ID is its number, such as "8.1".
	ID    string
	Title string
	// Basis names the texts that it is written from.
	Basis string
	// Derived says that its steps follow from the core specifications, for want
	// of a published procedure.
	Derived bool

	Security Security
	// IPVersion is the one that it needs, or 0 if either will do.
	IPVersion IPVersion

	// Run takes the steps. It must use the session from its own goroutine alone.
	Run func(*Session)
}

// Security says what guards the protected ports.
type Security uint8

const (
	// SecurityIPsec is ESP, as TS 33.203 has it. On the host's network it needs
	// Linux and root.
	SecurityIPsec Security = iota
	// SecurityNone leaves only the unprotected port, as in early IMS security.
	SecurityNone
	// SecurityNegotiated agrees on security associations but sets none up: the
	// protected server port takes plain SIP. It suits a client without ESP.
	SecurityNegotiated
)

// An IPVersion is a version of the Internet Protocol.
type IPVersion uint8

// The IP versions.
const (
	IPv4 IPVersion = 4
	IPv6 IPVersion = 6
)

// A Config is the surroundings of a run. The zero value listens on loopback.
type Config struct {
	// PIXIT describes the UE. Nil means [DefaultPIXIT]. A run does not change it.
	PIXIT *PIXIT
	// Network reaches the UE, and is closed when the run ends. Nil means the
	// host's sockets and clock.
	Network Network
	// UpperTester operates the UE. With nil, a command is only reported.
	UpperTester UpperTester
	// IPCAN controls the radio. With nil, a case that needs it is inconclusive.
	IPCAN IPCAN
	// Ignore lists rules whose findings are dropped, by id or by a pattern of
	// [path.Match], such as "ims.*". A step that never comes cannot be ignored.
	Ignore []string
	// Report, if set, is told of each event as it happens, on Run's goroutine.
	Report func(Event)
	// Capture, if set, receives the run's packets as one section of a pcapng
	// file, so several runs can share it. ESP is as on the wire. Other packets
	// are rebuilt from what the sockets saw, with made-up TCP handshakes.
	Capture io.Writer
}

// Run runs a case. If ctx ends first, the verdict is inconclusive or worse.
func Run(ctx context.Context, config Config, c Case) Result {
	config.PIXIT = cmp.Or(config.PIXIT, DefaultPIXIT()).resolved(c.IPVersion)
	if config.Network == nil {
		config.Network = newHost()
	}
	s := newSession(ctx, config, c.Security)
	start := s.Now()
	s.guard(func() {
		s.checkConfig(c)
		s.openPorts()
		c.Run(s)
		s.awaitTester(s.pixit.Timeout)
		if len(s.steps) == 0 {
			s.Inconclusive("the case took no step")
		}
	})
	s.guard(s.finish)
	s.close()
	return Result{Verdict: s.verdict, Reason: s.reason, Steps: s.steps, Duration: s.Now().Sub(start)}
}

// stopped is the panic that ends a case early.
type stopped struct{}

// guard calls f, and turns a panic into the verdict error.
func (s *Session) guard(f func()) {
	defer func() {
		cause := recover()
		if _, planned := cause.(stopped); cause != nil && !planned {
			s.setVerdict(Error, fmt.Sprintf("panic: %v\n%s", cause, debug.Stack()))
		}
	}()
	f()
}

func (s *Session) checkConfig(c Case) {
	for _, pattern := range s.config.Ignore {
		if _, err := path.Match(pattern, ""); err != nil {
			s.check(fmt.Errorf("rule to ignore %q: %w", pattern, err))
		}
	}
	if s.pixit.Timeout <= 0 || s.pixit.MMITimeout <= 0 {
		s.check(errors.New("the PIXIT leaves the UE no time; start from DefaultPIXIT"))
	}
	if c.Run == nil {
		s.check(fmt.Errorf("case %q has no Run", c.ID))
	}
	if c.IPVersion != 0 && (c.IPVersion == IPv6) != s.pixit.Addr.Is6() {
		s.Inconclusive("the case needs IPv%d, but px_P_CSCF_IPAddr is %s", c.IPVersion, s.pixit.Addr)
	}
}

// finish judges what the case has left.
func (s *Session) finish() {
	s.collectFaults()
	for _, held := range s.inbox {
		s.noteUnexpected(held)
	}
	s.addFlowFindings(s.flow.Close())
}

func (s *Session) close() {
	s.tester.cancel()
	if err := s.network.Close(); err != nil {
		s.setVerdict(Error, "closing the network: "+err.Error())
	}
	if err := s.recorder.close(); err != nil {
		s.setVerdict(Error, "writing the capture: "+err.Error())
	}
}
