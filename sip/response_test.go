package sip_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/sip"
)

// RFC 3261 §8.2.6 and §12.1.1.
func TestNewResponseEchoes(t *testing.T) {
	for _, route := range []string{"<sip:p1;lr>, <sip:p2;lr>", "<sip:p1;lr>, <sip:p2;lr> x", "<sip:p1;lr> x, <sip:p2;lr>"} {
		req, err := sip.DecodeRequest([]byte(`INVITE sip:bob@example.com SIP/2.0
Via: SIP/2.0/UDP h.example.com;branch=z9hG4bK1
v: SIP/2.0/TCP a.example
From: <sip:a@example.com>;tag=1
To: <sip:bob@example.com>
Call-ID: c1
CSeq: 1 INVITE
Timestamp: 54
Contact: <sip:a@192.0.2.1>
Record-Route: ` + strings.ReplaceAll(route, ", ", "\nRecord-Route: ") + "\n\n"))
		require.NoError(t, err)
		expectLines(t, sip.NewResponse(req, sip.StatusOK, "t"), map[string]string{
			"start": "SIP/2.0 200 OK", "Record-Route": route, "Via": "SIP/2.0/UDP h.example.com;branch=z9hG4bK1, SIP/2.0/TCP a.example",
			"From": "<sip:a@example.com>;tag=1", "To": "<sip:bob@example.com>;tag=t", "Call-ID": "c1", "CSeq": "1 INVITE",
			"Timestamp": "", "Contact": "",
		})
		expectLines(t, sip.NewResponse(req, sip.StatusRinging, "t"), map[string]string{"Record-Route": route})
		expectLines(t, sip.NewResponse(req, sip.StatusBusyHere, "t"), map[string]string{"Record-Route": ""})
		expectLines(t, sip.NewResponse(req, sip.StatusTrying, ""), map[string]string{
			"Record-Route": "", "Timestamp": "54", "To": "<sip:bob@example.com>",
		})
	}
}
