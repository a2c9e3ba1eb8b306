package cli_test

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

const voltePath = "../../../../testdata/volte.pcap"

// volteMessages returns the SIP of the sample capture: golden messages, in which
// the phone makes two mistakes.
func volteMessages(t *testing.T) [][]byte {
	t.Helper()
	golden := func(name string, edits ...string) []byte {
		text := string(codectest.Read(t, "../../../../testdata/sip/"+name+".sip"))
		for edit := range slices.Chunk(edits, 2) {
			if !strings.Contains(text, edit[0]) {
				t.Fatalf("%s lacks %q", name, edit[0])
			}
			text = strings.Replace(text, edit[0], edit[1], 1)
		}
		return []byte(text)
	}
	first := string(golden("registration-1-register"))
	line := func(text, start string) string {
		return regexp.MustCompile(`(?m)^` + start + `.*\n`).FindString(text)
	}
	second := string(golden("registration-3-register"))
	access := line(first, "P-Access-Network-Info")
	protected := line(second, "Security-Verify") + "Require: sec-agree\r\nProxy-Require: sec-agree\r\n" + access
	return [][]byte{
		golden("registration-1-register"),
		golden("registration-2-unauthorized"),
		golden("registration-3-register", line(second, "Security-Client"), line(first, "Security-Client")+access,
			";expires=", `;+sip.instance="<urn:gsma:imei:00101000-000001-0>";expires=`),
		golden("registration-4-ok"),
		golden("call-1-invite"),
		golden("call-2-progress"),
		golden("call-3-prack", "RAck: 1 1 INVITE", "RAck: 1 INVITE", "Content-Length", protected+"Content-Length"),
		golden("call-4-prack-ok", "Contact: <sip:+12025550102@[2001:db8:1::20]:50201>\r\n", ""),
		golden("call-5-ok", "Require:", "Record-Route: <sip:[2001:db8:2::1]:5064;lr>\r\n"+
			"Allow: INVITE, ACK, CANCEL, BYE, UPDATE, PRACK\r\nSupported: 100rel, precondition, timer\r\nRequire:"),
		golden("call-6-ack"),
		golden("call-7-bye", `"User ends call"`, "User ends call", "Content-Length", protected+"Content-Length"),
		golden("call-4-prack-ok", "Contact: <sip:+12025550102@[2001:db8:1::20]:50201>\r\n", "",
			"z9hG4bK1e6a90c5d372;rport=50100", "z9hG4bKa5b2d8", "2 PRACK", "3 BYE"),
	}
}

// volteCapture returns the sample capture: a look-up of the P-CSCF, a registration
// over UDP, and a call over TCP, protected by ESP from the second REGISTER on.
func volteCapture(t *testing.T) []byte {
	t.Helper()
	const (
		ue, pcscf = "[2001:db8:1::10]", "[2001:db8:2::1]"
		question  = "\x05pcscf\x03ims\x06mnc001\x06mcc001\x0b3gppnetwork\x03org\x00\x00\x1c\x00\x01"
		size      = 1160 // of a fragment or a segment
	)
	var file bytes.Buffer
	w := capturetest.NewWriter(&file, layers.LinkTypeRaw)
	wait := func(milliseconds time.Duration) { w.Time = w.Time.Add(milliseconds * time.Millisecond) }
	messages := volteMessages(t)

	lookup, open := capturetest.Between(ue+":40000", "[2001:db8:2::53]:53"), capturetest.Between(ue+":5060", pcscf+":5060")
	w.Write(lookup.UDP([]byte("\x4d\x2a\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00" + question)).Bytes())
	wait(11)
	w.Write(lookup.Reverse().UDP(append([]byte("\x4d\x2a\x81\x80\x00\x01\x00\x01\x00\x00\x00\x00"+question+
		"\xc0\x0c\x00\x1c\x00\x01\x00\x00\x0e\x10\x00\x10"), open.Dst.Addr().AsSlice()...)).Bytes())
	wait(20)
	w.Write(open.UDP(messages[0]).Fragments(1, size)...)
	wait(45)
	w.Write(open.Reverse().UDP(messages[1]).Bytes())

	// Side 0 is the phone. The SPIs and ports are those of the security agreement.
	up, down := capturetest.Between(ue+":50100", pcscf+":5064"), capturetest.Between(pcscf+":5063", ue+":50101")
	sent := make(map[uint32]uint32)
	protect := func(p capturetest.Packet, spi uint32) {
		sent[spi]++
		w.Write(p.ESP(spi, sent[spi], 12).Bytes())
	}
	wait(180)
	protect(up.UDP(messages[2]), 44444)
	wait(60)
	protect(down.UDP(messages[3]), 22222)

	next := [2]uint32{1000, 7000}
	send := func(side int, header layers.TCP, data []byte) {
		if header.Seq = next[side]; header.ACK {
			header.Ack = next[1-side]
		}
		protect([]capturetest.Flow{up, up.Reverse()}[side].TCP(header, data), []uint32{44444, 11111}[side])
		if next[side] += uint32(len(data)); header.SYN {
			next[side]++
		}
	}
	wait(4000)
	send(0, layers.TCP{SYN: true}, nil)
	send(1, layers.TCP{SYN: true, ACK: true}, nil)
	send(0, layers.TCP{ACK: true}, nil)
	for i, pause := range []time.Duration{2, 310, 24, 95, 3200, 18, 12500, 70} {
		wait(pause)
		side := 0
		if bytes.HasPrefix(messages[4+i], []byte("SIP/")) {
			side = 1
		}
		for data := range slices.Chunk(messages[4+i], size) {
			send(side, layers.TCP{ACK: true, PSH: true}, data)
		}
	}
	return file.Bytes()
}

func TestSampleCapture(t *testing.T) {
	codectest.GoldenFile(t, voltePath, volteCapture(t))
}
