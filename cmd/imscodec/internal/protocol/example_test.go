package protocol_test

import (
	"fmt"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
)

func ExampleDetect() {
	wire := []byte("\x4d\x2a\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00\x07example\x03com\x00\x00\x23\x00\x01")
	t := protocol.Detect(wire)
	fmt.Println(t, t.Title(wire), t.Check(wire))
	// Output: dns DNS query NAPTR []
}
