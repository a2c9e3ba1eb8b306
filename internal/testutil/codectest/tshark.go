package codectest

import (
	"bytes"
	"encoding/binary"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// A Packet is what tshark read: the values of each field, joined by commas.
type Packet map[string]string

// Tshark has tshark read raw IPv4 or IPv6 packets, such as [UDP] makes, and
// returns the named fields of each. It fails the test if tshark finds a packet
// malformed or warns of it, and skips it if tshark is not installed. One run
// takes a second or so, so pass all packets at once.
func Tshark(t testing.TB, packets [][]byte, fields ...string) []Packet {
	t.Helper()
	const warning = "6291456" // the lowest expert severity that is a complaint, as tshark prints it
	fields = slices.Concat([]string{"_ws.malformed", "_ws.expert.severity", "_ws.expert.message"}, fields)
	args := []string{"-n", "-r", "-", "-T", "fields"}
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	cmd := exec.CommandContext(t.Context(), Program(t, "tshark"), args...)
	cmd.Env = append(os.Environ(), "WIRESHARK_CONFIG_DIR="+t.TempDir())
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr = bytes.NewReader(pcap(packets)), &stderr
	out, err := cmd.Output()
	lines := strings.Split(strings.TrimSuffix(string(out), "\n"), "\n")
	if err != nil || len(lines) != len(packets) {
		t.Fatalf("tshark printed %d lines for %d packets (%v):\n%s", len(lines), len(packets), err, &stderr)
	}
	read := make([]Packet, len(lines))
	for i, line := range lines {
		p := make(Packet)
		for j, value := range strings.SplitN(strings.TrimSuffix(line, "\r"), "\t", len(fields)) {
			p[fields[j]] = value
		}
		if p["_ws.malformed"] != "" || slices.Max(strings.Split(p["_ws.expert.severity"], ",")) >= warning {
			t.Errorf("tshark complains of packet %d: %s %s", i, p["_ws.malformed"], p["_ws.expert.message"])
		}
		read[i] = p
	}
	return read
}

// UDP returns an IPv4 packet, without checksums, that carries payload between
// two ports. The ports tell tshark the protocol.
func UDP(source, destination uint16, payload []byte) []byte {
	p := binary.BigEndian.AppendUint16([]byte{0x45, 0}, uint16(28+len(payload)))
	p = append(p, 0, 0, 0, 0, 64, 17, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2)
	for _, field := range []uint16{source, destination, uint16(8 + len(payload)), 0} {
		p = binary.BigEndian.AppendUint16(p, field)
	}
	return append(p, payload...)
}

// pcap returns a capture file of raw IP packets.
func pcap(packets [][]byte) []byte {
	const magic, version, snapLength, linkTypeRaw = 0xA1B2C3D4, 2<<16 | 4, 1 << 18, 101
	var file []byte
	put := func(fields ...uint32) {
		for _, field := range fields {
			file = binary.BigEndian.AppendUint32(file, field)
		}
	}
	put(magic, version, 0, 0, snapLength, linkTypeRaw)
	for i, p := range packets {
		put(uint32(i), 0, uint32(len(p)), uint32(len(p)))
		file = append(file, p...)
	}
	return file
}
