package repair_test

import (
	"fmt"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
)

func ExampleSet() {
	fmt.Println(repair.EmptyLine | repair.BOM)
	// Output: removed a byte-order mark, added the empty line after the header
}
