package capture_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

var (
	v4 = capturetest.Between("192.0.2.1:40000", "192.0.2.2:7777")
	v6 = capturetest.Between("[2001:db8::1]:40000", "[2001:db8::2]:7777")
)

// message returns a SIP message whose body does not end a line.
func message(n int) string {
	return fmt.Sprintf("MESSAGE sip:b@example.com SIP/2.0\r\nCSeq: %d MESSAGE\r\nContent-Length: 11\r\n\r\nhello world", n)
}

func datagram(n int) []byte { return v4.UDP([]byte(message(n))).Bytes() }

func Example() {
	file := capturetest.File(datagram(1), v4.UDP([]byte("\r\n\r\n")).Bytes())
	summary, err := capture.Read(bytes.NewReader(file), capture.Keys{}, func(m capture.Message) error {
		_, err := fmt.Println(m.Frame, m.Src, m.Dst, m.Transport, m.Type, len(m.Data))
		return err
	})
	fmt.Println(summary, err)
	// Output:
	// 1 192.0.2.1:40000 192.0.2.2:7777 udp sip 85
	// 1 message in 2 frames; skipped 1 keep-alive <nil>
}

func read(t *testing.T, file []byte) ([]capture.Message, capture.Summary) {
	t.Helper()
	return readWith(t, capture.Keys{}, file)
}

func readWith(t *testing.T, keys capture.Keys, file []byte) ([]capture.Message, capture.Summary) {
	t.Helper()
	var messages []capture.Message
	summary, err := capture.Read(bytes.NewReader(file), keys, func(m capture.Message) error {
		m.Data = bytes.Clone(m.Data)
		messages = append(messages, m)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return messages, summary
}

// expect requires a file to hold the wanted messages, and its summary to end in skipped.
func expect(t *testing.T, file []byte, skipped string, want ...string) []capture.Message {
	t.Helper()
	messages, summary := read(t, file)
	var got []string
	for _, m := range messages {
		got = append(got, string(m.Data))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("messages (-want +got):\n%s", diff)
	}
	if !strings.HasSuffix(summary.String(), skipped) {
		t.Errorf("summary %q, want it to end in %q", summary, skipped)
	}
	return messages
}

func TestLinkTypes(t *testing.T) {
	macs := strings.Repeat("\x02", 12)
	for name, tt := range map[string]struct {
		link   layers.LinkType
		header string
	}{
		"Ethernet":  {layers.LinkTypeEthernet, macs + "\x08\x00"},
		"VLAN":      {layers.LinkTypeEthernet, macs + "\x81\x00\x00\x07\x08\x00"},
		"two VLANs": {layers.LinkTypeEthernet, macs + "\x88\xa8\x00\x07\x81\x00\x00\x08\x08\x00"},
		"cooked":    {layers.LinkTypeLinuxSLL, macs + "\x00\x00\x08\x00"},
		"cooked v2": {layers.LinkTypeLinuxSLL2, "\x08\x00" + macs + "\x00\x00\x00\x00\x00\x00"},
		"null":      {layers.LinkTypeNull, "\x02\x00\x00\x00"},
		"loop":      {layers.LinkTypeLoop, "\x00\x00\x00\x02"},
		"IPv4":      {layers.LinkTypeIPv4, ""},
	} {
		t.Run(name, func(t *testing.T) {
			var file bytes.Buffer
			capturetest.NewWriter(&file, tt.link).Write(slices.Concat([]byte(tt.header), datagram(1), []byte("FCS!")))
			expect(t, file.Bytes(), "nothing", message(1))
		})
	}
}

func inside(outer capturetest.Flow, protocol layers.IPProtocol, payload []byte) capturetest.Packet {
	return capturetest.Packet{Src: outer.Src.Addr(), Dst: outer.Dst.Addr(), Protocol: protocol, Payload: payload}
}

func gtp(header string, packet []byte) capturetest.Packet {
	return capturetest.Between("198.51.100.1:2152", "198.51.100.2:2152").UDP(append([]byte(header), packet...))
}

const plainGTP = "\x30\xff\x00\x00TEID"

func TestTunnels(t *testing.T) {
	udp, tcp := v6.UDP([]byte(message(1))), v6.TCP(layers.TCP{Seq: 1, Ack: 7}, []byte(message(1)))
	withIV := udp
	withIV.Payload = append([]byte("8 octets"), udp.Payload...)
	for name, packet := range map[string]capturetest.Packet{
		"IPv6 in IPv4":       inside(v4, layers.IPProtocolIPv6, udp.Bytes()),
		"options":            inside(v6, layers.IPProtocolIPv6Destination, append([]byte{17, 0, 1, 4, 0, 0, 0, 0}, udp.Payload...)),
		"AH":                 inside(v6, layers.IPProtocolAH, slices.Concat([]byte{17, 4}, make([]byte, 22), udp.Payload)),
		"GTP-U":              gtp(plainGTP, udp.Bytes()),
		"GTP-U with number":  gtp("\x32\xff\x00\x00TEID\x00\x01\x00\x85", udp.Bytes()),
		"GTP-U of 5G":        gtp("\x34\xff\x00\x00TEID\x00\x00\x00\x85\x01\x10\x05\x00", udp.Bytes()),
		"UDP in ESP":         udp.ESP(1, 1, 12),
		"TCP in ESP":         tcp.ESP(1, 1, 12),
		"ESP with SHA-256":   tcp.ESP(1, 1, 16),
		"ESP with GMAC":      withIV.ESP(1, 1, 16),
		"ESP in tunnel mode": inside(v4, layers.IPProtocolIPv6, udp.Bytes()).ESP(1, 1, 12),
		"ESP in GTP-U":       gtp(plainGTP, tcp.ESP(1, 1, 12).Bytes()),
		"ESP in UDP":         capturetest.Between("[2001:db8::1]:4500", "[2001:db8::2]:4500").UDP(udp.ESP(1, 1, 12).Payload),
	} {
		t.Run(name, func(t *testing.T) {
			for _, m := range expect(t, capturetest.File(packet.Bytes()), "nothing", message(1)) {
				if m.Src != v6.Src || m.Dst != v6.Dst {
					t.Errorf("from %v to %v", m.Src, m.Dst)
				}
			}
		})
	}
}

func TestSkipped(t *testing.T) {
	noise := make([]byte, 200)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	nested := datagram(9)
	for range 20 {
		nested = inside(v4, layers.IPProtocolIPv4, nested).Bytes()
	}
	for skipped, packet := range map[string][]byte{
		"1 encrypted ESP packet":                      inside(v4, layers.IPProtocolESP, noise).Bytes(),
		"1 packet of other protocols (UDP port 7777)": v4.UDP(noise).Bytes(),
		"1 malformed packet":                          datagram(9)[:50],
		"1 packet in too many tunnels":                nested,
		"1 datagram with missing fragments":           v6.UDP(noise).Fragments(1, 64)[1],
	} {
		expect(t, capturetest.File(datagram(1), packet, datagram(2)), "skipped "+skipped, message(1), message(2))
	}
}

func TestFragments(t *testing.T) {
	for _, flow := range []capturetest.Flow{v4, v6} {
		a, b := flow.UDP([]byte(message(1))).Fragments(1, 32), flow.UDP([]byte(message(2))).Fragments(2, 32)
		expect(t, capturetest.File(a[2], b[0], a[0], a[0], b[1], a[1], a[1], b[2]), "skipped 2 repeated fragments", message(1), message(2))

		// What is left of one datagram does not get into the next with its id.
		again := flow.UDP([]byte(message(3))).Fragments(1, 32)
		expect(t, capturetest.File(a[1], again[1], again[0], again[2]), "skipped 1 datagram with missing fragments", message(3))

		// Only the first of the inner fragments is long enough to be fragmented again.
		outer := gtp(plainGTP, a[0]).Fragments(1, 24)
		expect(t, capturetest.File(append(outer, gtp(plainGTP, a[1]).Bytes(), gtp(plainGTP, a[2]).Bytes())...), "nothing", message(1))
	}
}

func TestUnfinishedDatagramsAreEvicted(t *testing.T) {
	const hosts = 300
	var packets [][]byte
	for i := range hosts {
		flow := capturetest.Flow{Src: netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, 0, byte(i >> 8), byte(i)}), 1), Dst: v4.Dst}
		packets = append(packets, flow.UDP(make([]byte, 60000)).Fragments(1, 59992)[1])
	}
	whole := v4.UDP([]byte(message(1))).Fragments(1, 64)
	// The first half has gone by the time the second comes, and a later pair is unharmed.
	file := capturetest.File(slices.Concat(whole[:1], packets, whole[1:], v4.UDP([]byte(message(2))).Fragments(2, 64))...)
	expect(t, file, fmt.Sprint(hosts+2, " datagrams with missing fragments"), message(2))
}
