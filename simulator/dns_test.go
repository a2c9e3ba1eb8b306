package simulator_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/simulator"
)

func dnsQuery(t *testing.T, questions ...dns.Question) simulator.Packet {
	data, err := dns.Encode(&dns.Message{Questions: questions})
	require.NoError(t, err)
	return packetTo(simulator.UDP, 4000, 53, data)
}

func TestDNSAnswers(t *testing.T) {
	for _, c := range []struct {
		name    string
		kind    dns.Type
		rcode   dns.RCode
		answers int
	}{
		{"pcscf.3gpp.org", dns.TypeNAPTR, dns.RCodeNoError, 2},
		{"_sip._tcp.pcscf.3gpp.org", dns.TypeSRV, dns.RCodeNoError, 1},
		{"PCSCF.3gpp.org", dns.TypeA, dns.RCodeNoError, 1},
		{"pcscf.3gpp.org", dns.TypeAAAA, dns.RCodeNoError, 0},
		{"other.3gpp.org", dns.TypeA, dns.RCodeNXDomain, 0},
	} {
		t.Run(fmt.Sprint(c.name, " ", c.kind), func(t *testing.T) {
			p := newPeer(t)
			query := dnsQuery(t, dns.Question{Name: c.name, Type: c.kind, Class: dns.ClassIN})
			wantOutcome(t, p.askServer(simulator.PortDNS, query), simulator.Pass)
			require.Len(t, p.heard, 1)
			require.Empty(t, dns.Check(p.heard[0].Data))
			reply, err := dns.Decode(p.heard[0].Data)
			require.NoError(t, err)
			wantEqual(t, "RCODE", c.rcode, reply.Header.RCode)
			wantEqual(t, "answers", c.answers, len(reply.Answers))
		})
	}
}

func TestDNSMessageWithoutAQuestionIsNotAnswered(t *testing.T) {
	p := newPeer(t)
	wantOutcome(t, p.askServer(simulator.PortDNS, dnsQuery(t)), simulator.Pass, "1 sim.dns-query")
	require.Empty(t, p.heard)
}
