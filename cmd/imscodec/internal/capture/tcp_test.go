package capture_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

func segment(seq int, data string) []byte {
	return v4.TCP(layers.TCP{Seq: uint32(seq)}, []byte(data)).Bytes()
}

func syn(next uint32) []byte { return v4.TCP(layers.TCP{Seq: next - 1, SYN: true}, nil).Bytes() }

func TestSegmentsInAnyOrder(t *testing.T) {
	want := []string{message(1), message(2), message(3)}
	stream := want[0] + "\r\n\r\n" + want[1] + want[2]
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		first := uint32(math.MaxUint32 - random.UintN(400)) // so that most wrap around
		var packets [][]byte
		for start := 0; start < len(stream); {
			end := min(start+1+random.IntN(60), len(stream))
			for range 1 + random.IntN(2) {
				from := max(start-random.IntN(10), 0)
				packets = append(packets, v4.TCP(layers.TCP{Seq: first + uint32(from)}, []byte(stream[from:end])).Bytes())
			}
			start = end
		}
		random.Shuffle(len(packets), func(i, j int) { packets[i], packets[j] = packets[j], packets[i] })
		expect(t, capturetest.File(append([][]byte{syn(first)}, packets...)...), "", want...)
	}
}

func TestStartInMidStream(t *testing.T) {
	stream := message(1) + message(2) + message(3)
	for start := len("MESSAGE"); start <= len(message(1)); start++ {
		for _, size := range []int{1, 7, 1000} {
			var packets [][]byte
			for at := start; at < len(stream); at += size {
				packets = append(packets, segment(at, stream[at:min(at+size, len(stream))]))
			}
			expect(t, capturetest.File(packets...), "", message(2), message(3))
		}
	}
}

func TestLostSegment(t *testing.T) {
	size := len(message(1))
	before, after := segment(0, message(1)+message(2)[:50]), segment(2*size-5, "world"+message(3))
	const skipped = "5 TCP octets outside any message, 1 gap in a TCP stream, 1 unfinished message in a TCP stream"
	messages := expect(t, capturetest.File(before, after, datagram(4)), skipped, message(1), message(4), message(3))
	if len(messages) == 3 && messages[2].Frame != 2 {
		t.Errorf("the message after the gap is in frame %d", messages[2].Frame)
	}
	// An acknowledgement shows at once that the segment will not come again.
	ack := v4.Reverse().TCP(layers.TCP{ACK: true, Ack: uint32(3 * size)}, nil).Bytes()
	expect(t, capturetest.File(before, after, ack, datagram(4)), skipped, message(1), message(3), message(4))
}

func TestPortsUsedAgain(t *testing.T) {
	file := capturetest.File(syn(500), segment(500, message(1)), syn(100), segment(100, message(2)), segment(1<<30, message(3)))
	expect(t, file, "2 TCP segments without data", message(1), message(2), message(3))
}

func TestFaultyMessagesAreFound(t *testing.T) {
	const badLength, badStart = "BYE sip:a SIP/2.0\r\nContent-Length: -1\r\n\r\n", "BYE  <sip:a> SIP/3.0\r\n\r\n"
	stream := badStart + badLength + "junk" + message(1) + message(2)[:80]
	fin := v4.TCP(layers.TCP{Seq: uint32(len(stream)), FIN: true}, nil).Bytes()
	expect(t, capturetest.File(syn(0), segment(0, stream), fin), "4 TCP octets outside any message",
		badStart, badLength, message(1), message(2)[:80])
}

func TestOtherStreams(t *testing.T) {
	web := "GET / HTTP/1.1\r\nHost: example.com\r\n\r\n" + strings.Repeat("x", 9963)
	expect(t, capturetest.File(syn(0), segment(0, web)), "10000 TCP octets outside any message (HTTP)")

	dns := capturetest.Between("192.0.2.1:40000", "192.0.2.2:53")
	expect(t, capturetest.File(
		dns.TCP(layers.TCP{Seq: math.MaxUint32, SYN: true}, nil).Bytes(),
		dns.TCP(layers.TCP{Seq: 0}, []byte("\x00\x03one\x00")).Bytes(),
		dns.TCP(layers.TCP{Seq: 6}, []byte("\x03two")).Bytes(),
	), "1 TCP segment without data", "one", "two")
}
