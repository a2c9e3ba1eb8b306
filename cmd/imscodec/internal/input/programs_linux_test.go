package input_test

import (
	"bytes"
	"context"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

const patience = time.Minute

// A lab runs programs in a network namespace that has only a loopback interface.
// It belongs to the goroutine that made it.
type lab struct {
	t   *testing.T
	dir string
	// inexact names a log that need not equal the capture.
	inexact string
}

func newLab(t *testing.T) lab {
	runtime.LockOSThread() // for good, so that the thread ends with the test
	if err := syscall.Unshare(syscall.CLONE_NEWNET); err != nil {
		t.Skipf("cannot make a network namespace: %v", err)
	}
	l := lab{t: t, dir: t.TempDir()}
	l.run("ip.txt", "ip link set lo up")
	return l
}

// start starts a command, whose standard output goes to the named file, and its
// standard error to that name with ".err".
func (l lab) start(name, command string, more ...string) *exec.Cmd {
	words := append(strings.Fields(command), more...)
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	cmd := exec.CommandContext(ctx, codectest.Program(l.t, words[0]), words[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = l.dir, l.create(name), l.create(name+".err")
	require.NoError(l.t, cmd.Start())
	l.t.Cleanup(func() {
		cancel()
		_ = cmd.Wait() // it has been killed, or waited for
	})
	return cmd
}

func (l lab) run(name, command string, more ...string) {
	err := l.start(name, command, more...).Wait()
	require.NoError(l.t, err, "%s:\n%s%s", command, l.read(name), l.read(name+".err"))
}

func (l lab) create(name string) *os.File {
	f, err := os.Create(filepath.Join(l.dir, name))
	require.NoError(l.t, err)
	l.t.Cleanup(func() { _ = f.Close() })
	return f
}

func (l lab) write(name, content string) {
	_, err := l.create(name).WriteString(content)
	require.NoError(l.t, err)
}

func (l lab) read(name string) []byte { return codectest.Read(l.t, filepath.Join(l.dir, name)) }

func (l lab) await(what string, done func() bool) {
	for deadline := time.Now().Add(patience); !done(); time.Sleep(20 * time.Millisecond) {
		require.True(l.t, time.Now().Before(deadline), "waiting for %s", what)
	}
}

// mark sends a word until each of the named files shows it. Their programs are
// then listening, and have written all that came before.
func (l lab) mark(word string, names []string) {
	conn, err := net.ListenPacket("udp", "127.0.0.1:0")
	require.NoError(l.t, err)
	defer func() { _ = conn.Close() }()
	for _, name := range names {
		l.await(word+" in "+name, func() bool {
			_, err := conn.WriteTo([]byte(word), &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 5999})
			require.NoError(l.t, err)
			return bytes.Contains(l.read(name), []byte(word))
		})
	}
}

// messages returns the SIP messages of a file. They are sorted, since two
// programs may see messages that cross in different orders.
func (l lab) messages(name string) (list []string) {
	_, err := input.Read(name, bytes.NewReader(l.read(name)), input.Options{}, func(m input.Message) error {
		if m.Type == protocol.SIP {
			list = append(list, string(m.Data))
		}
		return nil
	})
	require.NoError(l.t, err, name)
	slices.Sort(list)
	return list
}

const (
	captureName = "capture.pcap"
	filter      = " port 5060 or port 5999"
	sipp        = "sipp -m 1 -nr -nostdin -trace_msg -max_socket 10 -i 127.0.0.1 -ci 127.0.0.1 -mi 127.0.0.1"
)

var sniffers = map[string]string{
	captureName:        "tcpdump -i lo --immediate-mode -U -w -",
	"tcpdump-A.txt":    "tcpdump -i lo --immediate-mode -l -n -A",
	"tcpdump-v.txt":    "tcpdump -i lo --immediate-mode -l -n -A -tttt -q -e -v",
	"ngrep.txt":        "ngrep -d lo -l .",
	"ngrep-byline.txt": "ngrep -d lo -l -q -t -W byline .",
	"ngrep-single.txt": "ngrep -d lo -l -W single .",
	"ngrep-none.txt":   "ngrep -d lo -l -W none .",
}

var printers = map[string]string{
	"tcpdump-X.txt":  "tcpdump -n -X -r",
	"tcpdump-xx.txt": "tcpdump -n -xx -r",
	"tshark-x.txt":   "tshark -n -x -r",
	"tshark-Px.txt":  "tshark -n -P -x -r",
	"tshark-Vx.txt":  "tshark -n -V -x -r",
}

// record has call make a call to SIPp, and compares every log with the capture.
// The caller's log is to be "caller.txt".
func (l lab) record(transport string, call func()) {
	var live []string
	for name, command := range sniffers {
		l.start(name, command+filter)
		live = append(live, name)
	}
	l.mark("ready", live)
	callee := l.start("callee.out", sipp+" -sn uas -p 5060 -message_file callee.txt -t "+transport)
	l.await("SIPp", func() bool {
		l.run("sockets.txt", "ss -H -l -n -t -u sport = 5060")
		return len(l.read("sockets.txt")) > 0
	})
	call()
	logged := func(name string) int { return bytes.Count(l.read(name), []byte("Content-Length")) }
	l.await("the callee's log", func() bool { return logged("callee.txt") >= logged("caller.txt") })
	_ = callee.Process.Signal(os.Interrupt) // it may have ended
	_ = callee.Wait()                       // its verdict on the call does not matter
	l.mark("finished", live)

	names := append(live, "caller.txt", "callee.txt")
	for name, command := range printers {
		l.run(name, command, captureName)
		names = append(names, name)
	}
	want := l.messages(captureName)
	require.GreaterOrEqual(l.t, len(want), 6, "a call has at least six messages")
	for _, name := range names {
		if diff := cmp.Diff(want, l.messages(name)); diff != "" && name != l.inexact {
			l.t.Errorf("%s (-capture +log):\n%s", name, diff)
		}
	}
}

func (l lab) callWithSIPp(transport string) {
	l.record(transport, func() {
		l.run("caller.out", sipp+" -sn uac -p 5070 -message_file caller.txt 127.0.0.1:5060 -t "+transport)
	})
}

func TestLogsOfSIPp(t *testing.T) {
	t.Run("UDP", func(t *testing.T) { newLab(t).callWithSIPp("u1") })
	t.Run("TCP", func(t *testing.T) { newLab(t).callWithSIPp("t1") })
	t.Run("small segments", func(t *testing.T) {
		l := newLab(t)
		l.run("ip.txt", "ip link set lo mtu 300 gso_max_segs 1")
		l.inexact = "ngrep.txt" // its blocks hide a blank that ends a segment
		l.callWithSIPp("t1")
	})
}

func TestLogsOfBaresip(t *testing.T) {
	l := newLab(t)
	l.write("config", "sip_listen 127.0.0.1:5070\nnet_interface 127.0.0.1\ndns_server 127.0.0.1:53\n"+
		"audio_source ausine,400\naudio_player aubridge,none\nausrc_srate 48000\nausrc_channels 2\n"+
		"module_path /usr/lib/baresip/modules\nmodule g711.so\nmodule ausine.so\nmodule aubridge.so\n"+
		"module_app account.so\nmodule_app menu.so\n")
	l.write("accounts", "<sip:alice@127.0.0.1>;regint=0\n")
	l.record("u1", func() {
		l.run("caller.txt", "baresip -s -t 2 -f . -e", "/dial sip:service@127.0.0.1:5060")
	})
}
