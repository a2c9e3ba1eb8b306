package sip_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

// A choppyReader gives pieces of random length, with timeouts between them.
type choppyReader struct {
	io.Reader
	random *rand.Rand
}

func (c choppyReader) Read(b []byte) (int, error) {
	if c.random.IntN(4) == 0 {
		return 0, iotest.ErrTimeout
	}
	return c.Reader.Read(b[:min(len(b), 1+c.random.IntN(3000))])
}

func TestReaderTakesAnySegmentation(t *testing.T) {
	var stream []byte
	var want [][]byte
	for _, path := range codectest.Glob(t, "../testdata/sip/[cmr]*.sip") {
		want = append(want, codectest.Read(t, path))
		stream = append(append(stream, want[len(want)-1]...), "\r\n\r\n\r\n"...) // a ping and a pong
	}
	for name, source := range map[string]io.Reader{
		"whole":     iotest.DataErrReader(bytes.NewReader(stream)),
		"one octet": iotest.OneByteReader(bytes.NewReader(stream)),
		"choppy":    choppyReader{bytes.NewReader(stream), rand.New(rand.NewPCG(1, 2))},
	} {
		r, pings := sip.NewReader(source), 0
		r.KeepAlive = func() { pings++ }
		var got [][]byte
		for {
			b, err := r.ReadRaw()
			if errors.Is(err, io.EOF) {
				break
			} else if err == nil {
				got = append(got, bytes.Clone(b))
			} else if !errors.Is(err, iotest.ErrTimeout) {
				t.Fatalf("%s: %v", name, err)
			}
		}
		facts(t, name)(got, want)
		facts(t, name)(pings, len(want))
	}
}

func TestReaderTellsACutFromAnEnd(t *testing.T) {
	wire := codectest.Read(t, "../testdata/sip/call-2-progress.sip")
	for n := 1; n < len(wire); n++ {
		if _, err := sip.NewReader(bytes.NewReader(wire[:n])).Read(); !errors.Is(err, diag.ErrTruncated) {
			t.Fatalf("cut at %d: got %v", n, err)
		}
	}
}

func TestReaderAfterAnError(t *testing.T) {
	for _, tt := range []struct {
		first         string
		kind, further error
	}{
		{string(withHeader("CSeq: x")), diag.ErrSyntax, nil},
		{string(withHeader("l: x")), diag.ErrSyntax, diag.ErrSyntax},
		{string(withHeader("l: 0\r\nl: 1")), diag.ErrSyntax, diag.ErrSyntax},
		{string(withHeader("l: 2000000")), diag.ErrTooLarge, diag.ErrTooLarge},
		// At one octet a read, this finishes only if no octet is searched twice.
		{strings.Repeat("x\n", sip.DefaultMaxSize), diag.ErrTooLarge, diag.ErrTooLarge},
	} {
		r := sip.NewReader(iotest.OneByteReader(strings.NewReader(tt.first + "SIP/2.0 200 OK\n\n")))
		_, err := r.Read()
		if _, further := r.Read(); !errors.Is(err, tt.kind) || !errors.Is(further, tt.further) {
			t.Errorf("%.30q: got %v, then %v", tt.first, err, further)
		}
	}
}
