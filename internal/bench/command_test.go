//go:build linux

package bench

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

const captureMessages = 100_000

// BenchmarkCommand turns a capture of SIP into JSON, and gives the peak of
// resident memory too. The peer takes about a minute, so it runs only if
// IMSCODEC_BENCH_COMMAND is set.
func BenchmarkCommand(b *testing.B) {
	if os.Getenv("IMSCODEC_BENCH_COMMAND") == "" {
		b.Skip("IMSCODEC_BENCH_COMMAND is not set")
	}
	dir := b.TempDir()
	ours, capture := filepath.Join(dir, "imscodec"), filepath.Join(dir, "sip.pcap")
	build := exec.Command("go", "build", "-o", ours, "./cmd/imscodec")
	build.Dir = "../.."
	if output, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	size := writeCapture(b, capture)

	for _, who := range []struct {
		name    string
		command []string
		lines   int // for each message
	}{
		{"peer", []string{codectest.Program(b, "tshark"), "-n", "-r", capture, "-T", "ek"}, 2},
		{"imscodec", []string{ours, "decode", "--json", capture}, 1},
	} {
		b.Run("case=capture/impl="+who.name, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				var lines lineCounter
				cmd := exec.Command(who.command[0], who.command[1:]...)
				cmd.Stdout = &lines
				if err := cmd.Run(); err != nil || int(lines) != who.lines*captureMessages {
					b.Fatalf("%d lines, %v", lines, err)
				}
				b.ReportMetric(float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6, "peak-MB")
				b.ReportMetric((cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), "cpu-sec")
			}
		})
	}
}

type lineCounter int

func (n *lineCounter) Write(b []byte) (int, error) {
	*n += lineCounter(bytes.Count(b, []byte("\n")))
	return len(b), nil
}

// writeCapture writes the three usual messages for one phone after another, and
// returns their size. If all calls shared one media address, tshark would take
// quadratic time.
func writeCapture(b *testing.B, path string) (size int64) {
	var messages [][]byte
	for _, name := range []string{"register", "ok", "invite"} {
		messages = append(messages, codectest.Read(b, "testdata/"+name+".sip"))
	}
	f := must(os.Create(path))
	buffer := bufio.NewWriter(f)
	w := capturetest.NewWriter(buffer, layers.LinkTypeRaw)
	for i := range captureMessages {
		phone := fmt.Sprintf("2001:db8::%04x", 1+i/len(messages)) // as long as the address that it replaces
		message := bytes.ReplaceAll(messages[i%len(messages)], []byte("2001:db8:1::10"), []byte(phone))
		flow := capturetest.Between("["+phone+"]:5060", "[2001:db8:2::1]:5060")
		w.Write(flow.UDP(message).Bytes())
		size += int64(len(message))
	}
	if buffer.Flush() != nil || f.Close() != nil {
		b.Fatal("cannot write the capture")
	}
	return size
}
