package capture_test

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// tshark runs Wireshark on a file.
func tshark(t *testing.T, file []byte, args ...string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "in.pcap")
	require.NoError(t, os.WriteFile(path, file, 0o600))
	out, err := exec.Command(codectest.Program(t, "tshark"), append([]string{"-n", "-r", path}, args...)...).Output()
	require.NoError(t, err)
	return out
}

// expectAsTshark requires a file to hold n messages, with the frame numbers and
// times that Wireshark gives them.
func expectAsTshark(t *testing.T, file []byte, n int) {
	t.Helper()
	messages, summary := read(t, file)
	require.Len(t, messages, n, summary)
	var got strings.Builder
	for _, m := range messages {
		sequence, _, _ := strings.Cut(siptext.Header(m.Data, "CSeq"), " ")
		fmt.Fprintf(&got, "%d\t%d.%09d\t%s\n", m.Frame, m.Time.Unix(), m.Time.Nanosecond(), sequence)
	}
	want := tshark(t, file, "-d", "mpls.label==48,pwethcw", "-Y", "sip",
		"-T", "fields", "-e", "frame.number", "-e", "frame.time_epoch", "-e", "sip.CSeq.seq")
	if diff := cmp.Diff(string(want), got.String()); diff != "" {
		t.Errorf("-tshark +ours:\n%s", diff)
	}
}

func join(header string, b []byte) []byte { return append([]byte(header), b...) }

func TestEncapsulations(t *testing.T) {
	const label, lastLabel = "\x00\x01\x00\x40", "\x00\x02\x01\x40"
	ether := func(kind layers.EthernetType, header string, b []byte) []byte {
		return capturetest.Ethernet(kind, []byte(header), b)
	}
	frame := func(packet []byte) []byte { return ether(layers.EthernetTypeIPv4, "", packet) }
	gre := func(header string, b []byte) []byte {
		return frame(inside(v4.Reverse(), layers.IPProtocolGRE, join(header, b)).Bytes())
	}
	pppoe := func(b []byte) []byte {
		return ether(layers.EthernetTypePPPoESession, "\x11\x00\x00\x01\x00"+string([]byte{byte(len(b))}), b)
	}
	erspan3 := "\x10\x00\x22\xebSEQ.\x20\x00\x00\x01TIME\x00\x00\x00"
	frames := [][]byte{
		pppoe(join("\x00\x21", datagram(0))),
		pppoe(join("\x21", datagram(1))),
		ether(layers.EthernetTypeMPLSUnicast, label+lastLabel, datagram(2)),
		ether(layers.EthernetTypeMPLSUnicast, "\x00\x03\x01\x40\x00\x00\x00\x00", frame(datagram(3))),
		gre("\x00\x00\x08\x00", datagram(4)),
		gre("\xb0\x00\x65\x58SUM.KEY.SEQ.", frame(datagram(5))),
		gre("\x00\x00\x88\xbe", frame(datagram(6))),
		gre("\x10\x00\x88\xbeSEQ.\x10\x00\x00\x01\x00\x00\x00\x00", frame(datagram(7))),
		gre(erspan3+"\x00", frame(datagram(8))),
		gre(erspan3+"\x01\x0c\x00\x00\x00\x00\x00\x00\x00", frame(datagram(9))),
		frame(capturetest.Between("198.51.100.1:50000", "198.51.100.2:4789").
			UDP(join("\x08\x00\x00\x00\x00\x00\x01\x00", frame(datagram(10)))).Bytes()),
	}
	file := capturetest.LinkFile(layers.LinkTypeEthernet, frames...)
	messages, _ := read(t, file)
	for _, m := range messages {
		if m.Src != v4.Src || m.Dst != v4.Dst {
			t.Errorf("frame %d: from %v to %v", m.Frame, m.Src, m.Dst)
		}
	}
	expectAsTshark(t, file, len(frames))
}

func TestNFLOG(t *testing.T) {
	payload := binary.LittleEndian.AppendUint16(nil, uint16(4+len(datagram(1))))
	frame := slices.Concat([]byte("\x02\x00\x00\x00\x05\x00\x0a\x00\x00\x00\x00\x00"), payload, []byte{9, 0}, datagram(1), make([]byte, 3))
	expectAsTshark(t, capturetest.LinkFile(239, frame), 1)
}

func TestExportedPDUs(t *testing.T) {
	flow := capturetest.Between("[2001:db8::1]:40000", "[2001:db8::2]:5060")
	file := capturetest.File(
		flow.UDP([]byte(message(1))).Bytes(),
		flow.TCP(layers.TCP{Seq: 1}, []byte(message(2))).Bytes(),
	)
	plain, _ := read(t, file)
	require.Len(t, plain, 2)
	for _, tap := range []string{"OSI layer 7", "OSI layer 4"} {
		want := slices.Clone(plain)
		for i := range want {
			want[i].Exported = true
		}
		got, _ := read(t, tshark(t, file, "-U", tap, "-w", "-"))
		if diff := cmp.Diff(want, got, cmpopts.EquateComparable(netip.AddrPort{})); diff != "" {
			t.Errorf("%s (-want +got):\n%s", tap, diff)
		}
	}
}

func TestHEP(t *testing.T) {
	at := time.Date(2025, time.March, 1, 2, 3, 4, 5000, time.UTC)
	overTLS := "BYE sip:a SIP/2.0\r\nVia: SIP/2.0/TLS h\r\n\r\n"
	first, second := v6.HEP(layers.IPProtocolUDP, at, message(1)), v6.HEP(layers.IPProtocolTCP, at, overTLS)
	stream := string(first) + string(second)
	for _, packets := range [][][]byte{
		{v4.UDP(first).Bytes(), v4.UDP(second).Bytes()},
		{segment(0, stream[:len(first)+3]), segment(len(first)+3, stream[len(first)+3:])},
	} {
		for i, m := range expect(t, capturetest.File(packets...), "nothing", message(1), overTLS) {
			want := capture.Place{
				Frame: i + 1, Time: at, Src: v6.Src, Dst: v6.Dst, Transport: []string{"udp", "tls"}[i], Exported: true,
			}
			if m.Place != want {
				t.Errorf("the place is %+v", m.Place)
			}
		}
	}
}

func TestSCTP(t *testing.T) {
	flow := capturetest.Between("192.0.2.1:5060", "192.0.2.2:5060")
	whole := func(tsn uint32, n int) []byte { return capturetest.Chunk(tsn, capturetest.ChunkWhole, message(n)) }
	first := flow.SCTP(capturetest.Chunk(1<<32-1, capturetest.ChunkFirst, message(2)[:41])).Bytes()
	middle := flow.SCTP(capturetest.Chunk(0, 0, message(2)[41:50])).Bytes()
	last := flow.SCTP(capturetest.Chunk(1, capturetest.ChunkLast, message(2)[50:])).Bytes()
	cookieAck := []byte{11, 0, 0, 4}

	file := capturetest.File(flow.SCTP(cookieAck).Bytes(), last, first, first, middle, last,
		flow.SCTP(cookieAck, whole(2, 3), whole(3, 4)).Bytes())
	expect(t, file, "skipped 2 SCTP retransmissions, 1 SCTP packet without data", message(2), message(3), message(4))
	expectAsTshark(t, capturetest.File(flow.SCTP(whole(1<<32-2, 1)).Bytes(), flow.SCTP(cookieAck, whole(1<<32-1, 2)).Bytes()), 2)
}

const upgrade = "GET / HTTP/1.1\r\nUpgrade: WebSocket\r\n\r\n"

func TestWebSocket(t *testing.T) {
	var deflated bytes.Buffer
	w, err := flate.NewWriter(&deflated, flate.BestCompression)
	require.NoError(t, err)
	deflate := func(message string) []byte {
		deflated.Reset()
		_, err := w.Write([]byte(message))
		require.NoError(t, err)
		require.NoError(t, w.Flush())
		return capturetest.WebSocket(0xc1, "mask", string(deflated.Bytes()[:deflated.Len()-4]))
	}
	long := strings.Replace(message(2), "\r\n", "\r\nSubject: "+strings.Repeat("x", 300)+"\r\n", 1)
	frames := string(slices.Concat(
		capturetest.WebSocket(0x81, "mask", message(1)),
		capturetest.WebSocket(0x02, "MASK", long[:200]), capturetest.WebSocket(0x89, "", "ping"),
		capturetest.WebSocket(0x80, "", long[200:]),
		deflate(message(3)), deflate(message(4)),
	))
	for _, size := range []int{1, 7, 1000} {
		packets := [][]byte{segment(0, upgrade)}
		for at := 0; at < len(frames); at += size {
			packets = append(packets, segment(len(upgrade)+at, frames[at:min(at+size, len(frames))]))
		}
		for _, m := range expect(t, capturetest.File(packets...), "nothing", message(1), long, message(3), message(4)) {
			if m.Transport != "ws" {
				t.Errorf("the transport is %q", m.Transport)
			}
		}
	}
	// Without its handshake, and after a gap.
	file := capturetest.File(segment(0, frames), segment(5000, string(capturetest.WebSocket(0x81, "mask", message(5)))))
	expect(t, file, "1 gap in a TCP stream", message(1), long, message(3), message(4), message(5))
	expect(t, capturetest.File(segment(0, upgrade+string(capturetest.WebSocket(0x81, "", "{}")))), "(WebSocket)")
}
