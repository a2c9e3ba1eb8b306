package dhcp4_test

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

var codec = codectest.Codec[*dhcp4.Message]{
	Decode: dhcp4.Decode,
	Encode: dhcp4.Encode,
	Normalised: cmp.Options{
		cmp.FilterPath(func(p cmp.Path) bool { return p.String() == "Trailer" },
			cmp.Transformer("unpadded", func(b []byte) string { return strings.TrimRight(string(b), "\x00") })),
		cmpopts.IgnoreSliceElements(func(o dhcp4.Option) bool { return o.Code == dhcp4.OptionEnd }),
	},
}

func golden(t testing.TB, name string) []byte {
	t.Helper()
	return codectest.Read(t, "../testdata/dhcp4/"+name)
}

func TestGolden(t *testing.T) {
	codec.Golden(t, "../testdata/dhcp4/*.bin")
	for _, path := range codectest.Glob(t, "../testdata/dhcp4/*.bin") {
		checkLiteral(t, codectest.Read(t, path))
		checkPrefixes(t, codectest.Read(t, path))
	}
}

// TestTshark has tshark read each valid golden vector, as given and as encoded.
func TestTshark(t *testing.T) {
	const o = "dhcp.option."
	want := map[string]codectest.Packet{
		"discover": {
			"dhcp.type": "1", "dhcp.hops": "1", "dhcp.id": "0x3903f326", "dhcp.flags.bc": "1", "dhcp.ip.relay": "192.0.2.254",
			"dhcp.hw.mac_addr": "00:00:5e:00:53:01,00:00:5e:00:53:01", o + "dhcp": "1", o + "requested_ip_address": "192.0.2.100",
			o + "dhcp_max_message_size": "1500", o + "request_list_item": "1,3,6,120",
			o + "agent_information_option.agent_circuit_id": "706f727437", o + "agent_information_option.agent_remote_id": "0a0b",
		},
		"offer-sip-names": {
			"dhcp.ip.your": "192.0.2.100", o + "dhcp": "2", o + "dhcp_server_id": "192.0.2.1", o + "ip_address_lease_time": "3600",
			o + "domain_name_server": "192.0.2.53", o + "dhcp_dns_domain_search_list_fqdn": "ims.example,epc.example",
			o + "sip_server.encoding": "0", o + "sip_server.name": "pcscf1.ims.example,pcscf2.ims.example",
		},
		"ack-sip-addresses": {
			"dhcp.ip.client": "192.0.2.100", o + "sip_server.encoding": "1", o + "sip_server.address": "192.0.2.5,192.0.2.6",
		},
		"overload": {o + "option_overload": "3", o + "domain_name": "ple,exam,ims.", o + "router": "192.0.2.254"},
		"bootp":    {"dhcp.bootp": "1", "dhcp.ip.server": "192.0.2.1", "dhcp.server": "boot.example", "dhcp.file": "/boot/kernel"},
		"every-option": {
			o + "subnet_mask": "255.255.255.0", o + "time_offset": "-18000", o + "router": "198.51.100.3,198.51.100.103",
			o + "hostname": "text12", o + "boot_file_size": "13", o + "swap_server": "198.51.100.16", o + "ip_forwarding": "1",
			o + "policy_filter.ip": "10.0.0.0", o + "policy_filter.subnet_mask": "255.0.0.0", o + "default_ip_ttl": "64",
			o + "path_mtu_plateau_table_item": "68,1500", o + "static_route.ip": "203.0.113.1",
			o + "static_route.router": "198.51.100.33", o + "arp_cache_timeout": "60", o + "netbios_over_tcpip_node_type": "8",
			o + "renewal_time_value": "1800", o + "bootfile_name": "text67", o + "streettalk_da_server": "198.51.100.76,198.51.100.176",
		},
	}
	var files, fields []string
	var packets [][]byte
	for name, values := range want {
		for _, file := range []string{name + ".bin", name + ".norm"} {
			for _, f := range dhcp4.Check(golden(t, file)) {
				if name != "bootp" || f.Rule != "dhcp4.bootp" {
					t.Errorf("%s: %v", file, f)
				}
			}
			files, packets = append(files, file), append(packets, codectest.UDP(dhcp4.ServerPort, dhcp4.ClientPort, golden(t, file)))
		}
		for field := range values {
			if !slices.Contains(fields, field) {
				fields = append(fields, field)
			}
		}
	}
	for i, got := range codectest.Tshark(t, packets, fields...) {
		for field, value := range want[strings.TrimSuffix(files[i], filepath.Ext(files[i]))] {
			if got[field] != value {
				t.Errorf("%s: tshark reads %s as %q, want %q", files[i], field, got[field], value)
			}
		}
	}
}

// facts returns the cells of a message's row in the index.
func facts(m *dhcp4.Message) map[string]string {
	lists := make(map[string][]string)
	add := func(column string, v any) { lists[column] = append(lists[column], fmt.Sprint(v)) }
	add("op", int(m.Op))
	add("msg_type", int(m.Type()))
	add("xid", fmt.Sprintf("0x%08x", m.TransactionID))
	add("yiaddr", m.YourAddress)
	add("giaddr", m.RelayAddress)
	var list func(dhcp4.Options)
	list = func(options dhcp4.Options) {
		for _, o := range options {
			if o.Value != nil {
				add("option_codes", int(o.Code))
				add("option_lengths", o.Length)
			}
			if v, ok := o.Value.(*dhcp4.Overload); ok { // tshark lists those fields here
				add("overload", int(*v))
				list(m.ServerNameOptions)
				list(m.FileOptions)
			}
		}
	}
	list(m.Options)
	if servers, ok := dhcp4.Find[*dhcp4.Addresses](m, dhcp4.OptionDomainNameServer); ok {
		for _, a := range *servers {
			add("dns", a)
		}
	}
	// Like tshark, this looks in the options field alone.
	if v, ok := (&dhcp4.Message{Options: m.Options}).Get(dhcp4.OptionSIPServers); ok {
		servers := v.(*dhcp4.SIPServers)
		add("sip_enc", min(len(servers.Addresses), 1))
		lists["sip_names"] = servers.Names
		for _, a := range servers.Addresses {
			add("sip_addrs", a)
		}
	}
	cells := make(map[string]string)
	for column, list := range lists {
		cells[column] = strings.Join(list, ",")
	}
	return cells
}

func TestRealMessages(t *testing.T) {
	for _, row := range codectest.Index(t, "dhcp4/index.tsv") {
		t.Run(row["file"], func(t *testing.T) {
			wire := codectest.Vector(t, "dhcp4/"+row["file"])
			m, _ := codec.RoundTrip(t, wire)
			got := facts(m)
			for column, want := range row {
				if column != "file" && column != "bytes" && column != "origin" && got[column] != want {
					t.Errorf("%s = %q, want %q", column, got[column], want)
				}
			}
			for _, f := range dhcp4.Check(wire) {
				t.Log(f)
				if f.Rule == "dhcp4.option-format" {
					t.Errorf("an option is not typed: %v", f)
				}
			}
			checkLiteral(t, wire)
			checkPrefixes(t, wire)
		})
	}
}

func TestRealSIPServersInFileField(t *testing.T) {
	m, _ := codec.RoundTrip(t, codectest.Vector(t, "dhcp4/dnsmasq-ack-120-in-file-field.bin"))
	got, _ := dhcp4.Find[*dhcp4.SIPServers](m, dhcp4.OptionSIPServers)
	want := &dhcp4.SIPServers{Names: []string{"pcscf1.ims.example", "pcscf2.ims.example"}, Compressed: true}
	if diff := codectest.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// checkLiteral requires that wire comes back octet for octet, padding included.
func checkLiteral(t *testing.T, wire []byte) {
	t.Helper()
	m, err := dhcp4.Decode(wire)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := (dhcp4.Encoder{Literal: true}).Append(nil, m); err != nil || !bytes.Equal(got, wire) {
		t.Errorf("Literal gives (%v)\n%x, want\n%x", err, got, wire)
	}
}

// checkPrefixes requires of each prefix a value that holds all of it, or else an
// error at its end.
func checkPrefixes(t *testing.T, wire []byte) {
	t.Helper()
	for n := range wire {
		m, err := dhcp4.Decode(wire[:n])
		if err == nil {
			checkLiteral(t, wire[:n])
		} else if e, ok := errors.AsType[*diag.Error](err); m != nil || !ok || !errors.Is(e, diag.ErrTruncated) || e.Offset != n {
			t.Fatalf("the first %d octets give %v", n, err)
		} else if diag.FirstError(dhcp4.Check(wire[:n])) == nil {
			t.Fatalf("Check passes the first %d octets", n)
		}
	}
}
