package simulator

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/internal/testutil/netnstest"
	"github.com/imscodec/imscodec/simulator/internal/packet"
)

var (
	testSuite      = esp.Suite{Integrity: esp.IntegritySHA1, Encryption: esp.EncryptionAES}
	pcscfMechanism = esp.Mechanism{Suite: testSuite, ClientPort: 5061, ServerPort: 5062, ClientSPI: 1001, ServerSPI: 1002}
	ueMechanism    = esp.Mechanism{Suite: testSuite, ClientPort: 6101, ServerPort: 6102, ClientSPI: 2001, ServerSPI: 2002}

	// addressPairs has a P-CSCF and a UE of each IP version, which addAddresses puts on loopback.
	addressPairs = map[string][2]netip.Addr{
		"IPv4": {netip.MustParseAddr("127.0.0.33"), netip.MustParseAddr("127.0.0.145")},
		"IPv6": {netip.MustParseAddr("2001:db8::33"), netip.MustParseAddr("2001:db8::145")},
	}
)

// addAddresses also lowers the MTU, so that long packets are fragmented.
func addAddresses(t *testing.T) {
	netnstest.IP(t, "link set lo mtu 1500", "address add 127.0.0.33/8 dev lo",
		"address add 2001:db8::33/128 dev lo nodad", "address add 2001:db8::145/128 dev lo nodad")
}

// A side is one end of a set of associations, on a host of its own.
type side struct {
	*testHost
	set            *esp.Set
	client, server netip.AddrPort
}

func (s *side) Open(_ netip.Addr, sealed []byte) (esp.Segment, bool) {
	segment, err := s.set.Open(nil, sealed)
	return segment, err == nil
}

func (s *side) Seal(_ netip.Addr, segment esp.Segment) ([]byte, bool) {
	sealed, err := s.set.Seal(nil, segment)
	return sealed, err == nil
}

func newSide(t *testing.T, addr netip.Addr, local, remote esp.Mechanism) *side {
	set, err := esp.NewSet(local, remote, esp.Keys{CK: [16]byte{1}, IK: [16]byte{2}})
	require.NoError(t, err)
	s := &side{testHost: newTestHost(t), set: set}
	require.NoError(t, s.Protect(addr, s))
	for _, transport := range []Transport{UDP, TCP} {
		s.client = s.listen(Socket{Transport: transport, Addr: netip.AddrPortFrom(addr, local.ClientPort), Protected: true, Client: true})
		s.server = s.listen(Socket{Transport: transport, Addr: netip.AddrPortFrom(addr, local.ServerPort), Protected: true})
	}
	return s
}

func (s *side) linkTo(other *side, transport Transport) link {
	return link{transport: transport, local: s.client, remote: other.server, protected: true}
}

// newSides returns a P-CSCF and a UE. A tunnel learns its peer from a packet, so
// the UE has had one.
func newSides(t *testing.T, addrs [2]netip.Addr) (pcscf, ue *side) {
	pcscf = newSide(t, addrs[0], pcscfMechanism, ueMechanism)
	ue = newSide(t, addrs[1], ueMechanism, pcscfMechanism)
	sendESP(t, addrs[0], addrs[1], sealUDP(t, pcscf.set, pcscf.client, ue.server, []byte("hello")))
	ue.expect([]byte("hello"))
	return pcscf, ue
}

func sealUDP(t *testing.T, set *esp.Set, src, dst netip.AddrPort, data []byte) []byte {
	sealed, err := set.Seal(nil, new(packet.Builder).Segments(false, src, dst, data)[0])
	require.NoError(t, err)
	return sealed
}

func sendESP(t *testing.T, src, dst netip.Addr, sealed []byte) {
	conn, err := net.DialIP("ip:50", &net.IPAddr{IP: src.AsSlice()}, &net.IPAddr{IP: dst.AsSlice()})
	require.NoError(t, err)
	defer func() { _ = conn.Close() }()
	writeAll(t, conn, sealed)
}

func TestHostCarriesESP(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		addAddresses(t)
		long := bytes.Repeat([]byte("long "), 4000)
		for version, addrs := range addressPairs {
			for _, transport := range []Transport{UDP, TCP} {
				t.Run(version+" "+string(transport), func(t *testing.T) {
					pcscf, ue := newSides(t, addrs)
					ue.send(ue.linkTo(pcscf, transport), long)
					on := pcscf.expect(long)
					require.Equal(t, link{transport: transport, local: pcscf.server, remote: ue.client, protected: true}, on)

					pcscf.send(pcscf.linkTo(ue, transport), long)
					ue.expect(long)

					pcscf.send(on, []byte("last"))
					pcscf.close()
					p := ue.receive()
					if p.Err != nil {
						p = ue.receive() // the other connection has ended first
					}
					require.Equal(t, "last", string(p.Data))
				})
			}
		}
	})
}

// The ports of a protected connection are fixed, so each new one has those of the last.
func TestHostReconnectsInESP(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		pcscf, ue := newSides(t, addressPairs["IPv4"])
		ue.send(ue.linkTo(pcscf, UDP), []byte("hello"))
		pcscf.expect([]byte("hello"))
		for i := range 20 {
			request := fmt.Append(nil, "request ", i)
			pcscf.send(pcscf.linkTo(ue, TCP), request)
			if i > 0 {
				require.Error(t, ue.receive().Err, "the end of the last connection comes first")
			}
			ue.connectionOn(ue.expect(request)).end()
			require.ErrorIs(t, pcscf.receive().Err, io.EOF)
		}
	})
}

func TestHostWithoutRootSaysSoAtOnce(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		const nobody = 65534
		require.NoError(t, syscall.Setuid(nobody))
		result := Run(t.Context(), Config{}, Case{Run: func(*Session) { t.Error("the case has begun") }})
		require.Equal(t, Inconclusive, result.Verdict)
		require.Contains(t, result.Reason, "ESP on a real link needs Linux and root")

		result = Run(t.Context(), Config{}, Case{Security: SecurityNone, Run: func(s *Session) { s.Serve(PortDHCP4) }})
		require.Equal(t, Inconclusive, result.Verdict)
		require.Contains(t, result.Reason, "opening the DHCPv4 port")

		result = Run(t.Context(), Config{}, Case{Security: SecurityNone, Run: func(s *Session) { s.Ask(MMISwitchOn) }})
		require.Equal(t, Pass, result.Verdict, result.Reason)
	})
}

// networkState describes all that a program can change in a namespace's network.
func networkState(t *testing.T) string {
	state := netnstest.IP(t, "link", "address", "route show table all", "rule")
	settings, err := filepath.Glob("/proc/sys/net/ipv?/conf/*/*")
	require.NoError(t, err)
	for _, name := range append(settings, "/proc/net/raw", "/proc/net/raw6", "/proc/net/tcp", "/proc/net/udp", "/proc/self/mounts") {
		content, _ := os.ReadFile(name) // a few cannot be read
		state += name + ": " + string(content)
	}
	return state
}

// watchNamespaces puts one end of a cable into each namespace that a process
// holds open. The other end, which is in ours, goes when that namespace does.
func watchNamespaces(t *testing.T, pid int) (count int) {
	files, err := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", pid))
	require.NoError(t, err)
	for _, file := range files {
		if target, _ := os.Readlink(file); strings.HasPrefix(target, "net:") {
			netnstest.IP(t, fmt.Sprintf("link add watch%d type veth peer name watched netns %s", count, file))
			count++
		}
	}
	return count
}

func requireStateAgain(t *testing.T, before string) {
	t.Helper()
	for start := time.Now(); time.Since(start) < patience && networkState(t) != before; {
		time.Sleep(tick) // the kernel frees a namespace in the background
	}
	require.Equal(t, before, networkState(t))
}

func connectedSides(t *testing.T) (pcscf, ue *side) {
	pcscf, ue = newSides(t, addressPairs["IPv4"])
	ue.send(ue.linkTo(pcscf, TCP), []byte("request"))
	pcscf.expect([]byte("request"))
	return pcscf, ue
}

func TestHostLeavesNothingAfterClose(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		before := networkState(t)
		pcscf, ue := connectedSides(t)
		require.Equal(t, 2, watchNamespaces(t, os.Getpid()))
		pcscf.close()
		ue.close()
		requireStateAgain(t, before)
	})
}

func TestHostLeavesNothingAfterAKill(t *testing.T) {
	const victimVariable = "IMSCODEC_TEST_VICTIM"
	netnstest.Run(t, func(t *testing.T) {
		if os.Getenv(victimVariable) != "" {
			connectedSides(t)
			fmt.Println("connected")
			time.Sleep(10 * patience)
			return
		}
		before := networkState(t)
		victim := netnstest.Command(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		victim.Env = append(os.Environ(), victimVariable+"=1")
		output, err := victim.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, victim.Start())
		line, _ := bufio.NewReader(output).ReadString('\n')
		require.Equal(t, "connected\n", line)
		require.Equal(t, 2, watchNamespaces(t, victim.Process.Pid))
		require.NotEqual(t, before, networkState(t))

		require.NoError(t, victim.Process.Kill())
		require.ErrorContains(t, victim.Wait(), "killed")
		requireStateAgain(t, before)
	})
}
