package dhcp6_test

import (
	"bytes"
	"errors"
	"net/netip"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/ttcn"
)

var addr = netip.MustParseAddr

func replyWith(options ...dhcp6.Option) *dhcp6.Message {
	return &dhcp6.Message{Type: dhcp6.MessageTypeReply, Options: options}
}

func relayed(depth int) *dhcp6.Message {
	m := replyWith()
	for range depth {
		m = &dhcp6.Message{Type: dhcp6.MessageTypeRelayReply, Options: dhcp6.Options{&dhcp6.RelayMessage{Message: m}}}
	}
	return m
}

func TestReply(t *testing.T) {
	for request, want := range map[string]string{"information-request": "reply", "relay-forward": "relay-reply"} {
		d := dhcp6.Decoder{Reuse: true}
		m, err := d.Decode(golden(t, request))
		if err != nil || !m.Requests(dhcp6.OptionSIPServerAddresses) || m.Requests(dhcp6.OptionPreference) {
			t.Fatalf("%s: wrong requests (%v)", request, err)
		}
		reply := m.Reply(dhcp6.MessageTypeReply,
			&dhcp6.ServerID{DUID: dhcp6.DUID{Type: dhcp6.DUIDTypeLL, HardwareType: 1, Identifier: []byte{0, 0, 0x5e, 0, 0x53, 0xfe}}},
			&dhcp6.SIPServerNames{Names: []string{"pcscf1.ims.example", "pcscf2.ims.example."}},
			&dhcp6.SIPServerAddresses{Addresses: []netip.Addr{addr("2001:db8::5"), addr("2001:db8::6")}},
			&dhcp6.DNSServers{Addresses: []netip.Addr{addr("2001:db8::53")}},
			&dhcp6.DomainList{Names: []string{"ims.example"}})
		if _, err := d.Decode(golden(t, "solicit")); err != nil { // the reply must outlive the request
			t.Fatal(err)
		}
		if got, err := dhcp6.Encode(reply); err != nil || !bytes.Equal(got, golden(t, want)) {
			t.Errorf("the answer to %s is %x (%v)", request, got, err)
		}
	}
	empty := &dhcp6.Message{Type: dhcp6.MessageTypeRelayForward}
	if empty.Inner() != nil || empty.Reply(dhcp6.MessageTypeReply) != nil || empty.Requests(dhcp6.OptionDNSServers) {
		t.Error("an empty relay message has an inner one")
	}
}

func TestLookUp(t *testing.T) {
	raw, one, two := &dhcp6.RawOption{OptionCode: dhcp6.OptionIANA}, &dhcp6.IANA{IAID: 1}, &dhcp6.IANA{IAID: 2}
	list := dhcp6.Options{nil, (*dhcp6.RawOption)(nil), (*dhcp6.IANA)(nil), raw, one, two}
	if o, ok := list.Get(dhcp6.OptionIANA); !ok || o != raw {
		t.Errorf("Get gives %v", o)
	}
	if o, ok := dhcp6.Find[*dhcp6.IANA](list); !ok || o != one {
		t.Errorf("Find gives %v", o)
	}
	if all := dhcp6.FindAll[*dhcp6.IANA](list); len(all) != 2 || all[1] != two {
		t.Errorf("FindAll gives %v", all)
	}
	if _, ok := dhcp6.Find[*dhcp6.IAPD](list); ok {
		t.Error("Find takes an IA_NA for an IA_PD")
	}
}

func TestDUID(t *testing.T) {
	id, _ := dhcp6.Find[*dhcp6.ClientID](decode(t, golden(t, "reply")).Options)
	want := dhcp6.DUID{Type: dhcp6.DUIDTypeLLT, HardwareType: 1, Time: 700000000, Identifier: []byte{0, 0, 0x5e, 0, 0x53, 1}}
	if !id.DUID.Equivalent(want) {
		t.Errorf("got %+v", id.DUID)
	}
	if want.Time++; id.DUID.Equivalent(want) {
		t.Error("the time is ignored")
	}
}

func TestEncodeRefuses(t *testing.T) {
	type foreign struct{ *dhcp6.IANA }
	for path, m := range map[string]*dhcp6.Message{
		"":                             nil,
		"TransactionID":                {TransactionID: 1 << 24},
		"HopCount":                     {Type: dhcp6.MessageTypeReply, HopCount: 1},
		"PeerAddress":                  {Type: dhcp6.MessageTypeReply, PeerAddress: addr("::1")},
		"LinkAddress":                  {Type: dhcp6.MessageTypeRelayReply, LinkAddress: addr("192.0.2.1")},
		"Options[0]":                   replyWith(nil),
		"Options[1]":                   replyWith(&dhcp6.RapidCommit{}, (*dhcp6.ClientID)(nil)),
		"Options[2]":                   replyWith(&dhcp6.RapidCommit{}, &dhcp6.RapidCommit{}, foreign{&dhcp6.IANA{}}),
		"Options[0].Message":           replyWith(&dhcp6.RelayMessage{}),
		"Options[0].Length":            replyWith(&dhcp6.InterfaceID{ID: make([]byte, 1<<16)}),
		"Options[0].Classes":           replyWith(&dhcp6.UserClass{}),
		"Options[0].Classes[0]":        replyWith(&dhcp6.UserClass{Classes: [][]byte{make([]byte, 1<<16)}}),
		"Options[0].Addresses":         replyWith(&dhcp6.DNSServers{}),
		"Options[0].Addresses[0]":      replyWith(&dhcp6.SIPServerAddresses{Addresses: []netip.Addr{addr("192.0.2.1")}}),
		"Options[0].Names[1]":          replyWith(&dhcp6.SIPServerNames{Names: []string{"a", strings.Repeat("x", 64)}}),
		"Options[0].DUID.Identifier":   replyWith(&dhcp6.ServerID{DUID: dhcp6.DUID{Type: dhcp6.DUIDTypeUUID, Identifier: []byte{1}}}),
		"Options[0].DUID.Time":         replyWith(&dhcp6.ServerID{DUID: dhcp6.DUID{Type: dhcp6.DUIDTypeLL, Time: 1}}),
		"Options[0].Options[0].Prefix": replyWith(&dhcp6.IAPD{Options: dhcp6.Options{&dhcp6.IAPrefix{Prefix: addr("192.0.2.0")}}}),
		"Options[0].Message.TransactionID": replyWith(&dhcp6.RelayMessage{
			Message: &dhcp6.Message{Type: dhcp6.MessageTypeRelayReply, TransactionID: 1},
		}),
	} {
		got, err := dhcp6.Encoder{}.Append([]byte("kept"), m)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != path || !errors.Is(err, diag.ErrValue) || string(got) != "kept" {
			t.Errorf("%s: got %q and %v", path, got, err)
		}
	}
}

func TestLiteral(t *testing.T) {
	m := replyWith(
		&dhcp6.IATA{IAID: 1, Options: dhcp6.Options{&dhcp6.StatusCode{Length: 1, Message: "ab"}}},
		&dhcp6.VendorInformation{Length: 99, Options: []dhcp6.VendorOption{{Code: 1, Length: 3, Data: []byte{7}}}})
	for e, want := range map[dhcp6.Encoder]string{
		{}:              "07000000 0004000c 00000001 000d0004 00006162 00110009 00000000 00010001 07",
		{Literal: true}: "07000000 0004000c 00000001 000d0001 00006162 00110063 00000000 00010003 07",
	} {
		if got, err := e.Append(nil, m); err != nil || !bytes.Equal(got, codectest.Unhex(t, want)) {
			t.Errorf("%+v gives %x (%v)", e, got, err)
		}
	}
	got, err := literal(nil, replyWith(&dhcp6.DNSServers{}, &dhcp6.ServerID{}, &dhcp6.DomainList{Names: []string{"a..b"}}))
	if err != nil || !bytes.Equal(got, codectest.Unhex(t, "07000000 00170000 00020002 0000 00180006 0161 00 0162 00")) {
		t.Errorf("illegal values give %x (%v)", got, err)
	}
}

func TestNamesKeepAnyOctet(t *testing.T) {
	m := exact(t, codectest.Unhex(t, "07000000 00150008 04 412e5c00 0162 00"))
	if o, _ := dhcp6.Find[*dhcp6.SIPServerNames](m.Options); o.Names[0] != `A\.\\\000.b` {
		t.Errorf("got %q", o.Names)
	}
}

func TestLimits(t *testing.T) {
	deepest, err := dhcp6.Encode(relayed(dhcp6.MaxRelayDepth))
	if err != nil {
		t.Fatal(err)
	}
	// Not RoundTrip: go-cmp takes time exponential in the depth of lists.
	m := decode(t, deepest)
	text, _ := ttcn.Marshal(m)
	if back, err := ttcn.Unmarshal[*dhcp6.Message](text); err != nil || !reflect.DeepEqual(m, back) || m.Inner().Type != dhcp6.MessageTypeReply {
		t.Fatalf("the deepest relaying is lost: %v", err)
	}
	ia := &dhcp6.IATA{}
	for range 8 {
		ia = &dhcp6.IATA{Options: dhcp6.Options{ia}}
	}
	for _, m := range []*dhcp6.Message{relayed(dhcp6.MaxRelayDepth + 1), replyWith(ia)} {
		if _, err := dhcp6.Encode(m); !errors.Is(err, diag.ErrTooLarge) {
			t.Errorf("Encode gives %v", err)
		}
		wire, err := literal(nil, m)
		if _, refusal := dhcp6.Decode(wire); err != nil || !errors.Is(refusal, diag.ErrTooLarge) {
			t.Errorf("Literal gives %v, and Decode %v", err, refusal)
		}
	}

	// Each level takes a relay header and an option header.
	wire, _ := literal(nil, relayed(dhcp6.MaxRelayDepth+1))
	if f := dhcp6.Check(wire); len(f) != 1 || f[0].Offset != (dhcp6.MaxRelayDepth+1)*(34+4) {
		t.Errorf("Check gives %v", f)
	}

	cycle := relayed(1)
	cycle.Options[0] = &dhcp6.RelayMessage{Message: cycle}
	if _, err := literal(nil, cycle); !errors.Is(err, diag.ErrTooLarge) || cycle.Inner() != nil {
		t.Errorf("a cycle gives %v", err)
	}
	if _, err := dhcp6.Decode(make([]byte, dhcp6.DefaultMaxSize+1)); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("a long message gives %v", err)
	}
	if got := (&dhcp6.Decoder{MaxSize: 7}).Check(make([]byte, 8)); len(got) != 1 || got[0].Rule != "dhcp6.too-large" || got[0].Offset != 7 {
		t.Errorf("Check with MaxSize gives %v", got)
	}
	if _, err := (&dhcp6.Decoder{MaxSize: 7}).Decode(make([]byte, 8)); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("MaxSize gives %v", err)
	}
}

func TestReuseAndClone(t *testing.T) {
	d := dhcp6.Decoder{Reuse: true}
	var clones []*dhcp6.Message
	paths := codectest.Glob(t, goldenFiles)
	for _, path := range paths {
		m, err := d.Decode(codectest.Read(t, path))
		if err != nil {
			t.Fatal(err)
		}
		clones = append(clones, m.Clone())
	}
	for i, path := range paths {
		if diff := codectest.Diff(decode(t, codectest.Read(t, path)), clones[i]); diff != "" {
			t.Errorf("%s:\n%s", path, diff)
		}
	}
}

func TestAppendLeavesNeighboursAlone(t *testing.T) {
	m := decode(t, golden(t, "advertise"))
	id, _ := dhcp6.Find[*dhcp6.ClientID](m.Options)
	ia, _ := dhcp6.Find[*dhcp6.IANA](m.Options)
	_, _, _ = append(id.DUID.Identifier, make([]byte, 20)...), append(m.Options, nil), append(ia.Options, nil)
	if diff := codectest.Diff(decode(t, golden(t, "advertise")), m); diff != "" {
		t.Error(diff)
	}
}

func TestConcurrentDecoding(t *testing.T) {
	var d dhcp6.Decoder
	var wg sync.WaitGroup
	for _, path := range codectest.Glob(t, goldenFiles) {
		wire := codectest.Read(t, path)
		wg.Go(func() {
			for range 100 {
				m, _ := d.Decode(wire)
				if b, err := dhcp6.Encode(m); err != nil || !bytes.Equal(b, wire) {
					t.Errorf("%s comes back as %x (%v)", path, b, err)
				}
			}
		})
	}
	wg.Wait()
}
