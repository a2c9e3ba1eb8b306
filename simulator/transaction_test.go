package simulator_test

import (
	"bytes"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/sip"
)

// The times, in milliseconds, at which RFC 3261 §17 sends a message that is never answered.
var (
	cappedAtT2 = []int64{0, 500, 1500, 3500, 7500, 11500, 15500, 19500, 23500, 27500, 31500}
	doubling   = []int64{0, 500, 1500, 3500, 7500, 15500, 31500}
)

// meet has the peer make its address known, and returns the network's agent.
func (p *peer) meet(s *simulator.Session) *sip.UserAgent {
	p.send(p.newRequest(sip.MethodOptions))
	s.Respond(s.Expect(sip.MethodOptions), sip.StatusOK)
	return &sip.UserAgent{
		Address: sip.MustParseAddress("<sip:callee@3gpp.org>"),
		Contact: sip.MustParseAddress("<sip:callee@127.0.0.1>"),
		Via:     s.Via(),
	}
}

func TestRequestsAreRetransmitted(t *testing.T) {
	tests := []struct {
		method    sip.Method
		transport string
		want      []int64
	}{
		{sip.MethodOptions, "UDP", cappedAtT2}, // timers E and F
		{sip.MethodInvite, "UDP", doubling},    // timers A and B
		{sip.MethodInvite, "TCP", []int64{0}},
	}
	for _, test := range tests {
		t.Run(string(test.method)+"/"+test.transport, func(t *testing.T) {
			p := newPeer(t)
			p.agent.Via.Transport = test.transport
			p.run(simulator.SecurityNone, func(s *simulator.Session) {
				s.Send(p.meet(s).NewRequest(test.method, p.agent.Contact))
				s.Sleep(time.Minute)
			})
			wantEqual(t, "times", test.want, p.times(string(test.method)))
		})
	}
}

func TestResponsesToInviteAreRetransmitted(t *testing.T) {
	reliably := func(resp *sip.Response) {
		require.NoError(t, resp.Header.Set("Require", "100rel"))
		require.NoError(t, resp.Header.Set("RSeq", "1"))
	}
	tests := []struct {
		name, transport string
		statusCode      int
		edits           []func(*sip.Response)
		want            []int64
	}{
		{"a 2xx", "UDP", 200, nil, cappedAtT2},
		{"a 2xx over TCP too", "TCP", 200, nil, cappedAtT2}, // RFC 3261 §13.3.1.4
		{"a failure", "UDP", 486, nil, cappedAtT2},          // timers G and H
		{"no failure over TCP", "TCP", 486, nil, []int64{0}},
		{"a reliable 183", "UDP", 183, []func(*sip.Response){reliably}, doubling}, // RFC 3262 §3
		{"no other 183", "UDP", 183, nil, []int64{0}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := newPeer(t)
			p.agent.Via.Transport = test.transport
			p.run(simulator.SecurityNone, func(s *simulator.Session) {
				p.send(p.newRequest(sip.MethodInvite))
				s.Respond(s.Expect(), test.statusCode, test.edits...)
				s.Sleep(time.Minute)
			})
			wantEqual(t, "times", test.want, p.times("SIP/2.0"))
		})
	}
}

func TestAckEndsRetransmission(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		invite := p.newRequest(sip.MethodInvite)
		p.send(invite)
		busy := s.Respond(s.Expect(), sip.StatusBusyHere)
		s.Sleep(time.Second)
		ack, err := sip.NewAck(invite, busy)
		require.NoError(t, err)
		p.send(ack)
		s.Expect(sip.MethodAck)
		s.Sleep(time.Minute)
	})
	wantOutcome(t, result, simulator.Pass)
	wantEqual(t, "times", []int64{0, 500}, p.times("SIP/2.0 486"))
}

func TestRetransmittedRequestIsAnsweredAgain(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		req := p.newRequest(sip.MethodOptions)
		p.send(req)
		s.Respond(s.Expect(), sip.StatusOK)
		p.send(req)
		require.Nil(t, s.Poll(time.Second), "the case got the retransmission")
	})
	wantOutcome(t, result, simulator.Pass)
	require.Len(t, result.Steps, 2)
	require.Len(t, p.heard, 2)
	wantEqual(t, "second response", p.heard[0].Data, p.heard[1].Data)
	wantEqual(t, "repeats", 1, result.Steps[0].Message.Repeats)
}

func TestFailureIsAcknowledgedEachTime(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		invite := s.Send(p.meet(s).NewRequest(sip.MethodInvite, p.agent.Contact))
		busy := sip.NewResponse(invite.Request, sip.StatusBusyHere, "ue")
		p.send(busy)
		s.ExpectResponse(invite, sip.StatusBusyHere)
		p.send(busy)
		s.Sleep(time.Minute)
	})
	wantOutcome(t, result, simulator.Pass)
	wantEqual(t, "INVITEs and ACKs", []int{1, 2}, []int{len(p.times("INVITE")), len(p.times("ACK"))})
}

func TestOtherStatusFailsItsStep(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		options := s.Send(p.meet(s).NewRequest(sip.MethodOptions, p.agent.Contact))
		p.send(sip.NewResponse(options.Request, sip.StatusBusyHere, "ue"))
		s.ExpectResponse(options, sip.StatusOK)
		t.Error("the case went on")
	})
	wantOutcome(t, result, simulator.Fail, "4 sim.status")
}

func TestRequestWithoutAStepIsRefused(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		p.send(p.newRequest(sip.MethodOptions))
		require.Nil(t, s.Poll(time.Minute, sip.MethodInvite))
	})
	wantOutcome(t, result, simulator.Pass, "1 sim.unexpected")
	require.Len(t, p.times("SIP/2.0 480"), 1)
}

func TestRequestsGoOnlyToTheUE(t *testing.T) {
	p := newPeer(t)
	p.run(simulator.SecurityNone, func(s *simulator.Session) {
		s.Send(p.meet(s).NewRequest(sip.MethodOptions, sip.MustParseAddress("<sip:203.0.113.9:5070>")))
	})
	require.Len(t, p.heard, 2)
	wantEqual(t, "destination", "192.0.2.7:5070", p.heard[1].Dst.String())
}

func TestStreamInPieces(t *testing.T) {
	p := newPeer(t)
	p.agent.Via.Transport = "TCP"
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		stream := p.encode(p.newRequest(sip.MethodOptions))
		stream = append(stream, "\r\n\r\n"...)
		stream = append(stream, p.encode(p.newRequest(sip.MethodOptions))...)
		for i := range stream {
			p.network.Inject(packetTo(simulator.TCP, sipPort, sipPort, stream[i:i+1]))
		}
		s.Expect()
		s.Expect()
	})
	wantOutcome(t, result, simulator.Pass)
	require.Len(t, p.times("\r\n"), 1, "the keep-alive's answer")
}

func TestStreamThatEndsInAMessageFails(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		p.network.Inject(packetTo(simulator.TCP, sipPort, sipPort, p.encode(p.newRequest(sip.MethodOptions))[:60]))
		end := packetTo(simulator.TCP, sipPort, sipPort, nil)
		end.Err = io.EOF
		p.network.Inject(end)
		s.Sleep(time.Second)
	})
	wantOutcome(t, result, simulator.Fail, "1 sim.stream")
}

func TestRawOctetsAreSentAsTheyAre(t *testing.T) {
	p := newPeer(t)
	result := p.run(simulator.SecurityNone, func(s *simulator.Session) {
		p.send(p.newRequest(sip.MethodOptions))
		s.Expect()
		require.Nil(t, s.SendRaw(simulator.UDP, []byte("no SIP")))

		network := sip.UserAgent{Address: sip.MustParseAddress("<sip:3gpp.org>"), Via: s.Via()}
		req := network.NewRequest(sip.MethodOptions, p.agent.Contact)
		invalid := bytes.Replace(p.encode(req), []byte("Max-Forwards: 70"), []byte("Max-Forwards: many"), 1)
		sent := s.SendRaw(simulator.UDP, invalid)
		p.send(sip.NewResponse(req, sip.StatusBadRequest, "ue"))
		s.ExpectResponse(sent, sip.StatusBadRequest)
		wantEqual(t, "octets", []string{"no SIP", string(invalid)}, []string{string(p.heard[0].Data), string(p.heard[1].Data)})
	})
	wantOutcome(t, result, simulator.Pass)
}
