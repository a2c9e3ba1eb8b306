package bench

import (
	"fmt"
	"net/netip"
	"testing"

	miekg "github.com/miekg/dns"
	"golang.org/x/net/dns/dnsmessage"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

// In the DNS benchmarks "peer" is miekg/dns, and "dnsmessage" is that of
// golang.org/x/net, which leaves NAPTR data raw.
var (
	lastMiekg      *miekg.Msg
	lastDNSMessage *dnsmessage.Message
)

func BenchmarkDNSDecode(b *testing.B) {
	reusing := dns.Decoder{Reuse: true}
	for _, name := range []string{"response", "query"} {
		wire := codectest.Read(b, "testdata/dns-"+name+".bin")
		compare(b, name, len(wire),
			impl{"peer", func() error {
				lastMiekg = new(miekg.Msg)
				return lastMiekg.Unpack(wire)
			}},
			impl{"dnsmessage", func() error {
				lastDNSMessage = new(dnsmessage.Message)
				return lastDNSMessage.Unpack(wire)
			}},
			impl{"imscodec", func() error { return errorOf(dns.Decode(wire)) }},
			impl{"reuse", func() error { return errorOf(reusing.Decode(wire)) }})
	}
}

func BenchmarkDNSEncode(b *testing.B) {
	wire := codectest.Read(b, "testdata/dns-response.bin")
	var first miekg.Msg
	var second dnsmessage.Message
	if err := first.Unpack(wire); err != nil {
		b.Fatal(err)
	}
	if err := second.Unpack(wire); err != nil {
		b.Fatal(err)
	}
	first.Compress = true // as the other two do
	ours := must(dns.Decode(wire))
	var dst []byte
	compare(b, "response", len(wire),
		impl{"peer", func() error { return errorOf(first.Pack()) }},
		impl{"dnsmessage", func() error { return errorOf(second.Pack()) }},
		impl{"imscodec", func() error { return errorOf(dns.Encode(ours)) }},
		impl{"reuse", func() (err error) {
			dst, err = dns.Encoder{}.Append(dst[:0], ours)
			return err
		}})
}

func BenchmarkScaleDNS(b *testing.B) {
	for _, dimension := range []struct {
		name string
		grow func(m *dns.Message, i int)
	}{
		{"records", func(m *dns.Message, i int) {
			for j := range 3 {
				host := fmt.Sprintf("pcscf%d-%d.ims.example", i, j)
				m.Answers = append(m.Answers, dns.NewRecord("_sip._udp.ims.example", 300, &dns.SRV{Port: 5060, Target: host}))
				m.Additionals = append(m.Additionals,
					dns.NewRecord(host, 300, &dns.A{Address: netip.MustParseAddr("192.0.2.5")}),
					dns.NewRecord(host, 300, &dns.AAAA{Address: netip.MustParseAddr("2001:db8::5")}))
			}
		}},
		{"options", func(m *dns.Message, _ int) {
			opt := m.Additionals[0].Data.(*dns.OPT)
			for range 3 {
				opt.Options = append(opt.Options, dns.Option{Code: 65001, Data: make([]byte, 8)})
			}
		}},
	} {
		message := func(times int) (*dns.Message, []byte) {
			m := &dns.Message{
				Header:      dns.Header{Response: true},
				Questions:   []dns.Question{{Name: "_sip._udp.ims.example", Type: dns.TypeSRV, Class: dns.ClassIN}},
				Additionals: []dns.Record{dns.EDNS{UDPSize: 1232}.Record()},
			}
			for i := range times {
				dimension.grow(m, i)
			}
			return m, must(dns.Encode(m))
		}
		scale(b, dimension.name+"-decode", func(times int) (func() error, int) {
			_, wire := message(times)
			return func() error { return errorOf(dns.Decode(wire)) }, len(wire)
		})
		scale(b, dimension.name+"-encode", func(times int) (func() error, int) {
			m, wire := message(times)
			return func() error { return errorOf(dns.Encode(m)) }, len(wire)
		})
		scale(b, dimension.name+"-check", func(times int) (func() error, int) {
			_, wire := message(times)
			return func() error { return diag.FirstError(dns.Check(wire)) }, len(wire)
		})
	}
}
