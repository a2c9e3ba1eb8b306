package fuzz_test

import (
	"bytes"
	"testing"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/fuzz"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/fuzztest"
)

const shortMessage = "MESSAGE sip:a SIP/2.0\r\nCSeq: 1 MESSAGE\r\nc: a/b\r\nl: 6\r\n\r\na\r\nb\r\n"

func FuzzCapture(f *testing.F) {
	fuzztest.AddFiles(f, "../../../../testdata/volte.pcap")
	flow := capturetest.Between("192.0.2.1:5060", "192.0.2.2:5060")
	udp := flow.UDP([]byte(shortMessage))
	segment := func(start, end int) []byte {
		return flow.TCP(layers.TCP{Seq: uint32(start), ACK: true}, []byte(shortMessage[start:end])).Bytes()
	}
	f.Add(capturetest.File(udp.Fragments(1, 32)...))
	f.Add(capturetest.File(segment(0, 20), segment(40, len(shortMessage)), segment(10, 40)))
	f.Add(capturetest.File(flow.UDP([]byte("\xf9abcdef")).Bytes(), flow.TCP(layers.TCP{}, []byte("\xf9abcdef\xff\xff")).Bytes()))

	tunnelled := capturetest.Between("[2001:db8::1]:2152", "[2001:db8::2]:2152").
		UDP(append([]byte("\x34\xff\x00\x00TEID\x00\x00\x00\x85\x01\x10\x05\x00"), udp.ESP(1, 1, 12).Bytes()...)).Bytes()
	var pcapng bytes.Buffer
	w, err := pcapgo.NewNgWriter(&pcapng, layers.LinkTypeRaw)
	if err != nil || w.WritePacket(gopacket.CaptureInfo{CaptureLength: len(tunnelled), Length: len(tunnelled)}, tunnelled) != nil || w.Flush() != nil {
		f.Fatal("cannot write pcapng")
	}
	f.Add(pcapng.Bytes())
	fuzztest.Run(f, fuzz.FuzzCapture)
}
