package cases_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/simulator/internal/memory"
	"github.com/imscodec/imscodec/simulator/internal/ue"
	"github.com/imscodec/imscodec/sip"
)

// A check with several conditions, or in several rounds, has a faulty UE here for each.

// lateFrom makes the UE late with the refreshes that follow its nth REGISTER.
func lateFrom(n int) change {
	return func(c *ue.Config) { edit("REGISTER", n, func(sip.Message) { c.Fault = ue.FaultLateRefresh })(c) }
}

// The limits are those of TS 24.229 clause 5.1.1.4.1.
func TestEachRefreshHasItsLimit(t *testing.T) {
	for _, f := range []faulty{
		{"8.2", lateFrom(2), "200 OK (NOTIFY)", 1, "within 1m0s of a registration for 120 seconds"},
		{"8.2", lateFrom(3), "REGISTER", 3, "within 10m0s of a registration for 1200 seconds"},
		{"8.2", lateFrom(4), "REGISTER", 4, "within 20m0s of a registration for 1800 seconds"},
	} {
		t.Run(f.says, func(t *testing.T) { f.check(t, f.cases) })
	}
}

// repeatInOffer gives the third REGISTER one parameter of the first Security-Client.
func repeatInOffer(param string) change {
	return func(c *ue.Config) {
		var offered []string
		c.Edit = func(m sip.Message) {
			mechanisms := m.MessageHeader().SecurityClient
			if mechanisms == nil {
				return
			}
			value, _ := mechanisms[0].Params.Get(param)
			if offered = append(offered, value); len(offered) == 3 {
				for i := range mechanisms {
					mechanisms[i].Params.Set(param, offered[0])
				}
			}
		}
	}
}

func TestEachPartOfAnOfferMustBeNew(t *testing.T) {
	for _, param := range []string{"spi-c", "spi-s", "port-c"} {
		t.Run(param, func(t *testing.T) {
			step := firstFailure(t, runWith(t, "9.1", nil, repeatInOffer(param)), "REGISTER", 3)
			require.Contains(t, step.String(), "[ims.security-renewal]")
		})
	}
}

func TestOnlyAnOpenAudioStreamIsSpeech(t *testing.T) {
	for name, spoil := range map[string]func(sip.Message){
		"port 0": func(m sip.Message) { m.MessageBody().SDP.Media[0].Port = 0 },
		"video":  func(m sip.Message) { m.MessageBody().SDP.Media[0].Type = "video" },
	} {
		for _, f := range []faulty{
			{"12.12", edit("INVITE", 1, spoil), "INVITE", 1, "an audio stream of AMR"},
			{"12.13", edit("183 INVITE", 1, spoil), progress, 1, "an audio stream of AMR"},
		} {
			t.Run(f.cases+"/"+name, func(t *testing.T) { f.check(t, f.cases) })
		}
	}
}

// The UE asks for NAPTR, SRV and address records, and falls silent after each datagram in turn.
func TestDiscoveryNeedsTheAddressRecord(t *testing.T) {
	for _, id := range []string{"7.2", "7.4"} {
		c := caseOf(t, id)
		for allowed, answers := 1, 0; answers < 3; allowed++ {
			require.Less(t, allowed, 10, "%s has only %d DNS answers", id, answers)
			config := cases.Reference(c, nil)
			sent := 0
			config.Network.(*memory.Network).Copies = func(toDevice bool) int {
				if !toDevice {
					sent++
				}
				if sent > allowed {
					return 0
				}
				return 1
			}
			result := simulator.Run(t.Context(), config, c)
			answers = len(slices.DeleteFunc(textsOf(result), func(text string) bool { return text != "DNS response NOERROR" }))
			require.Equal(t, answers == 3, result.Verdict == simulator.Pass, transcript(result))
		}
	}
}
