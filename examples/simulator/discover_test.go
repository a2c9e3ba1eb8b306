package main

import (
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
)

// These tests reach what the outside programs do not send.

func newSession(t *testing.T, procedure string) *session {
	s := &session{settings: settings{pcscf: "pcscf.3gpp.org"}}
	if err := s.complete(procedure, "sip:localuser@3gpp.org"); err != nil {
		t.Fatal(err)
	}
	return s
}

// exchange has serve answer a message, through a socket that sends to itself.
func exchange(t *testing.T, serve func(packet) (progress, error), data []byte, want progress) []byte {
	t.Helper()
	conn := must(net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(patience))
	if got, err := serve(packet{data: data, udp: conn, from: netip.MustParseAddrPort(conn.LocalAddr().String())}); got != want || err != nil {
		t.Fatalf("got progress %d, %v, want %d", got, err, want)
	}
	buf := make([]byte, 1500)
	return buf[:must(conn.Read(buf))]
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
		state   progress
	}{{inform, dhcp4.MessageTypeAck, knowsName}, {reboot, dhcp4.MessageTypeNak, unconfigured}} {
		wire := exchange(t, newSession(t, "dhcp4").serveDHCP4, must(dhcp4.Encode(test.request)), test.state)
		reply := must(dhcp4.Decode(wire))
		_, named := reply.Get(dhcp4.OptionSIPServers)
		if findings := dhcp4.Check(wire); findings != nil || reply.Type() != test.answer || named != (test.state == knowsName) || !reply.YourAddress.IsUnspecified() {
			t.Errorf("%v: got %+v, %v", test.request.Type(), reply, findings)
		}
	}
}

func TestDHCP6ThroughRelay(t *testing.T) {
	request := &dhcp6.Message{Type: dhcp6.MessageTypeInformationRequest, Options: dhcp6.Options{
		&dhcp6.ElapsedTime{}, &dhcp6.ORO{Codes: []dhcp6.OptionCode{dhcp6.OptionSIPServerAddresses}},
	}}
	relayed := &dhcp6.Message{Type: dhcp6.MessageTypeRelayForward, Options: dhcp6.Options{&dhcp6.RelayMessage{Message: request}}}
	wire := exchange(t, newSession(t, "dhcp6").serveDHCP6, must(dhcp6.Encode(relayed)), knowsAddress)
	reply := must(dhcp6.Decode(wire))
	_, given := dhcp6.Find[*dhcp6.SIPServerAddresses](reply.Inner().Options)
	if findings := dhcp6.Check(wire); findings != nil || reply.Type != dhcp6.MessageTypeRelayReply || !given {
		t.Errorf("got %+v, %v", reply, findings)
	}
}

func TestDiscoveryFaults(t *testing.T) {
	s := newSession(t, "dhcp4")
	response := &dns.Message{Header: dns.Header{Response: true}}
	for _, test := range []struct {
		serve func(packet) (progress, error)
		data  []byte
		want  string
	}{
		{s.serveDHCP4, []byte{1, 1, 6}, "[dhcp4."},
		{s.serveDHCP6, []byte{1, 0}, "[dhcp6."},
		{s.serveDNS, []byte{0, 1, 0}, "[dns."},
		{s.serveDNS, must(dns.Encode(response)), "expected a standard query"},
	} {
		_, err := test.serve(packet{data: test.data})
		if conclude(err) != 1 || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want a fail verdict with %q", err, test.want)
		}
	}
}
