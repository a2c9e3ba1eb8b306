package cli_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

// manyCalls returns enough messages to fill the pipeline. Among them are faults of
// single messages and of calls, an undecodable message and a long one.
func manyCalls(t *testing.T) (messages [][]byte) {
	t.Helper()
	usual := volteMessages(t)
	for call := range 60 {
		own := strings.NewReplacer(
			"Call-ID: ", fmt.Sprint("Call-ID: ", call), "z9hG4bK", fmt.Sprint("z9hG4bK", call), "3 BYE", fmt.Sprint(1+call%3, " BYE"))
		for _, m := range usual {
			messages = append(messages, []byte(own.Replace(string(m))))
		}
	}
	messages[100] = []byte("BYE sip:a SIP/2.0\r\nCSeq: none\r\n\r\n")
	messages[200] = []byte("BYE sip:a SIP/2.0\r\nSubject: " + strings.Repeat("long", 10_000) + "\r\n\r\n")
	return messages
}

func overUDP(messages ...[]byte) []byte {
	var packets [][]byte
	for _, m := range messages {
		flow := phone
		if bytes.HasPrefix(m, []byte("SIP/")) {
			flow = phone.Reverse()
		}
		packets = append(packets, flow.UDP(m).Bytes())
	}
	return capturetest.File(packets...)
}

func saveFile(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, content, 0o600))
	return path
}

// onCores runs a test in a bubble, which fails it if a goroutine is left behind.
func onCores(t *testing.T, cores int, test func(*testing.T)) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
	synctest.Test(t, test)
}

func TestOneCoreAndManyAgree(t *testing.T) {
	messages := manyCalls(t)
	file := overUDP(messages...)
	capture, cut := saveFile(t, "calls.pcap", file), saveFile(t, "cut.pcap", file[:len(file)/2])
	log := saveFile(t, "calls.log", append([]byte("started\n"), bytes.Join(messages, []byte("\nreceived:\n"))...))
	for _, tt := range []struct {
		args  []string
		shows string
	}{
		{[]string{"check", "--all", "--profile", "ims", capture}, "[flow.cseq-order]"},
		{[]string{"check", cut, "absent", log, "-"}, "cut short"},
		{[]string{"check", "--json", log}, "sip.syntax"},
		{[]string{"flow", capture}, "720 messages"},
		{[]string{"decode", "--json", capture}, "#101"},
		{[]string{"decode", log}, "headers are malformed"},
	} {
		// With one writer for both streams, their order counts too.
		var outputs [2]strings.Builder
		for i, cores := range []int{1, 8} {
			onCores(t, cores, func(*testing.T) {
				status := cli.Run(tt.args, bytes.NewReader(file), &outputs[i], &outputs[i])
				fmt.Fprintln(&outputs[i], status)
			})
		}
		require.Contains(t, outputs[0].String(), tt.shows)
		if diff := cmp.Diff(outputs[0].String(), outputs[1].String()); diff != "" {
			t.Errorf("%s: %s", tt.args, diff)
		}
	}
}

func TestPipeShowsEachMessageAsItArrives(t *testing.T) {
	messages := volteMessages(t)
	onCores(t, 8, func(t *testing.T) {
		r, w := io.Pipe()
		var stdout bytes.Buffer
		go cli.Run([]string{"decode", "--json"}, r, &stdout, io.Discard)
		sent := 0
		for i := range messages {
			n, err := w.Write(overUDP(messages[:i+1]...)[sent:])
			require.NoError(t, err)
			sent += n
			synctest.Wait()
			if shown := strings.Count(stdout.String(), "\n"); shown != i+1 {
				t.Errorf("%d of %d messages are shown", shown, i+1)
			}
		}
		require.NoError(t, w.Close())
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

// The pipe is never closed, so the command must end without reading it again.
func TestFailedWriteEndsTheCommand(t *testing.T) {
	file := overUDP(manyCalls(t)[:99]...)
	for _, name := range []string{saveFile(t, "calls.pcap", file), "-"} {
		onCores(t, 8, func(t *testing.T) {
			open, _ := io.Pipe()
			var stderr strings.Builder
			status := cli.Run([]string{"decode", name}, io.MultiReader(bytes.NewReader(file), open), fullDisk{}, &stderr)
			if got := stderr.String(); status != 2 || got != "imscodec: the disk is full\n" {
				t.Errorf("%s: status %d, %q", name, status, got)
			}
		})
	}
}
