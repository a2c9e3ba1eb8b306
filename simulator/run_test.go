package simulator_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/internal/memory"
	"github.com/imscodec/imscodec/sip"
)

func TestSilentUEFailsAtTheTimeout(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) { s.Expect(sip.MethodRegister) })
	wantOutcome(t, result, simulator.Fail, "1 sim.timeout")
	wantEqual(t, "duration", p.config.PIXIT.Timeout, result.Duration.Round(time.Second))
}

func TestIgnoredTimeoutIsNoPass(t *testing.T) {
	p := newPeer(t)
	p.config.Ignore = []string{"*"}
	wantOutcome(t, p.run(simulator.SecurityNone, func(s *simulator.Session) { s.Expect() }), simulator.Inconclusive)
}

func TestCaseGoesOnAfterAFault(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		for _, ok := range []bool{false, true, false} {
			p.send(p.newRequest(sip.MethodOptions))
			s.Expect()
			s.Verify(ok, "RFC 0", "expected better")
		}
	})
	wantOutcome(t, result, simulator.Fail, "1 sim.requirement", "3 sim.requirement")
	wantEqual(t, "reason", "step 1, OPTIONS: expected better [sim.requirement] (RFC 0)", result.Reason)
}

func TestMessagesAreJudgedByTheirCheckers(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		options := s.Send(p.meet(s).NewRequest(sip.MethodOptions, p.agent.Contact))
		resp := sip.NewResponse(options.Request, sip.StatusOK, "ue")
		resp.Header.CSeq.Seq++
		p.send(resp)
		s.ExpectResponse(options)

		req := p.newRequest(sip.MethodOptions)
		req.Header.CSeq.Method = sip.MethodInfo
		p.send(req)
		s.Expect()
	})
	wantOutcome(t, result, simulator.Fail, "4 flow.response-mirror", "5 sip.cseq-method")
}

func TestRunsThatCannotPass(t *testing.T) {
	tests := []struct {
		name    string
		c       simulator.Case
		verdict simulator.Verdict
		reason  string
	}{
		{"no Run", simulator.Case{}, simulator.Error, "no Run"},
		{"no step", simulator.Case{Run: func(*simulator.Session) {}}, simulator.Inconclusive, "no step"},
		{"a panic", simulator.Case{Run: func(*simulator.Session) { panic("oops") }}, simulator.Error, "oops"},
		{"no IP-CAN", simulator.Case{Run: func(s *simulator.Session) {
			s.Control(simulator.ASP{Name: simulator.ASPCreateCell})
		}}, simulator.Inconclusive, "needs the radio"},
		{"the other IP version", simulator.Case{IPVersion: simulator.IPv6, Run: func(*simulator.Session) {}},
			simulator.Inconclusive, "needs IPv6"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := newPeer(t)
			p.config.PIXIT.Addr = pcscfAddr
			result := simulator.Run(t.Context(), p.config, test.c)
			wantOutcome(t, result, test.verdict)
			require.Contains(t, result.Reason, test.reason)
		})
	}
}

func TestInterruptedRunIsInconclusive(t *testing.T) {
	p := newPeer(t)
	ctx, cancel := context.WithCancel(t.Context())
	p.network.After(time.Second, cancel)
	result := simulator.Run(ctx, p.config, simulator.Case{Run: func(s *simulator.Session) {
		defer s.Ask(simulator.MMISwitchOff)
		s.Expect()
	}})
	wantOutcome(t, result, simulator.Inconclusive)
	require.Equal(t, "interrupted", result.Reason)
	require.Empty(t, result.Steps, "no command that is not carried out")
}

func TestZeroPIXITIsNotTheUEsFault(t *testing.T) {
	p := newPeer(t)
	p.config.PIXIT = new(simulator.PIXIT)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) { s.Expect() })
	wantOutcome(t, result, simulator.Error)
	require.Contains(t, result.Reason, "DefaultPIXIT")
}

func TestStepPrintsItsFindings(t *testing.T) {
	result := newPeer(t).run(simulator.SecurityNone, func(s *simulator.Session) { s.Expect(sip.MethodBye) })
	const want = "1 missing BYE\n\terror: expected BYE within 30s, found nothing [sim.timeout] (TS 34.229-3 §5.2)"
	require.Equal(t, want, result.Steps[0].String())
}

// A slowNetwork finishes each call of the upper tester or the IP-CAN after a while.
type slowNetwork struct {
	*memory.Network
	delay time.Duration
}

func (n slowNetwork) Go(f func()) { n.After(n.delay, f) }

// In 14.1, an INVITE must still be there when the call in the CS domain is up.
func TestRequestIsKeptWhileTheCaseIsBlocked(t *testing.T) {
	for name, block := range map[string]func(*simulator.Session){
		"IP-CAN":       func(s *simulator.Session) { s.Control(simulator.ASP{Name: simulator.ASPExpectEmergencyCSCall}) },
		"upper tester": func(s *simulator.Session) { s.Ask(simulator.MMIMakeCall); s.Ask(simulator.MMIReleaseCall) },
	} {
		t.Run(name, func(t *testing.T) {
			p := newPeer(t)
			p.config.Network = slowNetwork{p.network, 20 * time.Second}
			p.config.UpperTester, p.config.IPCAN = operator{}, operator{}
			result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
				p.send(p.newRequest(sip.MethodOptions))
				block(s)
				require.NotNil(t, s.Poll(0))
			})
			wantOutcome(t, result, simulator.Pass)
		})
	}
}

// A request that is not confirmed fails the UE only if it was for the UE to act.
func TestIPCANThatDoesNotConfirm(t *testing.T) {
	for asp, verdict := range map[simulator.ASP]simulator.Verdict{
		{Name: simulator.ASPActivatePDPContextRequest}:        simulator.Fail,
		{Name: simulator.ASPActivateSecondaryPDPContext}:      simulator.Fail,
		{Name: simulator.ASPModifyPDPContext}:                 simulator.Fail,
		{Name: simulator.ASPDeactivatePDPContext, ByUE: true}: simulator.Fail,
		{Name: simulator.ASPDeactivatePDPContext}:             simulator.Inconclusive,
		{Name: simulator.ASPCreateCell}:                       simulator.Inconclusive,
	} {
		p := newPeer(t)
		p.config.Network, p.config.IPCAN = slowNetwork{p.network, time.Hour}, operator{}
		result := p.run(simulator.SecurityNone, func(s *simulator.Session) { s.Control(asp) })
		require.Equal(t, verdict, result.Verdict, "%+v: %s", asp, result.Reason)
	}
}

// An operator is an upper tester and an IP-CAN that ends each request with err.
type operator struct{ err error }

func (o operator) Do(context.Context, string) error { return o.err }

func (o operator) Control(context.Context, simulator.ASP) ([]byte, error) { return nil, o.err }

func TestOperatorsErrors(t *testing.T) {
	ask := func(s *simulator.Session) { s.Ask(simulator.MMISwitchOn) }
	control := func(s *simulator.Session) { s.Control(simulator.ASP{Name: simulator.ASPIdleUpdated}) }
	tests := []struct {
		name    string
		steps   func(*simulator.Session)
		err     error
		verdict simulator.Verdict
		rules   []string
	}{
		{"upper tester done", ask, nil, simulator.Pass, nil},
		{"upper tester broken", ask, errors.New("no modem"), simulator.Inconclusive, nil},
		{"IP-CAN done", control, nil, simulator.Pass, nil},
		{"IP-CAN broken", control, errors.New("no cell"), simulator.Inconclusive, nil},
		{"IP-CAN failure", control, fmt.Errorf("attach: %w", simulator.ErrFailure), simulator.Fail, []string{"1 sim.ipcan"}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := newPeer(t)
			p.config.UpperTester, p.config.IPCAN = operator{test.err}, operator{test.err}
			wantOutcome(t, p.run(simulator.SecurityNone, test.steps), test.verdict, test.rules...)
		})
	}
}

func TestEventsComeAsTheyHappen(t *testing.T) {
	p := newPeer(t)
	var events []string
	p.config.Report = func(e simulator.Event) {
		events = append(events, fmt.Sprintf("%v %s %s", e.Time.Sub(p.start), e.Kind, e.Text))
	}
	p.run(simulator.SecurityNone, func(s *simulator.Session) {
		p.network.Inject(packetTo(simulator.UDP, sipPort, sipPort, []byte("SIP/2.0 200 \x1b[2J\r\n\r\n")))
		s.Sleep(time.Second)
	})
	want := []string{"0s ready SIP on 127.0.0.1 port 5060", "0s wait time to pass (1s)", `10ms step "200 \x1b[2J"`}
	wantEqual(t, "first events", want, events[:len(want)])
	require.NotContains(t, strings.Join(events, ""), "\x1b")
}

func TestFloodEndsTheCase(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		for i := range 5000 {
			p.network.Inject(packetTo(simulator.UDP, sipPort, sipPort, fmt.Append(nil, "noise ", i)))
		}
		s.Expect()
	})
	last := result.Steps[len(result.Steps)-1]
	require.Len(t, last.Findings, 1)
	wantEqual(t, "the last step's rule", "sim.flood", last.Findings[0].Rule)
}

// Garbage, and damaged messages, go to every port, in and outside ESP.
func TestGarbageEndsInAVerdict(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		p := newPeer(t)
		result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
			s.Serve(simulator.PortDHCP4, simulator.PortDNS, simulator.PortHTTP)
			a := p.register(s, nil)
			pixit := s.PIXIT()
			ports := []uint16{53, 67, sipPort, pixit.HTTPPort, pixit.ClientPort, pixit.ServerPort}
			for range 30 {
				transport := []simulator.Transport{simulator.UDP, simulator.TCP}[random.IntN(2)]
				data := damaged(random, p.encode(sip.NewRetry(a.answer)))
				p.network.Inject(packetTo(transport, uint16(random.IntN(3)), ports[random.IntN(len(ports))], data))

				inESP := packetTo(transport, a.ue.ClientPort, a.pcscf.ServerPort, data)
				p.network.InjectESP(inESP, func(segment esp.Segment) []byte {
					switch random.IntN(3) {
					case 0:
						return damaged(random, p.sealer(a.set.FromClient)(segment))
					case 1:
						segment.Data = damaged(random, segment.Data)
					}
					return p.sealer(a.set.FromClient)(segment)
				})
			}
			s.Expect(sip.MethodPublish)
		})
		require.Equal(t, simulator.Fail, result.Verdict, "seed %d: %s", seed, result.Reason)
		require.LessOrEqual(t, result.Duration, p.config.PIXIT.Timeout+time.Second, "seed %d", seed)
	}
}

// damaged returns data that is cut, changed in places, or replaced by noise.
func damaged(random *rand.Rand, data []byte) []byte {
	switch random.IntN(4) {
	case 0:
		return data[:random.IntN(len(data)+1)]
	case 1:
		for i := range data {
			data[i] = byte(random.Uint32())
		}
	default:
		for range min(len(data), 1+random.IntN(8)) {
			data[random.IntN(len(data))] = byte(random.Uint32())
		}
	}
	return data
}
