package cases_test

import (
	"fmt"
	"net/netip"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/simulator/internal/ue"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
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

func TestAllHasTheCasesInOrder(t *testing.T) {
	var ids, derived []string
	for _, c := range cases.All() {
		require.NotEmpty(t, c.Title)
		require.NotEmpty(t, c.Basis)
		ids = append(ids, c.ID)
		if c.Derived {
			derived = append(derived, c.ID)
		}
	}
	require.Equal(t, "7.1 7.2 7.4 7.6 8.1 8.2 8.3 8.4 8.5 8.6 8.7 9.1 9.2 10.1 11.1 12.2 12.12 12.13 13.1 14.1",
		strings.Join(ids, " "))
	require.Equal(t, "7.1 7.4 7.6 8.3 8.4 8.5 8.6 8.7 11.1 13.1 14.1", strings.Join(derived, " "))
}

func TestManualListsEachCase(t *testing.T) {
	manual, err := os.ReadFile("../../docs/cases.md")
	require.NoError(t, err)
	for _, c := range cases.All() {
		basis := c.Basis
		if c.Derived {
			basis = "Derived: " + basis
		}
		require.Regexp(t, `(?m)^\| `+regexp.QuoteMeta(c.ID)+` \|.*\| `+regexp.QuoteMeta(basis)+` \|$`, string(manual))
	}
}

func TestWithoutIPCAN(t *testing.T) {
	for _, c := range cases.All() {
		t.Run(c.ID, func(t *testing.T) {
			config := cases.Reference(c, nil)
			config.IPCAN = nil
			result := simulator.Run(t.Context(), config, c)
			if !slices.Contains([]string{"7.1", "7.6", "14.1"}, c.ID) {
				requireClean(t, result)
				return
			}
			require.Equal(t, simulator.Inconclusive, result.Verdict)
			require.Contains(t, result.Reason, "no IP-CAN is given")
			require.Empty(t, result.Steps)
		})
	}
}

func TestWrongCardIsInconclusive(t *testing.T) {
	for _, id := range []string{"8.1", "8.6", "8.7"} {
		c := caseOf(t, id)
		config := cases.Reference(c, nil)
		config.PIXIT.HasSIM = !config.PIXIT.HasSIM
		result := simulator.Run(t.Context(), config, c)
		require.Equal(t, simulator.Inconclusive, result.Verdict)
		require.Contains(t, result.Reason, "px_UeWithSIM")
	}
}

func TestWithoutESP(t *testing.T) {
	for id := range strings.FieldsSeq(withAKA) {
		for _, transport := range []string{"UDP", "TCP"} {
			t.Run(id+"/"+transport, func(t *testing.T) {
				c := caseOf(t, id)
				c.Security = simulator.SecurityNegotiated
				requireClean(t, simulator.Run(t.Context(), cases.Reference(c, pixitWith(t, "sim_Transport", transport)), c))
			})
		}
	}
}

func TestReferenceSuitsAnyPIXITToTheCase(t *testing.T) {
	pixit := pixitWith(t, "px_P_CSCF_IPAddr", "127.0.0.1", "px_Port_ps_NoSec", "0", "px_Port_pc", "0", "px_Port_ps", "0",
		"px_UeWithSIM", "true", "sim_ServeDHCP", "true", "sim_ServeDNS", "true", "px_AuthN", "31", "px_RSeqNumFor183", "121",
		"px_HomeDomainName", "ims.mnc001.mcc001.3gppnetwork.org",
		"px_Private_UserId", "001010123456789@ims.mnc001.mcc001.3gppnetwork.org")
	before := *pixit
	for _, c := range cases.All() {
		requireClean(t, simulator.Run(t.Context(), cases.Reference(c, pixit), c))
	}
	require.Equal(t, before, *pixit)
}

// However a case ends, the UE is asked to switch off, once.
func TestPostamble(t *testing.T) {
	own := simulator.Case{ID: "own", Run: func(s *simulator.Session) { defer cases.Register(s).Close() }}
	for _, c := range append(cases.All(), own) {
		for _, key := range []string{"5e4ab35891375d2aee812e67c309a629", "00112233445566778899aabbccddeeff"} {
			config := cases.Reference(c, nil)
			set("px_AuthK", key)(&deviceOf(config).Config)
			result := simulator.Run(t.Context(), config, c)
			texts := textsOf(result)
			require.Equal(t, "IP-CAN: ReleaseCell", texts[len(texts)-1], transcript(result))
			require.Len(t, slices.DeleteFunc(texts, func(text string) bool { return text != simulator.MMISwitchOff }), 1)
		}
	}
}

func textsOf(result simulator.Result) []string {
	var texts []string
	for _, step := range result.Steps {
		texts = append(texts, step.Text)
	}
	return texts
}

// The UE ends its subscription in the postamble, whose NOTIFY follows the case's own.
func TestPostambleFollowsAnOwnNotify(t *testing.T) {
	c := simulator.Case{Run: func(s *simulator.Session) {
		registration := cases.Register(s)
		defer registration.Close()
		notify := registration.Subscription.NewRequest(sip.MethodNotify)
		notify.Header.SubscriptionState = &sip.Item{Value: "active", Params: sip.Params{{Name: "expires", Value: "3600"}}}
		notify.Body = &sip.Body{RegInfo: &xmlbody.RegInfo{Version: 1, State: xmlbody.StatePartial}}
		s.ExpectResponse(registration.Notify(notify), sip.StatusOK)
	}}
	config := cases.Reference(c, nil)
	deviceOf(config).Habit = ue.HabitUnsubscribes
	requireClean(t, simulator.Run(t.Context(), config, c))
}
