package ue_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// The tests of package cases cover what the cases make the UE do. These cover
// what only a vendor's case would.

// requirePass takes steps with a registered UE over each transport, and wants no finding.
func requirePass(t *testing.T, steps func(*simulator.Session, *cases.Registration)) {
	c := simulator.Case{Run: func(s *simulator.Session) {
		registration := cases.Register(s)
		defer registration.Close()
		steps(s, registration)
	}}
	for _, transport := range []simulator.Transport{simulator.UDP, simulator.TCP} {
		pixit := simulator.DefaultPIXIT()
		pixit.Transport = transport
		result := simulator.Run(t.Context(), cases.Reference(c, pixit), c)
		require.Equal(t, simulator.Pass, result.Verdict, result.Reason)
		for _, step := range result.Steps {
			require.Empty(t, step.Findings, "%s, step %d, %s", transport, step.Number, step.Text)
		}
	}
}

func notify(s *simulator.Session, r *cases.Registration, contact xmlbody.Contact) {
	contact.ID, contact.URI = "980", r.Contact.URI.String()
	req := r.Subscription.NewRequest(sip.MethodNotify)
	req.Header.SubscriptionState = &sip.Item{Value: "active", Params: sip.Params{{Name: "expires", Value: "3600"}}}
	req.Body = &sip.Body{RegInfo: &xmlbody.RegInfo{Version: 1, State: xmlbody.StatePartial, Registrations: []xmlbody.Registration{
		{AOR: s.PIXIT().PublicID.String(), ID: "a100", State: contact.State, Contacts: []xmlbody.Contact{contact}},
	}}}
	s.ExpectResponse(r.Notify(req), sip.StatusOK)
}

func caller(s *simulator.Session) sip.UserAgent {
	p := s.PIXIT()
	return sip.UserAgent{
		Address: sip.Address{URI: p.Callee}, Contact: sip.Address{URI: p.CalleeContact}, Via: s.Via(),
		Allow: []sip.Method{sip.MethodInvite, sip.MethodAck, sip.MethodCancel, sip.MethodBye}, Supported: []string{"replaces"},
	}
}

func newRequest(s *simulator.Session, r *cases.Registration, method sip.Method) *sip.Request {
	req := caller(s).NewRequest(method, sip.Address{URI: s.PIXIT().PublicID})
	req.URI = r.Contact.URI
	req.Header.Accept = []sip.Item{{Value: "application/sdp"}}
	return req
}

func newInvite(t *testing.T, s *simulator.Session, r *cases.Registration, rtpmap string) *sip.Request {
	offer, err := sdp.Decode([]byte("v=0\no=- 1 1 IN IP4 192.0.2.55\ns=-\nc=IN IP4 192.0.2.55\nt=0 0\n" +
		"m=audio 49230 RTP/AVP 97\nb=AS:37\na=rtpmap:97 " + rtpmap + "\n"))
	require.NoError(t, err)
	invite := newRequest(s, r, sip.MethodInvite)
	invite.Body = &sip.Body{SDP: offer}
	return invite
}

func TestReAuthentication(t *testing.T) {
	requirePass(t, func(s *simulator.Session, r *cases.Registration) {
		notify(s, r, xmlbody.Contact{State: xmlbody.StateActive, Event: xmlbody.EventShortened, Expires: new(uint64(60))})
		refresh := s.Expect(sip.MethodRegister)
		require.Equal(t, simulator.AssociationEstablished, refresh.Association)
		s.Challenge(refresh, s.NewVector(0))
		answer := s.Expect(sip.MethodRegister)
		require.Equal(t, simulator.AssociationTemporary, answer.Association)
		s.Respond(answer, sip.StatusOK, func(ok *sip.Response) {
			ok.Header.Contact = answer.Header.Contact
			ok.Header.Contact.Addresses[0].Params.Set("expires", "600")
		})
		s.ExpectResponse(s.Send(newRequest(s, r, sip.MethodOptions)), sip.StatusOK)
	})
}

func TestRejectedUEDoesNotRefresh(t *testing.T) {
	requirePass(t, func(s *simulator.Session, r *cases.Registration) {
		notify(s, r, xmlbody.Contact{State: xmlbody.StateTerminated, Event: xmlbody.EventRejected})
		require.Nil(t, s.Poll(10*time.Minute))
	})
}

func TestCallWithoutPreconditions(t *testing.T) {
	requirePass(t, func(s *simulator.Session, r *cases.Registration) {
		invite := s.Send(newInvite(t, s, r, "AMR/8000"))
		s.ExpectResponse(invite, sip.StatusRinging)
		s.Ask(simulator.MMIAnswerCall)
		ok := s.ExpectResponse(invite, sip.StatusOK)
		dialog, err := caller(s).NewClientDialog(invite.Request, ok.Response)
		require.NoError(t, err)
		s.Send(dialog.NewAck(invite.Request))
		s.ExpectResponse(s.Send(newInvite(t, s, r, "AMR/8000")), sip.StatusBusyHere)
		s.Ask(simulator.MMIReleaseCall)
		s.Respond(s.Expect(sip.MethodBye), sip.StatusOK)
	})
}

func TestCancel(t *testing.T) {
	requirePass(t, func(s *simulator.Session, r *cases.Registration) {
		invite := s.Send(newInvite(t, s, r, "AMR-WB/16000"))
		s.ExpectResponse(invite, sip.StatusRinging)
		s.ExpectResponse(s.Send(sip.NewCancel(invite.Request)), sip.StatusOK)
		s.ExpectResponse(invite, sip.StatusRequestTerminated)
	})
}

func TestRefusals(t *testing.T) {
	requirePass(t, func(s *simulator.Session, r *cases.Registration) {
		s.ExpectResponse(s.Send(newInvite(t, s, r, "opus/48000/2")), sip.StatusNotAcceptableHere)
		s.ExpectResponse(s.Send(newRequest(s, r, "FETCH")), sip.StatusNotImplemented)
	})
}

func TestCommandsThatCannotBeCarriedOut(t *testing.T) {
	tester := cases.Reference(simulator.Case{}, nil).UpperTester
	require.ErrorContains(t, tester.Do(t.Context(), "Please dance"), "does not know")
	require.ErrorContains(t, tester.Do(t.Context(), simulator.MMIMakeCall), "switched off")
	require.NoError(t, tester.Do(t.Context(), simulator.MMISwitchOn))
	require.ErrorContains(t, tester.Do(t.Context(), simulator.MMIMakeCall), "not registered")
	require.ErrorContains(t, tester.Do(t.Context(), simulator.MMIAnswerCall), "no such call")
	require.ErrorContains(t, tester.Do(t.Context(), simulator.MMIReleaseCall), "no such call")
}
