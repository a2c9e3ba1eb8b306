package memory_test

import (
	"fmt"
	"runtime/debug"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/memory"
)

func ExampleSave() {
	debug.SetMemoryLimit(1 << 30)
	restore := memory.Save()
	fmt.Println(debug.SetMemoryLimit(-1)>>20, "MiB")
	restore()
	fmt.Println(debug.SetMemoryLimit(-1)>>20, "MiB")
	// Output:
	// 144 MiB
	// 1024 MiB
}
