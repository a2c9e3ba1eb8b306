package dhcp6_test

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

var (
	codec   = codectest.Codec[*dhcp6.Message]{Decode: dhcp6.Decode, Encode: dhcp6.Encode}
	literal = dhcp6.Encoder{Literal: true}.Append
)

const goldenFiles = "../testdata/dhcp6/*.bin"

func golden(t testing.TB, name string) []byte {
	t.Helper()
	return codectest.Read(t, "../testdata/dhcp6/"+name+".bin")
}

func decode(t testing.TB, wire []byte) *dhcp6.Message {
	t.Helper()
	m, err := dhcp6.Decode(wire)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// exact checks that wire and its prefixes come back octet for octet.
func exact(t *testing.T, wire []byte) *dhcp6.Message {
	t.Helper()
	m, encoded := codec.RoundTrip(t, wire)
	if b, err := literal(nil, m); err != nil || !bytes.Equal(b, wire) || !bytes.Equal(encoded, wire) {
		t.Errorf("%x comes back as %x, and literally as %x (%v)", wire, encoded, b, err)
	}
	codec.Cuts(t, wire, literal, dhcp6.Check)
	return m
}

func TestGolden(t *testing.T) {
	codec.Golden(t, goldenFiles)
	for _, path := range codectest.Glob(t, goldenFiles) {
		wire := codectest.Read(t, path)
		exact(t, wire)
		if findings := dhcp6.Check(wire); (findings != nil) != (filepath.Base(path) == "faulty.bin") {
			t.Errorf("%s gives %v", path, findings)
		}
	}
}

// facts holds a message's values by tshark's field names, without "dhcpv6.".
type facts map[string][]any

func (f facts) add(field string, values ...any) { f[field] = append(f[field], values...) }

func (f facts) message(m *dhcp6.Message) {
	f.add("msgtype", uint8(m.Type))
	if m.Type.IsRelay() {
		f.add("hopcount", m.HopCount)
		f.add("linkaddr", m.LinkAddress)
		f.add("peeraddr", m.PeerAddress)
	} else {
		f.add("xid", fmt.Sprintf("0x%06x", m.TransactionID))
	}
	f.options(m.Options)
}

func (f facts) duid(d dhcp6.DUID) {
	f.add("duid.type", uint16(d.Type))
	if d.Type == dhcp6.DUIDTypeEN {
		f.add("duiden.enterprise", d.EnterpriseNumber)
		f.add("duiden.identifier", fmt.Sprintf("%x", d.Identifier))
	}
}

func (f facts) ia(iaid, t1, t2 uint32, options dhcp6.Options) {
	f.add("iaid", fmt.Sprintf("%08x", iaid))
	f.add("iaid.t1", t1)
	f.add("iaid.t2", t2)
	f.options(options)
}

func (f facts) options(list dhcp6.Options) {
	for _, o := range list {
		f.add("option.type", uint16(o.Code()))
		switch o := o.(type) {
		case *dhcp6.ClientID:
			f.duid(o.DUID)
		case *dhcp6.ServerID:
			f.duid(o.DUID)
		case *dhcp6.IANA:
			f.ia(o.IAID, o.T1, o.T2, o.Options)
		case *dhcp6.IAPD:
			f.ia(o.IAID, o.T1, o.T2, o.Options)
		case *dhcp6.IATA:
			f.options(o.Options)
		case *dhcp6.IAAddress:
			f.add("iaaddr.ip", o.Address)
			f.add("iaaddr.pref_lifetime", o.PreferredLifetime)
			f.add("iaaddr.valid_lifetime", o.ValidLifetime)
			f.options(o.Options)
		case *dhcp6.IAPrefix:
			f.add("iaprefix.pref_addr", o.Prefix)
			f.add("iaprefix.pref_len", o.PrefixLength)
			f.add("iaprefix.pref_lifetime", o.PreferredLifetime)
			f.add("iaprefix.valid_lifetime", o.ValidLifetime)
			f.options(o.Options)
		case *dhcp6.ORO:
			for _, code := range o.Codes {
				f.add("requested_option_code", uint16(code))
			}
		case *dhcp6.Preference:
			f.add("option_preference", o.Value)
		case *dhcp6.ElapsedTime:
			f.add("elapsed_time", 10*int(o.Centiseconds))
		case *dhcp6.RelayMessage:
			f.message(o.Message)
		case *dhcp6.Authentication:
			f.add("auth.protocol", o.Protocol)
			f.add("auth.algorithm", o.Algorithm)
			f.add("auth.rdm", o.RDM)
			f.add("auth.replay_detection", fmt.Sprintf("%x", o.ReplayDetection))
		case *dhcp6.ServerUnicast:
			f.add("unicast", o.Address)
		case *dhcp6.StatusCode:
			f.add("status_code", uint16(o.Status))
			f.add("status_msg", o.Message)
		case *dhcp6.UserClass:
			for _, class := range o.Classes {
				f.add("userclass.opaque_data", fmt.Sprintf("%x", class))
			}
		case *dhcp6.VendorClass:
			f.add("vendorclass.enterprise", o.EnterpriseNumber)
		case *dhcp6.VendorInformation:
			for _, v := range o.Options {
				f.add("vendoropts.enterprise.option_code", v.Code)
			}
		case *dhcp6.InterfaceID:
			f.add("interface_id", fmt.Sprintf("%x", o.ID))
		case *dhcp6.ReconfigureMessage:
			f.add("reconf_msg", uint8(o.Type))
		case *dhcp6.InformationRefreshTime:
			f.add("lifetime", o.Seconds)
		case *dhcp6.SIPServerNames:
			for _, name := range o.Names {
				f.add("sip_server_domain_search_fqdn", name+".")
			}
		case *dhcp6.DomainList:
			for _, name := range o.Names {
				f.add("search_list_entry", name+".")
			}
		case *dhcp6.SIPServerAddresses:
			f.add("sip_server_a", codectest.Commas(o.Addresses))
		case *dhcp6.DNSServers:
			f.add("dns_server", codectest.Commas(o.Addresses))
		}
	}
}

func TestRealMessages(t *testing.T) {
	columns := map[string]string{
		"msg_types": "msgtype", "xid": "xid", "hop_counts": "hopcount", "option_codes": "option.type",
		"oro": "requested_option_code", "duid_types": "duid.type", "ia_addr": "iaaddr.ip",
		"sip_names": "sip_server_domain_search_fqdn", "sip_addrs": "sip_server_a", "dns": "dns_server",
		"search_list": "search_list_entry",
	}
	// All others conform.
	findings := map[string]string{
		"freeradius-relay-forward-nested.bin":              "dhcp6.forbidden-option@130 Options[0].Message.Options[1].Message.Options[1]", // Interface-Id in a Solicit
		"tcpdump-dhcpv6-vendor-specific-information-1.bin": "dhcp6.option-scope@460 Options[2].Message.Options[6].Options[1]",             // vendor options in an IA_NA
	}
	for _, row := range codectest.Index(t, "dhcp6/index.tsv") {
		t.Run(row["file"], func(t *testing.T) {
			wire, f := codectest.Vector(t, "dhcp6/"+row["file"]), facts{}
			f.message(exact(t, wire))
			for column, field := range columns {
				if got := codectest.Commas(f[field]); got != row[column] {
					t.Errorf("%s is %q, want %q", column, got, row[column])
				}
			}
			if got := codectest.Places(dhcp6.Check(wire)); got != findings[row["file"]] {
				t.Errorf("Check gives %s: %v", got, dhcp6.Check(wire))
			}
		})
	}
}

// TestTshark requires that tshark finds in our encoding the values that we hold.
func TestTshark(t *testing.T) {
	var packets [][]byte
	var held []facts
	fields := make(map[string]bool)
	for _, path := range codectest.Glob(t, goldenFiles) {
		if filepath.Base(path) == "faulty.bin" {
			continue
		}
		m, wire := codec.RoundTrip(t, codectest.Read(t, path))
		f := facts{}
		f.message(m)
		packets, held = append(packets, codectest.UDP(dhcp6.ClientPort, dhcp6.ServerPort, wire)), append(held, f)
		for field := range f {
			fields["dhcpv6."+field] = true
		}
	}
	for i, read := range codectest.Tshark(t, packets, slices.Collect(maps.Keys(fields))...) {
		for field := range fields {
			if want := codectest.Commas(held[i][strings.TrimPrefix(field, "dhcpv6.")]); read[field] != want {
				t.Errorf("packet %d: tshark reads %s as %q, want %q", i, field, read[field], want)
			}
		}
	}
}
