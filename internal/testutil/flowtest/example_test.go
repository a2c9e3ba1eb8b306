package flowtest_test

import (
	"fmt"

	"github.com/imscodec/imscodec/internal/testutil/flowtest"
)

func ExampleParse() {
	const script = `A comment.
=== ping 192.0.2.1:5060 192.0.2.2:5060 256
OPTIONS sip:b SIP/2.0

=== pong
SIP/2.0 200 OK

`
	for _, s := range flowtest.Parse(script) {
		fmt.Printf("%s %v %d %q\n", s.Name, s.Src, s.SPI, s.Data)
	}
	// Output:
	// ping 192.0.2.1:5060 256 "OPTIONS sip:b SIP/2.0\r\n\r\n"
	// pong invalid AddrPort 0 "SIP/2.0 200 OK\r\n\r\n"
}
