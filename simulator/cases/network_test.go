package cases_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
	"github.com/imscodec/imscodec/simulator/internal/memory"
)

const seeds = 10

// runOn runs a case on a network that loses and duplicates some of a hundred datagrams.
func runOn(t *testing.T, c simulator.Case, seed uint64, lost, duplicated int) simulator.Result {
	config := cases.Reference(c, nil)
	random := rand.New(rand.NewPCG(seed, 0))
	config.Network.(*memory.Network).Copies = func(bool) int {
		switch draw := random.IntN(100); {
		case draw < lost:
			return 0
		case draw < lost+duplicated:
			return 2
		}
		return 1
	}
	return simulator.Run(t.Context(), config, c)
}

func forEachSeed(t *testing.T, test func(*testing.T, simulator.Case, uint64)) {
	for _, c := range cases.All() {
		for seed := range uint64(seeds) {
			t.Run(fmt.Sprintf("%s/%d", c.ID, seed), func(t *testing.T) { test(t, c, seed) })
		}
	}
}

func TestDuplicatesPass(t *testing.T) {
	forEachSeed(t, func(t *testing.T, c simulator.Case, seed uint64) {
		result := runOn(t, c, seed, 0, 50)
		require.Equal(t, simulator.Pass, result.Verdict, transcript(result))
	})
}

func TestModerateLossPasses(t *testing.T) {
	forEachSeed(t, func(t *testing.T, c simulator.Case, seed uint64) {
		result := runOn(t, c, seed, 15, 10)
		require.Equal(t, simulator.Pass, result.Verdict, transcript(result))
	})
}

// A lost datagram takes its SigComp state with it, which must not cost the next one too.
func TestModerateLossPassesWithSigComp(t *testing.T) {
	for seed := range uint64(200) {
		result := runOn(t, caseOf(t, "13.1"), seed, 15, 10)
		require.Equal(t, simulator.Pass, result.Verdict, "seed %d: %s", seed, transcript(result))
	}
}

func TestHeavyLossEndsInAVerdict(t *testing.T) {
	forEachSeed(t, func(t *testing.T, c simulator.Case, seed uint64) {
		result := runOn(t, c, seed, 60, 10)
		require.NotEqual(t, simulator.Error, result.Verdict, transcript(result))
		require.Less(t, result.Duration, 40*time.Minute)
	})
}

func TestSilentUEFailsWithinTheTimeout(t *testing.T) {
	for _, c := range cases.All() {
		t.Run(c.ID, func(t *testing.T) {
			config := cases.Reference(c, nil)
			config.Network.(*memory.Network).Copies = func(bool) int { return 0 }
			result := simulator.Run(t.Context(), config, c)
			require.Equal(t, simulator.Fail, result.Verdict, transcript(result))
			require.Contains(t, result.Reason, "within 30s")
			require.Less(t, result.Duration, config.PIXIT.Timeout+5*time.Second)
		})
	}
}

// The UE falls silent after each number of datagrams in turn.
func TestUEThatFallsSilentEndsInAVerdict(t *testing.T) {
	for _, c := range cases.All() {
		t.Run(c.ID, func(t *testing.T) {
			for allowed, wasCut := 1, true; wasCut; allowed++ {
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
				require.Contains(t, []simulator.Verdict{simulator.Pass, simulator.Fail}, result.Verdict, transcript(result))
				wasCut = sent > allowed
			}
		})
	}
}
