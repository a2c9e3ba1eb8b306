package cli_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func Example() {
	cli.Run([]string{"decode", "--json"}, strings.NewReader("v=0\r\ns=-\r\n"), os.Stdout, os.Stderr)
	// Output: {"type":"sdp","value":{"protocol_version":0,"session_name":"-"}}
}

func run(stdin string, args ...string) (stdout, stderr string, status int) {
	var out, errOut bytes.Buffer
	status = cli.Run(args, strings.NewReader(stdin), &out, &errOut)
	return out.String(), errOut.String(), status
}

func readText(t *testing.T, path string) string {
	t.Helper()
	return string(codectest.Read(t, path))
}

func TestTree(t *testing.T) {
	got, _, _ := run("", "decode", "../../../../testdata/sip/call-1-invite.sip")
	codectest.GoldenFile(t, "testdata/invite.txt", []byte(got))
	got, _, _ = run("", "decode", "--paths", "../../../../testdata/sip/call-1-invite.sip")
	codectest.GoldenFile(t, "testdata/invite-paths.txt", []byte(got))
}

func TestExitStatus(t *testing.T) {
	const wrong = `{"type":"sip","value":{"statusLine":{"statusCode":7}}}`
	bye, volte := readText(t, "../../../../testdata/sip/call-7-bye.sip"), readText(t, voltePath)
	lf := strings.ReplaceAll(bye, "\r", "")
	for _, tt := range []struct {
		stdin, args, output string
		status              int
	}{
		{"", "--version", "imscodec version ", 0},
		{"", "frobnicate", "unknown command", 2},

		{"junk\n", "decode --json", `{"type":"sip","error":"offset `, 1},
		{"\n\njunk\n", "decode", "stdin:3:5: ", 1},
		{"", "decode", "holds no message", 1},
		{"\x00\x01\x02", "decode", "give it with --type", 1},
		{bye + "more", "decode", "left out 4 octets beyond Content-Length", 0},
		{"", "decode no-such-file", "no-such-file", 2},
		{"", "decode .", "imscodec: .: ", 2},
		{"", "decode --type smtp", `unknown type "smtp"`, 2},
		{"\x1f\x8b\x08junk", "decode", "stdin: ", 2},
		{volte[:len(volte)-9], "decode", "1 record cut short", 1},
		{volte, "decode --type dns", "stdin#2: DNS", 0},

		{bye, "check", "0 errors and 0 warnings in 1 message", 0},
		{lf, "check", "repaired: changed line ends to CR LF", 0},
		{lf, "check --exact", "stdin:1:", 1},
		{bye + "\r\n" + strings.Replace(bye, "3 BYE", "3 ACK", 1), "check", "stdin:18:", 1},
		{volte[:24], "check", "holds no message", 1},

		{bye, "flow", "needs a pcap", 2},
		{volte, "flow --call-id x", `no message has a Call-ID in ["x"]`, 2},
		{volte, "flow --call-id 7b1e5c90a3f24d68@[2001:db8:1::10]", "0 errors and 0 warnings in 4 messages", 0},

		{wrong, "encode", "StatusCode", 1},
		{wrong, "encode --literal", "SIP/2.0 7 \r\n", 0},
		{"", "encode .", "imscodec: .: ", 2},
	} {
		stdout, stderr, status := run(tt.stdin, strings.Fields(tt.args)...)
		if status != tt.status || !strings.Contains(stdout+stderr, tt.output) {
			t.Errorf("%s: status %d, %q, %q; want %d and %q", tt.args, status, stdout, stderr, tt.status, tt.output)
		}
	}
}

func TestEachCommandHasAnExample(t *testing.T) {
	help, _, _ := run("", "--help")
	_, commands, _ := strings.Cut(help, "Available Commands:\n")
	commands, _, _ = strings.Cut(commands, "\n\n")
	if strings.Count(commands, "\n") < 4 {
		t.Fatalf("too few commands in:\n%s", help)
	}
	for line := range strings.Lines(commands) {
		name := strings.Fields(line)[0]
		if text, _, _ := run("", name, "--help"); name != "help" && !strings.Contains(text, "Examples:\n") {
			t.Errorf("%s --help has no example", name)
		}
	}
}

func TestReportsSpareCaptures(t *testing.T) {
	capture, message := filepath.Join(t.TempDir(), "a.pcap"), filepath.Join(t.TempDir(), "a.sip")
	for path, content := range map[string]string{capture: readText(t, voltePath), message: "junk"} {
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, args := range [][]string{
		{"check", "--junit", capture, voltePath}, {"flow", "--html", capture, voltePath}, {"check", "--junit", message, message},
	} {
		before := readText(t, args[2])
		if _, stderr, status := run("", args...); status != 2 || readText(t, args[2]) != before {
			t.Errorf("%s: status %d, %s", args, status, stderr)
		}
	}
}

func TestDecodeMentionsMalformedHeaders(t *testing.T) {
	for value, want := range map[string]bool{"INVITE,\u00a0ACK": true, "INVITE, ACK": false} {
		_, stderr, status := run("SIP/2.0 200 OK\r\nAllow: "+value+"\r\n\r\n", "decode")
		if strings.Contains(stderr, "malformed") != want || status != 0 {
			t.Errorf("%q: status %d, %q", value, status, stderr)
		}
	}
}
