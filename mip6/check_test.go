package mip6_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/mip6"
)

func TestCheck(t *testing.T) {
	type (
		message = mip6.Message
		header  = mip6.MobilityHeader
		ra      = mip6.RouterAdvertisement
	)
	body := func(b mip6.Body) *message { return fromUE("home", b) }
	update := func(o ...mip6.Option) *message { return body(&mip6.BindingUpdate{Options: o}) }
	ack := func(o ...mip6.Option) *message { return body(&mip6.BindingAck{Lifetime: 9, Options: o}) }
	raw := func(kind mip6.MobilityType, data ...byte) *message {
		return body(&mip6.RawMobility{Type: kind, Data: data})
	}
	nd := func(o mip6.NDOption) *message { return advertise(&ra{Options: mip6.NDOptions{o}}) }
	edit := func(m *message, change func(*message)) *message { change(m); return m }
	tunnel := func(change func(*message)) *message { return edit(fromUE("ipv4", &mip6.BindingUpdate{}), change) }
	behind := func(e ...mip6.Extension) *message { return edit(update(), func(m *message) { m.Extensions = e }) }
	homeOption := &mip6.DestinationOptions{Options: mip6.Options{&mip6.HomeAddress{Address: home}}}

	for _, tt := range []struct {
		m    *message
		want string
	}{
		{tunnel(func(m *message) { m.UDP.NoChecksum, m.IPv4.Options = true, []byte{1} }), ""},
		{behind(&mip6.RawExtension{Type: mip6.ProtocolHopByHop}, &mip6.RoutingType2{HomeAddress: agent}, homeOption), ""},
		{tunnel(func(m *message) { m.IPv4.Checksum = 1 }), "checksum@10 IPv4.Checksum"},
		{tunnel(func(m *message) { m.UDP.Checksum = 1 }), "checksum@26 UDP.Checksum"},
		{body(&mip6.BindingUpdate{Header: header{Checksum: 1}}), "checksum@44 Body.Header.Checksum"},
		{advertise(&ra{Checksum: 1}), "checksum@42 Body.Checksum"},
		{tunnel(func(m *message) { m.UDP.DestinationPort = 4190 }), "udp-port@20 UDP"},
		{tunnel(func(m *message) { m.IPv4.Reserved = true }), "reserved@6 IPv4.Reserved"},
		{body(&mip6.BindingUpdate{Header: header{Payload: []byte{1}}}), "trailer@56 Body.Header.Payload"},
		{body(&mip6.BindingUpdate{Header: header{PayloadProto: new(mip6.ProtocolHopByHop)}}), "payload-proto@40 Body.Header.PayloadProto"},
		{body(&mip6.RevocationAck{Reserved: 1}), "reserved@50 Body.Reserved"},
		{behind(&mip6.RoutingType2{}), "address@48 Extensions[0].HomeAddress"},
		{behind(&mip6.RoutingType2{SegmentsLeft: 2, HomeAddress: home}), "routing-header@41 Extensions[0]"},
		{behind(homeOption, homeOption), "home-address@64 Extensions[1]"},
		{behind(homeOption, &mip6.RoutingType2{HomeAddress: agent}), "home-address@64 Extensions[1]"},
		{behind(&mip6.RawExtension{Type: mip6.ProtocolDestinationOptions, Data: []byte{0, 201, 16}}), "option-overrun@43 Extensions[0].Data"},
		{raw(99), "message-type@42 Body.Type"},
		{behind(homeOption, &mip6.RawExtension{Type: mip6.ProtocolHopByHop}), "hop-by-hop@64 Extensions[1]"},
		{body(&mip6.BindingUpdate{HomeRegistration: true}), "flags@48 Body.Acknowledge"},
		{body(&mip6.BindingUpdate{KeyManagement: true}), "flags@48 Body.KeyManagement"},
		{edit(update(), func(m *message) { m.IPv6.Source = addr("fe80::1") }), "address@8 IPv6.Source"},
		{edit(update(&mip6.AlternateCareOf{Address: careOf}), func(m *message) { m.IPv6.Source = addr("fe80::1") }), ""},
		{body(&mip6.RevocationIndication{Global: true, Trigger: 1}), "revocation-trigger@47 Body.Trigger"},
		{body(&mip6.RevocationIndication{Trigger: 128}), "revocation-trigger@47 Body.Trigger"},
		{body(&mip6.RevocationIndication{Trigger: 250}), ""},
		{body(&mip6.RevocationIndication{IPv4Only: true}), "flags@50 Body.IPv4Only"},
		{body(&mip6.RevocationIndication{Options: mip6.Options{&mip6.IPv4HomeAddress{PrefixLength: 32}}}), "flags@50 Body.IPv4Only"},
		{body(&mip6.RevocationIndication{IPv4Only: true, Options: mip6.Options{&mip6.IPv4HomeAddress{PrefixLength: 32}}}), ""},
		{raw(mip6.MobilityTypeBindingUpdate), "message-length@41 Body.Header.Length"},
		{raw(mip6.MobilityTypeBindingRevocation, 3, 0, 0), "revocation-type@46 Body.Data"},
		{raw(mip6.MobilityTypeBindingAck, 0, 0, 0, 0, 0, 0, 0, 1, 9), "option-overrun@53 Body.Data"},
		{update(&mip6.RawOption{OptionCode: mip6.OptionIPv4CareOf}), "option-length@53 Body.Options[0].Length"},
		{update(&mip6.RawOption{OptionCode: mip6.OptionAlternateCareOf, Data: careOf.AsSlice()}), "option-alignment@52 Body.Options[0]"},
		{update(&mip6.RefreshAdvice{}), "option-place@52 Body.Options[0]"},
		{update(&mip6.NonceIndices{}), "option-place@52 Body.Options[0]"},
		{update(&mip6.AuthorizationData{Authenticator: []byte{1, 2}}, &mip6.Pad1{}), "option-place@52 Body.Options[0]"},
		{update(&mip6.PadN{Data: []byte{0, 1}}), "padding@55 Body.Options[0].Data"},
		{update(&mip6.AlternateCareOf{Address: addr("fe80::1")}), "address@56 Body.Options[1].Address"},
		{update(&mip6.IPv4HomeAddress{}), "prefix-length@54 Body.Options[0].PrefixLength"},
		{ack(&mip6.IPv4AddressAck{Status: 128, PrefixLength: 32}), "prefix-length@55 Body.Options[0].PrefixLength"},
		{ack(&mip6.RefreshAdvice{Interval: 10}), "refresh-interval@54 Body.Options[0].Interval"},
		{ack(&mip6.RefreshAdvice{Interval: 9}), "refresh-at-expiry@54 Body.Options[0].Interval"},
		{edit(advertise(&ra{}), func(m *message) { m.IPv6.HopLimit = 64 }), "advertisement@7 IPv6.HopLimit"},
		{edit(advertise(&ra{}), func(m *message) { m.IPv6.Source = agent }), "advertisement@8 IPv6.Source"},
		{advertise(&ra{Code: 1}), "advertisement@41 Body.Code"},
		{advertise(&ra{Preference: 2, RouterLifetime: 1}), "router-preference@45 Body.Preference"},
		{advertise(&ra{Malformed: []byte{3, 0, 1}}), "option-overrun@56 Body.Malformed"},
		{nd(&mip6.RawNDOption{OptionCode: mip6.NDOptionPrefixInformation}), "option-length@57 Body.Options[0].Length"},
		{nd(&mip6.PrefixInformation{PrefixLength: 129}), "prefix-length@58 Body.Options[0].PrefixLength"},
		{nd(&mip6.PrefixInformation{PreferredLifetime: 1}), "lifetime@64 Body.Options[0].PreferredLifetime"},
		{nd(&mip6.PrefixInformation{PrefixLength: 64, Prefix: agent}), "prefix-bits@72 Body.Options[0].Prefix"},
		{nd(&mip6.HomeAgentInformation{Lifetime: 1}), "option-place@56 Body.Options[0]"},
	} {
		t.Run(tt.want, func(t *testing.T) {
			wire, err := literal(nil, tt.m)
			if err != nil {
				t.Fatal(err)
			}
			findings := mip6.Check(wire)
			if got := strings.TrimPrefix(codectest.Places(findings), "mip6."); got != tt.want {
				t.Errorf("got %s: %v", got, findings)
			}
			if _, err := (&mip6.Decoder{Strict: true}).Decode(wire); errors.Is(err, diag.ErrNonconforming) != (diag.FirstError(findings) != nil) {
				t.Errorf("Strict gives %v", err)
			}
			exact(t, wire)
		})
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, tt := range []struct {
		file  string
		at    int
		octet byte
		want  string
	}{
		{"binding-update-ipv4", 0, 0x44, "0 IPv4.HeaderLength"},
		{"binding-update-ipv4", 3, 19, "2 IPv4.TotalLength"},
		{"binding-update-ipv4", 6, 0x20, "6 IPv4"},
		{"binding-update-ipv4", 9, 6, "9 IPv4.Protocol"},
		{"binding-update-ipv4", 25, 8, "24 UDP.Length"},
		{"binding-update-ipv4", 28, 0x45, "28 IPv6"},
		{"binding-update-home", 6, 50, "40 Body"},
		{"binding-update-home", 41, 9, "40 Body"},
		{"binding-update-visited", 41, 99, "40 Extensions[0]"},
		{"router-advertisement", 40, 133, "40 Body"},
	} {
		wire := golden(t, tt.file)
		wire[tt.at] = tt.octet
		m, err := mip6.Decode(wire)
		rule := "mip6.undecodable@"
		if errors.Is(err, diag.ErrTruncated) {
			rule = "mip6.truncated@"
		} else if errors.Is(err, diag.ErrTooLarge) {
			rule = "mip6.too-large@"
		}
		if got := codectest.Places(mip6.Check(wire)); m != nil || err == nil || got != rule+tt.want {
			t.Errorf("%s with %#x at %d gives %v and %s", tt.file, tt.octet, tt.at, err, got)
		}
	}
	if got := (&mip6.Decoder{MaxSize: 40}).Check(golden(t, "binding-update-home")); len(got) != 1 || got[0].Rule != "mip6.too-large" || got[0].Offset != 40 {
		t.Errorf("Check with MaxSize gives %v", got)
	}
	if _, err := (&mip6.Decoder{MaxSize: 40}).Decode(golden(t, "binding-update-home")); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("MaxSize gives %v", err)
	}
}
