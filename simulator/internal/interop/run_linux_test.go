package interop

import (
	"context"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/internal/testutil/netnstest"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
)

// patience bounds a wait for what must come. An emulated guest on a busy machine is slow.
const patience = 2 * time.Minute

// An addresses is the two ends of the link, in one IP version.
type addresses struct {
	name      string
	pcscf, ue netip.Addr
}

var (
	ipv4 = addresses{"IPv4", netip.MustParseAddr("10.122.11.33"), netip.MustParseAddr("10.122.11.145")}
	ipv6 = addresses{"IPv6", netip.MustParseAddr("2001:db8::33"), netip.MustParseAddr("2001:db8::145")}
)

// raise gives the simulator's end of the link its addresses, which are usable at once.
func raise(t *testing.T, device string) {
	netnstest.IP(t, "link set "+device+" addrgenmode none", "link set "+device+" up", "address add 10.122.11.33/24 dev "+device,
		"address add fe80::33/64 nodad dev "+device, "address add 2001:db8::33/64 nodad dev "+device)
}

func newConfig(on addresses) simulator.Config {
	pixit := simulator.DefaultPIXIT()
	pixit.Addr, pixit.Timeout, pixit.MMITimeout = on.pcscf, patience, patience
	return simulator.Config{PIXIT: pixit}
}

func caseByID(t *testing.T, id string) simulator.Case {
	all := cases.All()
	i := slices.IndexFunc(all, func(c simulator.Case) bool { return c.ID == id })
	require.GreaterOrEqual(t, i, 0, "there is no case %s", id)
	return all[i]
}

// A testerFunc is an upper tester.
type testerFunc func(ctx context.Context, command string) error

func (f testerFunc) Do(ctx context.Context, command string) error { return f(ctx, command) }

// during runs a case, and calls ue once the case has the UE switched on.
func during(t *testing.T, config simulator.Config, c simulator.Case, ue func()) simulator.Result {
	on, done, results := make(chan struct{}), make(chan struct{}), make(chan simulator.Result, 1)
	config.UpperTester = testerFunc(func(_ context.Context, command string) error {
		if command == simulator.MMISwitchOn {
			close(on)
			<-done
		}
		return nil
	})
	go func() { results <- simulator.Run(t.Context(), config, c) }()
	select {
	case result := <-results:
		return result
	case <-on:
	}
	func() {
		defer close(done)
		ue()
	}()
	return <-results
}

// requirePass also wants no finding at all in what the simulator sent.
func requirePass(t *testing.T, result simulator.Result) {
	t.Helper()
	require.Equal(t, simulator.Pass, result.Verdict, "%s\n%s", result.Reason, describe(result))
	for _, step := range result.Steps {
		if step.Kind == simulator.StepSent {
			require.Empty(t, step.Findings, describe(result))
		}
	}
}

func describe(result simulator.Result) string {
	var text strings.Builder
	for _, step := range result.Steps {
		fmt.Fprintln(&text, step.Number, step.Kind, step.Text)
		for _, f := range step.Findings {
			fmt.Fprintln(&text, "   ", f.Finding)
		}
		if step.Failed() && step.Message != nil {
			fmt.Fprintf(&text, "    %q\n", step.Message.Data)
		}
	}
	return text.String()
}

func needPrograms(t *testing.T, names ...string) {
	for _, name := range names {
		codectest.Program(t, name)
	}
}

// output runs a program, which must succeed.
func output(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := netnstest.Command(t.Context(), program, args...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	require.NoError(t, err, "%s: %s%s", program, stdout, &stderr)
	return string(stdout)
}
