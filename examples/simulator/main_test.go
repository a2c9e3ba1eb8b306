package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

// patience bounds whatever must not hang. No passing test waits for it.
const patience = time.Minute

// TestMain lets the test binary stand in for the simulator.
func TestMain(m *testing.M) {
	if os.Getenv("IMSCODEC_RUN_SIMULATOR") != "" {
		main()
	}
	os.Exit(m.Run())
}

// A host is the words that put a command into a network namespace, or none for
// the test's own.
type host []string

// command returns a command that is killed when the test ends.
func (h host) command(t *testing.T, words ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	words = slices.Concat(h, words)
	cmd := exec.CommandContext(ctx, words[0], words[1:]...)
	cmd.WaitDelay = time.Second
	return cmd
}

// A process is a running command, with standard output and error merged.
type process struct {
	t      *testing.T
	cmd    *exec.Cmd
	output *bufio.Reader
	seen   string
}

func start(t *testing.T, cmd *exec.Cmd) *process {
	t.Helper()
	output, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	return &process{t: t, cmd: cmd, output: bufio.NewReader(output)}
}

// await reads up to a line that has text, and reports whether there was one.
func (p *process) await(text string) bool {
	for !strings.Contains(p.seen, text) {
		line, err := p.output.ReadString('\n')
		if p.seen += line; err != nil {
			return false
		}
	}
	return true
}

// prints waits for each of the texts.
func (p *process) prints(texts ...string) {
	p.t.Helper()
	for _, text := range texts {
		if !p.await(text) {
			p.t.Fatalf("%v did not print %q:\n%s", p.cmd.Args, text, p.seen)
		}
	}
}

// ends waits for the exit status, and wants the texts in their order.
func (p *process) ends(status int, texts ...string) {
	p.t.Helper()
	rest, _ := io.ReadAll(p.output)
	p.seen += string(rest)
	if err := p.cmd.Wait(); p.cmd.ProcessState.ExitCode() != status {
		p.t.Fatalf("%v: got %v, want exit status %d:\n%s", p.cmd.Args, err, status, p.seen)
	}
	unmatched := p.seen
	for _, text := range texts {
		var found bool
		if _, unmatched, found = strings.Cut(unmatched, text); !found {
			p.t.Fatalf("%v did not print %q in its place:\n%s", p.cmd.Args, text, p.seen)
		}
	}
}

// simulator returns once the simulator listens, or has ended.
func (h host) simulator(t *testing.T, args ...string) *process {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := h.command(t, append([]string{self}, args...)...)
	cmd.Env = append(os.Environ(), "IMSCODEC_RUN_SIMULATOR=1")
	p := start(t, cmd)
	p.await("ready  ")
	return p
}

func TestBadUsage(t *testing.T) {
	for args, want := range map[string]string{
		"":                           "usage: simulator",
		"invite":                     "usage: simulator",
		"-k 12 register":             "expected 32 hexadecimal digits",
		"-port 65536 register":       "at most 65535",
		"-public-id nobody register": "-public-id",
		"-address 127.0.0.1 dhcp6":   "IP version of dhcp6",
		"-ue 2001:db8::1/64 dhcp4":   "IP version of dhcp4",
	} {
		host{}.simulator(t, strings.Fields(args)...).ends(2, want)
	}
}
