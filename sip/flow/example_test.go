package flow_test

import (
	"fmt"

	"github.com/imscodec/imscodec/sip/flow"
)

func Example() {
	const shared = "Via: SIP/2.0/UDP a.example.com;branch=z9hG4bK1\r\n" +
		"From: <sip:alice@example.com>;tag=1\r\n" +
		"Call-ID: 7\r\n"
	messages := []string{
		"OPTIONS sip:bob@example.com SIP/2.0\r\n" + shared + "To: <sip:bob@example.com>\r\nCSeq: 1 OPTIONS\r\n\r\n",
		"SIP/2.0 200 OK\r\n" + shared + "To: <sip:bob@example.com>;tag=2\r\nCSeq: 2 OPTIONS\r\n\r\n",
	}
	var c flow.Checker
	for i, wire := range messages {
		for _, f := range c.Add(flow.Observation{ID: i + 1, Data: []byte(wire)}) {
			fmt.Printf("message %d against %d: %s [%s]\n", f.ID, f.Earlier, f.Message, f.Rule)
		}
	}
	// Output:
	// message 2 against 1: expected the request's CSeq 1, found "2 OPTIONS" [flow.response-mirror]
}
