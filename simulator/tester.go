package simulator

import (
	"context"
	"fmt"
	"time"
)

// An UpperTester operates the UE, as a person or a script does (TS 34.229-3 clause 5.3).
type UpperTester interface {
	// Do carries out an MMI command, such as [MMISwitchOn]. It is called in a
	// goroutine, one command at a time, and should return when ctx is done. An
	// error makes the case inconclusive.
	Do(ctx context.Context, command string) error
}

// The MMI commands of TS 34.229-3 table B.3, and one to take a call.
const (
	MMIRegisterIPv4     = "Please REGISTER IPv4"
	MMIRegisterIPv6     = "Please REGISTER IPv6"
	MMIDeregister       = "Please de-REGISTER"
	MMIMakeCall         = "Please make a Call"
	MMIAnswerCall       = "Please answer the Call"
	MMIReleaseCall      = "Please release the Call"
	MMIEmergencyCall    = "Please initiate emergency call"
	MMISwitchOff        = "Please switch off the UE"
	MMISwitchOn         = "Please switch on the UE"
	MMIDedicatedContext = "Please configure UE to initiate a Dedicated PDP Context"
	MMIDiscoveryByPCO   = "Please configure UE to initiate P-CSCF Discovery via PCO"
	MMIDiscoveryByDHCP  = "Please configure UE to initiate P-CSCF Discovery via DHCP"
)

// A task is a call that goes on beside the session.
type task[T any] struct {
	done  chan struct{}
	stop  context.CancelFunc
	value T
	err   error
}

func startTask[T any](s *Session, call func(context.Context) (T, error)) *task[T] {
	ctx, stop := context.WithCancel(s.ctx)
	t := &task[T]{done: make(chan struct{}), stop: stop}
	s.network.Go(func() {
		defer close(t.done)
		t.value, t.err = call(ctx)
	})
	return t
}

func (t *task[T]) finished() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}

// A command is the latest MMI command.
type command struct {
	text     string
	task     *task[struct{}] // nil once it is done
	deadline time.Time
	answered bool // the case has since taken a message from the UE
}

func (c *command) running() bool { return c.task != nil }

func (c *command) cancel() {
	if c.running() {
		c.task.stop()
		c.task = nil
	}
}

// Ask gives the upper tester an MMI command, once the one before is done. It does
// not wait for this one, as the UE may need the network to carry it out. The
// timeout of the next step starts when the upper tester is done.
//
// After a command that switches it on, the UE may have a new address.
func (s *Session) Ask(text string) {
	if !s.awaitTester(s.pixit.MMITimeout) {
		s.testerTimedOut()
	}
	s.stopIfInterrupted()
	s.addStep(StepCommand, text, nil)
	if text == MMISwitchOn || text == MMIRegisterIPv4 || text == MMIRegisterIPv6 {
		s.ue = peer{} // the core may give it another address
	}
	tester := s.config.UpperTester
	if tester == nil {
		return
	}
	s.tester = command{text: text, deadline: s.Now().Add(s.pixit.MMITimeout)}
	s.tester.task = startTask(s, func(ctx context.Context) (struct{}, error) {
		return struct{}{}, tester.Do(ctx, text)
	})
}

func (s *Session) awaitTester(timeout time.Duration) bool {
	what := fmt.Sprintf("the upper tester to finish %q", s.tester.text)
	return s.awaitOperator(what, timeout, func() bool { return !s.tester.running() })
}

// collectCommand takes the outcome of the MMI command, if it has one.
func (s *Session) collectCommand() {
	c := &s.tester
	switch {
	case !c.running():
	case c.task.finished():
		err := c.task.err
		c.cancel()
		if err != nil {
			s.Inconclusive("the upper tester could not carry out %q: %v", c.text, err)
		}
	case !c.answered && s.Now().After(c.deadline):
		s.testerTimedOut()
	}
}

func (s *Session) testerTimedOut() {
	s.Inconclusive("the upper tester did not finish %q within sim_MMITimeout, %v", s.tester.text, s.pixit.MMITimeout)
}
