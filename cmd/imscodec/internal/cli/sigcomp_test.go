package cli_test

import (
	"bytes"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestSigcompRoundTrip(t *testing.T) {
	paths := codectest.Glob(t, "../../../../testdata/sip/call-*.sip")
	for _, tt := range []struct {
		flags string
		files int
	}{
		{"", 1}, {"--hex", 7}, {"--stream", 7}, {"--stream --hex", 7}, {"--hex --unprotected", 7},
		{"--stream --memory 2048 --state-memory 2048", 7}, {"--hex --state-memory 0 --cycles 128", 7},
	} {
		var want string
		for _, path := range paths[:tt.files] {
			want += string(codectest.Read(t, path))
		}
		wire, _, _ := run("", append(strings.Fields("sigcomp compress "+tt.flags), paths[:tt.files]...)...)
		got, stderr, status := run(wire, strings.Fields("sigcomp decompress "+tt.flags)...)
		if got != want || stderr != "" || status != 0 {
			t.Errorf("%q: status %d, %s\n%s", tt.flags, status, stderr, got)
		}
	}
}

func TestSigcompReports(t *testing.T) {
	const (
		hello = "f800a11c0186092286 0116f923 68656c6c6f\n" // RFC 4896 §11
		nack  = "f80001 01000000 0000000000000000000000000000000000000000 010203040506"
	)
	invite := string(codectest.Read(t, "../../../../testdata/sip/call-1-invite.sip"))
	stateful, _, _ := run(invite, "sigcomp", "compress")
	inserted, _, _ := run(invite, "sigcomp", "compress", "--insert-state-creation")
	for _, tt := range []struct {
		stdin, args, output string
		status              int
	}{
		{hello + "\n" + hello, "decompress --hex", "hellohello", 0},
		{stateful, "decompress --verbose", "creates state; announces memory 8192, state memory 4096, 16 cycles a bit; version 2", 0},
		{stateful, "decompress --unprotected", "no state may be created on an unprotected port", 1},
		{stateful, "decompress --memory 2048", "SEGFAULT in ", 1},
		{inserted, "disasm", "STATE-CREATE", 0},
		{hello, "disasm --hex", "INPUT-BYTES (1, 64, L137)", 0},
		{nack, "decompress --hex", "message 1: NACK STATE_NOT_FOUND", 0},
		{nack, "disasm --hex", "; NACK for the message", 0},
		{"f9010203040506", "decompress --hex", "STATE_NOT_FOUND", 1},
		{"f8", "disasm --hex", "MESSAGE_TOO_SHORT", 1},
		{"f8\nxyz", "disasm --hex", "line 2: expected pairs", 1},
		{hello, "decompress --hex --stream", "expected the delimiter", 1},
		{invite, "decompress", `expected a SigComp message, found "INVITE`, 1},
		{"", "decompress", "found nothing", 1},
		{strings.Repeat("\xf8", 2<<20), "decompress", "too long", 1},
		{strings.Repeat("a", 70000), "compress", "65536", 1},
		{"", "compress a b", "--stream or --hex", 2},
		{"", "compress no-such-file", "no-such-file", 2},
		{"", "compress --memory 5000", "--memory", 2},
		{"", "compress --state-memory -1", "--state-memory", 2},
		{"", "decompress --cycles 0", "--cycles", 2},
		{"", "", "expected compress", 2},
		{"", "squeeze", "unknown command", 2},
		{"", "--help", "Examples:", 0},
		{"", "compress --help", "Examples:", 0},
		{"", "decompress --help", "Examples:", 0},
		{"", "disasm --help", "Examples:", 0},
	} {
		stdout, stderr, status := run(tt.stdin, strings.Fields("sigcomp "+tt.args)...)
		if status != tt.status || !strings.Contains(stdout+stderr, tt.output) {
			t.Errorf("%s: status %d, %.200q, %q", tt.args, status, stdout, stderr)
		}
	}
}

// A sigcompTerminal is a buffer that passes for a character device.
type sigcompTerminal struct{ bytes.Buffer }

func (*sigcompTerminal) Stat() (fs.FileInfo, error) {
	return fstest.MapFS{"tty": {Mode: fs.ModeDevice | fs.ModeCharDevice}}.Stat("tty")
}

func TestSigcompOnTerminal(t *testing.T) {
	const plain = "é\t\x1b[2J\u009b\x9b\u202e\x00\rx\r\n"
	var hex, text sigcompTerminal
	cli.Run([]string{"sigcomp", "compress"}, strings.NewReader(plain), &hex, t.Output())
	if got, _, _ := run(hex.String(), "sigcomp", "decompress", "--hex"); got != plain {
		t.Errorf("a pipe got %q, want %q", got, plain)
	}
	cli.Run([]string{"sigcomp", "decompress", "--hex"}, &hex, &text, t.Output())
	if want := "é\t" + `\x1b[2J\u009b\x9b\u202e\x00\r` + "x\n"; text.String() != want {
		t.Errorf("a terminal got %q, want %q", text.String(), want)
	}
}
