package simulator

import (
	"context"
	"errors"
	"fmt"

	"github.com/imscodec/imscodec/pco"
)

// An IPCAN controls the radio access and its bearers (TS 34.229-3 clause 6.1).
type IPCAN interface {
	// Control carries out a request, and returns at its confirmation. It is
	// called in a goroutine, and should return when ctx is done. For
	// [ASPActivatePDPContextRequest] it returns the value of the UE's Protocol
	// Configuration Options, as [pco.Decode] takes it, or nil if there are none.
	//
	// An error that wraps [ErrFailure] is the status failure, and fails the
	// case. Any other is the status inconclusive.
	Control(ctx context.Context, asp ASP) (options []byte, err error)
}

// ErrFailure says that the UE did not do what an [ASP] expects of it.
var ErrFailure = errors.New("failure")

// An ASP is a request to the IP-CAN: an abstract service primitive. Its Name says
// which other fields count.
type ASP struct {
	Name ASPName
	// RANTech is for ASPCreateCell, as in [PIXIT.RANTech].
	RANTech string
	// Context is the PDP context's number. To ASPDeactivatePDPContext, 0 means all.
	Context int
	// Bearer is the bearer that is to be set up for the context.
	Bearer int
	// Options are those of ASPActivatePDPContextAccept, or nil.
	Options *pco.Message
	// ByUE says that it is the UE that deactivates the context.
	ByUE bool
}

// An ASPName is the name of an ASP, without its Req.
type ASPName string

// The ASPs of TS 34.229-3 clauses 6.1.1 to 6.1.3 and 6.1.6.
const (
	ASPCreateCell                  ASPName = "CreateCell"
	ASPReleaseCell                 ASPName = "ReleaseCell"
	ASPIdleUpdated                 ASPName = "IdleUpdated"
	ASPActivatePDPContextRequest   ASPName = "ActivatePDPContextRequest"
	ASPActivatePDPContextAccept    ASPName = "ActivatePDPContextAccept"
	ASPActivateSecondaryPDPContext ASPName = "ActivateSecondaryPDPContext"
	ASPModifyPDPContext            ASPName = "ModifyPDPContext"
	ASPDeactivatePDPContext        ASPName = "DeactivatePDPContext"
	ASPExpectEmergencyCSCall       ASPName = "ExpectEmergencyCSCall"
	ASPReleaseCSCall               ASPName = "ReleaseCSCall"
)

// awaitsUE reports whether it is for the UE to act.
func (a ASP) awaitsUE() bool {
	switch a.Name {
	case ASPActivatePDPContextRequest, ASPActivateSecondaryPDPContext, ASPModifyPDPContext, ASPExpectEmergencyCSCall:
		return true
	}
	return a.Name == ASPDeactivatePDPContext && a.ByUE
}

// HasIPCAN reports whether the run has an IP-CAN to control.
func (s *Session) HasIPCAN() bool { return s.config.IPCAN != nil }

// Control has the IP-CAN carry out a request, and ends the case unless that
// succeeds within sim_MMITimeout. It returns the UE's Protocol Configuration
// Options, checked and decoded, or nil if there are none.
func (s *Session) Control(asp ASP) *pco.Message {
	if !s.HasIPCAN() {
		s.Inconclusive("the case needs the radio for %s, and no IP-CAN is given", asp.Name)
	}
	s.stopIfInterrupted()
	step := s.addStep(StepCommand, "IP-CAN: "+string(asp.Name), s.downlinkOptions(asp))
	ipcan := s.config.IPCAN
	t := startTask(s, func(ctx context.Context) ([]byte, error) { return ipcan.Control(ctx, asp) })
	defer t.stop()
	finished := s.awaitOperator("the IP-CAN to confirm "+string(asp.Name), s.pixit.MMITimeout, t.finished)
	switch {
	case !finished && asp.awaitsUE():
		s.abort(step, ruleIPCAN, "expected the UE to act within sim_MMITimeout, %v", s.pixit.MMITimeout)
	case !finished:
		s.Inconclusive("the IP-CAN did not confirm %s within sim_MMITimeout, %v", asp.Name, s.pixit.MMITimeout)
	case errors.Is(t.err, ErrFailure):
		s.abort(step, ruleIPCAN, "expected success, found %v", t.err)
	case t.err != nil:
		s.Inconclusive("the IP-CAN could not carry out %s: %v", asp.Name, t.err)
	}
	if asp.awaitsUE() {
		s.take(step)
	}
	if len(t.value) == 0 {
		return nil
	}
	return s.receiveOptions(t.value)
}

func (s *Session) downlinkOptions(asp ASP) *Message {
	if asp.Options == nil {
		return nil
	}
	data, err := pco.Encode(asp.Options)
	if err != nil {
		s.check(fmt.Errorf("encoding the options of %s: %w", asp.Name, err))
	}
	return &Message{Protocol: "pco", Data: data}
}

func (s *Session) receiveOptions(data []byte) *pco.Message {
	step := s.addStep(StepReceived, "Protocol Configuration Options", &Message{Protocol: "pco", Data: data})
	s.take(step)
	s.addFindings(step, pco.Check(data, pco.DirectionUplink))
	m, err := pco.Decode(data, pco.DirectionUplink)
	if err != nil {
		s.Inconclusive("the UE's Protocol Configuration Options cannot be read: %v", err)
	}
	return m
}
