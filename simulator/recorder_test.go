package simulator

import (
	"bytes"
	"errors"
	"io"
	"net/netip"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestWiresharkReadsEachRunOfACapture(t *testing.T) {
	tshark := codectest.Program(t, "tshark")
	const headers = "Via: SIP/2.0/TCP ue.3gpp.org\r\nCall-ID: a\r\nCSeq: 1 OPTIONS\r\nContent-Length: 0\r\n"
	request := "OPTIONS sip:3gpp.org SIP/2.0\r\n" + headers + "Subject: " + strings.Repeat("long ", 600) + "\r\n\r\n"
	response := "SIP/2.0 200 OK\r\n" + headers + "\r\n"

	var file bytes.Buffer
	var want []string
	for _, ends := range [][2]string{{"192.0.2.33:5060", "192.0.2.145:6000"}, {"[2001:db8::33]:5060", "[2001:db8::145]:6000"}} {
		for _, transport := range []Transport{UDP, TCP, TCP} {
			on := link{transport: transport, local: netip.MustParseAddrPort(ends[0]), remote: netip.MustParseAddrPort(ends[1])}
			r := newRecorder(&file, time.Now)
			for range 2 {
				r.plain(on.incoming([]byte(request)))
				r.plain(on.packet([]byte(response)))
				r.plain(Packet{Transport: transport, Src: on.remote, Dst: on.local, Err: io.EOF})
				want = append(want, "6000,OPTIONS,,1", "5060,,200,1")
			}
			require.NoError(t, r.close())
		}
	}

	cmd := exec.CommandContext(t.Context(), tshark, "-n", "-r", "-", "-Y", "sip", "-T", "fields",
		"-o", "tcp.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE", "-e", "tcp.srcport", "-e", "udp.srcport",
		"-e", "sip.Method", "-e", "sip.Status-Code", "-e", "tcp.checksum.status", "-e", "udp.checksum.status")
	cmd.Env = append(os.Environ(), "WIRESHARK_CONFIG_DIR="+t.TempDir())
	cmd.Stdin = &file
	output, err := cmd.Output()
	require.NoError(t, err)
	var got []string
	for line := range strings.Lines(string(output)) {
		f := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		got = append(got, strings.Join([]string{f[0] + f[1], f[2], f[3], f[4] + f[5]}, ","))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("port, method, status and whether the checksum is good (-want +got):\n%s", diff)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestCaptureThatCannotBeWrittenIsAnError(t *testing.T) {
	config := Config{PIXIT: DefaultPIXIT(), Capture: fullDisk{}}
	config.PIXIT.UnprotectedPort = 0
	result := Run(t.Context(), config, Case{Security: SecurityNone, Run: func(s *Session) { s.Ask(MMISwitchOn) }})
	require.Equal(t, Error, result.Verdict)
	require.Equal(t, "writing the capture: no space left", result.Reason)
}
