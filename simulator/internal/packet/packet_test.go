package packet_test

import (
	"bytes"
	"fmt"
	"net/netip"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator/internal/packet"
)

var (
	ue4, pcscf4 = netip.MustParseAddrPort("192.0.2.145:6101"), netip.MustParseAddrPort("192.0.2.33:5062")
	ue6, pcscf6 = netip.MustParseAddrPort("[2001:db8::145]:6101"), netip.MustParseAddrPort("[2001:db8::33]:5062")
)

func Example() {
	src, dst := netip.MustParseAddrPort("192.0.2.145:6101"), netip.MustParseAddrPort("192.0.2.33:5062")
	var builder packet.Builder
	for _, segment := range builder.Segments(true, src, dst, make([]byte, 2000)) {
		wire := packet.IP(src.Addr(), dst.Addr(), uint8(segment.Protocol), segment.Data)
		fmt.Println(len(packet.Payload(segment)), "octets in a packet of", len(wire))
	}
	// Output:
	// 1300 octets in a packet of 1340
	// 700 octets in a packet of 740
}

// read has gopacket read a segment in its packet, and counts the wrong checksums.
func read(t *testing.T, src, dst netip.AddrPort, s esp.Segment) (transport gopacket.TransportLayer, wrong int) {
	t.Helper()
	p := gopacket.NewPacket(packet.IP(src.Addr(), dst.Addr(), uint8(s.Protocol), s.Data), layers.LinkTypeRaw, gopacket.Default)
	require.NotNil(t, p.TransportLayer(), "%v", p)
	require.False(t, p.Metadata().Truncated)
	type checksummed interface {
		SetNetworkLayerForChecksum(gopacket.NetworkLayer) error
	}
	require.NoError(t, p.TransportLayer().(checksummed).SetNetworkLayerForChecksum(p.NetworkLayer()))
	err, mismatches := p.VerifyChecksums()
	require.NoError(t, err)
	return p.TransportLayer(), len(mismatches)
}

func TestSegmentsAreWellFormed(t *testing.T) {
	for _, ends := range [][2]netip.AddrPort{{ue4, pcscf4}, {ue6, pcscf6}} {
		for _, tcp := range []bool{false, true} {
			for _, size := range []int{1, 2, 1300, 1301, 60000} {
				data := bytes.Repeat([]byte{0xFF, 0x80, 7}, size)[:size]
				var got []byte
				for _, segment := range new(packet.Builder).Segments(tcp, ends[0], ends[1], data) {
					transport, wrong := read(t, ends[0], ends[1], segment)
					require.Zero(t, wrong, "%v, TCP %t, %d octets", ends, tcp, size)
					require.Equal(t, "6101->5062", transport.TransportFlow().String())
					require.Equal(t, transport.LayerPayload(), packet.Payload(segment))
					got = append(got, transport.LayerPayload()...)
				}
				require.Equal(t, data, got)
			}
		}
	}
}

func TestSequenceNumbers(t *testing.T) {
	var b packet.Builder
	handshake := b.Handshake(ue4, pcscf4, 100)
	var got []string
	for _, segment := range slices.Concat(handshake[:], b.Segments(true, ue4, pcscf4, make([]byte, 1310)), b.Segments(true, pcscf4, ue4, []byte("ok"))) {
		transport, _ := read(t, ue4, pcscf4, segment)
		tcp := transport.(*layers.TCP)
		got = append(got, fmt.Sprint(uint16(tcp.SrcPort), tcp.SYN, tcp.ACK, tcp.Seq, tcp.Ack))
	}
	want := []string{
		"6101 true false 100 0", "5062 true true 100 101", "6101 false true 101 101",
		"6101 false true 101 101", "6101 false true 1401 101", "5062 false true 101 1411",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("port, SYN, ACK and the two numbers (-want +got):\n%s", diff)
	}
}

func TestReaddressKeepsAChecksumRightOrWrong(t *testing.T) {
	for _, tcp := range []bool{false, true} {
		for damage := range 2 {
			segment := new(packet.Builder).Segments(tcp, ue6, pcscf6, []byte("REGISTER"))[0]
			segment.Data[len(segment.Data)-1] += byte(damage)
			packet.Readdress(segment, [2]netip.Addr{ue6.Addr(), pcscf6.Addr()}, [2]netip.Addr{ue4.Addr(), pcscf4.Addr()})
			if _, wrong := read(t, ue4, pcscf4, segment); wrong != damage {
				t.Errorf("TCP %t: %d wrong checksums, want %d", tcp, wrong, damage)
			}
		}
	}
}

func TestFromIPv4TakesOnlyWholeSegments(t *testing.T) {
	segment := new(packet.Builder).Segments(true, ue4, pcscf4, []byte("x"))[0]
	wire := packet.IP(ue4.Addr(), pcscf4.Addr(), uint8(segment.Protocol), segment.Data)
	got, ok := packet.FromIPv4(wire)
	require.True(t, ok)
	require.Equal(t, segment, got)

	fragment := slices.Clone(wire)
	fragment[6] = 0x20
	for name, data := range map[string][]byte{
		"nothing":        nil,
		"a short header": wire[:39],
		"a fragment":     fragment,
		"ICMP":           packet.IP(ue4.Addr(), pcscf4.Addr(), 1, segment.Data),
		"IPv6":           packet.IP(ue6.Addr(), pcscf6.Addr(), uint8(segment.Protocol), segment.Data),
	} {
		if _, ok := packet.FromIPv4(data); ok {
			t.Errorf("%s is taken", name)
		}
	}
}
