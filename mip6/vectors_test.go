package mip6_test

import (
	"bytes"
	"fmt"
	"maps"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/mip6"
)

var (
	codec = codectest.Codec[*mip6.Message]{Decode: mip6.Decode, Encode: mip6.Encode, Normalised: cmp.Options{
		cmp.FilterPath(func(p cmp.Path) bool { return p.Last().String() == ".Checksum" }, cmp.Ignore()),
	}}
	literal = mip6.Encoder{Literal: true}.Append
)

const goldenFiles = "../testdata/mip6/*.bin"

func golden(t testing.TB, name string) []byte {
	t.Helper()
	return codectest.Read(t, "../testdata/mip6/"+name+".bin")
}

// exact checks that wire comes back octet for octet, and that its prefixes are refused.
func exact(t *testing.T, wire []byte) *mip6.Message {
	t.Helper()
	m, err := mip6.Decode(wire)
	if err != nil {
		t.Fatal(err)
	}
	if b, err := literal(nil, m); err != nil || !bytes.Equal(b, wire) {
		t.Errorf("%x comes back as %x (%v)", wire, b, err)
	}
	codec.Cuts(t, wire, literal, mip6.Check)
	return m
}

func TestGolden(t *testing.T) {
	codec.Golden(t, goldenFiles)
	for _, path := range codectest.Glob(t, goldenFiles) {
		wire := codectest.Read(t, path)
		m := exact(t, wire)
		if filepath.Base(path) == "faulty.bin" {
			continue
		}
		if b, err := mip6.Encode(m); err != nil || !bytes.Equal(b, wire) {
			t.Errorf("%s is encoded as %x (%v)", path, b, err)
		}
		for _, f := range mip6.Check(wire) {
			if f.Rule != "mip6.refresh-at-expiry" { // as in the default message
				t.Errorf("%s gives %v", path, f)
			}
		}
	}
}

// facts holds a packet's values by tshark's field names.
type facts map[string][]any

// add takes field names and values in turn.
func (f facts) add(pairs ...any) {
	for pair := range slices.Chunk(pairs, 2) {
		field, value := pair[0].(string), pair[1]
		if set, ok := value.(bool); ok {
			value = map[bool]int{true: 1}[set]
		}
		f[field] = append(f[field], value)
	}
}

func factsOf(m *mip6.Message) facts {
	f := facts{}
	if m.IPv4 != nil {
		f.add("ip.src", m.IPv4.Source, "ip.dst", m.IPv4.Destination, "ip.ttl", m.IPv4.TTL)
	}
	if m.UDP != nil {
		f.add("udp.srcport", m.UDP.SourcePort, "udp.dstport", m.UDP.DestinationPort)
	}
	f.add("ipv6.src", m.IPv6.Source, "ipv6.dst", m.IPv6.Destination, "ipv6.nxt", m.IPv6.NextHeader, "ipv6.hlim", m.IPv6.HopLimit)
	for _, e := range m.Extensions {
		home, _ := m.HomeAddress()
		if _, ok := e.(*mip6.RoutingType2); ok {
			f.add("ipv6.routing.mipv6.home_address", home)
		} else {
			f.add("ipv6.opt.mipv6.home_address", home)
		}
	}
	switch b := m.Body.(type) {
	case *mip6.RouterAdvertisement:
		f.advertisement(b)
	case *mip6.BindingUpdate:
		f.mobility(5, b.Header, b.Options)
		f.add("mip6.bu.seqnr", b.Sequence, "mip6.bu.lifetime", b.Lifetime, "mip6.bu.a_flag", b.Acknowledge,
			"mip6.bu.h_flag", b.HomeRegistration, "mip6.bu.l_flag", b.LinkLocal, "mip6.bu.k_flag", b.KeyManagement,
			"mip6.bu.m_flag", b.MAPRegistration, "mip6.nemo.bu.r_flag", b.MobileRouter, "mip6.bu.p_flag", b.Proxy, "mip6.bu.f_flag", b.ForceUDP)
	case *mip6.BindingAck:
		f.mobility(6, b.Header, b.Options)
		f.add("mip6.ba.status", b.Status, "mip6.ba.seqnr", b.Sequence, "mip6.ba.lifetime", b.Lifetime,
			"mip6.ba.k_flag", b.KeyManagement, "mip6.nemo.ba.r_flag", b.MobileRouter, "mip6.ba.p_flag", b.Proxy)
	case *mip6.RevocationIndication:
		f.mobility(16, b.Header, b.Options)
		f.add("mip6.bri_br.type", 1, "mip6.bri_r.trigger", b.Trigger, "mip6.bri_seqnr", b.Sequence,
			"mip6.bri_ip", b.Proxy, "mip6.bri_iv", b.IPv4Only, "mip6.bri_ig", b.Global)
	case *mip6.RevocationAck:
		f.mobility(16, b.Header, b.Options)
		f.add("mip6.bri_br.type", 2, "mip6.bri_status", b.Status, "mip6.bri_seqnr", b.Sequence,
			"mip6.bri_ap", b.Proxy, "mip6.bri_av", b.IPv4Only, "mip6.bri_ag", b.Global)
	case *mip6.RawMobility:
		f.mobility(uint8(b.Type), b.Header, nil)
	}
	return f
}

func (f facts) mobility(kind uint8, h mip6.MobilityHeader, options mip6.Options) {
	f.add("mip6.mhtype", kind, "mip6.csum", fmt.Sprintf("0x%04x", h.Checksum), "mip6.proto", *h.PayloadProto)
	for _, o := range options {
		if o.Code() != mip6.OptionPad1 {
			f.add("mip6.mobility_opt", o.Code())
		}
		switch o := o.(type) {
		case *mip6.RefreshAdvice:
			f.add("mip6.bra.interval", o.Interval)
		case *mip6.AlternateCareOf:
			f.add("mip6.acoa.acoa", o.Address)
		case *mip6.NonceIndices:
			f.add("mip6.ni.hni", o.Home, "mip6.ni.cni", o.CareOf)
		case *mip6.AuthorizationData:
			f.add("mip6.bad.auth", fmt.Sprintf("%x", o.Authenticator))
		case *mip6.IPv4HomeAddress:
			f.add("mip6.ipv4ha.preflen", o.PrefixLength, "mip6.ipv4ha.p_flag", o.RequestPrefix, "mip6.ipv4ha.ha", o.Address)
		case *mip6.IPv4AddressAck:
			f.add("mip6.ipv4aa.sts", o.Status, "mip6.ipv4ha.preflen", o.PrefixLength, "mip6.ipv4ha.ha", o.Address)
		case *mip6.NATDetection:
			f.add("mip6.natd.f_flag", o.ForceUDP, "mip6.natd.refresh_t", o.RefreshTime)
		case *mip6.IPv4CareOf:
			f.add("mip6.ipv4coa.addr", o.Address)
		}
	}
}

func (f facts) advertisement(b *mip6.RouterAdvertisement) {
	flags := b.Preference<<3 | b.Reserved
	for bit, set := range map[uint8]bool{0x80: b.Managed, 0x40: b.Other, 0x20: b.HomeAgent, 0x04: b.Proxy} {
		if set {
			flags |= bit
		}
	}
	// Check finds no fault in any of the checksums.
	f.add("icmpv6.type", 134, "icmpv6.checksum.status", 1, "icmpv6.nd.ra.flag", fmt.Sprintf("0x%02x", flags),
		"icmpv6.nd.ra.router_lifetime", b.RouterLifetime, "icmpv6.nd.ra.reachable_time", b.ReachableTime, "icmpv6.nd.ra.retrans_timer", b.RetransTimer)
	for _, o := range b.Options {
		f.add("icmpv6.opt.type", o.Code())
		switch o := o.(type) {
		case *mip6.PrefixInformation:
			f.add("icmpv6.opt.prefix", o.Prefix, "icmpv6.opt.prefix.length", o.PrefixLength, "icmpv6.opt.prefix.flag.l", o.OnLink,
				"icmpv6.opt.prefix.flag.a", o.Autonomous, "icmpv6.opt.prefix.flag.r", o.RouterAddress,
				"icmpv6.opt.prefix.valid_lifetime", o.ValidLifetime, "icmpv6.opt.prefix.preferred_lifetime", o.PreferredLifetime)
		case *mip6.MTU:
			f.add("icmpv6.opt.mtu", o.Octets)
		case *mip6.AdvertisementInterval:
			f.add("icmpv6.opt.advertisement_interval", o.Milliseconds)
		case *mip6.HomeAgentInformation:
			f.add("icmpv6.opt.home_agent_preference", o.Preference, "icmpv6.opt.home_agent_lifetime", o.Lifetime)
		case *mip6.RawNDOption:
			if o.OptionCode == 24 { // tshark counts a Route Information option's prefix too
				var prefix [16]byte
				copy(prefix[:], o.Data[6:])
				f.add("icmpv6.opt.prefix", netip.AddrFrom16(prefix))
			}
		}
	}
}

func TestRealPackets(t *testing.T) {
	columns := map[string]string{
		"src": "ipv6.src", "dst": "ipv6.dst", "next_header": "ipv6.nxt", "mh_type": "mip6.mhtype", "mh_checksum": "mip6.csum",
		"bu_seq": "mip6.bu.seqnr", "bu_lifetime": "mip6.bu.lifetime", "ba_status": "mip6.ba.status", "ba_seq": "mip6.ba.seqnr",
		"ba_lifetime": "mip6.ba.lifetime", "mobility_options": "mip6.mobility_opt", "icmp_type": "icmpv6.type",
		"icmp_checksum_ok": "icmpv6.checksum.status", "ra_flags": "icmpv6.nd.ra.flag", "ra_lifetime": "icmpv6.nd.ra.router_lifetime",
		"nd_options": "icmpv6.opt.type", "prefixes": "icmpv6.opt.prefix",
	}
	// All others conform.
	findings := map[string]string{
		"openair4g-mag12lma-39.bin": "mip6.reserved@49 Body.Reserved",
		"openair4g-mag12lma-91.bin": "mip6.reserved@49 Body.Reserved",
	}
	for _, row := range codectest.Index(t, "mip6/index.tsv") {
		t.Run(row["file"], func(t *testing.T) {
			wire := codectest.Vector(t, "mip6/"+row["file"])
			f := factsOf(exact(t, wire))
			for column, field := range columns {
				if got := codectest.Commas(f[field]); got != row[column] {
					t.Errorf("%s is %q, want %q", column, got, row[column])
				}
			}
			if got := codectest.Places(mip6.Check(wire)); got != findings[row["file"]] {
				t.Errorf("Check gives %s: %v", got, mip6.Check(wire))
			}
			if _, encoded := codec.RoundTrip(t, wire); !bytes.Equal(encoded, wire) {
				t.Errorf("Encode gives %x", encoded)
			}
		})
	}
}

// TestTshark requires that tshark finds in our encoding the values that we hold.
func TestTshark(t *testing.T) {
	var packets [][]byte
	var held []facts
	fields := facts{}
	for _, path := range codectest.Glob(t, goldenFiles) {
		if filepath.Base(path) == "faulty.bin" {
			continue
		}
		m, wire := codec.RoundTrip(t, codectest.Read(t, path))
		maps.Copy(fields, factsOf(m))
		if m.UDP != nil { // tshark does not look into port 4191, so it gets the inner packet apart
			outer := factsOf(m)
			maps.DeleteFunc(outer, func(field string, _ []any) bool {
				return !strings.HasPrefix(field, "ip.") && !strings.HasPrefix(field, "udp.")
			})
			packets, held = append(packets, wire), append(held, outer)
			wire, m.IPv4, m.UDP = wire[20+8:], nil, nil
		}
		packets, held = append(packets, wire), append(held, factsOf(m))
	}
	delete(fields, "mip6.mobility_opt") // which tshark sets for unknown options only
	for i, read := range codectest.Tshark(t, packets, slices.Collect(maps.Keys(fields))...) {
		for field := range fields {
			if want := codectest.Commas(held[i][field]); read[field] != want {
				t.Errorf("packet %d: tshark reads %s as %q, want %q", i, field, read[field], want)
			}
		}
	}
}
