package dns_test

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

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

var codec = codectest.Codec[*dns.Message]{
	Decode: dns.Decode,
	Encode: dns.Encode,
	Normalised: cmp.Options{
		cmpopts.IgnoreFields(dns.Record{}, "Length"),
		cmpopts.IgnoreFields(dns.Option{}, "Length"),
		cmpopts.IgnoreFields(dns.Header{}, "QuestionCount", "AnswerCount", "AuthorityCount", "AdditionalCount"),
	},
}

func golden(t testing.TB, name string) []byte {
	t.Helper()
	return codectest.Read(t, "../testdata/dns/"+name)
}

func TestGolden(t *testing.T) { codec.Golden(t, "../testdata/dns/*.bin") }

// TestTshark has tshark read each valid golden vector, as given and as encoded.
func TestTshark(t *testing.T) {
	want := map[string]codectest.Packet{
		"naptr-query": {
			"dns.id": "0x1001", "dns.flags": "0x0120", "dns.qry.name": "ims.example", "dns.qry.type": "35",
			"dns.rr.udp_payload_size": "1232", "dns.resp.z.do": "1", "dns.opt.cookie.client": "0102030405060708",
		},
		"naptr-response": {
			"dns.flags": "0x8580", "dns.naptr.order": "10,20,30", "dns.naptr.preference": "50,50,10",
			"dns.naptr.flags": "s,s,u", "dns.naptr.service": "SIP+D2U,SIP+D2T,E2U+sip",
			"dns.naptr.regex":       `,,!^\+(.*)$!sip:\1@ims.example!`,
			"dns.naptr.replacement": "_sip._udp.ims.example,_sip._tcp.ims.example,<Root>",
		},
		"srv-response": {
			"dns.srv.priority": "1", "dns.srv.weight": "10", "dns.srv.port": "5060", "dns.srv.target": "pcscf.ims.example",
			"dns.resp.name": "pcscf.ims.example,pcscf.ims.example", "dns.a": "192.0.2.5", "dns.aaaa": "2001:db8::5",
		},
		"every-type": {
			"dns.flags": "0x8430", "dns.ns": "ns.Example", "dns.md": "md.Example", "dns.mf": "mf.Example",
			"dns.cname": "alias.Example", "dns.soa.mname": "ns.Example", "dns.soa.rname": "first.last.Example",
			"dns.soa.serial_number": "2024010101", "dns.soa.refresh_interval": "7200", "dns.soa.retry_interval": "900",
			"dns.soa.expire_limit": "1209600", "dns.soa.minimum_ttl": "60", "dns.mb": "mb.Example",
			"dns.mg": "mg.Example", "dns.mr": "mr.Example", "dns.null": "dead", "dns.wks.address": "192.0.2.1",
			"dns.wks.protocol": "6", "dns.ptr.domain_name": "ptr.Example", "dns.hinfo.cpu": "arm64",
			"dns.hinfo.os": "Linux", "dns.minfo.r": "owner.Example", "dns.minfo.e": "errors.Example",
			"dns.mx.preference": "10", "dns.mx.mail_exchange": "mx.Example", "dns.txt": "v=1,,two words",
			"dns.caa.issue": "ca.example",
		},
	}
	var files, fields []string
	var packets [][]byte
	for name, values := range want {
		for _, file := range []string{name + ".bin", name + ".norm"} {
			if findings := dns.Check(golden(t, file)); findings != nil {
				t.Errorf("%s: %v", file, findings)
			}
			port := uint16(50000 + len(files)) // or tshark would see retransmissions
			files, packets = append(files, file), append(packets, codectest.UDP(53, port, golden(t, file)))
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
func facts(m *dns.Message) map[string]string {
	lists := make(map[string][]string)
	add := func(column string, v any) { lists[column] = append(lists[column], fmt.Sprint(v)) }
	add("id", fmt.Sprintf("0x%04x", m.Header.ID))
	add("opcode", int(m.Header.Opcode))
	if m.Header.Response {
		add("response", 1)
		add("rcode", int(m.Header.RCode))
	} else {
		add("response", 0)
	}
	if m.Header.Opcode != dns.OpcodeUpdate { // for which tshark has other columns
		add("qd", m.Header.QuestionCount)
		add("an", m.Header.AnswerCount)
		add("ns", m.Header.AuthorityCount)
	}
	add("ar", m.Header.AdditionalCount)
	for _, q := range m.Questions {
		add("qname", q.Name)
		add("qtype", int(q.Type))
	}
	for _, r := range slices.Concat(m.Answers, m.Authorities, m.Additionals) {
		add("rr_types", int(r.Type))
		switch d := r.Data.(type) {
		case *dns.A:
			add("a", d.Address)
		case *dns.AAAA:
			add("aaaa", d.Address)
		case *dns.SRV:
			add("srv_port", d.Port)
			add("srv_target", d.Target)
		case *dns.NAPTR:
			add("naptr_service", d.Services)
			add("naptr_regexp", d.Regexp)
			add("naptr_replacement", d.Replacement)
		case *dns.Raw:
			for _, t := range bitmapTypes(r.Type, *d) {
				add("rr_types", t)
			}
		}
	}
	if e, ok := m.EDNS(); ok {
		add("edns_udp_size", e.UDPSize)
		for _, o := range e.Options {
			add("edns_options", o.Code)
		}
	}
	cells := make(map[string]string)
	for column, list := range lists {
		cells[column] = strings.Join(list, ",")
	}
	return cells
}

// bitmapTypes returns the types in NSEC or NSEC3 data, which tshark lists too.
func bitmapTypes(t dns.Type, data []byte) (types []int) {
	switch t {
	case dns.TypeNSEC: // after a name
		for data[0] != 0 {
			data = data[1+data[0]:]
		}
		data = data[1:]
	case dns.TypeNSEC3: // after 4 octets, a salt and a hash
		data = data[5+data[4]:]
		data = data[1+data[0]:]
	default:
		return nil
	}
	for ; len(data) > 0; data = data[2+data[1]:] {
		for bit := range 8 * int(data[1]) {
			if data[2+bit/8]&(0x80>>(bit%8)) != 0 {
				types = append(types, int(data[0])<<8|bit)
			}
		}
	}
	return types
}

func TestRealMessages(t *testing.T) {
	rows, identical := codectest.Index(t, "dns/index.tsv"), 0
	for _, row := range rows {
		t.Run(row["file"], func(t *testing.T) {
			wire := codectest.Vector(t, "dns/"+row["file"])
			m, encoded := codec.RoundTrip(t, wire)
			got := facts(m)
			for column, want := range row {
				if column != "file" && column != "bytes" && column != "origin" && got[column] != want {
					t.Errorf("%s = %q, want %q", column, got[column], want)
				}
			}
			if bytes.Equal(encoded, wire) {
				identical++
			} else {
				t.Logf("%d octets become %d", len(wire), len(encoded))
			}
			for _, f := range dns.Check(wire) {
				t.Log(f)
				if f.Severity == diag.SeverityError && f.Rule != "dns.compression" {
					t.Errorf("unexpected finding: %v", f)
				}
			}
			checkPrefixes(t, wire)
		})
	}
	t.Logf("%d of %d messages encode to the same octets", identical, len(rows))
	if identical < 34 {
		t.Errorf("only %d messages encode to the same octets", identical)
	}
}

func TestGoldenPrefixes(t *testing.T) {
	for _, path := range codectest.Glob(t, "../testdata/dns/*.bin") {
		checkPrefixes(t, codectest.Read(t, path))
	}
}

// checkPrefixes requires that a message cut before its trailer is refused.
func checkPrefixes(t *testing.T, wire []byte) {
	t.Helper()
	whole, _ := codec.RoundTrip(t, wire)
	for n := range len(wire) - len(whole.Trailer) {
		m, err := dns.Decode(wire[:n])
		if e, ok := errors.AsType[*diag.Error](err); m != nil || !ok || !errors.Is(e, diag.ErrTruncated) || e.Offset != n || e.Path == "" {
			t.Fatalf("the first %d octets give %v", n, err)
		}
		if diag.FirstError(dns.Check(wire[:n])) == nil {
			t.Fatalf("Check passes the first %d octets", n)
		}
	}
}
