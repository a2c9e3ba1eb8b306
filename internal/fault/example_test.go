package fault_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/fault"
)

func ExampleWithin() {
	err := fault.Value("Host", "cannot write "+fault.Quote("a\r\nb"))
	fmt.Println(fault.Within(fault.Index("Via", 1), err))
	// Output: Via[1].Host: cannot write "a\r\nb"
}
