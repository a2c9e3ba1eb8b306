package esp_test

import (
	"fmt"
	"log"

	"github.com/imscodec/imscodec/esp"
	"github.com/imscodec/imscodec/sip"
)

func Example() {
	var h sip.Header
	_ = h.Set("Security-Client", "ipsec-3gpp;alg=hmac-sha-1-96;ealg=aes-cbc;spi-c=1111;spi-s=2222;port-c=5062;port-s=5064")
	_ = h.Set("Security-Server", "ipsec-3gpp;alg=hmac-sha-1-96;ealg=aes-cbc;spi-c=3333;spi-s=4444;port-c=5066;port-s=5068")
	ue, pcscf, err := esp.Agree(h.SecurityClient, h.SecurityServer)
	if err != nil {
		log.Fatal(err)
	}
	keys := esp.Keys{CK: [16]byte{1}, IK: [16]byte{2}} // from an aka.Vector
	atUE, _ := esp.NewSet(ue, pcscf, keys)
	atPCSCF, _ := esp.NewSet(pcscf, ue, keys)

	// A UDP datagram from port 5062 to port 5068.
	datagram := []byte("\x13\xc6\x13\xcc\x00\x10\x00\x00REGISTER")
	packet, _ := atUE.Seal(nil, esp.Segment{Protocol: esp.ProtocolUDP, Data: datagram})
	for range 2 {
		segment, err := atPCSCF.Open(nil, packet)
		fmt.Printf("%s %v\n", segment.Data[8:], err)
	}
	// Output:
	// REGISTER <nil>
	// REGISTER Sequence at offset 4: expected a new sequence number, found 1 after 1
}
