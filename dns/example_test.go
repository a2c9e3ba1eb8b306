package dns_test

import (
	"bytes"
	"fmt"
	"log"
	"net/netip"

	"github.com/imscodec/imscodec/dns"
)

var srvQuery = []byte("\x12\x34\x01\x00\x00\x01\x00\x00\x00\x00\x00\x00" + "\x04_sip\x04_udp\x03IMS\x07example\x00\x00\x21\x00\x01")

// A server answers the SRV query of P-CSCF discovery, and the client reads that.
func Example() {
	query, err := dns.Decode(srvQuery)
	if err != nil {
		log.Fatal(err)
	}
	reply := query.Reply() // ID, opcode, RD, CD and questions, and OPT if the query has one
	reply.Header.Authoritative = true
	for _, q := range query.Questions {
		if q.Type == dns.TypeSRV && dns.EquivalentNames(q.Name, "_sip._udp.ims.example") {
			server := &dns.SRV{Port: 5060, Target: "pcscf.ims.example"}
			address := &dns.A{Address: netip.MustParseAddr("192.0.2.5")}
			reply.Answers = append(reply.Answers, dns.NewRecord(q.Name, 300, server))
			reply.Additionals = append(reply.Additionals, dns.NewRecord(server.Target, 300, address))
		}
	}
	if reply.Answers == nil {
		reply.Header.RCode = dns.RCodeNXDomain
	}
	wire, err := dns.Encode(reply)
	if err != nil {
		log.Fatal(err)
	}

	response, err := dns.Decode(wire)
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range response.Answers {
		if srv, ok := r.Data.(*dns.SRV); ok {
			fmt.Println(r.Name, r.Type, srv.Target, srv.Port)
		}
	}
	// Output: _sip._udp.IMS.example SRV pcscf.ims.example 5060
}

func ExampleEncoder_literal() {
	record := dns.NewRecord("ims.example", 300, &dns.A{Address: netip.MustParseAddr("192.0.2.5")})
	record.Length = 3 // wrong on purpose; the counts are 0, and so are computed
	wire, err := dns.Encoder{Literal: true}.Append(nil, &dns.Message{Header: dns.Header{Response: true}, Answers: []dns.Record{record}})
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range dns.Check(wire) {
		fmt.Println(finding.Offset, finding.Rule, finding.Message)
	}
	// Output:
	// 33 dns.rdata expected an address of 4 octets as A data, found 3 octets of another form
	// 38 dns.trailer expected the end of the message, found a trailer of length 1
}

func ExampleReadFrame() {
	stream, err := dns.AppendFrame(nil, srvQuery)
	if err != nil {
		log.Fatal(err)
	}
	message, err := dns.ReadFrame(bytes.NewReader(stream))
	fmt.Println(len(stream), len(message), err)
	// Output: 41 39 <nil>
}
