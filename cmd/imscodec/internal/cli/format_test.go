package cli_test

import (
	"bytes"
	"encoding/hex"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestZstd(t *testing.T) {
	want, _, _ := run("", "decode", "--json", voltePath)
	w, err := zstd.NewWriter(nil)
	require.NoError(t, err)
	file := codectest.Read(t, voltePath)
	packed := w.EncodeAll(file[100:], w.EncodeAll(file[:100], nil))
	if got, stderr, status := run(string(packed), "decode", "--json"); got != want || status != 0 {
		t.Errorf("status %d, %s", status, stderr)
	}
	for name, tt := range map[string]struct {
		file   []byte
		status int
	}{
		"cut short":        {packed[:len(packed)-9], 1},
		"limit of 8 MiB":   {[]byte("\x28\xb5\x2f\xfd\x00\xa0\x09\x00\x00x"), 2},
		"limit of 2 times": {w.EncodeAll(w.EncodeAll(packed, nil), nil), 2},
	} {
		if _, stderr, status := run(string(tt.file), "check"); status != tt.status || !strings.Contains(stderr, name) {
			t.Errorf("%s: status %d, %s", name, status, stderr)
		}
	}
}

func TestForeignFormatsAreNamed(t *testing.T) {
	frames := filepath.Join(t.TempDir(), "in.pcap")
	frame := capturetest.Ethernet(0x0800, phone.UDP(volteMessages(t)[0]).Bytes())
	require.NoError(t, os.WriteFile(frames, capturetest.LinkFile(1, frame), 0o600))
	for format, name := range map[string]string{
		"netmon1": "Network Monitor", "netmon2": "Network Monitor", "snoop": "snoop", "ngsniffer": "Sniffer",
		"ngwsniffer_2_0": "NetXRay", "observer": "Observer", "nettl": "nettl", "visual": "Visual", "5views": "5View",
		"lanalyzer": "LANalyzer", "k12text": "K12", "commview-ncf": "not known", "commview-ncfx": "not known",
	} {
		path := filepath.Join(t.TempDir(), "trace")
		require.NoError(t, exec.Command(codectest.Program(t, "editcap"), "-F", format, frames, path).Run(), format)
		stdout, stderr, status := run("", "check", path)
		if status != 2 || stdout != "" || !strings.Contains(stderr, name) || !strings.Contains(stderr, "editcap") {
			t.Errorf("%s: status %d, %s%s", format, status, stdout, stderr)
		}
		if name == "not known" {
			continue
		}
		before := codectest.Read(t, path)
		if run("", "check", "--junit", path, voltePath); !bytes.Equal(before, codectest.Read(t, path)) {
			t.Errorf("%s: a report overwrites it", format)
		}
	}
}

func TestLookalikesAreNamed(t *testing.T) {
	const (
		get     = "GET /users/sip:ue@example.org/simservs.xml HTTP/1.1\r\nHost: example.org\r\nContent-Length: 0\r\n\r\n"
		ok      = "HTTP/1.1 200 OK\r\nContent-Type: application/xml\r\nContent-Length: 4\r\n\r\n<a/>"
		upgrade = "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\n\r\n"
		http    = "is an HTTP message, which is not read"
	)
	bye := readText(t, "../../../../testdata/sip/call-7-bye.sip")
	for _, tt := range []struct {
		stdin, args, output string
		status              int
	}{
		{get, "check", http, 2},
		{get + ok, "check", http, 2},
		{ok, "decode", http, 2},
		{ok, "check --type xml", http, 2},
		{upgrade, "flow", http, 2},
		{"HTTP/2 200 \ncontent-length: 0\n", "check", http, 2},
		{"\ufeff\n" + strings.ReplaceAll(get, "\r", ""), "check", http, 2},
		{"\xff\xfe" + strings.Join(strings.Split(get, ""), "\x00") + "\x00", "check", http, 2},
		{hex.Dump([]byte(get)), "check", http, 2},
		{"OPTIONS * RTSP/1.0\r\nCSeq: 1\r\n\r\n", "check", "is an RTSP message", 2},
		{"MSRP d93kswow SEND\r\nContent-Type: text/plain\r\n\r\nHi\r\n-------d93kswow$\r\n", "check", "is an MSRP message", 2},

		{get, "check --type sip", "header Via", 1},
		{strings.Replace(bye, "SIP/2.0", "HTTP/1.1", 1), "check", "stdin:1:", 1},
		{get + upgrade + bye, "check", "0 errors and 0 warnings in 1 message", 0},
	} {
		stdout, stderr, status := run(tt.stdin, strings.Fields(tt.args)...)
		if status != tt.status || !strings.Contains(stdout+stderr, tt.output) || status == 2 && stdout != "" {
			t.Errorf("%s of %q: status %d, %s%s", tt.args, tt.stdin, status, stdout, stderr)
		}
	}
}

func TestCutMessageFailsCheck(t *testing.T) {
	packet := phone.UDP(volteMessages(t)[0]).Bytes()
	file, path := string(capturetest.File(packet, packet[:96])), filepath.Join(t.TempDir(), "report.xml")
	_, stderr, status := run(file, "check", "--junit", path)
	if status != 1 || !strings.Contains(stderr, "first in frame 2") || readJUnit(t, path).Errors != 1 {
		t.Errorf("status %d, %s", status, stderr)
	}
}

func TestKeysAreNeverPrinted(t *testing.T) {
	const ck, ik = "b40ba9a3c58b2a05bbf0d987b21bf8cb", "f769bcd751044604127672711c6d3441"
	file := codectest.Vector(t, "esp/ipv6_hmac-sha-1-96_aes-cbc_udp.pcap")
	file[len(file)-1] ^= 1
	for _, tt := range []struct {
		args, output string
		status       int
	}{
		{"check --ck " + ck + " --ik " + ik, "capture.esp-icv", 1},
		{"flow --ck " + ck + " --ik " + ik, "6 messages", 1},
		{"decode --json --ck " + ck + " --ik " + ik, "6 messages", 0},
		{"check --ck " + ik + " --ik " + ck, "the keys decrypt none", 1},
		{"check --ck " + ck + "0", "32 hexadecimal digits", 2},
		{"check --ck" + ck, "unknown flag", 2},
		{"check --ck " + ck + " " + ik, "looks like a key", 2},
		{"check --ck " + ck + " " + ik + "0", "looks like a key", 2},
		{"check –ck=" + ck, "looks like a key", 2},
		{"check --ignore --k=" + ck, "--ignore takes", 2},
		{"flow --ck " + ck + " --call-id --ik=" + ik, "no message has", 2},
		{"encode -k" + ck, "unknown shorthand", 2},
		{ck, "unknown command", 2},
		{"check 0123456789abcdef0123456789abcdef.pcap", "open 0123456789abcdef0123456789abcdef.pcap", 2},
	} {
		stdout, stderr, status := run(string(file), strings.Fields(tt.args)...)
		all := stdout + stderr
		if status != tt.status || !strings.Contains(all, tt.output) || strings.Contains(all, ck[4:12]) || strings.Contains(all, ik[4:12]) {
			t.Errorf("%s: status %d, %s", tt.args, status, all)
		}
	}
}
