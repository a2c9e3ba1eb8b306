package capture_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

var onSIPPort = capturetest.Between("192.0.2.1:40000", "192.0.2.2:5060")

// snapped returns a file that holds the start of a packet.
func snapped(packet []byte, length int) []byte {
	file := capturetest.File(packet[:length])
	binary.LittleEndian.PutUint32(file[24+12:], uint32(len(packet)))
	return file
}

func TestPartOfSIPIsNoPass(t *testing.T) {
	text, filler := []byte(message(1)), bytes.Repeat([]byte{0x80}, 200)
	withOptions := layers.TCP{Options: []layers.TCPOption{{OptionType: 8, OptionLength: 10, OptionData: filler[:8]}}}
	quote := inside(v4, layers.IPProtocolICMPv4, join("\x03\x03\x00\x00\x00\x00\x00\x00", datagram(1)))
	web := capturetest.Between("192.0.2.1:40000", "192.0.2.2:80")
	masked, size := capturetest.WebSocket(0x81, "mask", message(1)), len(message(1))
	toSIPPort := capturetest.Between("[2001:db8::1]:40000", "[2001:db8::2]:5060").UDP(text)
	for name, tt := range map[string]struct {
		file []byte
		want bool
	}{
		"a cut datagram":      {snapped(datagram(1), 48), true},
		"only its ports":      {snapped(onSIPPort.UDP(text).Bytes(), 28), true},
		"a cut segment":       {snapped(v6.TCP(layers.TCP{}, text).Bytes(), 100), true},
		"cut in a tunnel":     {snapped(gtp(plainGTP, datagram(1)).Bytes(), 82), true},
		"cut in ESP":          {snapped(v4.UDP(text).ESP(1, 1, 12).Bytes(), 80), true},
		"a lost fragment":     {capturetest.File(v6.UDP(text).Fragments(1, 64)[0]), true},
		"a lost chunk":        {capturetest.File(v4.SCTP(capturetest.Chunk(1, capturetest.ChunkFirst, message(1))).Bytes()), true},
		"the end of the file": {capturetest.File(segment(0, message(1)[:80])), true},
		"half a start line":   {capturetest.File(segment(0, message(1)+"MESSA")), true},
		"half a frame":        {capturetest.File(segment(0, string(capturetest.WebSocket(0x81, "mask", message(1))[:80]))), true},
		"ports in GTP":        {snapped(gtp(plainGTP, toSIPPort.Bytes()).Bytes(), 84), true},
		"ports in IP":         {snapped(inside(v4, layers.IPProtocolIPv6, toSIPPort.Bytes()).Bytes(), 68), true},
		"ports in a fragment": {snapped(toSIPPort.Fragments(1, 64)[0], 56), true},
		"ports in SCTP":       {snapped(onSIPPort.SCTP(capturetest.Chunk(1, capturetest.ChunkWhole, message(1))).Bytes(), 40), true},
		"cut in HEP":          {snapped(v4.UDP(v4.HEP(layers.IPProtocolUDP, time.Time{}, message(1))).Bytes(), 96), true},
		"a cut first frame":   {snapped(web.TCP(layers.TCP{}, masked).Bytes(), 110), true},
		"a cut later frame": {capturetest.File(web.TCP(layers.TCP{}, masked).Bytes(),
			web.TCP(layers.TCP{Seq: uint32(len(masked))}, masked).Bytes()[:50]), true},
		"a lost first fragment":  {capturetest.File(datagram(1), v4.UDP(text).Fragments(1, 64)[1]), true},
		"a lost head":            {capturetest.File(segment(0, message(1)), segment(size+40, message(2)[40:]+message(3))), true},
		"a length too small":     {capturetest.File(segment(0, message(1)+"more\r\n"+message(2))), true},
		"too small at the end":   {capturetest.File(segment(0, message(1)+"more\r\n")), true},
		"a lost whole message":   {capturetest.File(segment(0, message(1)), segment(2*size, message(3))), false},
		"SIP quoted in a stream": {capturetest.File(segment(0, "sent:\n"+message(1)+"\nsent:\n"+message(2))), false},
		"a fragment of media":    {capturetest.File(datagram(1), v4.UDP(filler).Fragments(1, 64)[1]), false},
		"media in GTP":           {snapped(gtp(plainGTP, v4.UDP(filler).Bytes()).Bytes(), 84), false},
		"cut media":              {snapped(v4.UDP(filler).Bytes(), 60), false},
		"cut options of TCP":     {snapped(onSIPPort.TCP(withOptions, nil).Bytes(), 44), false},
		"a cut quote in ICMP":    {snapped(quote.Bytes(), 100), false},
		"a start in mid-stream":  {capturetest.File(segment(0, message(1)[40:]+message(2))), false},
		"a keep-alive":           {capturetest.File(segment(0, message(1)+"\r\n\x00\x00")), false},
	} {
		if _, summary := read(t, tt.file); (summary.Unchecked() != nil) != tt.want {
			t.Errorf("%s: %v; %v", name, summary.Unchecked(), summary)
		}
	}
}

func TestCutESPWithKeys(t *testing.T) {
	r := register(t, milenage, withAES, 1)
	_, summary := readWith(t, r.keys(), snapped(r.send(1), 96))
	require.ErrorContains(t, summary.Unchecked(), "only in part")
}

func TestMessageBeyondTheLimit(t *testing.T) {
	file := capturetest.File(segment(0, "BYE sip:a SIP/2.0\r\nl: 2000000\r\n\r\n"+message(1)))
	expect(t, file, "1 message beyond the size limit", message(1))
	_, summary := read(t, file)
	require.ErrorContains(t, summary.Unchecked(), "limit of 1 MiB")
}

func TestLengthTooLarge(t *testing.T) {
	greedy := strings.Replace(message(1), "Length: 11", "Length: 900", 1)
	stream := greedy + message(2) + "\r\n" + message(3)
	reset := v4.TCP(layers.TCP{Seq: uint32(len(stream)), RST: true}, nil).Bytes()
	expect(t, capturetest.File(segment(0, stream), reset), "1 TCP segment without data", greedy, message(2), message(3))
	expect(t, capturetest.File(segment(0, stream)), "1 unfinished message in a TCP stream", message(2), message(3))

	// SIP in a body is no message of the stream.
	outer := "NOTIFY sip:a SIP/2.0\r\nc: message/sipfrag\r\nl: 900\r\n\r\n" + message(2)
	expect(t, capturetest.File(segment(0, outer)), "1 unfinished message in a TCP stream")
}

func TestOtherTrafficIsNotSigComp(t *testing.T) {
	const lookalike = "\xf9abcdef\xff\xff"
	to := func(port int) capturetest.Flow {
		return capturetest.Between("192.0.2.1:50000", fmt.Sprint("192.0.2.2:", port))
	}
	start := layers.TCP{Seq: math.MaxUint32, SYN: true}
	file := capturetest.File(datagram(1),
		to(500).UDP([]byte(lookalike)).Bytes(), to(9).UDP([]byte(lookalike)).Bytes(),
		to(22).TCP(layers.TCP{}, []byte(lookalike)).Bytes(),
		to(5060).TCP(start, nil).Bytes(), to(5060).TCP(layers.TCP{}, []byte("\x16\x03\x01")).Bytes(),
		to(5060).TCP(layers.TCP{Seq: 3}, []byte(lookalike)).Bytes())
	expect(t, file, "2 packets of other protocols (IKE, UDP port 9), 1 TCP segment without data, "+
		"21 TCP octets outside any message (SSH, TLS)", message(1))

	// The end of a body may start as SigComp does.
	expect(t, capturetest.File(segment(0, "\xf8ab"), segment(3, message(1))), "3 TCP octets outside any message", message(1))
	expect(t, capturetest.File(segment(0, "\xf8ab"+message(1))), "3 TCP octets outside any message", message(1))
}

func TestDNSAfterAGap(t *testing.T) {
	const query = "\x12\x34\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00\x01a\x00\x00\x01\x00\x01"
	const framed = "\x00\x13" + query
	flow := capturetest.Between("192.0.2.1:40000", "192.0.2.2:53")
	for lost := 1; lost < len(framed); lost++ {
		file := capturetest.File(flow.TCP(layers.TCP{}, []byte(framed[lost:]+framed+framed)).Bytes())
		expect(t, file, "outside any message", query, query)
	}
}

func TestNamesAreBounded(t *testing.T) {
	var packets [][]byte
	for port := range 100 {
		packets = append(packets, capturetest.Between("192.0.2.1:50000", fmt.Sprint("192.0.2.2:", 1000+port)).UDP([]byte("x")).Bytes())
	}
	expect(t, capturetest.File(packets...), "UDP port 1031 and more)")
}

func TestCopies(t *testing.T) {
	numbered := func(id uint16) []byte { return v4.UDP([]byte(message(1))).Fragments(id, 1000)[0] }
	bare := v6.UDP([]byte(message(1)))
	for name, tt := range map[string]struct {
		packets      [][]byte
		milliseconds []time.Duration
		want         string
	}{
		"one id":           {[][]byte{numbered(1), numbered(1), gtp(plainGTP, numbered(1)).Bytes()}, []time.Duration{0, 1, 300}, "011"},
		"another id":       {[][]byte{numbered(1), numbered(2), numbered(2)}, []time.Duration{0, 1, 2}, "002"},
		"an id that stays": {[][]byte{numbered(1), numbered(1), numbered(1), numbered(1)}, []time.Duration{0, 500, 510, 511}, "0003"},
		"no id":            {[][]byte{bare.Bytes(), bare.Bytes(), bare.Bytes()}, []time.Duration{0, 10, 100}, "010"},
		"ESP":              {[][]byte{bare.ESP(1, 1, 12).Bytes(), bare.Bytes(), bare.ESP(1, 2, 12).Bytes()}, []time.Duration{0, 1, 2}, "010"},
	} {
		var file bytes.Buffer
		w := capturetest.NewWriter(&file, layers.LinkTypeRaw)
		start := w.Time
		for i, packet := range tt.packets {
			w.Time = start.Add(tt.milliseconds[i] * time.Millisecond)
			w.Write(packet)
		}
		got := ""
		messages, _ := read(t, file.Bytes())
		for _, m := range messages {
			got += fmt.Sprint(m.CopyOf)
		}
		if got != tt.want {
			t.Errorf("%s: the originals are %s, want %s", name, got, tt.want)
		}
	}
}
