package sip_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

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
