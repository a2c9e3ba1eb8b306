// Package ue is the reference UE: a client of TS 24.229 on a network in memory,
// against which the test cases are run and tested.
//
// It has no goroutine. It acts when it gets a packet, an MMI command or a request
// to the IP-CAN, and when a timer of the network's clock ends.
package ue

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"time"

	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/memory"
	"github.com/imscodec/imscodec/sip"
)

var (
	errOff           = errors.New("the UE is switched off")
	errNotRegistered = errors.New("the UE is not registered")
	errNoCall        = errors.New("the UE has no such call")
)

// A Config is how a UE is set up.
type Config struct {
	// PIXIT gives the subscriber, the UE's address and transport, and the P-CSCF
	// for a UE that discovers none. Its addresses must be set.
	PIXIT simulator.PIXIT
	// Security is the best that the UE has. With SecurityNone or a SIM it uses
	// early IMS security.
	Security simulator.Security
	// SigComp makes it compress, and ask for compression.
	SigComp bool
	// SQN is the highest sequence number that its USIM has seen.
	SQN uint64
	// BearerDelay is added to the time that it takes to get a bearer for the media.
	BearerDelay time.Duration

	Habit Habit
	Fault Fault
	// Edit, if set, may change each SIP message before it is first sent.
	Edit func(sip.Message)
}

// A UE implements [memory.Device], [simulator.UpperTester] and [simulator.IPCAN].
type UE struct {
	// Config may be changed until the UE is first used.
	Config

	network *memory.Network
	radio   radio
	offers  uint16 // of security associations, so far

	// power is nil while the UE is switched off.
	*power
}

// A power is all that the UE forgets when it is switched off.
type power struct {
	pcscf netip.AddrPort
	query *query

	associations []*association
	streams      map[connection]*stream
	sigcomp      *sigcomp.Endpoint
	clients      map[transactionID]*client
	servers      map[transactionID]*server

	registration registration
	subscription subscription
	call         *call
}

// New returns a UE that is switched off, and makes it the network's device.
func New(network *memory.Network, config Config) *UE {
	u := &UE{Config: config, network: network}
	network.Device = u
	return u
}

// Do implements [simulator.UpperTester], for the MMI commands of package simulator.
func (u *UE) Do(_ context.Context, command string) error {
	switch command {
	case simulator.MMIDedicatedContext:
		u.radio.dedicated = true
	case simulator.MMIDiscoveryByPCO:
		u.radio.byDHCP = false
	case simulator.MMIDiscoveryByDHCP:
		u.radio.byDHCP = true
	case simulator.MMISwitchOn, simulator.MMIRegisterIPv4, simulator.MMIRegisterIPv6:
		u.switchOn()
	case simulator.MMISwitchOff:
		u.switchOff()
	default:
		return u.operate(command)
	}
	return nil
}

// operate carries out a command that needs the UE to be on.
func (u *UE) operate(command string) error {
	action, ok := map[string]func() error{
		simulator.MMIDeregister:    u.leave,
		simulator.MMIMakeCall:      u.dial,
		simulator.MMIAnswerCall:    u.pickUp,
		simulator.MMIReleaseCall:   u.hangUp,
		simulator.MMIEmergencyCall: u.dialEmergency,
	}[command]
	switch {
	case !ok:
		return fmt.Errorf("the reference UE does not know the command %q", command)
	case u.power == nil:
		return errOff
	}
	return action()
}

func (u *UE) switchOn() {
	u.power = &power{
		streams: map[connection]*stream{},
		sigcomp: sigcomp.NewEndpoint(sigcomp.Config{}),
		clients: map[transactionID]*client{},
		servers: map[transactionID]*server{},
	}
	if !u.radio.hasCell {
		u.discover(nil)
	}
}

// switchOff deregisters first, as far as it can.
func (u *UE) switchOff() {
	if u.power == nil {
		return
	}
	u.registration.switchingOff = true
	if u.Habit == HabitPullsThePlug || u.leave() != nil {
		u.power = nil
	}
}

// after calls f when the time has passed, unless the UE has been switched off.
func (u *UE) after(d time.Duration, f func()) {
	started := u.power
	u.network.After(d, func() {
		if u.power != nil && u.power == started {
			f()
		}
	})
}

// repeat calls send at intervals that double from T1 up to the longest, until
// done. After 64 times T1 it calls giveUp instead (RFC 3261 §17).
func (u *UE) repeat(longest time.Duration, done func() bool, send, giveUp func()) {
	deadline := u.network.Now().Add(transactionTimeout)
	var wait func(time.Duration)
	wait = func(interval time.Duration) {
		u.after(min(interval, deadline.Sub(u.network.Now())), func() {
			switch {
			case done():
			case u.network.Now().Before(deadline):
				send()
				wait(min(2*interval, longest))
			default:
				giveUp()
			}
		})
	}
	wait(t1)
}

func nothing() {}

// must is for what only a fault of this package or of an Edit can make fail. The
// run turns the panic into the verdict error.
func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Errorf("reference UE: %w", err))
	}
	return value
}
