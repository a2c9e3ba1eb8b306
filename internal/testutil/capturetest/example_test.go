package capturetest_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
)

func Example() {
	packet := capturetest.Between("192.0.2.1:5060", "192.0.2.2:5060").UDP([]byte("\r\n\r\n"))
	fmt.Printf("%x\n", packet.Bytes())
	// Output: 45000020000000004011f6c9c0000201c000020213c413c4000c3a360d0a0d0a
}
