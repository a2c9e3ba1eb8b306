package ttcn_test

import (
	"bytes"
	"fmt"
	"log"
	"log/slog"

	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn"
)

func ExampleMarshal() {
	m, err := sip.Decode([]byte("OPTIONS tel:+12025550101 SIP/2.0\r\nCSeq: 7 OPTIONS\r\n\r\n"))
	if err != nil {
		log.Fatal(err)
	}
	b, err := ttcn.Marshal(m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(string(b))
	// Output:
	// {"requestLine":{"method":"OPTIONS_E","requestUri":{"scheme":"tel","userInfo":{"userOrTelephoneSubscriber":"+12025550101"}},"sipVersion":"SIP/2.0"},"msgHeader":{"cSeq":{"seqNumber":7,"method":"OPTIONS"}}}
}

func ExampleUnmarshal() {
	r, err := ttcn.Unmarshal[*sip.Response]([]byte(`{"statusLine":{"statusCode":200,"reasonPhrase":"OK"}}`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.StatusCode, r.Reason)

	_, err = ttcn.Unmarshal[*sip.Response]([]byte(`{"msgHeader":{"expires":"soon"}}`))
	fmt.Println(err)
	// Output:
	// 200 OK
	// msgHeader.expires at offset 24: expected an unsigned integer of 32 bits, found "soon"
}

func ExampleCodec() {
	codec := ttcn.Codec{Logger: slog.New(slog.DiscardHandler)}
	message, err := codec.Encode("MESSAGE_Request", []byte(`{
		"requestLine": {"method": "MESSAGE_E", "requestUri": {"scheme": "sip", "hostPort": {"host": "example.com"}}},
		"msgHeader": {"contentLength": -1},
		"messageBody": {"encodedMsg": "6869"}}`))
	fmt.Printf("%q %v\n", message, err)

	value, err := codec.Decode("REGISTER_Request", message)
	fmt.Println(value == nil, err)
	// Output:
	// "MESSAGE sip:example.com SIP/2.0\r\nContent-Length: 2\r\n\r\nhi" <nil>
	// true Method at offset 0: expected REGISTER, found "MESSAGE"
}

// Encode supplies a parameter's quotes, so it escapes those that a value holds.
func ExampleCodec_quotes() {
	for _, realm := range []string{`ims.example`, `"ims.example"`} {
		value := fmt.Appendf(nil, `{"statusLine": {"statusCode": 401},
			"msgHeader": {"wwwAuthenticate": [{"digestCln": [{"id": "realm", "paramValue": %q}]}]}}`, realm)
		for _, codec := range []ttcn.Codec{{}, {Literal: true}} {
			message, err := codec.Encode("Response", value)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf("%s\n", bytes.Split(message, []byte("\r\n"))[1])
		}
	}
	// Output:
	// WWW-Authenticate: Digest realm="ims.example"
	// WWW-Authenticate: Digest realm=ims.example
	// WWW-Authenticate: Digest realm="\"ims.example\""
	// WWW-Authenticate: Digest realm="ims.example"
}
