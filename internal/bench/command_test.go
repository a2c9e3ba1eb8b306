//go:build linux

package bench

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/gopacket/gopacket/layers"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

const captureMessages = 100_000

// BenchmarkCommand turns a capture of SIP into JSON.
func BenchmarkCommand(b *testing.B) {
	ours := buildCommand(b)
	capture, size := writeCapture(b, writeUsual)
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
				status := measure(b, &lines, io.Discard, who.command...)
				if status != 0 || int(lines) != who.lines*captureMessages {
					b.Fatalf("%d lines, exit status %d", lines, status)
				}
			}
		})
	}
}

// BenchmarkCommandCheck judges a capture of distinct registrations and calls.
func BenchmarkCommandCheck(b *testing.B) {
	ours := buildCommand(b)
	capture, size := writeCapture(b, writeCalls)
	b.Run("case=calls/impl=peer", func(b *testing.B) {
		tshark := codectest.Program(b, "tshark")
		// The expert's report counts no messages, so a run that is not timed does.
		var counts strings.Builder
		measure(b, &counts, io.Discard, tshark, "-n", "-r", capture, "-q", "-z", "sip,stat")
		expect(b, counts.String(), `Number of SIP messages: %d\s+Number of resent SIP messages: 0\s`, captureMessages)
		b.SetBytes(size)
		for b.Loop() {
			if status := measure(b, io.Discard, io.Discard, tshark, "-n", "-r", capture, "-q", "-z", "expert"); status != 0 {
				b.Fatalf("exit status %d", status)
			}
		}
	})
	b.Run("case=calls/impl=imscodec", func(b *testing.B) {
		b.SetBytes(size)
		for b.Loop() {
			var report, remarks strings.Builder
			measure(b, &report, &remarks, ours, "check", capture)
			expect(b, report.String(), `\[flow\.cseq-order\].*\n(.*\n){3} *%d times`, faultyPhones)
			expect(b, remarks.String(), `: %d errors and \d+ warnings in %d messages\n$`, faultyPhones, captureMessages)
		}
	})
}

// buildCommand returns the path of the command. The peer takes up to a minute,
// so it skips the benchmark unless IMSCODEC_BENCH_COMMAND is set.
func buildCommand(b *testing.B) string {
	if os.Getenv("IMSCODEC_BENCH_COMMAND") == "" {
		b.Skip("IMSCODEC_BENCH_COMMAND is not set")
	}
	path := filepath.Join(b.TempDir(), "imscodec")
	build := exec.Command("go", "build", "-o", path, "./cmd/imscodec")
	build.Dir = "../.."
	if output, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return path
}

// measure runs a command, reports its peak of resident memory and its CPU time,
// and returns its exit status.
func measure(b *testing.B, stdout, stderr io.Writer, command ...string) int {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		b.Fatal(err)
	}
	state := cmd.ProcessState
	b.ReportMetric(float64(state.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6, "peak-MB")
	b.ReportMetric((state.UserTime() + state.SystemTime()).Seconds(), "cpu-sec")
	return state.ExitCode()
}

// expect ends the benchmark unless the output matches a pattern with the given counts.
func expect(b *testing.B, output, pattern string, counts ...any) {
	pattern = fmt.Sprintf(pattern, counts...)
	if !regexp.MustCompile(pattern).MatchString(output) {
		b.Fatalf("expected %s in:\n%s", pattern, output)
	}
}

type lineCounter int

func (n *lineCounter) Write(b []byte) (int, error) {
	*n += lineCounter(bytes.Count(b, []byte("\n")))
	return len(b), nil
}

// writeCapture returns the path of a new capture, and the size of its messages.
func writeCapture(b *testing.B, write func(*testing.B, *capturetest.Writer) int64) (path string, size int64) {
	path = filepath.Join(b.TempDir(), "sip.pcap")
	f := must(os.Create(path))
	buffer := bufio.NewWriter(f)
	size = write(b, capturetest.NewWriter(buffer, layers.LinkTypeRaw))
	if buffer.Flush() != nil || f.Close() != nil {
		b.Fatal("cannot write the capture")
	}
	return path, size
}

// writeUsual writes the three usual messages for one phone after another, and
// returns their size. If all calls shared one media address, tshark would take
// quadratic time.
func writeUsual(b *testing.B, w *capturetest.Writer) (size int64) {
	var messages [][]byte
	for _, name := range []string{"register", "ok", "invite"} {
		messages = append(messages, codectest.Read(b, "testdata/"+name+".sip"))
	}
	for i := range captureMessages {
		phone := fmt.Sprintf("2001:db8::%04x", 1+i/len(messages)) // as long as the address that it replaces
		message := bytes.ReplaceAll(messages[i%len(messages)], []byte("2001:db8:1::10"), []byte(phone))
		flow := capturetest.Between("["+phone+"]:5060", "[2001:db8:2::1]:5060")
		w.Write(flow.UDP(message).Bytes())
		size += int64(len(message))
	}
	return size
}
