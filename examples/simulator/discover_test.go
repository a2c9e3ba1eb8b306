package main

import (
	"context"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/simulator"
)

// These tests reach what the outside programs do not send.

// A script is a network on which a UE sends one message to a port.
type script struct {
	simulator.Network
	port    uint16
	request []byte
	to      netip.AddrPort
	reply   []byte
	stop    func() // ends the run as its timeout would
}

func (n *script) Now() time.Time { return time.Now() }
func (n *script) Close() error   { return nil }

func (n *script) Listen(s simulator.Socket) (netip.AddrPort, error) {
	if s.Addr.Port() == n.port {
		n.to = s.Addr
	}
	return s.Addr, nil
}

func (n *script) Send(p simulator.Packet) error {
	n.reply = p.Data
	return nil
}

func (n *script) Receive(context.Context, time.Time) (simulator.Packet, bool) {
	data := n.request
	if n.request = nil; data == nil {
		n.stop()
	}
	return simulator.Packet{Transport: simulator.UDP, Src: n.to, Dst: n.to, Data: data}, data != nil
}

// exchange sends a message to a procedure, and returns the answer and what is printed.
func exchange(procedure string, port uint16, data []byte) (reply []byte, output string) {
	flags := settings{pcscf: "pcscf.3gpp.org", publicID: "sip:localuser@3gpp.org", port: 5060, protectedPort: 5062, timeout: patience}
	var out strings.Builder
	s := &session{out: &out}
	network := &script{port: port, request: data, stop: func() { s.stop() }}
	s.run(simulator.Config{PIXIT: must(flags.pixit(procedure)), Network: network}, procedures[procedure])
	return network.reply, out.String()
}

func newDHCP4(messageType dhcp4.MessageType) *dhcp4.Message {
	m := &dhcp4.Message{Op: dhcp4.OpRequest, HardwareType: dhcp4.HardwareTypeEthernet, HardwareAddress: []byte{2, 0, 0, 0, 0, 1}}
	m.Set(dhcp4.OptionMessageType, &messageType)
	return m
}

func TestDHCP4InformAndOldLease(t *testing.T) {
	inform := newDHCP4(dhcp4.MessageTypeInform)
	inform.ClientAddress = netip.MustParseAddr("192.0.2.1")
	inform.Set(dhcp4.OptionSIPServers, &dhcp4.SIPServers{})
	reboot := newDHCP4(dhcp4.MessageTypeRequest)
	reboot.Set(dhcp4.OptionRequestedAddress, &dhcp4.Address{Address: inform.ClientAddress})

	for _, test := range []struct {
		request *dhcp4.Message
		answer  dhcp4.MessageType
		next    string
	}{{inform, dhcp4.MessageTypeAck, "DNS query"}, {reboot, dhcp4.MessageTypeNak, "DHCP request"}} {
		wire, output := exchange("dhcp4", dhcp4.ServerPort, must(dhcp4.Encode(test.request)))
		require.Contains(t, output, "fail   "+test.next)
		reply := must(dhcp4.Decode(wire))
		_, named := reply.Get(dhcp4.OptionSIPServers)
		if findings := dhcp4.Check(wire); findings != nil || reply.Type() != test.answer || named != (test.answer == dhcp4.MessageTypeAck) || !reply.YourAddress.IsUnspecified() {
			t.Errorf("%v: got %+v, %v", test.request.Type(), reply, findings)
		}
	}
}

func TestDHCP6ThroughRelay(t *testing.T) {
	request := &dhcp6.Message{Type: dhcp6.MessageTypeInformationRequest, Options: dhcp6.Options{
		&dhcp6.ElapsedTime{}, &dhcp6.ORO{Codes: []dhcp6.OptionCode{dhcp6.OptionSIPServerAddresses}},
	}}
	relayed := &dhcp6.Message{Type: dhcp6.MessageTypeRelayForward, Options: dhcp6.Options{&dhcp6.RelayMessage{Message: request}}}
	wire, output := exchange("dhcp6", dhcp6.ServerPort, must(dhcp6.Encode(relayed)))
	require.Contains(t, output, "verdict: pass")
	reply := must(dhcp6.Decode(wire))
	_, given := dhcp6.Find[*dhcp6.SIPServerAddresses](reply.Inner().Options)
	if findings := dhcp6.Check(wire); findings != nil || reply.Type != dhcp6.MessageTypeRelayReply || !given {
		t.Errorf("got %+v, %v", reply, findings)
	}
}

func TestDiscoveryFaults(t *testing.T) {
	response := &dns.Message{Header: dns.Header{Response: true}}
	for _, test := range []struct {
		procedure string
		port      uint16
		data      []byte
		want      string
	}{
		{"dhcp4", dhcp4.ServerPort, []byte{1, 1, 6}, "[dhcp4."},
		{"dhcp6", dhcp6.ServerPort, []byte{1, 0}, "[dhcp6."},
		{"dhcp4", 53, []byte{0, 1, 0}, "[dns."},
		{"dhcp4", 53, must(dns.Encode(response)), "expected a standard query"},
	} {
		_, output := exchange(test.procedure, test.port, test.data)
		require.Contains(t, output, test.want)
		require.Contains(t, output, "verdict: fail")
	}
}
