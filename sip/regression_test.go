package sip_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

func TestOversizeHeaderIsRefusedHoweverItArrives(t *testing.T) {
	text := "SIP/2.0 200 OK\r\nContent-Length: x\r\nX: " + strings.Repeat("y", 100) + "\r\n\r\n"
	for _, source := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
		r := sip.NewReader(source)
		r.Decoder.MaxSize = 100
		if _, err := r.ReadRaw(); !errors.Is(err, diag.ErrTooLarge) {
			t.Errorf("%T: got %v", source, err)
		}
	}
}

func TestLoneNameInCredentials(t *testing.T) {
	for _, value := range []string{"Basic x,", "Basic x =", "Basic ,x", "Digest x,", "Basic x!,"} {
		codectest.SIP().RoundTrip(t, []byte("SIP/2.0 200 OK\r\nAuthorization: "+value+"\r\n\r\n"))
	}
}

func TestAngleBracketsInFeatureValues(t *testing.T) {
	for name, value := range map[string]string{
		"Feature-Caps":   `*;+a="<x\<y\>\"z>"`,
		"Accept-Contact": `*;+a="<x\>,\<y>";b="<x>,<y>"`,
	} {
		var h sip.Header
		if err := h.Set(name, value); err != nil {
			t.Fatal(err)
		}
		if got, _ := h.Get(name); got != value {
			t.Errorf("%s: got %s, want %s", name, got, value)
		}
	}
}

// These lines are legal, and so is what they mean.
func TestLinesKeepTheirMeaning(t *testing.T) {
	for _, line := range []string{
		`Contact: <sip:a@192.0.2.1>;description="<a\>b>"`,
		`Authorization: Digest username="a", realm="r", nonce="", uri="sip:r", response=""`,
		"Retry-After: 1 ()",
	} {
		_, encoded := codectest.SIP().RoundTrip(t, withHeader(line))
		require.Contains(t, string(encoded), "\r\n"+line+"\r\n")
	}
}

// Where the grammar wants brackets, a parameter is the URI's unless the header
// defines it: a route without lr is a strict one (RFC 3261 §19.1.1).
func TestMissingBracketsLeaveParametersInTheURI(t *testing.T) {
	for line, want := range map[string]string{
		"Record-Route: sip:p1.example.com;lr":      "Record-Route: <sip:p1.example.com;lr>",
		"Route: sip:a;lr;transport=tcp, sip:b;lr":  "Route: <sip:a;lr;transport=tcp>, <sip:b;lr>",
		"Path: sip:term@p;lr;ob":                   "Path: <sip:term@p;lr;ob>",
		"Service-Route: sip:s;lr":                  "Service-Route: <sip:s;lr>",
		"History-Info: sip:a@h;user=phone;index=1": "History-Info: <sip:a@h;user=phone>;index=1",
		"Contact: sip:a@h;expires=1":               "Contact: sip:a@h;expires=1",
	} {
		_, encoded := codectest.SIP().RoundTrip(t, withHeader(line))
		require.Contains(t, string(encoded), "\r\n"+want+"\r\n")
	}
}
