package memory_test

import (
	"fmt"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/memory"
)

func ExampleAim() {
	restore := memory.Aim(memory.Bulk)
	defer restore()
	fmt.Println("reading within", memory.Bulk>>20, "MiB")
	// Output: reading within 144 MiB
}

func TestAim(t *testing.T) {
	limit := func() int64 { return debug.SetMemoryLimit(-1) }
	before := limit()
	for setting, want := range map[string]int64{"": memory.Bulk, "1GiB": before} {
		t.Setenv("GOMEMLIMIT", setting)
		restore := memory.Aim(memory.Bulk)
		during := limit()
		restore()
		require.Equal(t, want, during, "GOMEMLIMIT=%s", setting)
		require.Equal(t, before, limit())
	}
}
