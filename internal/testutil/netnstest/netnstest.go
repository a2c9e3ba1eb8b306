// Package netnstest runs tests in network namespaces of their own, where every
// port is free and nothing else can be reached.
package netnstest

import (
	"bytes"
	"context"
	"flag"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// insideVariable names the test that a process has been started for.
const insideVariable = "IMSCODEC_NETNS_TEST"

// Run runs the body of a top-level test in a new process, whose namespace has
// only a loopback interface. It skips the test without Linux, root and ip.
func Run(t *testing.T, body func(*testing.T)) {
	t.Helper()
	if os.Getenv(insideVariable) == t.Name() {
		IP(t, "link set lo up")
		body(t)
		return
	}
	codectest.Program(t, "ip")
	pattern := "^" + t.Name() + "$"
	if _, subtests, ok := strings.Cut(flag.Lookup("test.run").Value.String(), "/"); ok {
		pattern += "/" + subtests
	}
	cmd := Command(t.Context(), os.Args[0], "-test.v", "-test.run="+pattern)
	cmd.Env = append(os.Environ(), insideVariable+"="+t.Name())
	var output bytes.Buffer
	cmd.Stdout = io.MultiWriter(&output, t.Output())
	cmd.Stderr = cmd.Stdout
	if err := startIsolated(cmd); err != nil {
		t.Skipf("a network namespace needs Linux and root: %v", err)
	}
	switch err := cmd.Wait(); {
	case err != nil:
		t.Fatalf("in its namespace: %v", err)
	case strings.Contains(output.String(), "--- SKIP: "+t.Name()+" "):
		t.Skip("in its namespace")
	case !strings.Contains(output.String(), "--- PASS: "+t.Name()+" "):
		t.Fatal("the test did not run in its namespace")
	}
}

// Command is [exec.CommandContext] for a process that does not outlive this one.
func Command(ctx context.Context, program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, program, args...)
	tieToParent(cmd)
	return cmd
}

// IP runs commands of iproute2, such as "link set lo up", and returns what they
// print. It may only be called in the body of [Run].
func IP(t *testing.T, commands ...string) string {
	t.Helper()
	if os.Getenv(insideVariable) == "" {
		t.Fatal("ip would change the machine's own network")
	}
	cmd := Command(t.Context(), "ip", "-batch", "-")
	cmd.Stdin = strings.NewReader(strings.Join(commands, "\n") + "\n")
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("ip %q: %v\n%s", commands, err, output)
	}
	return string(output)
}
