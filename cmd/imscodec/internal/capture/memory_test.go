package capture_test

import (
	"fmt"
	"io"
	"net/netip"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// Each of many hosts leaves a little unfinished, behind much that is done.
func TestMemoryIsBounded(t *testing.T) {
	const hosts, limit = 600, 16 << 20
	filler := strings.Repeat("x", 57000)
	inOneSegment := func(data string) func(capturetest.Flow, *capturetest.Writer) {
		return func(f capturetest.Flow, w *capturetest.Writer) { w.Write(f.TCP(layers.TCP{}, []byte(data)).Bytes()) }
	}
	large := fmt.Sprintf("BYE sip:a SIP/2.0\r\nl: %d\r\n\r\n%s", len(filler), filler)
	for name, tt := range map[string]struct {
		port uint16
		send func(capturetest.Flow, *capturetest.Writer)
	}{
		"SIP":       {5060, inOneSegment(large + "B")},
		"DNS":       {53, inOneSegment("\xde\xa8id\x00\x00\x00\x01\x00\x00\x00\x00\x00\x00" + filler[12:] + "\x00")},
		"HEP":       {9060, inOneSegment(string(v4.HEP(layers.IPProtocolUDP, time.Time{}, large)) + "H")},
		"WebSocket": {80, inOneSegment(string(capturetest.WebSocket(0x81, "", large)) + "\x81")},
		"SigComp":   {5060, inOneSegment("\xf8" + filler + "\xff\xff\xf8")},
		"early segments": {5060, func(f capturetest.Flow, w *capturetest.Writer) {
			for i := range uint32(400) {
				w.Write(f.TCP(layers.TCP{Seq: 2 * i}, []byte("x")).Bytes())
			}
		}},
		"offers": {5060, func(f capturetest.Flow, w *capturetest.Writer) {
			w.Write(f.UDP([]byte("REGISTER sip:a SIP/2.0\r\nSecurity-Client: " + strings.Repeat("a;b,", 1000) + "a\r\n\r\n")).Bytes())
		}},
	} {
		r, pipe := io.Pipe()
		go func() {
			w := capturetest.NewWriter(pipe, layers.LinkTypeRaw)
			for i := range hosts {
				host := netip.AddrFrom4([4]byte{10, 0, byte(i >> 8), byte(i)})
				tt.send(capturetest.Flow{Src: netip.AddrPortFrom(host, 40000), Dst: netip.AddrPortFrom(v4.Dst.Addr(), tt.port)}, w)
			}
			w.Write(datagram(1))
			pipe.CloseWithError(nil)
		}()
		before, after := liveHeap(), int64(0)
		_, err := capture.Read(r, capture.Keys{}, func(m capture.Message) error {
			if m.Src == v4.Src && m.Transport == "udp" && !m.Exported {
				after = liveHeap()
			}
			return nil
		})
		require.NoError(t, err)
		require.NotZero(t, after, name)
		if after-before > limit {
			t.Errorf("%s: %d MiB are held", name, (after-before)>>20)
		}
	}
}
