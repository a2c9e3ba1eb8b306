package dhcp6_test

import (
	"fmt"
	"log"
	"net/netip"

	"github.com/imscodec/imscodec/dhcp6"
)

// A server answers a UE that asks for its P-CSCF.
func Example() {
	request, err := dhcp6.Decode([]byte{
		11, 0x0a, 0x0b, 0x0c, // Information-request
		0, 8, 0, 2, 0, 0, // Elapsed Time
		0, 6, 0, 4, 0, 21, 0, 23, // Option Request
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(request.Type, request.Requests(dhcp6.OptionSIPServerNames))

	reply, err := dhcp6.Encode(request.Reply(dhcp6.MessageTypeReply,
		&dhcp6.ServerID{DUID: dhcp6.DUID{Type: dhcp6.DUIDTypeLL, HardwareType: 1, Identifier: []byte{0, 0, 0x5e, 0, 0x53, 1}}},
		&dhcp6.SIPServerNames{Names: []string{"pcscf.ims.example"}},
		&dhcp6.DNSServers{Addresses: []netip.Addr{netip.MustParseAddr("2001:db8::53")}},
	))
	if err != nil {
		log.Fatal(err)
	}

	m, err := dhcp6.Decode(reply)
	if err != nil {
		log.Fatal(err)
	}
	if pcscf, ok := dhcp6.Find[*dhcp6.SIPServerNames](m.Options); ok {
		fmt.Printf("%v %06x %v\n", m.Type, m.TransactionID, pcscf.Names)
	}
	// Output:
	// INFORMATION_REQUEST true
	// REPLY 0a0b0c [pcscf.ims.example]
}

func ExampleMessage_Reply() {
	duid := dhcp6.DUID{Type: dhcp6.DUIDTypeLL, HardwareType: 1, Identifier: []byte{0, 0, 0x5e, 0, 0x53, 1}}
	datagram := []byte{11, 0x0a, 0x0b, 0x0c, 0, 6, 0, 2, 0, 21} // an Information-request for option 21

	request, err := dhcp6.Decode(datagram)
	if err != nil {
		log.Fatal(err)
	}
	options := dhcp6.Options{&dhcp6.ServerID{DUID: duid}}
	if request.Requests(dhcp6.OptionSIPServerNames) {
		options = append(options, &dhcp6.SIPServerNames{Names: []string{"pcscf.ims.example"}})
	}
	datagram, err = dhcp6.Encode(request.Reply(dhcp6.MessageTypeReply, options...))
	fmt.Println(len(datagram), dhcp6.Check(datagram), err)
	// Output: 41 [] <nil>
}

func ExampleCheck() {
	for _, f := range dhcp6.Check([]byte{11, 0, 0, 1, 0, 6, 0, 1, 21}) {
		fmt.Println(f)
	}
	// Output:
	// offset 0: error: expected the option ELAPSED_TIME in INFORMATION_REQUEST, found none [dhcp6.missing-option] (RFC 3315 §22.9)
	// offset 6: error: expected a length that is a multiple of 2 in ORO, found 1 [dhcp6.option-length] (RFC 3315 §22.7)
}

func ExampleEncoder_literal() {
	m := &dhcp6.Message{Type: dhcp6.MessageTypeAdvertise, TransactionID: 1, Options: dhcp6.Options{
		&dhcp6.Preference{Value: 255},
		&dhcp6.Preference{Length: 9, Value: 255},
	}}
	b, err := dhcp6.Encoder{Literal: true}.Append(nil, m)
	fmt.Printf("% x %v\n", b, err)
	// Output: 02 00 00 01 00 07 00 01 ff 00 07 00 09 ff <nil>
}
