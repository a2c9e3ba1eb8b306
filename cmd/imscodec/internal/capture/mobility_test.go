package capture_test

import (
	"slices"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestMobility(t *testing.T) {
	const mobility = 135
	update := inside(v6, mobility, []byte("\x3b\x01\x05\x00\x00\x00\x00\x01\xc0\x00\x00\x96\x01\x02\x00\x00"))
	fromHome := func(p capturetest.Packet) capturetest.Packet {
		option := slices.Concat([]byte{byte(p.Protocol), 2, 1, 2, 0, 0, 201, 16}, v6.Src.Addr().AsSlice())
		return inside(v6, layers.IPProtocolIPv6Destination, append(option, p.Payload...))
	}
	overUDP := capturetest.Between("192.0.2.1:40000", "192.0.2.2:4191").UDP
	for name, tt := range map[string]struct {
		packets [][]byte
		want    capturetest.Packet
	}{
		"plain":      {want: fromHome(update)},
		"in UDP":     {want: overUDP(update.Bytes())},
		"in IPv4":    {want: inside(v4, layers.IPProtocolIPv6, update.Bytes())},
		"ESP":        {[][]byte{fromHome(update.ESP(1, 1, 12)).Bytes()}, fromHome(update)},
		"ESP in UDP": {[][]byte{overUDP(update.ESP(1, 1, 12).Bytes()).Bytes()}, update},
		"fragments":  {fromHome(update).Fragments(1, 16), fromHome(update)},
	} {
		t.Run(name, func(t *testing.T) {
			if tt.packets == nil {
				tt.packets = [][]byte{tt.want.Bytes()}
			}
			for _, m := range expect(t, capturetest.File(tt.packets...), "nothing", string(tt.want.Bytes())) {
				if got := m.Type.Title(m.Data); got != "MIPv6 Binding Update" {
					t.Errorf("it is a %s", got)
				}
			}
		})
	}
	echo := inside(v6, layers.IPProtocolICMPv6, []byte("\x80\x00\x00\x00\x00\x00\x00\x00"))
	expect(t, capturetest.File(echo.Bytes(), overUDP(datagram(1)).Bytes()), "1 packet of other protocols (ICMPv6)", message(1))
}

func TestRealMobilityPackets(t *testing.T) {
	for _, path := range codectest.Vectors(t, "mip6/*.bin") {
		packet := codectest.Read(t, path)
		expect(t, capturetest.File(packet), "nothing", string(packet))
	}
}

func TestTypesByPort(t *testing.T) {
	for port, want := range map[string]protocol.Type{"53": protocol.DNS, "67": protocol.DHCP4, "546": protocol.DHCP6} {
		flow := capturetest.Between("192.0.2.1:40000", "192.0.2.2:"+port)
		file := capturetest.File(flow.UDP([]byte("\xf8 in")).Bytes(), flow.Reverse().UDP([]byte("\x00")).Bytes())
		for _, m := range expect(t, file, "nothing", "\xf8 in", "\x00") {
			if m.Type != want {
				t.Errorf("port %s gives %s", port, m.Type)
			}
		}
	}
}
