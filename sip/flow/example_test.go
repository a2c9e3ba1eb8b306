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

// A simulator is one end of the link. It sees every message, and knows who sent it.
func ExampleChecker_ims() {
	const register = "REGISTER sip:ims.example SIP/2.0\r\n" +
		"Via: SIP/2.0/UDP 192.0.2.10;rport;branch=z9hG4bK1\r\n" +
		"From: <sip:alice@ims.example>;tag=1\r\n" +
		"To: <sip:alice@ims.example>\r\n" +
		"Call-ID: 7\r\n" +
		"CSeq: 1 REGISTER\r\n" +
		"Contact: <sip:192.0.2.10>;+sip.instance=\"<urn:gsma:imei:90420156-025763-0>\"\r\n" +
		"Supported: path\r\n" +
		"Expires: 3600\r\n\r\n"
	c := flow.Checker{Profile: flow.IMS, Complete: true}
	for _, f := range c.Add(flow.Observation{Data: []byte(register), Sender: flow.SenderUE}) {
		fmt.Printf("%s: %s (%s)\n", f.Severity, f.Message, f.Clause)
	}
	// Output:
	// error: expected an expiry of 600000 seconds, found 3600 (TS 24.229 §5.1.1.2.1)
}
