package sip_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/sip"
)

// A pairing is both sides of a dialog, with the messages that set it up.
type pairing struct {
	req            *sip.Request
	resp           *sip.Response
	client, server *sip.Dialog
}

// pair has Bob answer Alice's request, which reaches him with the given Record-Route.
func pair(t *testing.T, method sip.Method, status int, recordRoute ...string) pairing {
	t.Helper()
	alice, bob := userAgent("alice"), userAgent("bob")
	req := alice.NewRequest(method, bob.Address)
	req.Header.CSeq.Seq = 10
	require.NoError(t, req.Header.Set("Record-Route", recordRoute...))
	server, err := bob.NewServerDialog(req)
	require.NoError(t, err)
	resp := server.NewResponse(req, status)
	client, err := alice.NewClientDialog(req, resp)
	require.NoError(t, err)
	return pairing{req: req, resp: resp, client: client, server: server}
}

// RFC 3261 §12.1 and §12.2.1.1.
func TestDialogRequests(t *testing.T) {
	p := pair(t, sip.MethodInvite, sip.StatusOK, "<sip:near-bob;lr>", "<sip:near-alice;lr;x=1>;y")
	alice, bob := p.req.Header.From.String(), p.resp.Header.To.String()
	update, bye := p.client.NewRequest(sip.MethodUpdate), p.server.NewRequest(sip.MethodBye)
	expectLines(t, update, map[string]string{
		"start": "UPDATE sip:bob@bob.example SIP/2.0", "Route": "<sip:near-alice;lr;x=1>;y, <sip:near-bob;lr>",
		"From": alice, "To": bob, "Call-ID": p.req.Header.CallID, "CSeq": "11 UPDATE", "Contact": "<sip:alice@alice.example>",
	})
	expectLines(t, bye, map[string]string{
		"start": "BYE sip:alice@alice.example SIP/2.0", "Route": "<sip:near-bob;lr>, <sip:near-alice;lr;x=1>;y",
		"From": bob, "To": alice, "Call-ID": p.req.Header.CallID, "CSeq": "1 BYE", "Contact": "",
	})
	require.NoError(t, p.server.Receive(update))
	require.NoError(t, p.client.Receive(bye))

	// RFC 3261 §13.2.2.4.
	require.NoError(t, p.req.Header.Set("Authorization", `Other realm="r"`))
	ack := p.client.NewAck(p.req)
	expectLines(t, ack, map[string]string{
		"start": "ACK sip:bob@bob.example SIP/2.0", "CSeq": "10 ACK", "To": bob, "Authorization": `Other realm="r"`,
	})
	require.NotEqual(t, branchOf(p.req), branchOf(ack))
	require.NoError(t, p.server.Receive(ack))
	expectLines(t, p.client.NewRequest(sip.MethodBye), map[string]string{"CSeq": "12 BYE"})
	for _, m := range []sip.Message{p.resp, update, bye, ack} {
		expectConforming(t, m)
	}
}

// The example of RFC 3261 §12.2.1.1.
func TestDialogStrictRoute(t *testing.T) {
	p := pair(t, sip.MethodInvite, sip.StatusOK, "<sip:proxy1>,<sip:proxy2>,<sip:proxy3;lr>,<sip:proxy4>")
	p.server.RemoteTarget = sip.MustParseURI("sip:user@remoteua")
	expectLines(t, p.server.NewRequest(sip.MethodBye), map[string]string{
		"start": "BYE sip:proxy1 SIP/2.0", "Route": "<sip:proxy2>, <sip:proxy3;lr>, <sip:proxy4>, <sip:user@remoteua>",
	})
}

// RFC 3262 §3 and §7.2.
func TestDialogPrack(t *testing.T) {
	p := pair(t, sip.MethodInvite, sip.StatusRinging)
	for _, want := range []map[string]string{{"CSeq": "11 PRACK", "RAck": "1 10 INVITE"}, {"CSeq": "12 PRACK", "RAck": "2 10 INVITE"}} {
		progress := p.server.NewReliableResponse(p.req, sip.StatusSessionProgress)
		expectLines(t, progress, map[string]string{"Require": "100rel", "To": p.resp.Header.To.String()})
		prack, err := p.client.NewPrack(progress)
		require.NoError(t, err)
		expectLines(t, prack, want)
		expectConforming(t, progress)
		expectConforming(t, prack)
	}
	otherFork := p.server.NewReliableResponse(p.req, sip.StatusRinging)
	otherFork.Header.To.Params.Set("tag", "other")
	for path, resp := range map[string]*sip.Response{
		"RSeq": p.resp, "StatusCode": p.server.NewResponse(p.req, sip.StatusOK), "To": otherFork,
	} {
		_, err := p.client.NewPrack(resp)
		require.Equal(t, path, refusedAt(t, err))
	}
	require.EqualValues(t, 12, p.client.LocalSeq)
}

// Only the 2xx that confirms a dialog changes its route set (RFC 3261 §13.2.2.4, §12.2.1.2).
func TestDialogConfirmation(t *testing.T) {
	p := pair(t, sip.MethodInvite, sip.StatusRinging, "<sip:early;lr>")
	require.True(t, p.client.Early && p.server.Early)
	ok := p.server.NewResponse(p.req, sip.StatusOK)
	for _, route := range []string{"<sip:p2;lr>, <sip:p1;lr>", "<sip:later;lr>"} {
		require.NoError(t, ok.Header.Set("Record-Route", route))
		require.NoError(t, p.client.Receive(ok))
		expectLines(t, p.client.NewAck(p.req), map[string]string{"Route": "<sip:p1;lr>, <sip:p2;lr>"})
	}
	require.False(t, p.client.Early || p.server.Early)
}

// RFC 3261 §12.2.1.2 and §12.2.2.
func TestDialogTargetRefresh(t *testing.T) {
	for _, test := range []struct {
		method sip.Method
		status int
		moves  bool
	}{
		{sip.MethodInvite, sip.StatusOK, true},
		{sip.MethodUpdate, sip.StatusOK, true},
		{sip.MethodUpdate, sip.StatusNotAcceptableHere, false},
		{sip.MethodInfo, sip.StatusOK, false},
	} {
		p := pair(t, sip.MethodInvite, sip.StatusOK)
		req := p.client.NewRequest(test.method)
		require.NoError(t, req.Header.Set("Contact", "<sip:moved>"))
		require.NoError(t, p.server.Receive(req))
		resp := p.server.NewResponse(req, test.status)
		require.NoError(t, resp.Header.Set("Contact", "<sip:moved>"))
		require.NoError(t, p.client.Receive(resp))
		require.Equal(t, test.moves, p.server.RemoteTarget.Host == "moved", test)
		require.Equal(t, test.moves, p.client.RemoteTarget.Host == "moved", test)
	}
}

// A NOTIFY may overtake the 200, and sets up the dialog as a request does (RFC 6665 §4.4.1).
func TestDialogFromNotify(t *testing.T) {
	alice, bob := userAgent("alice"), userAgent("bob")
	subscribe := alice.NewRequest(sip.MethodSubscribe, bob.Address)
	require.NoError(t, subscribe.Header.Set("Event", "reg;id=7"))
	notifier, err := bob.NewServerDialog(subscribe)
	require.NoError(t, err)
	notify := notifier.NewRequest(sip.MethodNotify)
	require.NoError(t, notify.Header.Set("Subscription-State", "active;expires=600"))
	require.NoError(t, notify.Header.Set("Record-Route", "<sip:p1;lr>, <sip:p2;lr>"))
	expectLines(t, notify, map[string]string{"Event": "reg;id=7", "Contact": "<sip:bob@bob.example>"})
	expectConforming(t, notify)

	subscriber, err := alice.NewClientDialog(subscribe, notify)
	require.NoError(t, err)
	require.NoError(t, subscriber.Receive(notifier.NewResponse(subscribe, sip.StatusOK)))
	expectLines(t, subscriber.NewRequest(sip.MethodSubscribe), map[string]string{
		"start": "SUBSCRIBE sip:bob@bob.example SIP/2.0", "Route": "<sip:p1;lr>, <sip:p2;lr>",
		"To": notify.Header.From.String(), "CSeq": "2 SUBSCRIBE", "Event": "reg;id=7",
	})
}

// RFC 3515 §2.4.4 and §2.4.6.
func TestDialogReferEvent(t *testing.T) {
	p := pair(t, sip.MethodRefer, sip.StatusOK)
	expectLines(t, p.server.NewRequest(sip.MethodNotify), map[string]string{"Event": "refer"})
	p.server.NewResponse(p.client.NewRequest(sip.MethodRefer), sip.StatusOK)
	p.server.NewResponse(p.client.NewRequest(sip.MethodRefer), sip.StatusForbidden)
	expectLines(t, p.server.NewRequest(sip.MethodNotify), map[string]string{"Event": "refer;id=11"})
}

// RFC 3261 §12.2.2.
func TestDialogRefusesStrangers(t *testing.T) {
	p := pair(t, sip.MethodInvite, sip.StatusRinging)
	before := *p.server
	for name, value := range map[string]string{
		"Call-ID": "other", "From": "<sip:a@h>;tag=other", "To": "<sip:b@h>", "CSeq": "9 BYE",
	} {
		for _, lines := range [][]string{{value}, nil} {
			bye := p.client.NewRequest(sip.MethodBye)
			require.NoError(t, bye.Header.Set(name, lines...))
			require.Equal(t, name, refusedAt(t, p.server.Receive(bye)))
		}
	}
	require.Empty(t, cmp.Diff(before, *p.server))

	// These belong to the dialog without a To tag.
	require.NoError(t, p.server.Receive(sip.NewCancel(p.req)))
	require.NoError(t, p.client.Receive(sip.NewResponse(p.req, sip.StatusTrying, "")))
}

func TestDialogRefusesToStart(t *testing.T) {
	alice := userAgent("alice")
	for path, spoil := range map[string]func(*sip.Request, *sip.Response){
		"Method":     func(req *sip.Request, _ *sip.Response) { req.Method = sip.MethodOptions },
		"StatusCode": func(_ *sip.Request, resp *sip.Response) { resp.StatusCode = sip.StatusBusyHere },
		"Contact":    func(_ *sip.Request, resp *sip.Response) { resp.Header.Contact = nil },
		"From":       func(_ *sip.Request, resp *sip.Response) { resp.Header.From = nil },
		"To":         func(_ *sip.Request, resp *sip.Response) { resp.Header.To.Params = nil },
		"CSeq":       func(_ *sip.Request, resp *sip.Response) { resp.Header.CSeq.Seq++ },
		"Call-ID":    func(_ *sip.Request, resp *sip.Response) { resp.Header.CallID = "other" },
		"Record-Route": func(_ *sip.Request, resp *sip.Response) {
			resp.Header.Malformed = []sip.RawHeader{{Name: "Record-Route", Value: "<sip:p;lr> x"}}
		},
	} {
		p := pair(t, sip.MethodInvite, sip.StatusRinging)
		spoil(p.req, p.resp)
		_, err := alice.NewClientDialog(p.req, p.resp)
		require.Equal(t, path, refusedAt(t, err))
	}
	_, err := alice.NewServerDialog(&sip.Request{Method: sip.MethodInvite})
	require.Equal(t, "Call-ID", refusedAt(t, err))
}
