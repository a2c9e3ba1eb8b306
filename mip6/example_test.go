package mip6_test

import (
	"fmt"
	"log"
	"net/netip"

	"github.com/imscodec/imscodec/mip6"
)

// A home agent accepts the Binding Update of a UE in an IPv6 visited network.
func Example() {
	packet, err := mip6.Encode(&mip6.Message{
		IPv6: mip6.IPv6{HopLimit: 64, Source: netip.MustParseAddr("2001:db8:c::7"), Destination: netip.MustParseAddr("2001:db8:a::1")},
		Extensions: []mip6.Extension{&mip6.DestinationOptions{Options: mip6.Options{
			&mip6.HomeAddress{Address: netip.MustParseAddr("2001:db8:a::7")},
		}}},
		Body: &mip6.BindingUpdate{Sequence: 1, Acknowledge: true, HomeRegistration: true, Lifetime: 150},
	})
	if err != nil {
		log.Fatal(err)
	}

	m, err := mip6.Decode(packet)
	if err != nil {
		log.Fatal(err)
	}
	if update, ok := m.Body.(*mip6.BindingUpdate); ok {
		reply := m.Reply(&mip6.BindingAck{Sequence: update.Sequence, Lifetime: update.Lifetime})
		packet, err = mip6.Encode(reply)
		home, _ := reply.HomeAddress()
		fmt.Println("to", reply.IPv6.Destination, "for", home, mip6.Check(packet), err)
	}
	// Output: to 2001:db8:c::7 for 2001:db8:a::7 [] <nil>
}
