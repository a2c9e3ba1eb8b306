package simulator

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/internal/testutil/netnstest"
	"github.com/imscodec/imscodec/sip"
)

// A socketUE sends to a run on the host's network, from within its case.
type socketUE struct {
	t           *testing.T
	addr, pcscf netip.Addr
	agent       sip.UserAgent
	set         *esp.Set // once it has been challenged
}

func runWithSocketUE(t *testing.T, addrs [2]netip.Addr, steps func(*Session, *socketUE)) Result {
	pixit := DefaultPIXIT()
	pixit.Addr, pixit.Suite = addrs[0], testSuite
	ue := &socketUE{t: t, addr: addrs[1], pcscf: addrs[0], agent: sip.UserAgent{
		Address: sip.MustParseAddress("<sip:localuser@3gpp.org>"),
		Contact: sip.MustParseAddress("<sip:localuser@ue.3gpp.org>"),
		Via:     sip.Via{Transport: "UDP", Host: "ue.3gpp.org", Port: new(6102)},
	}}
	config := Config{PIXIT: pixit, Ignore: []string{"ims.*", "flow.*"}}
	return Run(t.Context(), config, Case{Run: func(s *Session) { steps(s, ue) }})
}

func (u *socketUE) send(transport Transport, port uint16, data []byte) {
	local := netip.AddrPortFrom(u.addr, 0)
	network, dialer := "udp", net.Dialer{LocalAddr: net.UDPAddrFromAddrPort(local)}
	if transport == TCP {
		network, dialer = "tcp", net.Dialer{LocalAddr: net.TCPAddrFromAddrPort(local)}
	}
	conn, err := dialer.Dial(network, netip.AddrPortFrom(u.pcscf, port).String())
	require.NoError(u.t, err)
	defer func() { _ = conn.Close() }()
	writeAll(u.t, conn, data)
}

func (u *socketUE) register() []byte {
	req := u.agent.NewRequest(sip.MethodRegister, u.agent.Address)
	req.Header.SecurityClient = []sip.Item{ueMechanism.Item()}
	data, err := sip.Encode(req)
	require.NoError(u.t, err)
	return data
}

func (u *socketUE) getChallenged(s *Session) {
	u.send(UDP, 5060, u.register())
	vector := s.NewVector(0)
	resp := s.Challenge(s.Expect(sip.MethodRegister), vector)
	pcscf, err := esp.ParseMechanism(resp.Header.SecurityServer[0])
	require.NoError(u.t, err)
	u.set, err = esp.NewSet(ueMechanism, pcscf, esp.Keys{CK: vector.CK, IK: vector.IK})
	require.NoError(u.t, err)
}

func (u *socketUE) seal(data []byte) []byte {
	return sealUDP(u.t, u.set, netip.AddrPortFrom(u.addr, 6101), netip.AddrPortFrom(u.pcscf, 5062), data)
}

func (u *socketUE) sendESP(sealed []byte) { sendESP(u.t, u.addr, u.pcscf, sealed) }

func TestHostGivesGarbageAVerdict(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		addAddresses(t)
		for version, addrs := range addressPairs {
			dhcp, dhcpPort := PortDHCP4, uint16(67)
			if addrs[0].Is6() {
				dhcp, dhcpPort = PortDHCP6, 547
			}
			targets := map[string]func(*socketUE, []byte){
				"ESP":            func(u *socketUE, data []byte) { u.sendESP(data) },
				"behind our SPI": func(u *socketUE, data []byte) { u.sendESP(slices.Concat(u.seal(nil)[:4], data)) },
				"within ESP":     func(u *socketUE, data []byte) { u.sendESP(u.seal(data)) },
			}
			for transport, ports := range map[Transport][]uint16{UDP: {5060, 5061, 5062, 53, dhcpPort}, TCP: {5060, 5061, 5062, 80}} {
				for _, port := range ports {
					targets[fmt.Sprint(transport, " ", port)] = func(u *socketUE, data []byte) { u.send(transport, port, data) }
				}
			}
			for name, send := range targets {
				for _, size := range []int{3, 9000} {
					t.Run(fmt.Sprint(version, " ", name, " ", size), func(t *testing.T) {
						garbage := make([]byte, size)
						_, _ = rand.NewChaCha8([32]byte{}).Read(garbage)
						result := runWithSocketUE(t, addrs, func(s *Session, ue *socketUE) {
							s.Serve(dhcp, PortDNS, PortHTTP)
							ue.getChallenged(s)
							require.Equal(t, Pass, s.Verdict(), s.reason)
							send(ue, garbage)
							s.await("a verdict", patience, func() bool { return s.Verdict() != Pass })
						})
						require.Equal(t, Fail, result.Verdict, result.Reason)
						require.Contains(t, result.Reason, "step 3, ")
					})
				}
			}
		}
	})
}

// A response is only queued when the case goes on, as after a deregistration.
func TestHostAnswersBeforeAssociationsAreDeleted(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		addrs := addressPairs["IPv4"]
		raw, err := net.ListenIP("ip4:50", &net.IPAddr{IP: addrs[1].AsSlice()})
		require.NoError(t, err)
		defer func() { _ = raw.Close() }()
		for range 10 {
			var set *esp.Set
			runWithSocketUE(t, addrs, func(s *Session, ue *socketUE) {
				ue.getChallenged(s)
				set = ue.set
				ue.sendESP(ue.seal(ue.register()))
				s.Respond(s.Expect(sip.MethodRegister), sip.StatusForbidden)
				s.DeleteAssociations()
			})
			require.NoError(t, raw.SetReadDeadline(time.Now().Add(patience)))
			buf := make([]byte, maxDatagram)
			n, _, err := raw.ReadFromIP(buf)
			require.NoError(t, err)
			segment, err := set.Open(nil, buf[:n])
			require.NoError(t, err)
			require.Contains(t, string(segment.Data), "SIP/2.0 403")
		}
	})
}
