package codectest_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func ExampleLostWords() {
	fmt.Println(codectest.LostWords("Route: <sip:a;lr>;ttl=007", "route:<sip:a>;ttl=7"))
	// Output: [lr]
}
