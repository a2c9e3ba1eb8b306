package memory_test

import (
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/memory"
)

func TestWatchGivesUpWhatCostsTooMuch(t *testing.T) {
	const before = 1 << 30
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(before))
	for _, tt := range []struct {
		goMemLimit  string
		mib, cycles int
		isAiming    bool
	}{
		{"", 1, 50, true},
		{"", 45, 20, true},
		{"", 45, 50, false},
		{"", 70, 1, false},
		{"1GiB", 1, 1, false},
	} {
		t.Setenv("GOMEMLIMIT", tt.goMemLimit)
		runtime.GC()
		w := memory.Watch(strings.NewReader(strings.Repeat("x", tt.cycles)))
		inUse := make([]byte, tt.mib<<20)
		for range tt.cycles {
			runtime.GC()
			_, err := w.Read(inUse[:1])
			require.NoError(t, err)
		}
		if limit := debug.SetMemoryLimit(-1); (limit < before) != tt.isAiming {
			t.Errorf("%+v: the limit is %d", tt, limit)
		}
		w.Stop()
		if limit := debug.SetMemoryLimit(-1); limit != before {
			t.Errorf("%+v: the limit stays at %d", tt, limit)
		}
	}
}
