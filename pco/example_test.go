package pco_test

import (
	"fmt"
	"log"
	"net/netip"

	"github.com/imscodec/imscodec/pco"
)

// The network answers a UE that asks for its P-CSCF.
func Example() {
	request, err := pco.Decode([]byte{0x80, 0x00, 0x0c, 0, 0x00, 0x02, 0}, pco.DirectionUplink)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(request.Options.Has(pco.IDPCSCFIPv4), request.Options.Has(pco.IDPCSCFIPv6))

	accept, err := pco.Encode(&pco.Message{Direction: pco.DirectionDownlink, Options: pco.Options{
		pco.PCSCF(netip.MustParseAddr("192.0.2.5")),
		{ID: pco.IDSignallingFlag},
		{ID: pco.IDIPv4LinkMTU, Contents: new(pco.MTU(1400))},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", accept)

	m, err := pco.Decode(accept, pco.DirectionDownlink)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Options.Addresses(pco.IDPCSCFIPv6, pco.IDPCSCFIPv4))
	// Output:
	// true false
	// 80 00 0c 04 c0 00 02 05 00 02 00 00 10 02 05 78
	// [192.0.2.5]
}

func ExamplePCSCF() {
	value := []byte{0x80, 0x00, 0x01, 0} // a request for the IPv6 address of a P-CSCF

	request, err := pco.Decode(value, pco.DirectionUplink)
	if err != nil {
		log.Fatal(err)
	}
	accept := &pco.Message{Direction: pco.DirectionDownlink}
	if request.Options.Has(pco.IDPCSCFIPv6) {
		accept.Options = append(accept.Options, pco.PCSCF(netip.MustParseAddr("2001:db8::5")))
	}
	value, err = pco.Encode(accept)
	fmt.Printf("%x %v\n", value, err)
	// Output: 8000011020010db8000000000000000000000005 <nil>
}

func ExampleCheck() {
	for _, f := range pco.Check([]byte{0x80, 0x00, 0x0c, 3, 192, 0, 2}, pco.DirectionDownlink) {
		fmt.Println(f)
	}
	// Output: offset 3: error: expected a length of 4 in downlink pcscfIPv4, found 3 [pco.container-length] (TS 24.008 §10.5.6.3)
}
