package cases_test

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/simulator/internal/ue"
	"github.com/imscodec/imscodec/sip"
)

func caseOf(t testing.TB, id string) simulator.Case {
	t.Helper()
	all := cases.All()
	i := slices.IndexFunc(all, func(c simulator.Case) bool { return c.ID == id })
	require.GreaterOrEqual(t, i, 0, "no case %s", id)
	return all[i]
}

// pixitWith returns the default PIXIT with pairs of a name and a value.
func pixitWith(t testing.TB, pairs ...string) *simulator.PIXIT {
	t.Helper()
	pixit := simulator.DefaultPIXIT()
	for pair := range slices.Chunk(pairs, 2) {
		require.NoError(t, pixit.Set(pair[0], pair[1]))
	}
	return pixit
}

func deviceOf(config simulator.Config) *ue.UE { return config.UpperTester.(*ue.UE) }

// transcript returns a result with its steps and findings, for a failure's message.
func transcript(result simulator.Result) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s\n", result.Verdict, result.Reason)
	for _, step := range result.Steps {
		fmt.Fprintf(&b, "%3d %8v %-8s %s\n", step.Number, step.Time.Sub(result.Steps[0].Time), step.Kind, step.Text)
		for _, f := range step.Findings {
			fmt.Fprintf(&b, "        %v\n", f.Finding)
		}
	}
	return b.String()
}

// requireClean wants a pass with no finding at all.
func requireClean(t *testing.T, result simulator.Result) {
	t.Helper()
	hasFindings := func(step simulator.Step) bool { return len(step.Findings) > 0 }
	if result.Verdict != simulator.Pass || slices.ContainsFunc(result.Steps, hasFindings) {
		t.Fatal(transcript(result))
	}
}

func TestEachCasePasses(t *testing.T) {
	for _, c := range cases.All() {
		for _, transport := range []string{"UDP", "TCP"} {
			for _, addr := range []string{"192.0.2.33", "2001:db8::33"} {
				is6 := netip.MustParseAddr(addr).Is6()
				if c.IPVersion != 0 && (c.IPVersion == simulator.IPv6) != is6 {
					continue
				}
				t.Run(c.ID+"/"+transport+"/"+addr, func(t *testing.T) {
					config := cases.Reference(c, pixitWith(t, "sim_Transport", transport, "px_P_CSCF_IPAddr", addr))
					require.Equal(t, addr, config.PIXIT.Addr.String())
					requireClean(t, simulator.Run(t.Context(), config, c))
				})
			}
		}
	}
}

func TestInitialRegistrationWithEachSuite(t *testing.T) {
	c := caseOf(t, "8.1")
	for _, suite := range esp.Suites() {
		for _, transport := range []string{"UDP", "TCP"} {
			t.Run(suite.String()+"/"+transport, func(t *testing.T) {
				pixit := pixitWith(t, "sim_Transport", transport)
				pixit.Suite = suite
				config := cases.Reference(c, pixit)
				var agreed esp.Mechanism
				deviceOf(config).Edit = func(m sip.Message) {
					if h := m.MessageHeader(); h.SecurityClient != nil && h.SecurityVerify != nil {
						agreed, _, _ = esp.Agree(h.SecurityClient, h.SecurityVerify)
					}
				}
				requireClean(t, simulator.Run(t.Context(), config, c))
				require.Equal(t, suite, agreed.Suite)
			})
		}
	}
}
