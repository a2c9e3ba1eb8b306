package cli_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/cli"
	"github.com/imscodec/imscodec/internal/codectest"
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

func TestDecodeThenEncode(t *testing.T) {
	for _, path := range codectest.Glob(t, "../../testdata/s[id]p/*.s[id]p") {
		json, _, _ := run("", "decode", "--json", path)
		got, stderr, status := run(json, "encode")
		if want := codectest.Read(t, strings.TrimSuffix(path, filepath.Ext(path))+".norm"); status != 0 || got != string(want) {
			t.Errorf("%s: status %d, %s\n%s", path, status, stderr, got)
		}
	}
}

func TestTree(t *testing.T) {
	got, _, _ := run("", "decode", "../../testdata/sip/call-1-invite.sip")
	codectest.GoldenFile(t, "testdata/invite.txt", []byte(got))
}

func TestExitStatus(t *testing.T) {
	const wrong = `{"type":"sip","value":{"statusLine":{"statusCode":7}}}`
	for _, tt := range []struct {
		stdin, args, output string
		status              int
	}{
		{"junk\n", "decode --json", `{"type":"sip","error":"offset `, 1},
		{"", "decode no-such-file", "no-such-file", 2},
		{"", "decode --type smtp", `unknown type "smtp"`, 2},
		{"", "frobnicate", "unknown command", 2},
		{wrong, "encode", "StatusCode", 1},
		{wrong, "encode --literal", "SIP/2.0 7 \r\n", 0},
	} {
		stdout, stderr, status := run(tt.stdin, strings.Fields(tt.args)...)
		if status != tt.status || !strings.Contains(stdout+stderr, tt.output) {
			t.Errorf("%s: status %d, %q, %q", tt.args, status, stdout, stderr)
		}
	}
}
