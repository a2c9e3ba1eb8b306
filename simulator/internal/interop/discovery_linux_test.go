package interop

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/netnstest"
	"github.com/imscodec/imscodec/simulator"
)

// A neighbour is a namespace at the far end of a cable. Its programs are the UE.
type neighbour struct {
	t      *testing.T
	pid    int
	script string
}

func newNeighbour(t *testing.T) *neighbour {
	needPrograms(t, "nsenter", "dig")
	holder := netnstest.Command(t.Context(), "sleep", "infinity")
	holder.SysProcAttr.Cloneflags = syscall.CLONE_NEWNET
	require.NoError(t, holder.Start())
	t.Cleanup(func() { _ = holder.Wait() })
	script, err := filepath.Abs("testdata/print-lease")
	require.NoError(t, err)
	n := &neighbour{t: t, pid: holder.Process.Pid, script: script}

	netnstest.IP(t, fmt.Sprint("link add ss0 type veth peer name ue0 netns ", n.pid))
	raise(t, "ss0")
	for _, command := range []string{"link set ue0 addrgenmode none", "link set ue0 up", "address add fe80::145/64 dev ue0 nodad"} {
		n.output("ip", strings.Fields(command)...)
	}
	return n
}

func (n *neighbour) command(ctx context.Context, program string, args ...string) *exec.Cmd {
	return netnstest.Command(ctx, "nsenter", append([]string{fmt.Sprintf("--net=/proc/%d/ns/net", n.pid), program}, args...)...)
}

func (n *neighbour) output(program string, args ...string) string {
	printed, err := n.command(n.t.Context(), program, args...).CombinedOutput()
	require.NoError(n.t, err, "%s: %s", program, printed)
	return strings.TrimSpace(string(printed))
}

// lease runs a DHCP client until its script has printed the event, and returns
// what the script was told.
func (n *neighbour) lease(event, program string, args ...string) map[string]string {
	ctx, stop := context.WithTimeout(n.t.Context(), patience)
	cmd := n.command(ctx, program, args...)
	printed, err := cmd.StdoutPipe()
	require.NoError(n.t, err)
	require.NoError(n.t, cmd.Start())
	defer func() {
		stop()
		_ = cmd.Wait() // it may have been killed
	}()
	lease := map[string]string{}
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		if lines.Text() == "end of "+event {
			return lease
		}
		name, value, _ := strings.Cut(lines.Text(), "=")
		lease[strings.TrimPrefix(name, "new_")] = value
	}
	n.t.Fatalf("%s got no lease", program)
	return nil
}

func (n *neighbour) udhcpc(args ...string) map[string]string {
	needPrograms(n.t, "busybox")
	return n.lease("bound", "busybox", append([]string{"udhcpc", "-i", "ue0", "-f", "-T", "1", "-s", n.script}, args...)...)
}

func (n *neighbour) dhclient(event, config string, args ...string) map[string]string {
	needPrograms(n.t, "dhclient")
	file, leases := filepath.Join(n.t.TempDir(), "config"), filepath.Join(n.t.TempDir(), "leases")
	require.NoError(n.t, os.WriteFile(file, []byte(config+"\n"), 0o600))
	require.NoError(n.t, os.WriteFile(leases, nil, 0o600))
	return n.lease(event, "dhclient", append(args, "-d", "-q", "--no-pid", "-sf", n.script, "-cf", file, "-lf", leases, "ue0")...)
}

// resolve takes an address, and then the steps of RFC 3263. It returns each answer.
func (n *neighbour) resolve(address, server, name, addressType string) []string {
	n.output("ip", "address", "add", address, "dev", "ue0", "nodad")
	var answers []string
	for _, recordType := range []string{"NAPTR", "SRV", addressType} {
		answer, _, _ := strings.Cut(n.output("dig", "-r", "+short", "+timeout=60", "@"+server, name, recordType), "\n")
		answers = append(answers, answer)
		name = answer[strings.LastIndex(answer, " ")+1:]
	}
	return answers
}

func wantAnswers(t *testing.T, address string, got []string) {
	t.Helper()
	want := []string{`10 0 "s" "SIP+D2U" "" _sip._udp.pcscf.3gpp.org.`, "0 0 5060 pcscf.3gpp.org.", address}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("dig's answers (-want +got):\n%s", diff)
	}
}

func TestDiscoveryWithUdhcpc(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		ue := newNeighbour(t)
		requirePass(t, during(t, newConfig(ipv4), caseByID(t, "7.2"), func() {
			lease := ue.udhcpc("-O", "sipsrv")
			wantAnswers(t, "10.122.11.33", ue.resolve(lease["ip"]+"/"+lease["subnet"], lease["dns"], lease["sipsrv"], "A"))
		}))
	})
}

func TestDiscoveryFailsWithoutTheOption(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		ue, config := newNeighbour(t), newConfig(ipv4)
		config.PIXIT.Timeout = 2 * time.Second
		result := during(t, config, caseByID(t, "7.2"), func() { ue.udhcpc() })
		require.Equal(t, simulator.Fail, result.Verdict)
		require.Contains(t, result.Reason, "option 120")
	})
}

func TestDiscoveryWithDhclient4(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		ue := newNeighbour(t)
		requirePass(t, during(t, newConfig(ipv4), caseByID(t, "7.2"), func() {
			lease := ue.dhclient("BOUND", "option sip code 120 = { unsigned integer 8, domain-list }; request subnet-mask, domain-name-servers, sip;", "-4")
			var encoding, name string
			_, err := fmt.Sscan(lease["sip"], &encoding, &name)
			require.NoError(t, err, lease)
			require.Equal(t, "0", encoding)
			wantAnswers(t, "10.122.11.33", ue.resolve(lease["ip_address"]+"/"+lease["subnet_mask"], lease["domain_name_servers"], name, "A"))
		}))
	})
}

func TestDiscoveryWithDhclient6(t *testing.T) {
	netnstest.Run(t, func(t *testing.T) {
		ue := newNeighbour(t)
		t.Run("by name, with a lease", func(t *testing.T) {
			ue.t = t
			requirePass(t, during(t, newConfig(ipv6), caseByID(t, "7.4"), func() {
				lease := ue.dhclient("BOUND6", "request dhcp6.sip-servers-names, dhcp6.name-servers;", "-6")
				wantAnswers(t, "2001:db8::33", ue.resolve(lease["ip6_address"]+"/64", lease["dhcp6_name_servers"], lease["dhcp6_sip_servers_names"], "AAAA"))
			}))
		})
		t.Run("by address, without", func(t *testing.T) {
			ue.t = t
			requirePass(t, during(t, newConfig(ipv6), caseByID(t, "7.4"), func() {
				lease := ue.dhclient("RENEW6", "request dhcp6.sip-servers-addresses;", "-6", "-S")
				require.Equal(t, "2001:db8::33", lease["dhcp6_sip_servers_addresses"])
			}))
		})
	})
}

// By default the simulator is on loopback, and must not lease addresses to the machine's neighbours.
func TestDHCPKeepsToItsLink(t *testing.T) {
	needPrograms(t, "busybox")
	netnstest.Run(t, func(t *testing.T) {
		ue := newNeighbour(t)
		serve := simulator.Case{Security: simulator.SecurityNone, Run: func(s *simulator.Session) {
			s.Serve(simulator.PortDHCP4)
			s.Ask(simulator.MMISwitchOn)
		}}
		result := during(t, simulator.Config{}, serve, func() {
			printed, _ := ue.command(t.Context(), "busybox", "udhcpc", "-i", "ue0", "-f", "-n", "-q", "-t", "1", "-T", "1", "-s", ue.script).CombinedOutput()
			require.Contains(t, string(printed), "no lease")
		})
		requirePass(t, result)
		require.Len(t, result.Steps, 1, describe(result))
	})
}
