package mip6_test

import (
	"bytes"
	"errors"
	"net/netip"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/mip6"
)

var (
	addr = netip.MustParseAddr

	home, careOf, agent = addr("2001:db8:a::7"), addr("2001:db8:c::7"), addr("2001:db8:a::1")
)

// fromUE returns a packet from the UE in a condition of TS 34.108 clause 9.1.4.
func fromUE(condition string, body mip6.Body) *mip6.Message {
	m := &mip6.Message{IPv6: mip6.IPv6{HopLimit: 64, Source: home, Destination: agent}, Body: body}
	switch condition {
	case "ipv4":
		m.IPv4 = &mip6.IPv4{TTL: 64, Source: addr("198.51.100.7"), Destination: addr("192.0.2.1")}
		m.UDP = &mip6.UDP{SourcePort: 49152, DestinationPort: mip6.Port}
	case "visited":
		m.IPv6.Source = careOf
		m.Extensions = []mip6.Extension{&mip6.DestinationOptions{Options: mip6.Options{&mip6.HomeAddress{Address: home}}}}
	}
	return m
}

func advertise(ra *mip6.RouterAdvertisement) *mip6.Message {
	return &mip6.Message{IPv6: mip6.IPv6{HopLimit: 255, Source: addr("fe80::1"), Destination: addr("ff02::1")}, Body: ra}
}

// TestDefaultMessages builds the messages of TS 34.108 clause 9.1.4. The padding
// and checksums of the golden files were not made by this package.
func TestDefaultMessages(t *testing.T) {
	messages := map[string]*mip6.Message{"router-advertisement": advertise(&mip6.RouterAdvertisement{
		Other: true, Preference: 1, RouterLifetime: 1800, ReachableTime: 30000, RetransTimer: 1000,
		Options: mip6.NDOptions{&mip6.PrefixInformation{
			PrefixLength: 64, OnLink: true, Autonomous: true, ValidLifetime: 86400, PreferredLifetime: 14400, Prefix: addr("2001:db8:a::"),
		}},
	})}
	for _, condition := range []string{"ipv4", "home", "visited"} {
		update := &mip6.BindingUpdate{
			Sequence: 1000, Acknowledge: true, HomeRegistration: true, KeyManagement: true, MobileRouter: true, Lifetime: 150,
			Options: mip6.Options{&mip6.IPv4HomeAddress{PrefixLength: 32}},
		}
		if condition == "visited" {
			update.Options = append(update.Options, &mip6.AlternateCareOf{Address: careOf})
		}
		m := fromUE(condition, update)
		messages["binding-update-"+condition] = m
		messages["binding-ack-"+condition] = m.Reply(&mip6.BindingAck{MobileRouter: true, Sequence: 1000, Lifetime: 150, Options: mip6.Options{
			&mip6.IPv4AddressAck{PrefixLength: 32, Address: addr("203.0.113.7")}, &mip6.RefreshAdvice{Interval: 150},
		}})
		if condition != "home" {
			indication := m.Reply(&mip6.RevocationIndication{Trigger: 1, Sequence: 77})
			messages["revocation-indication-"+condition] = indication
			messages["revocation-ack-"+condition] = indication.Reply(&mip6.RevocationAck{Sequence: 77})
		}
	}
	for name, m := range messages {
		for _, e := range []mip6.Encoder{{}, {Literal: true}} {
			if got, err := e.Append([]byte("odd"), m); err != nil || !bytes.Equal(got[3:], golden(t, name)) {
				t.Errorf("%s is built by %+v as %x (%v)", name, e, got, err)
			}
		}
	}
}

func TestEditingRealigns(t *testing.T) {
	m := exact(t, golden(t, "binding-update-ipv4"))
	update := m.Body.(*mip6.BindingUpdate)
	update.Options = append(update.Options, &mip6.Pad1{}, &mip6.AlternateCareOf{Address: careOf}, &mip6.AuthorizationData{Authenticator: make([]byte, 12)})
	wire, err := mip6.Encode(m)
	if findings := mip6.Check(wire); err != nil || findings != nil {
		t.Fatalf("got %v and %v", err, findings)
	}
	if o, ok := mip6.Find[*mip6.AlternateCareOf](exact(t, wire).Body.(*mip6.BindingUpdate).Options); !ok || o.Address != careOf {
		t.Errorf("got %v", o)
	}
}

func TestFullHeaderIsLeftMisaligned(t *testing.T) {
	update := &mip6.BindingUpdate{Header: mip6.MobilityHeader{Length: 255}, Options: mip6.Options{&mip6.AlternateCareOf{Address: careOf}}}
	for range 2048 - 12 - 18 {
		update.Options = append(update.Options, &mip6.Pad1{})
	}
	want, _ := literal(nil, fromUE("home", update))
	if got, err := mip6.Encode(fromUE("home", update)); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %d octets (%v)", len(got), err)
	}
}

func TestLiteral(t *testing.T) {
	m := &mip6.Message{
		IPv4:       &mip6.IPv4{HeaderLength: 1, TotalLength: 2, Protocol: 3, Checksum: 4},
		UDP:        &mip6.UDP{Length: 5, Checksum: 6},
		IPv6:       mip6.IPv6{PayloadLength: 7, NextHeader: 8},
		Extensions: []mip6.Extension{&mip6.RoutingType2{NextHeader: 9, Length: 10, SegmentsLeft: 11}},
		Body: &mip6.BindingAck{
			Header:  mip6.MobilityHeader{PayloadProto: new(mip6.Protocol(0)), Length: 12, Checksum: 13},
			Options: mip6.Options{&mip6.Pad1{}, &mip6.RefreshAdvice{Length: 14, Interval: 15}},
		},
	}
	const zero = "00000000000000000000000000000000"
	want := codectest.Unhex(t, "41000002 00000000 00030004 00000000 00000000  00000000 00050006  60000000 00070800"+zero+zero+
		"090a020b 00000000"+zero+"000c0600 000d 0000 00000000 00 020e000f")
	if got, err := literal(nil, m); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got %x (%v)", got, err)
	}
}

func TestEncodeRefuses(t *testing.T) {
	update := func(o ...mip6.Option) *mip6.Message { return fromUE("ipv4", &mip6.BindingUpdate{Options: o}) }
	body := &mip6.BindingUpdate{}
	for path, m := range map[string]*mip6.Message{
		"":                             nil,
		"Body":                         {Body: (*mip6.BindingAck)(nil)},
		"IPv4":                         {UDP: &mip6.UDP{}, Body: body},
		"IPv4.Source":                  {IPv4: &mip6.IPv4{Source: home}, UDP: &mip6.UDP{}, Body: body},
		"IPv4.HeaderLength":            {IPv4: &mip6.IPv4{Options: make([]byte, 41)}, Body: body},
		"IPv6.FlowLabel":               {IPv6: mip6.IPv6{FlowLabel: 1 << 20}, Body: body},
		"IPv6.Destination":             {IPv6: mip6.IPv6{Destination: addr("192.0.2.1")}, Body: body},
		"IPv6.PayloadLength":           advertise(&mip6.RouterAdvertisement{Malformed: make([]byte, 1<<16)}),
		"Extensions[0]":                {Extensions: []mip6.Extension{nil}, Body: body},
		"Extensions[0].Type":           {Extensions: []mip6.Extension{&mip6.RawExtension{Type: 50}}, Body: body},
		"Body.Header.Length":           {Body: &mip6.RawMobility{Data: make([]byte, 2043)}},
		"Body.Reserved":                {Body: &mip6.BindingAck{Reserved: 32}},
		"Body.Preference":              advertise(&mip6.RouterAdvertisement{Preference: 4}),
		"Body.Options[0]":              update(&mip6.HomeAddress{}),
		"Body.Options[1]":              update(&mip6.Pad1{}, nil),
		"Body.Options[0].PrefixLength": update(&mip6.IPv4HomeAddress{PrefixLength: 64}),
		"Body.Options[0].Length":       update(&mip6.RawOption{OptionCode: 99, Data: make([]byte, 256)}),
	} {
		got, err := mip6.Encoder{}.Append([]byte("kept"), m)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != path || !errors.Is(err, diag.ErrValue) || string(got) != "kept" {
			t.Errorf("%s: got %q and %v", path, got, err)
		}
	}
}

func TestAppendDoesNotAllocate(t *testing.T) {
	m, dst := exact(t, golden(t, "binding-update-visited")), make([]byte, 0, 256)
	if n := testing.AllocsPerRun(100, func() { _, _ = mip6.Encoder{}.Append(dst, m) }); n > 0 {
		t.Errorf("got %v allocations", n)
	}
}
