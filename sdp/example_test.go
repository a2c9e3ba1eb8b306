package sdp_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/imscodec/imscodec/sdp"
)

func Example() {
	m, err := sdp.Decode([]byte("v=0\ns=-\no=- 1 1 IN IP4 192.0.2.1\nt=0 0\nm=audio 49170 RTP/AVP 97\na=rtpmap:97 AMR/8000/1\n"))
	if err != nil {
		log.Fatal(err)
	}
	audio := &m.Media[0]
	if a, ok := audio.Attributes.Get("rtpmap"); ok {
		fmt.Println(a.RTPMap())
	}

	audio.Attributes = append(audio.Attributes, sdp.Attribute{Name: "sendonly"})
	wire, err := sdp.Encode(m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(strings.ReplaceAll(string(wire), "\r\n", "\n"))
	// Output:
	// {97 AMR 8000 1} <nil>
	// v=0
	// o=- 1 1 IN IP4 192.0.2.1
	// s=-
	// t=0 0
	// m=audio 49170 RTP/AVP 97
	// a=rtpmap:97 AMR/8000/1
	// a=sendonly
}

func ExampleAttribute_FMTP() {
	f, err := sdp.Attribute{Name: "fmtp", Value: "97 mode-set=0,2,5,7; max-red=220"}.FMTP()
	if err != nil {
		log.Fatal(err)
	}
	modes, _ := f.Get("mode-set")
	fmt.Println(f.Format, modes, len(f.Params))
	// Output: 97 0,2,5,7 2
}

func ExampleAttribute_RTCP() {
	r, err := sdp.Attribute{Name: "rtcp", Value: "53020 IN IP6 2001:db8::2"}.RTCP()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Port, r.Connection.Address)
	// Output: 53020 2001:db8::2
}

func ExampleMessage_UTF8() {
	m, err := sdp.Decode([]byte("v=0\r\ns=Caf\xe9\r\na=charset:ISO-8859-1\r\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.UTF8(*m.Name))
	// Output: Café <nil>
}
