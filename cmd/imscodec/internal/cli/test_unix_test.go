//go:build unix

package cli_test

import (
	"io"
	"os"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
)

// An interrupter presses Ctrl-C once the run waits for the UE.
type interrupter struct {
	strings.Builder
	once sync.Once
}

func (w *interrupter) WriteString(text string) (int, error) {
	if strings.Contains(text, " wait ") {
		w.once.Do(func() { _ = syscall.Kill(os.Getpid(), syscall.SIGINT) })
	}
	return w.Builder.WriteString(text)
}

func TestInterruptLeavesWholeReports(t *testing.T) {
	t.Chdir(t.TempDir())
	var stdout interrupter
	args := append(earlyIMS, "8.1", "--junit", "j.xml", "--html", "p.html", "--pcap", "c.pcapng")
	require.Equal(t, 1, cli.Run(args, strings.NewReader(""), &stdout, io.Discard))
	require.Contains(t, stdout.String(), "2 cases: 1 inconclusive, 1 not run\n")
	require.Equal(t, junitSuite{Tests: 2, Errors: 1, Skipped: 1}, readJUnitSuite(t, "j.xml"))
	require.True(t, strings.HasSuffix(readText(t, "p.html"), "</html>\n"))
	_, stderr, status := run("", "decode", "c.pcapng")
	require.Zero(t, status, stderr)
}

func TestProgramOperatesTheUE(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("ue", []byte("#!/bin/sh\necho \"$IMSCODEC_CASE: $1\" >>asked\nexit 3\n"), 0o700))
	stdout, _, status := run("", append(earlyIMS, "--mmi", "./ue")...)
	require.Equal(t, 1, status)
	require.Contains(t, stdout, `could not carry out "Please REGISTER IPv4": ./ue: exit status 3`)
	require.True(t, strings.HasPrefix(readText(t, "asked"), "8.5: Please REGISTER IPv4\n"))

	_, stderr, status := run("", append(earlyIMS, "--mmi", "./other")...)
	require.Equal(t, 2, status)
	require.Contains(t, stderr, "--mmi: ")
}
