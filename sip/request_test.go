package sip_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

func userAgent(user string) sip.UserAgent {
	return sip.UserAgent{
		Address:   sip.MustParseAddress("<sip:" + user + "@ims.example>"),
		Contact:   sip.MustParseAddress("<sip:" + user + "@" + user + ".example>"),
		Via:       sip.MustParseVia("SIP/2.0/UDP " + user + ".example;rport"),
		Allow:     []sip.Method{sip.MethodInvite, sip.MethodAck},
		Supported: []string{"100rel"},
	}
}

// expectLines compares the named parts of m: "start" for the start line, or else a
// header, whose lines are joined by commas. An absent header is "".
func expectLines(t *testing.T, m sip.Message, want map[string]string) {
	t.Helper()
	wire, err := sip.Encode(m)
	require.NoError(t, err)
	got := make(map[string]string)
	for name := range want {
		if name == "start" {
			got[name], _, _ = strings.Cut(string(wire), "\r\n")
		} else {
			got[name] = strings.Join(m.MessageHeader().Values(name), ", ")
		}
	}
	require.Empty(t, cmp.Diff(want, got))
}

// expectConforming fails the test if Check finds anything in m.
func expectConforming(t *testing.T, m sip.Message) {
	t.Helper()
	wire, err := sip.Encode(m)
	require.NoError(t, err)
	require.Empty(t, sip.Check(wire), string(wire))
}

func branchOf(req *sip.Request) string {
	branch, _ := req.Header.Via[0].Params.Get("branch")
	return branch
}

// RFC 3261 §8.1.1.
func TestNewRequest(t *testing.T) {
	alice, bob := userAgent("alice"), sip.MustParseAddress("Bob <sip:bob@ims.example;method=INVITE>;tag=old")
	first, second := alice.NewRequest(sip.MethodInvite, bob), alice.NewRequest(sip.MethodInvite, bob)
	expectLines(t, first, map[string]string{
		"start": "INVITE sip:bob@ims.example SIP/2.0", "CSeq": "1 INVITE", "Max-Forwards": "70", "Route": "",
		"Contact": "<sip:alice@alice.example>", "Allow": "INVITE, ACK", "Supported": "100rel",
	})
	require.Empty(t, first.Header.To.Tag())
	require.Regexp(t, `^z9hG4bK.{8}`, branchOf(first))
	require.NotEqual(t, branchOf(first), branchOf(second))
	require.NotEqual(t, first.Header.CallID, second.Header.CallID)
	require.NotEqual(t, first.Header.From.Tag(), second.Header.From.Tag())

	first.Header.Via[0].Params[0].Name = "changed"
	first.Header.Supported[0] = "changed"
	require.Empty(t, cmp.Diff(userAgent("alice"), alice))
	require.Equal(t, "old", bob.Tag())
}

func TestNewRequestByMethod(t *testing.T) {
	alice := userAgent("alice")
	alice.Route = []sip.Address{sip.MustParseAddress("<sip:pcscf.example;lr>")}
	for method, want := range map[sip.Method]map[string]string{
		sip.MethodInvite:   {"start": "INVITE sip:alice@ims.example SIP/2.0", "Route": "<sip:pcscf.example;lr>"},
		sip.MethodRegister: {"start": "REGISTER sip:ims.example SIP/2.0", "To": "<sip:alice@ims.example>", "Contact": "<sip:alice@alice.example>"},
		sip.MethodOptions:  {"Contact": "", "Allow": "INVITE, ACK"},
		sip.MethodMessage:  {"Contact": "", "Allow": ""}, // RFC 3428 §4
	} {
		req := alice.NewRequest(method, alice.Address)
		expectLines(t, req, want)
		if method == sip.MethodOptions {
			require.NoError(t, req.Header.Set("Accept", "application/sdp")) // which only the caller knows
		}
		expectConforming(t, req)
	}
}

// RFC 3261 §8.1.3.5.
func TestNewRetry(t *testing.T) {
	alice := userAgent("alice")
	first := alice.NewRequest(sip.MethodRegister, alice.Address)
	retry := sip.NewRetry(first)
	expectLines(t, retry, map[string]string{"CSeq": "2 REGISTER", "Call-ID": first.Header.CallID, "From": first.Header.From.String()})
	expectLines(t, first, map[string]string{"CSeq": "1 REGISTER"})
	require.NotEqual(t, branchOf(first), branchOf(retry))
}

// RFC 3261 §9.1 and §17.1.1.3.
func TestCancelAndAckOfFailure(t *testing.T) {
	const hop, credentials = "SIP/2.0/UDP p.example;branch=z9hG4bK2", `Other realm="r"`
	invite, err := sip.DecodeRequest([]byte("INVITE sip:bob@ims.example SIP/2.0\nVia: " + hop + `, SIP/2.0/UDP a.example;branch=z9hG4bK1
Route: <sip:p1;lr>, <sip:p2;lr>
From: <sip:alice@ims.example>;tag=a
To: <sip:bob@ims.example>
Call-ID: c
CSeq: 986 INVITE
Contact: <sip:alice@a.example>
Require: 100rel
Proxy-Authorization: ` + credentials + "\n\n"))
	require.NoError(t, err)
	cancel := sip.NewCancel(invite)
	ack, err := sip.NewAck(invite, sip.NewResponse(invite, sip.StatusBusyHere, "b"))
	require.NoError(t, err)
	for _, req := range []*sip.Request{cancel, ack} {
		expectConforming(t, req)
		expectLines(t, req, map[string]string{
			"start": string(req.Method) + " sip:bob@ims.example SIP/2.0", "Via": hop, "Route": "<sip:p1;lr>, <sip:p2;lr>",
			"From": "<sip:alice@ims.example>;tag=a", "Call-ID": "c", "Require": "", "Contact": "",
		})
	}
	expectLines(t, cancel, map[string]string{"CSeq": "986 CANCEL", "To": "<sip:bob@ims.example>", "Proxy-Authorization": ""})
	expectLines(t, ack, map[string]string{"CSeq": "986 ACK", "To": "<sip:bob@ims.example>;tag=b", "Proxy-Authorization": credentials})

	_, err = sip.NewAck(invite, sip.NewResponse(invite, sip.StatusOK, "b"))
	require.ErrorIs(t, err, diag.ErrValue)
	_, err = sip.NewAck(cancel, sip.NewResponse(cancel, sip.StatusBusyHere, "b"))
	require.ErrorIs(t, err, diag.ErrValue)
}
