package simulator_test

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// An agreement is the peer's side of one authentication.
type agreement struct {
	ue, pcscf esp.Mechanism
	keys      esp.Keys
	set       *esp.Set
	answer    *sip.Request // the REGISTER that answers the challenge
}

// challenge takes the peer to the 401. It asks on the previous agreement, if any.
func (p *peer) challenge(s *simulator.Session, previous *agreement) *agreement {
	n := uint16(len(p.sets))
	a := &agreement{ue: esp.Mechanism{
		Suite:      p.config.PIXIT.Suite,
		ClientPort: 7000 + n, ServerPort: 8000,
		ClientSPI: 1000 + uint32(n), ServerSPI: 2000 + uint32(n),
	}}
	register := p.newRequest(sip.MethodRegister)
	register.URI = sip.MustParseURI("sip:3gpp.org")
	register.Header.SecurityClient = []sip.Item{a.ue.Item()}
	if previous == nil {
		p.send(register)
	} else {
		p.sendOn(previous, register)
	}
	vector := s.NewVector(0)
	resp := s.Challenge(s.Expect(sip.MethodRegister), vector)

	var err error
	a.keys = esp.Keys{CK: vector.CK, IK: vector.IK}
	_, a.pcscf, err = esp.Agree(register.Header.SecurityClient, resp.Header.SecurityServer)
	require.NoError(p.t, err)
	a.set, err = esp.NewSet(a.ue, a.pcscf, a.keys)
	require.NoError(p.t, err)
	p.sets = append(p.sets, a.set)

	a.answer = sip.NewRetry(register)
	a.answer.Header.SecurityVerify = resp.Header.SecurityServer
	digest := sip.Digest{Username: "privateuser@3gpp.org", Password: string(vector.RES)}
	credentials, err := digest.Answer(a.answer, resp.Header.WWWAuthenticate[0], 1)
	require.NoError(p.t, err)
	a.answer.Header.Authorization = []sip.Auth{credentials}
	return a
}

// register takes the peer through an authentication.
func (p *peer) register(s *simulator.Session, previous *agreement) *agreement {
	a := p.challenge(s, previous)
	p.sendOn(a, a.answer)
	answer := s.Expect(sip.MethodRegister)
	wantEqual(p.t, "association of the answer", simulator.AssociationTemporary, answer.Association)
	s.Respond(answer, sip.StatusOK)
	return a
}

func (p *peer) protected(a *agreement, m sip.Message) simulator.Packet {
	return packetTo(simulator.Transport(p.agent.Via.Transport), a.ue.ClientPort, a.pcscf.ServerPort, p.encode(m))
}

func (p *peer) sendOn(a *agreement, m sip.Message) {
	p.network.InjectESP(p.protected(a, m), p.sealer(a.set.FromClient))
}

func (p *peer) sealer(association *esp.Association) func(esp.Segment) []byte {
	return func(segment esp.Segment) []byte {
		sealed, err := association.Seal(nil, segment)
		require.NoError(p.t, err)
		return sealed
	}
}

// lastPorts returns the ports of the packet that the peer heard last.
func (p *peer) lastPorts(s *simulator.Session) [2]uint16 {
	s.Sleep(100 * time.Millisecond)
	last := p.heard[len(p.heard)-1]
	require.True(p.t, last.Protected)
	return [2]uint16{last.Src.Port(), last.Dst.Port()}
}

// TS 33.203 clause 7.1: over UDP the P-CSCF sends all from its protected client
// port. Over TCP a response takes the request's connection.
func TestResponseInESP(t *testing.T) {
	for _, suite := range esp.Suites() {
		for _, transport := range []string{"UDP", "TCP"} {
			t.Run(fmt.Sprint(suite, "/", transport), func(t *testing.T) {
				p := newPeer(t)
				p.config.PIXIT.Suite = suite
				p.agent.Via.Transport = transport
				result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
					a := p.register(s, nil)
					want := [2]uint16{a.pcscf.ClientPort, a.ue.ServerPort}
					if transport == "TCP" {
						want = [2]uint16{a.pcscf.ServerPort, a.ue.ClientPort}
					}
					wantEqual(t, "ports", want, p.lastPorts(s))
				})
				wantOutcome(t, result, simulator.Pass)
			})
		}
	}
}

func TestESPFaultsAreNamed(t *testing.T) {
	// spoil sends the answer after change has changed its ESP packet.
	spoil := func(change func([]byte)) func(*peer, *agreement) {
		return func(p *peer, a *agreement) {
			p.network.InjectESP(p.protected(a, a.answer), func(segment esp.Segment) []byte {
				sealed := p.sealer(a.set.FromClient)(segment)
				change(sealed)
				return sealed
			})
		}
	}
	tests := []struct {
		rule string
		send func(*peer, *agreement)
	}{
		{"sim.esp-spi", spoil(func(sealed []byte) { binary.BigEndian.PutUint32(sealed, 4711) })},
		{"sim.esp-icv", spoil(func(sealed []byte) { sealed[len(sealed)-1]++ })},
		{"sim.esp-port", func(p *peer, a *agreement) {
			p.network.InjectESP(p.protected(a, a.answer), p.sealer(a.set.FromServer))
		}},
		{"sim.esp-trailer", func(p *peer, a *agreement) {
			a.keys.CK[0]++
			set, err := esp.NewSet(a.ue, a.pcscf, a.keys)
			require.NoError(p.t, err)
			p.network.InjectESP(p.protected(a, a.answer), p.sealer(set.FromClient))
		}},
		{"sim.esp-address", func(p *peer, a *agreement) {
			packet := p.protected(a, a.answer)
			packet.Src = netip.AddrPortFrom(peerAddr.Next(), packet.Src.Port())
			p.network.InjectESP(packet, p.sealer(a.set.FromClient))
		}},
	}
	for _, test := range tests {
		t.Run(test.rule, func(t *testing.T) {
			p := newPeer(t)
			p.config.PIXIT.Suite.Encryption = esp.EncryptionAES
			result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
				a := p.challenge(s, nil)
				test.send(p, a)
				s.Expect(sip.MethodRegister)
			})
			wantOutcome(t, result, simulator.Fail, "3 "+test.rule, "4 sim.timeout")
			require.Contains(t, result.Reason, test.rule)
		})
	}
}

func TestReplayIsDroppedWithAWarning(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
		a := p.register(s, nil)
		p.network.Copies = func(bool) int { return 2 }
		p.sendOn(a, p.newRequest(sip.MethodOptions))
		p.network.Copies = nil
		s.Expect()
		s.Sleep(time.Second)
	})
	wantOutcome(t, result, simulator.Pass, "6 sim.esp-replay")
	wantEqual(t, "repeats", 0, result.Steps[4].Message.Repeats)
}

func TestPlainMessageAtAProtectedPort(t *testing.T) {
	t.Run("before a challenge", func(t *testing.T) {
		p := newPeer(t)
		result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
			data := p.encode(p.newRequest(sip.MethodOptions))
			p.network.Inject(packetTo(simulator.UDP, sipPort, s.PIXIT().ServerPort, data))
			s.Expect()
		})
		wantOutcome(t, result, simulator.Fail, "1 sim.plain")
	})
	t.Run("after it", func(t *testing.T) {
		p := newPeer(t)
		p.config.Ignore = nil
		result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
			a := p.challenge(s, nil)
			p.network.Inject(p.protected(a, a.answer))
			s.Expect()
		})
		var rules []string
		for _, f := range result.Steps[2].Findings {
			rules = append(rules, f.Rule)
		}
		got := []bool{slices.Contains(rules, "ims.unprotected"), slices.Contains(rules, "sim.plain")}
		wantEqual(t, "flow's rule, and the model's", []bool{true, false}, got)
	})
}

// TS 33.203 clause 7.4.2a: the P-CSCF keeps the old set until the UE has used the new.
func TestReauthenticationKeepsTwoSets(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
		old := p.register(s, nil)
		renewed := p.register(s, old)
		require.NotEqual(t, old.pcscf.ClientPort, renewed.pcscf.ClientPort)
		require.Equal(t, old.pcscf.ServerPort, renewed.pcscf.ServerPort)

		network := sip.UserAgent{Address: sip.MustParseAddress("<sip:3gpp.org>"), Via: s.Via()}
		sourcePort := func() uint16 {
			s.Send(network.NewRequest(sip.MethodOptions, p.agent.Contact))
			return p.lastPorts(s)[0]
		}
		wantEqual(t, "port before the new set is used", old.pcscf.ClientPort, sourcePort())

		p.sendOn(old, p.newRequest(sip.MethodOptions))
		wantEqual(t, "first request", simulator.AssociationOld, s.Expect().Association)
		p.sendOn(renewed, p.newRequest(sip.MethodOptions))
		wantEqual(t, "second request", simulator.AssociationEstablished, s.Expect().Association)
		wantEqual(t, "port after it", renewed.pcscf.ClientPort, sourcePort())
	})
	wantOutcome(t, result, simulator.Pass, "10 sim.esp-old")
}

// TS 33.203 clause 7.4.2a: the failure is protected by the old associations if
// there are any, and otherwise by the new. The new ones are then deleted.
func TestFailedAuthentication(t *testing.T) {
	for _, transport := range []string{"UDP", "TCP"} {
		for _, isRegistered := range []bool{false, true} {
			t.Run(fmt.Sprint(transport, "/registered=", isRegistered), func(t *testing.T) {
				p := newPeer(t)
				p.agent.Via.Transport = transport
				result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
					var old *agreement
					if isRegistered {
						old = p.register(s, nil)
					}
					failed := p.challenge(s, old)
					p.sendOn(failed, failed.answer)
					s.Respond(s.Expect(sip.MethodRegister), sip.StatusForbidden)

					a := cmp.Or(old, failed)
					want := [2]uint16{a.pcscf.ClientPort, a.ue.ServerPort}
					if transport == "TCP" {
						want = [2]uint16{a.pcscf.ServerPort, a.ue.ClientPort}
					}
					wantEqual(t, "ports of the 403", want, p.lastPorts(s))
					if isRegistered {
						p.sendOn(old, p.newRequest(sip.MethodOptions))
						wantEqual(t, "state of the old set", "established security associations", s.Expect().Association.String())
					}
					p.sendOn(failed, p.newRequest(sip.MethodRegister))
					require.Nil(t, s.Poll(time.Second))
				})
				wantOutcome(t, result, simulator.Fail, fmt.Sprint(len(result.Steps), " sim.esp-deleted"))
			})
		}
	}
}

// The UE keeps its server port, and need not have closed our connection to it.
func TestRegistrationAfreshGetsAnotherClientPort(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
		first := p.register(s, nil)
		p.challenge(s, nil)
		require.NotEqual(t, first.pcscf.ClientPort, p.register(s, nil).pcscf.ClientPort)
	})
	wantOutcome(t, result, simulator.Pass)
}

func TestMessageOnDeletedAssociationsFails(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
		a := p.register(s, nil)
		s.DeleteAssociations()
		p.sendOn(a, p.newRequest(sip.MethodOptions))
		require.Nil(t, s.Poll(time.Second))
	})
	wantOutcome(t, result, simulator.Fail, "5 sim.esp-deleted")
}

func TestNoCommonAlgorithmIsInconclusive(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
		gcm := esp.Suite{Integrity: esp.IntegrityNull, Encryption: esp.EncryptionGCM}
		offer := esp.Mechanism{Suite: gcm, ClientPort: 7000, ServerPort: 8000, ClientSPI: 1000, ServerSPI: 2000}
		register := p.newRequest(sip.MethodRegister)
		register.URI = sip.MustParseURI("sip:3gpp.org")
		register.Header.SecurityClient = []sip.Item{offer.Item()}
		p.send(register)
		s.Challenge(s.Expect(), s.NewVector(0))
	})
	wantOutcome(t, result, simulator.Inconclusive)
	require.Contains(t, result.Reason, "px_IPSecAlgorithm")
}

func TestServiceOnTemporaryAssociationsFails(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityIPsec, func(s *simulator.Session) {
		p.sendOn(p.challenge(s, nil), p.newRequest(sip.MethodOptions))
		s.Expect()
	})
	wantOutcome(t, result, simulator.Fail, "3 sim.esp-early")
}
