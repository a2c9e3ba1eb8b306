package dhcp4_test

import (
	"fmt"
	"log"
	"net/netip"

	"github.com/imscodec/imscodec/dhcp4"
)

// A server tells a UE its P-CSCF, and the UE reads that.
func Example() {
	inform := &dhcp4.Message{
		Op: dhcp4.OpRequest, TransactionID: 0x3903f326, ClientAddress: netip.MustParseAddr("192.0.2.100"),
		HardwareType: dhcp4.HardwareTypeEthernet, HardwareAddress: []byte{0, 0, 0x5e, 0, 0x53, 1},
	}
	inform.Set(dhcp4.OptionMessageType, new(dhcp4.MessageTypeInform))
	inform.Set(dhcp4.OptionParameterRequestList, &dhcp4.Codes{dhcp4.OptionDomainNameServer, dhcp4.OptionSIPServers})

	server := netip.MustParseAddr("192.0.2.1")
	reply := inform.Reply(dhcp4.MessageTypeAck)
	reply.Set(dhcp4.OptionServerID, &dhcp4.Address{Address: server})
	reply.Set(dhcp4.OptionDomainNameServer, &dhcp4.Addresses{server})
	if inform.Requests(dhcp4.OptionSIPServers) {
		reply.Set(dhcp4.OptionSIPServers, &dhcp4.SIPServers{Names: []string{"pcscf.ims.example"}})
	}
	wire, err := dhcp4.Encode(reply)
	if err != nil {
		log.Fatal(err)
	}

	ack, err := dhcp4.Decode(wire)
	if err != nil {
		log.Fatal(err)
	}
	if servers, ok := dhcp4.Find[*dhcp4.SIPServers](ack, dhcp4.OptionSIPServers); ok {
		fmt.Println(ack.Type(), servers.Names)
	}
	// Output: DHCPACK [pcscf.ims.example]
}

// A server offers a UE an address and a P-CSCF.
func ExampleMessage_Reply() {
	server, leased := netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.100")
	discover := &dhcp4.Message{
		Op: dhcp4.OpRequest, HardwareType: dhcp4.HardwareTypeEthernet, HardwareAddress: []byte{0, 0, 0x5e, 0, 0x53, 1},
	}
	discover.Set(dhcp4.OptionMessageType, new(dhcp4.MessageTypeDiscover))
	discover.Set(dhcp4.OptionParameterRequestList, &dhcp4.Codes{dhcp4.OptionSIPServers})
	packet, _ := dhcp4.Encode(discover)

	request, err := dhcp4.Decode(packet)
	if err != nil || request.Type() != dhcp4.MessageTypeDiscover {
		return
	}
	offer := request.Reply(dhcp4.MessageTypeOffer) // xid, flags, giaddr, chaddr, and options 53, 61 and 82
	offer.YourAddress = leased
	offer.Set(dhcp4.OptionServerID, &dhcp4.Address{Address: server})
	offer.Set(dhcp4.OptionLeaseTime, new(dhcp4.Uint32(3600)))
	offer.Set(dhcp4.OptionDomainNameServer, &dhcp4.Addresses{server})
	if request.Requests(dhcp4.OptionSIPServers) {
		offer.Set(dhcp4.OptionSIPServers, &dhcp4.SIPServers{Names: []string{"pcscf.ims.example"}})
	}
	packet, err = dhcp4.Encode(offer)
	fmt.Println(len(packet), dhcp4.Check(packet), err)

	if servers, ok := dhcp4.Find[*dhcp4.SIPServers](offer, dhcp4.OptionSIPServers); ok {
		fmt.Println(servers.Names)
	}
	// Output:
	// 300 [] <nil>
	// [pcscf.ims.example]
}

func ExampleEncoder_literal() {
	wire, err := dhcp4.Encoder{Literal: true}.Append(nil, &dhcp4.Message{
		Op: dhcp4.OpRequest,
		Options: dhcp4.Options{
			{Code: dhcp4.OptionMessageType, Value: new(dhcp4.MessageTypeDiscover)},
			{Code: dhcp4.OptionLeaseTime, Value: new(dhcp4.Uint16(3600))}, // too short, and no End follows
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range dhcp4.Check(wire) {
		fmt.Println(finding)
	}
	// Output:
	// offset 243: error: expected 4 octets in LeaseTime, found length 2: 0e 10 [dhcp4.option-format] (RFC 2132 §9.2)
	// offset 247: error: expected End, found the end of the message [dhcp4.end] (RFC 2131 §4.1)
}
