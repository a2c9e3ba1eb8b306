package simulator_test

import (
	"fmt"
	"net/netip"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/simulator"
)

// askServer sends packets to a port that is served, and returns the run's result.
func (p *peer) askServer(port simulator.Port, packets ...simulator.Packet) simulator.Result {
	return p.run(simulator.SecurityNone, func(s *simulator.Session) {
		s.Serve(port)
		for _, packet := range packets {
			p.network.Inject(packet)
		}
		s.Sleep(time.Second)
	})
}

func TestDHCP4Answers(t *testing.T) {
	ours, other := netip.MustParseAddr("10.122.11.145"), netip.MustParseAddr("192.0.2.9")
	const unconfigured = "0.0.0.0:68"
	for name, c := range map[string]struct {
		from                          string
		kind                          dhcp4.MessageType
		client, relay, wanted, server netip.Addr
		want                          string
	}{
		"discover":               {from: unconfigured, kind: dhcp4.MessageTypeDiscover, want: "DHCPOFFER of 10.122.11.145 to 255.255.255.255:68"},
		"through a relay":        {from: "192.0.2.9:67", kind: dhcp4.MessageTypeDiscover, relay: other, want: "DHCPOFFER of 10.122.11.145 to 192.0.2.9:67"},
		"our offer":              {from: unconfigured, kind: dhcp4.MessageTypeRequest, wanted: ours, server: pcscfAddr, want: "DHCPACK of 10.122.11.145 to 255.255.255.255:68"},
		"another's offer":        {from: unconfigured, kind: dhcp4.MessageTypeRequest, wanted: other, server: other},
		"a lease from elsewhere": {from: unconfigured, kind: dhcp4.MessageTypeRequest, wanted: other, want: "DHCPNAK of 0.0.0.0 to 255.255.255.255:68"},
		"renewal":                {from: "10.122.11.145:68", kind: dhcp4.MessageTypeRequest, client: ours, want: "DHCPACK of 10.122.11.145 to 10.122.11.145:68"},
		"renewal from elsewhere": {from: "192.0.2.9:68", kind: dhcp4.MessageTypeRequest, client: other, want: "DHCPNAK of 0.0.0.0 to 255.255.255.255:68"},
		"inform":                 {from: "192.0.2.9:68", kind: dhcp4.MessageTypeInform, client: other, want: "DHCPACK of 0.0.0.0 to 192.0.2.9:68"},
		"release":                {from: "10.122.11.145:68", kind: dhcp4.MessageTypeRelease, client: ours, server: pcscfAddr},
	} {
		t.Run(name, func(t *testing.T) {
			m := &dhcp4.Message{Op: dhcp4.OpRequest, HardwareType: 1, HardwareAddress: []byte{2, 0, 0, 0, 0, 1}, ClientAddress: c.client, RelayAddress: c.relay}
			m.Set(dhcp4.OptionMessageType, &c.kind)
			for code, addr := range map[dhcp4.OptionCode]netip.Addr{dhcp4.OptionRequestedAddress: c.wanted, dhcp4.OptionServerID: c.server} {
				if addr.IsValid() {
					m.Set(code, &dhcp4.Address{Address: addr})
				}
			}
			data, err := dhcp4.Encode(m)
			require.NoError(t, err)
			request := packetTo(simulator.UDP, 0, dhcp4.ServerPort, data)
			request.Src = netip.MustParseAddrPort(c.from)

			p := newPeer(t)
			wantOutcome(t, p.askServer(simulator.PortDHCP4, request), simulator.Pass)
			got := ""
			for _, h := range p.heard {
				require.Empty(t, dhcp4.Check(h.Data))
				reply, err := dhcp4.Decode(h.Data)
				require.NoError(t, err)
				got += fmt.Sprint(reply.Type(), " of ", reply.YourAddress, " to ", h.Dst)
			}
			wantEqual(t, "the answer", c.want, got)
		})
	}
}

func TestDHCP6Answers(t *testing.T) {
	const server, client, dnsServers = dhcp6.OptionServerID, dhcp6.OptionClientID, dhcp6.OptionDNSServers
	for kind, want := range map[dhcp6.MessageType][]dhcp6.OptionCode{
		dhcp6.MessageTypeSolicit: {client, server, dnsServers, dhcp6.OptionIANA, dhcp6.OptionSIPServerNames, dhcp6.OptionPreference},
		dhcp6.MessageTypeRenew:   {client, server, dnsServers, dhcp6.OptionIANA, dhcp6.OptionSIPServerNames},
		dhcp6.MessageTypeRelease: nil,
		dhcp6.MessageTypeReply:   nil,
	} {
		t.Run(kind.String(), func(t *testing.T) {
			duid := dhcp6.DUID{Type: dhcp6.DUIDTypeEN, EnterpriseNumber: 32473, Identifier: []byte{1}}
			data, err := dhcp6.Encode(&dhcp6.Message{Type: kind, Options: dhcp6.Options{&dhcp6.ClientID{DUID: duid}, &dhcp6.IANA{IAID: 1}}})
			require.NoError(t, err)
			src, dst := netip.MustParseAddrPort("[fe80::145]:546"), netip.MustParseAddrPort("[ff02::1:2]:547")

			p := newPeer(t)
			p.config.PIXIT.Addr = netip.IPv6Loopback()
			p.askServer(simulator.PortDHCP6, simulator.Packet{Transport: simulator.UDP, Src: src, Dst: dst, Data: data})
			var got []dhcp6.OptionCode
			for _, h := range p.heard {
				require.Equal(t, src, h.Dst)
				require.Empty(t, dhcp6.Check(h.Data))
				reply, err := dhcp6.Decode(h.Data)
				require.NoError(t, err)
				for _, option := range reply.Options {
					got = append(got, option.Code())
				}
			}
			wantEqual(t, "the options", want, got)
		})
	}
}
