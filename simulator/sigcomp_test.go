package simulator_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// RFC 3486 §5: a response is compressed if the top Via asks for it.
func TestResponseIsCompressedWhenAsked(t *testing.T) {
	tests := []struct {
		name                  string
		asked, enabled, wants bool
	}{
		{"asked", true, true, true},
		{"not asked", false, true, false},
		{"switched off", true, false, false},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := newPeer(t)
			if test.asked {
				p.agent.Via.Params.Set("comp", "sigcomp")
			}
			endpoint := sigcomp.NewEndpoint(sigcomp.Config{})
			outside := sigcomp.Link{Unprotected: true}
			result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
				s.SetCompression(test.enabled)
				wire, err := endpoint.CompressOn(outside, "call", p.encode(p.newRequest(sip.MethodOptions)))
				require.NoError(t, err)
				p.network.Inject(packetTo(simulator.UDP, sipPort, sipPort, wire))
				req := s.Expect()
				require.True(t, req.Compressed)
				s.Respond(req, sip.StatusOK)
			})
			wantOutcome(t, result, simulator.Pass)
			require.Len(t, p.heard, 1)
			text := p.heard[0].Data
			wantEqual(t, "compressed", test.wants, sigcomp.IsCompressed(text))
			if test.wants {
				m, err := endpoint.DecompressOn(outside, text)
				require.NoError(t, err)
				text = m.Data
			}
			wantEqual(t, "response", string(result.Steps[1].Message.Data), string(text))
		})
	}
}

// TS 34.229-3 clause 5.2.4: no state is saved outside a security association.
func TestStateOutsideESPFails(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		endpoint := sigcomp.NewEndpoint(sigcomp.Config{})
		endpoint.InsertStateCreation(true)
		wire, err := endpoint.CompressOn(sigcomp.Link{Unprotected: true}, "call", p.encode(p.newRequest(sip.MethodOptions)))
		require.NoError(t, err)
		p.network.Inject(packetTo(simulator.UDP, sipPort, sipPort, wire))
		require.Nil(t, s.Poll(time.Second))
	})
	wantOutcome(t, result, simulator.Fail, "1 sim.sigcomp")
}

// RFC 5049 §9.1: comp=sigcomp in our own Via or URI goes with an identifier.
func TestOwnViaAndRouteHaveASigCompID(t *testing.T) {
	p := newPeer(t)
	p.agent.Contact.URI.Params.Set("comp", "sigcomp")
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		p.send(p.newRequest(sip.MethodRegister))
		s.Expect()
		require.Regexp(t, `;comp=sigcomp;sigcomp-id="urn:uuid:[-0-9a-f]{36}"$`, s.Via().String())
		require.Regexp(t, `;comp=sigcomp;sigcomp-id=urn:uuid:[-0-9a-f]{36}$`, s.Route().String())
	})
	require.NotEqual(t, simulator.Error, result.Verdict, result.Reason)
}

// TS 34.229-3 clause 6.1.4: a UE must be unable to read such a message.
func TestInsertStateCreation(t *testing.T) {
	p := newPeer(t)
	p.agent.Via.Params.Set("comp", "sigcomp")
	p.run(simulator.SecurityNone, func(s *simulator.Session) {
		s.InsertStateCreation(true)
		p.send(p.newRequest(sip.MethodOptions))
		s.Respond(s.Expect(), sip.StatusOK)
	})
	require.Len(t, p.heard, 1)
	_, err := new(sigcomp.Endpoint).DecompressOn(sigcomp.Link{Unprotected: true}, p.heard[0].Data)
	require.ErrorContains(t, err, "no state may be created")
}
