package sigcomp

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// tsharkDecompress returns what the UDVM of tshark makes of each message.
func tsharkDecompress(t *testing.T, link Link, wires [][]byte) (plains [][]byte) {
	t.Helper()
	text2pcap, tshark := codectest.Program(t, "text2pcap"), codectest.Program(t, "tshark")
	var dump strings.Builder
	for _, wire := range wires {
		fmt.Fprintf(&dump, "000000 % x\n", wire)
	}
	dumpPath, capture, transport := filepath.Join(t.TempDir(), "dump"), filepath.Join(t.TempDir(), "pcap"), "-u"
	if link.Stream {
		transport = "-T"
	}
	if err := os.WriteFile(dumpPath, []byte(dump.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command(text2pcap, transport, "5555,5555", dumpPath, capture).CombinedOutput(); err != nil {
		t.Fatalf("text2pcap: %v\n%s", err, out)
	}
	out, err := exec.Command(tshark, "-n", "-r", capture, "-x", "-o", "sigcomp.decomp.msg:TRUE", "--disable-protocol", "sip").Output()
	if err != nil {
		t.Fatal("tshark:", err)
	}
	source := regexp.MustCompile(`Decompressed SigComp message \(\d+ bytes?\):\n((?:[0-9a-f]{4,}  .*\n)*)`)
	for _, match := range source.FindAllSubmatch(out, -1) {
		plain := []byte{}
		for line := range strings.Lines(string(match[1])) {
			_, octets, _ := strings.Cut(line, "  ")
			if plain, err = hex.AppendDecode(plain, []byte(strings.ReplaceAll(octets[:16*3], " ", ""))); err != nil {
				t.Fatal(err)
			}
		}
		plains = append(plains, plain)
	}
	return plains
}

func TestTsharkRecoversOurMessages(t *testing.T) {
	odd := []turn{
		{0, noise(1, 900)}, {0, bytes.Repeat([]byte{0xFF}, 700)}, {1, []byte("x")}, {0, bytes.Repeat([]byte("Via: a\r\n"), 3000)},
		{1, slices.Concat(noise(2, 300), ownFlow(t)[0].plain, noise(2, 300))},
	}
	t.Run("golden", func(t *testing.T) { checkWithTshark(t, slices.Concat(ownFlow(t), odd, ownFlow(t))) })
	t.Run("outside", func(t *testing.T) {
		flows := [][]turn{recordedFlow(t)}
		for _, path := range codectest.Vectors(t, "sip/real/*.sip") {
			flows = append(flows, []turn{{0, codectest.Read(t, path)}})
		}
		checkWithTshark(t, slices.Concat(flows...))
	})
}

func checkWithTshark(t *testing.T, flow []turn) {
	small := Parameters{StateMemorySize: 2048}
	for _, link := range []Link{{}, {Stream: true}} {
		wires := slices.Concat(
			play(t, Config{}, link, "c", flow),
			play(t, Config{}, link, "", flow),
			play(t, Config{Local: small, Peer: small, SharedState: true}, link, "c", flow))
		plains := tsharkDecompress(t, link, wires)
		if len(plains) != len(wires) {
			t.Errorf("%+v: tshark decompressed %d messages of %d", link, len(plains), len(wires))
		}
		for i, got := range plains {
			if want := flow[i%len(flow)].plain; !bytes.Equal(got, want) {
				t.Fatalf("%+v: message %d is\n%.300q, want\n%.300q", link, i, got, want)
			}
		}
		t.Logf("%+v: %d messages", link, len(plains))
	}
}
