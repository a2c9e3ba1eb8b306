package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// Outside programs run in network namespaces, where every port is free and
// nothing else can be reached.

// newHost makes a namespace with only a loopback interface. It has no name, and
// goes with its last process.
func newHost(t *testing.T) (h host, pid int) {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Skip("network namespaces need root")
	}
	nsenter := codectest.Program(t, "nsenter")
	holder := host{}.command(t, "cat")
	must(holder.StdinPipe())
	holder.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	if err := holder.Start(); err != nil {
		t.Skipf("cannot make a network namespace: %v", err)
	}
	t.Cleanup(func() { _ = holder.Wait() })
	h = host{nsenter, fmt.Sprintf("--net=/proc/%d/ns/net", holder.Process.Pid)}
	h.ip(t, "link set lo up")
	return h, holder.Process.Pid
}

func (h host) start(t *testing.T, program string, args ...string) *process {
	t.Helper()
	cmd := h.command(t, append([]string{codectest.Program(t, program)}, args...)...)
	cmd.Dir = t.TempDir()
	return start(t, cmd)
}

func (h host) ip(t *testing.T, commands ...string) {
	t.Helper()
	for _, command := range commands {
		h.start(t, "ip", strings.Fields(command)...).ends(0)
	}
}

// newLink joins two new hosts. Their IPv6 addresses are usable at once.
func newLink(t *testing.T) (network, ue host) {
	network, _ = newHost(t)
	ue, pid := newHost(t)
	network.ip(t, fmt.Sprint("link add ss0 type veth peer name ue0 netns ", pid), "link set ss0 addrgenmode none", "link set ss0 up",
		"address add 10.122.11.33/24 dev ss0", "address add fe80::33/64 dev ss0 nodad", "address add 2001:db8::33/64 dev ss0 nodad")
	ue.ip(t, "link set ue0 addrgenmode none", "link set ue0 up", "address add fe80::145/64 dev ue0 nodad")
	return network, ue
}

func writeFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

// printScript stands in for a DHCP client's script, which would configure the machine.
func printScript(t *testing.T) string {
	return must(filepath.Abs(codectest.Glob(t, "testdata/print-lease")[0]))
}

func (h host) udhcpc(t *testing.T, args ...string) *process {
	return h.start(t, "busybox", append([]string{"udhcpc", "-i", "ue0", "-f", "-q", "-n", "-t", "30", "-T", "1", "-s", printScript(t)}, args...)...)
}

func (h host) dhclient(t *testing.T, options string, args ...string) *process {
	dir := t.TempDir()
	return h.start(t, "dhclient", append(args, "-6", "-d", "-1", "--no-pid", "-sf", printScript(t),
		"-cf", writeFile(t, dir, "conf", "request "+options+";\n"), "-lf", writeFile(t, dir, "leases", ""), "ue0")...)
}

func (h host) dig(t *testing.T, server, name, recordType, want string) {
	t.Helper()
	h.start(t, "dig", "-r", "+timeout=30", "@"+server, name, recordType).ends(0, want)
}

func TestDHCP4(t *testing.T) {
	network, ue := newLink(t)
	simulator := network.simulator(t, "-address=10.122.11.33", "dhcp4")
	ue.udhcpc(t, "-O", "sipsrv").ends(0, "dns=10.122.11.33\n", "ip=10.122.11.145\n", "sipsrv=pcscf.3gpp.org\n", "subnet=255.255.255.0\n")
	ue.ip(t, "address add 10.122.11.145/24 dev ue0")
	ue.dig(t, "10.122.11.33", "other.3gpp.org", "A", "NXDOMAIN")
	ue.dig(t, "10.122.11.33", "pcscf.3gpp.org", "AAAA", "ANSWER: 0")
	ue.dig(t, "10.122.11.33", "pcscf.3gpp.org", "NAPTR", `10 0 "s" "SIP+D2U" "" _sip._udp.pcscf.3gpp.org.`)
	ue.dig(t, "10.122.11.33", "_sip._udp.pcscf.3gpp.org", "SRV", "0 0 5060 pcscf.3gpp.org.")
	ue.dig(t, "10.122.11.33", "PCSCF.3gpp.org", "A", "A\t10.122.11.33")
	simulator.ends(0, "pass   DHCPDISCOVER", "pass   DHCPREQUEST", "pass   DNS query NAPTR", "pass   DNS query SRV", "pass   DNS query A", "verdict: pass")
}

func TestDHCPKeepsToLoopback(t *testing.T) {
	network, ue := newLink(t)
	simulator := network.simulator(t, "dhcp4")
	ue.udhcpc(t, "-t", "1", "-O", "sipsrv").ends(1, "no lease")
	network.udhcpc(t, "-i", "lo", "-O", "sipsrv").ends(0, "dns=127.0.0.1\n")
	network.dig(t, "127.0.0.1", "pcscf.3gpp.org", "A", "A\t127.0.0.1")
	simulator.ends(0, "DHCP on lo", "verdict: pass")
}

func TestDHCP4WithoutSIPOption(t *testing.T) {
	network, ue := newLink(t)
	simulator := network.simulator(t, "-address=10.122.11.33", "dhcp4")
	ue.udhcpc(t)
	simulator.ends(1, "fail   DHCPREQUEST: expected a request for option 120")
}

func TestDHCP6(t *testing.T) {
	t.Run("names", func(t *testing.T) {
		t.Parallel()
		network, ue := newLink(t)
		simulator := network.simulator(t, "-address=2001:db8::33", "dhcp6")
		ue.dhclient(t, "dhcp6.sip-servers-names, dhcp6.sip-servers-addresses, dhcp6.name-servers").prints(
			"new_dhcp6_sip_servers_names=pcscf.3gpp.org", "new_dhcp6_name_servers=2001:db8::33\n", "new_ip6_address=2001:db8::145\n")
		ue.ip(t, "address add 2001:db8::145/64 dev ue0 nodad")
		ue.dig(t, "2001:db8::33", "pcscf.3gpp.org", "AAAA", "AAAA\t2001:db8::33")
		simulator.ends(0, "pass   SOLICIT", "pass   REQUEST", "pass   DNS query AAAA", "verdict: pass")
	})
	t.Run("addresses, stateless", func(t *testing.T) {
		t.Parallel()
		network, ue := newLink(t)
		simulator := network.simulator(t, "-address=2001:db8::33", "dhcp6")
		ue.dhclient(t, "dhcp6.sip-servers-addresses", "-S").prints("new_dhcp6_sip_servers_addresses=2001:db8::33\n")
		simulator.ends(0, "pass   INFORMATION_REQUEST", "verdict: pass")
	})
	t.Run("neither", func(t *testing.T) {
		t.Parallel()
		network, ue := newLink(t)
		simulator := network.simulator(t, "-address=2001:db8::33", "dhcp6")
		ue.dhclient(t, "dhcp6.name-servers")
		simulator.ends(1, "fail   REQUEST: expected a request for option 22")
	})
}

func TestSIPp(t *testing.T) {
	scenario := string(codectest.Read(t, "testdata/register.xml"))
	for _, transport := range []string{"u1", "tn"} {
		run := func(t *testing.T, procedure string, replacements ...string) (simulator, sipp *process) {
			h, _ := newHost(t)
			file := writeFile(t, t.TempDir(), "ue.xml", strings.NewReplacer(replacements...).Replace(scenario))
			return h.simulator(t, "-k=30313233343536373839616263646566", "-op=66656463626139383736353433323130", "-amf=3030", procedure), h.start(t, "sipp", "-sf", file,
				"-t", transport, "-max_socket", "10", "-m", "1", "-nostdin", "-auth_uri", "3gpp.org",
				"-i", "127.0.0.1", "-ci", "127.0.0.1", "-mi", "127.0.0.1", "127.0.0.1:5060")
		}
		t.Run(transport+" pass", func(t *testing.T) {
			simulator, sipp := run(t, "register")
			sipp.ends(0)
			simulator.ends(0, registered...)
		})
		t.Run(transport+" malformed header", func(t *testing.T) {
			simulator, _ := run(t, "register", "Max-Forwards: 70", "Max-Forwards: seventy")
			simulator.ends(1, "400 Bad Request", "fail   REGISTER: Max-Forwards at offset", "seventy", "verdict: fail")
		})
		// With a wrong AKA key sipp refuses the challenge, so this is MD5.
		t.Run(transport+" wrong password", func(t *testing.T) {
			simulator, _ := run(t, "register-md5", "aka_K=", "password=", `check_it="true"`, "", `port="[$port]"`, `port="5060"`, "Security-Verify:", "Other:")
			simulator.ends(1, "403 Forbidden", wrongPassword, "verdict: fail")
		})
	}
}

func TestBaresip(t *testing.T) {
	run := func(t *testing.T, password string) (simulator, baresip *process) {
		h, _ := newHost(t)
		dir := t.TempDir()
		writeFile(t, dir, "config", "sip_listen 127.0.0.1:5070\nnet_interface 127.0.0.1\ndns_server 127.0.0.1:53\n"+
			"module_path /usr/lib/baresip/modules\nmodule g711.so\nmodule_app account.so\n")
		writeFile(t, dir, "accounts", `<sip:localuser@3gpp.org>;outbound="sip:127.0.0.1:5060";regint=600;auth_user=privateuser;auth_pass=`+password+"\n")
		return h.simulator(t, "-private-id=privateuser", "register-md5"), h.start(t, "baresip", "-f", dir)
	}
	t.Run("pass", func(t *testing.T) {
		simulator, baresip := run(t, "secret")
		simulator.ends(0, "pass   REGISTER\n", "pass   REGISTER with credentials", "verdict: pass")
		baresip.prints("200 OK", "[1 binding]")
	})
	t.Run("wrong password", func(t *testing.T) {
		simulator, baresip := run(t, "guess")
		simulator.ends(1, wrongPassword)
		baresip.prints("403 Forbidden")
	})
}
