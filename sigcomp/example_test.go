package sigcomp_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

func options(cseq int) []byte {
	return fmt.Appendf(nil, "OPTIONS sip:ims.example SIP/2.0\r\n"+
		"Via: SIP/2.0/UDP [2001:db8::1]:5060;branch=z9hG4bK77%d;comp=sigcomp\r\n"+
		"From: <sip:alice@ims.example>;tag=9f3a\r\nTo: <sip:ims.example>\r\nCall-ID: 4c1d8a77\r\n"+
		"CSeq: %[1]d OPTIONS\r\nMax-Forwards: 70\r\nAccept: application/sdp\r\nContent-Length: 0\r\n\r\n", cseq)
}

func Example() {
	ue, ss := sigcomp.NewEndpoint(sigcomp.Config{}), sigcomp.NewEndpoint(sigcomp.Config{})
	for cseq := 1; cseq <= 2; cseq++ {
		wire, err := ue.Compress("4c1d8a77", options(cseq))
		if err != nil {
			log.Fatal(err)
		}
		msg, err := ss.Decompress(wire)
		if err != nil {
			log.Fatal(err)
		}
		// Decode msg.Data, and find its compartment. Only then is state saved.
		if err := ss.Accept(msg, "4c1d8a77"); err != nil {
			log.Fatal(err)
		}
		fmt.Println(len(wire), "octets give", len(msg.Data))
	}
	// Output:
	// 252 octets give 264
	// 18 octets give 264
}

// A server answers a compressed request. Its compartments are named by Call-ID.
func ExampleEndpoint() {
	ue := sigcomp.NewEndpoint(sigcomp.Config{})
	datagram, _ := ue.Compress("4c1d8a77", options(1))
	send := func(wire []byte) {
		if msg, err := ue.Decompress(wire); err == nil {
			fmt.Printf("%.14s\n", msg.Data)
		}
	}

	ep := sigcomp.NewEndpoint(sigcomp.Config{}) // IMS: memory 8192, state 4096, 16 cycles a bit, version 2

	msg, err := ep.Decompress(datagram)
	if failure, ok := errors.AsType[*sigcomp.Failure](err); ok && failure.NACK != nil {
		send(failure.NACK)
	}
	if err != nil || msg.NACK != nil { // the endpoint has acted on a NACK; never answer one
		return
	}
	request, err := sip.DecodeRequest(msg.Data)
	if err != nil {
		log.Fatal(err)
	}
	compartment := request.Header.CallID
	if err := ep.Accept(msg, compartment); err != nil { // only now is state saved
		log.Fatal(err)
	}

	response, err := sip.Encode(sip.NewResponse(request, sip.StatusOK, ""))
	if err != nil {
		log.Fatal(err)
	}
	wire, err := ep.Compress(compartment, response)
	if err != nil {
		log.Fatal(err)
	}
	send(wire)
	ep.CloseCompartment(compartment) // when the call is over
	// Output: SIP/2.0 200 OK
}

func ExampleFailure() {
	ue, ss := sigcomp.NewEndpoint(sigcomp.Config{}), sigcomp.NewEndpoint(sigcomp.Config{})
	_, _ = ue.Compress("c", options(1)) // is lost
	wire, _ := ue.Compress("c", options(2))

	_, err := ss.Decompress(wire)
	if failure, ok := errors.AsType[*sigcomp.Failure](err); ok && failure.NACK != nil {
		reply, _ := ue.Decompress(failure.NACK)
		fmt.Println("NACK:", reply.NACK.Reason)
	}

	wire, _ = ue.Compress("c", options(2))
	_, err = ss.Decompress(wire)
	fmt.Println("retransmission:", err)
	// Output:
	// NACK: STATE_NOT_FOUND
	// retransmission: <nil>
}

func ExampleEndpoint_InsertStateCreation() {
	ss, ue := sigcomp.NewEndpoint(sigcomp.Config{}), sigcomp.NewEndpoint(sigcomp.Config{})
	ss.InsertStateCreation(true)
	wire, _ := ss.Compress("", options(1))
	_, err := ue.DecompressOn(sigcomp.Link{Unprotected: true}, wire)
	fmt.Println(err)
	// Output: decompression failure TOO_MANY_STATE_REQUESTS in STATE-CREATE at address 138: no state may be created on an unprotected port
}

func ExampleObserver() {
	tcp, ue := sigcomp.Link{Stream: true}, sigcomp.NewEndpoint(sigcomp.Config{})
	first, _ := ue.CompressOn(tcp, "c", options(1))
	second, _ := ue.CompressOn(tcp, "c", options(2))
	segments := [][]byte{first[:100], append(first[100:], second...)}

	var observer sigcomp.Observer // one for the capture
	var splitter sigcomp.Splitter // one for each direction of each connection
	for _, segment := range segments {
		for _, record := range splitter.Split(segment) {
			msg, err := observer.Decompress(tcp, "2001:db8::1", "2001:db8::2", record)
			if err != nil {
				log.Fatal(err)
			}
			fmt.Printf("%.31s\n", msg.Data)
		}
	}
	// Output:
	// OPTIONS sip:ims.example SIP/2.0
	// OPTIONS sip:ims.example SIP/2.0
}
