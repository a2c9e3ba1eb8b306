package ue

import (
	"context"
	"fmt"

	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/simulator"
)

// A radio is the UE's settings for the IP-CAN, and what goes on there. Until a
// cell is created, the UE is on a plain link.
type radio struct {
	dedicated, byDHCP bool
	hasCell, inCSCall bool
}

// Control implements [simulator.IPCAN].
func (u *UE) Control(_ context.Context, asp simulator.ASP) ([]byte, error) {
	switch {
	case asp.Name == simulator.ASPCreateCell, asp.Name == simulator.ASPReleaseCell:
		u.radio.hasCell = asp.Name == simulator.ASPCreateCell
	case u.power == nil:
		return nil, fmt.Errorf("%w: %w", simulator.ErrFailure, errOff)
	case asp.Name == simulator.ASPActivatePDPContextRequest:
		return pco.Encode(&pco.Message{Direction: pco.DirectionUplink, Options: u.contextOptions()})
	case asp.Name == simulator.ASPActivatePDPContextAccept && asp.Options != nil:
		u.discover(asp.Options.Options)
	case asp.Name == simulator.ASPActivatePDPContextAccept:
		u.discover(nil)
	case asp.Name == simulator.ASPExpectEmergencyCSCall && !u.radio.inCSCall:
		return nil, fmt.Errorf("%w: no emergency call in the CS domain", simulator.ErrFailure)
	case asp.Name == simulator.ASPReleaseCSCall:
		u.radio.inCSCall = false
	}
	return nil, nil
}

// contextOptions returns those of the request for a PDP context (TS 24.229 clause B.2.2.1).
func (u *UE) contextOptions() pco.Options {
	var options pco.Options
	if u.radio.dedicated && u.Fault != FaultNoSignallingFlag {
		options = append(options, pco.Option{ID: pco.IDSignallingFlag})
	}
	if !u.radio.byDHCP && u.Fault != FaultNoPCORequest {
		options = append(options, pco.Option{ID: pco.PCSCF(u.PIXIT.UEAddr).ID})
	}
	return append(options, pco.Option{ID: pco.DNS(u.PIXIT.UEAddr).ID})
}

func (u *UE) dialEmergency() error {
	u.radio.inCSCall = u.Fault != FaultNoCSCall
	if u.Fault == FaultEmergencyIMS {
		return u.dial()
	}
	return nil
}
