package fuzz_test

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/fuzz"
	"github.com/imscodec/imscodec/esp"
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
	addEncapsulations(f, flow)
	addESP(f, flow)
	fuzztest.Run(f, fuzz.FuzzCapture)
}

func addEncapsulations(f *testing.F, flow capturetest.Flow) {
	packet := string(flow.UDP([]byte(shortMessage)).Bytes())
	frame := string(capturetest.Ethernet(layers.EthernetTypeIPv4, []byte(packet)))
	for link, data := range map[layers.LinkType]string{
		layers.LinkTypeEthernet:    frame[:12] + "\x88\x47\x00\x01\x01\x40\x00\x00\x00\x00" + frame,
		layers.LinkTypePPPEthernet: "\x11\x00\x00\x01\x00\x00\x00\x21" + packet,
		239:                        "\x02\x00\x00\x00\xff\x00\x09\x00" + packet,
		252:                        "\x00\x0c\x00\x04sip\x00\x00\x18\x00\x04\x00\x00\x00\x02\x00\x00\x00\x00" + shortMessage,
	} {
		f.Add(capturetest.LinkFile(link, []byte(data)))
	}

	to := func(port uint16) capturetest.Flow {
		return capturetest.Flow{Src: flow.Src, Dst: netip.AddrPortFrom(flow.Dst.Addr(), port)}
	}
	hep := flow.HEP(layers.IPProtocolTCP, time.Unix(1e9, 0), shortMessage)
	webSocket := slices.Concat([]byte("GET / HTTP/1.1\r\nUpgrade: websocket\r\n\r\n"),
		capturetest.WebSocket(0x01, "mask", shortMessage[:9]), capturetest.WebSocket(0x80, "", shortMessage[9:]),
		capturetest.WebSocket(0xc1, "", "\x00\x01\x00\xfe\xffa\x00"))
	erspan := "\x10\x00\x22\xebSEQ.\x20\x00\x00\x01TIME\x00\x00\x00\x00" + frame
	for _, p := range []capturetest.Packet{
		{Src: flow.Src.Addr(), Dst: flow.Dst.Addr(), Protocol: layers.IPProtocolGRE, Payload: []byte(erspan)},
		to(4789).UDP([]byte("\x08\x00\x00\x00\x00\x00\x01\x00" + frame)),
		to(47290).UDP([]byte(packet)),
		to(53).TCP(layers.TCP{}, []byte("end\x00\x11id\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00\x01\x00\x01")),
		flow.UDP(hep), flow.TCP(layers.TCP{}, hep), flow.TCP(layers.TCP{}, webSocket),
		flow.SCTP(capturetest.Chunk(2, capturetest.ChunkLast, shortMessage[9:]), capturetest.Chunk(1, capturetest.ChunkFirst, shortMessage[:9])),
	} {
		f.Add(capturetest.File(p.Bytes()))
	}
}

// addESP adds registrations under the target's keys.
func addESP(f *testing.F, flow capturetest.Flow) {
	keys := esp.Keys{CK: [16]byte{1}, IK: [16]byte{2}}
	for _, suite := range esp.Suites() {
		item := esp.Mechanism{Suite: suite, ClientPort: 1, ServerPort: 2, ClientSPI: 1000, ServerSPI: 2000}.Item()
		request := fmt.Appendf(nil, "REGISTER sip:a SIP/2.0\r\nSecurity-Client: %v\r\n\r\n", item)
		challenge := fmt.Appendf(nil, "SIP/2.0 401 \r\nWWW-Authenticate: Digest nonce=a,ck=%x,ik=%x\r\nSecurity-Server: %v\r\n\r\n",
			keys.CK, keys.IK, item)
		a, err := esp.NewAssociation(esp.Selector{SPI: 2000}, suite, keys)
		require.NoError(f, err)
		f.Add(capturetest.File(flow.UDP(request).Bytes(), flow.Reverse().UDP(challenge).Bytes(),
			flow.UDP([]byte(shortMessage)).Seal(a).Bytes(), flow.TCP(layers.TCP{}, []byte(shortMessage)).Seal(a).Bytes()))
	}
}
