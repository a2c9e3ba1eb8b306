package dns_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func unhex(s string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(s, " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

// question is "a. A IN", at offset 12. The first record after it is at 19, its
// type at 21 if its name is a pointer, and its data at 31.
const question = "016100 0001 0001"

// answer returns a response with one record, which starts with its type.
func answer(record string) string {
	return "0000 8000 0001 0001 0000 0000" + question + "c00c" + record
}

func TestHeaderBits(t *testing.T) {
	for flags, want := range map[string]dns.Header{ // RFC 1035 §4.1.1
		"8000": {Response: true}, "7800": {Opcode: 15}, "0400": {Authoritative: true}, "0200": {Truncated: true},
		"0100": {RecursionDesired: true}, "0080": {RecursionAvailable: true}, "0040": {Z: true},
		"0020": {AuthenticData: true}, "0010": {CheckingDisabled: true}, "000f": {RCode: 15},
	} {
		wire := unhex("0000" + flags + "0000 0000 0000 0000")
		if m, encoded := codec.RoundTrip(t, wire); m.Header != want || !bytes.Equal(encoded, wire) {
			t.Errorf("flags %s give %+v and %x", flags, m.Header, encoded)
		}
	}
}

func TestRecordData(t *testing.T) {
	for name, c := range map[string]struct {
		record string
		want   dns.RData
	}{
		"compressed SRV":       {"0021 0001 00000000 000a 0001 0002 0003 0162c00c", &dns.SRV{Priority: 1, Weight: 2, Port: 3, Target: "b.a"}},
		"mapped AAAA":          {"001c 0001 00000000 0010 00000000000000000000ffffc0000201", &dns.AAAA{Address: netip.MustParseAddr("::ffff:192.0.2.1")}},
		"empty":                {"0001 00ff 00000000 0000", nil},
		"empty OPT":            {"0029 0200 00000000 0000", &dns.OPT{}},
		"empty NULL":           {"000a 0001 00000000 0000", &dns.NULL{}},
		"long A":               {"0001 0001 00000000 0005 0102030405", new(dns.Raw(unhex("0102030405")))},
		"Chaosnet A":           {"0001 0003 00000000 0004 c00c0102", new(dns.Raw(unhex("c00c0102")))},
		"name without end":     {"0002 0001 00000000 0002 0162", new(dns.Raw(unhex("0162")))},
		"reserved label":       {"0002 0001 00000000 0001 41", new(dns.Raw(unhex("41")))},
		"bad pointer and more": {"0002 0001 00000000 0003 c0ff00", new(dns.Raw(unhex("c0ff00")))},
		"cut string":           {"0010 0001 00000000 0002 0561", new(dns.Raw(unhex("0561")))},
		"cut option":           {"0029 0200 00000000 0005 000a000801", new(dns.Raw(unhex("000a000801")))},
		"RP is expanded":       {"0011 0001 00000000 0006 c00c 0162c00c", new(dns.Raw(unhex("016100 0162016100")))},
		"unknown is not":       {"ff00 0001 00000000 0002 c00c", new(dns.Raw(unhex("c00c")))},
	} {
		t.Run(name, func(t *testing.T) {
			m, _ := codec.RoundTrip(t, unhex(answer(c.record)))
			if diff := codectest.Diff(c.want, m.Answers[0].Data); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestDecodeErrors(t *testing.T) {
	for _, c := range []struct {
		wire, want string
		kind       error
	}{
		{"0000", "Header at offset 2: expected a header of 12 octets, found 2", diag.ErrTruncated},
		{"0000 0000 ffff 0000 0000 0000", "Questions[0] at offset 12: expected an entry that the header counts, found the end of the message", diag.ErrTruncated},
		{"0000 0200 0001 0000 0000 0000 c00c 0001 0001", "Questions[0].Name at offset 12: expected a pointer to an earlier name, found one to offset 12", diag.ErrSyntax},
		{answer("0005 0001 00000000 0002 c040"), "Answers[0].Data at offset 31: expected a pointer to an earlier name, found one to offset 64", diag.ErrSyntax},
		{answer("0001 0001 00000000 0004 01"), "Answers[0].Data at offset 32: expected 4 octets of data, found 1", diag.ErrTruncated},
		{strings.Repeat("00", 65536), "offset 65535: message is longer than the limit of 65535 octets (Decoder.MaxSize)", diag.ErrTooLarge},
	} {
		if m, err := dns.Decode(unhex(c.wire)); m != nil || !errors.Is(err, c.kind) || err.Error() != c.want {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	if got := (&dns.Decoder{MaxSize: 11}).Check(make([]byte, 12)); len(got) != 1 || got[0].Rule != "dns.too-large" || got[0].Offset != 11 {
		t.Errorf("Check with MaxSize gives %v", got)
	}
	if _, err := (&dns.Decoder{MaxSize: 11}).Decode(make([]byte, 12)); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("MaxSize gives %v", err)
	}
}

func TestTruncationBitKeepsWholeRecords(t *testing.T) {
	wire := golden(t, "srv-response.bin")
	wire[2] |= 0x02
	for n := 12; n < len(wire); n++ {
		codec.RoundTrip(t, wire[:n])
	}
	m, _ := codec.RoundTrip(t, wire[:len(wire)-1])
	if len(m.Answers) != 1 || len(m.Additionals) != 1 || m.Header.AdditionalCount != 2 || len(m.Trailer) != 27 {
		t.Errorf("got %+v", m)
	}
}

func TestEncodeOptions(t *testing.T) {
	m := &dns.Message{
		Header:    dns.Header{AnswerCount: 7},
		Questions: []dns.Question{{Name: "a.", Type: dns.TypeA, Class: dns.ClassIN}},
		Answers: []dns.Record{
			{Name: "a", Type: dns.TypeMX, Length: 1, Data: &dns.MX{Exchange: "b.a"}},
			{Name: "A", Type: dns.TypeSRV, Data: &dns.SRV{Target: "b.a"}},
		},
	}
	const srv = "014100 0021 0000 00000000 000b 000000000000 0162016100"
	for e, want := range map[dns.Encoder]string{
		{}:                    "0002 0000 0000" + question + "c00c 000f 0000 00000000 0006 0000 0162c00c" + srv,
		{Literal: true}:       "0007 0000 0000" + question + "c00c 000f 0000 00000000 0001 0000 0162c00c" + srv,
		{NoCompression: true}: "0002 0000 0000" + question + "016100 000f 0000 00000000 0007 0000 0162016100" + srv,
	} {
		if got, err := e.Append([]byte{0xEE}, m); err != nil || !bytes.Equal(got, unhex("ee 0000 0000 0001"+want)) {
			t.Errorf("%+v gives %x, %v", e, got, err)
		}
	}
}

func TestEncodeErrors(t *testing.T) {
	with := func(data dns.RData) *dns.Message {
		return &dns.Message{Authorities: []dns.Record{{}, dns.NewRecord("a", 0, data)}}
	}
	long, v4, v6 := strings.Repeat("x", 256), netip.MustParseAddr("192.0.2.1"), netip.IPv6Loopback()
	for _, c := range []struct {
		m       *dns.Message
		path    string
		literal bool // whether a literal encoder writes it
	}{
		{nil, "", false},
		{&dns.Message{Header: dns.Header{Opcode: 16}}, "Header.Opcode", false},
		{&dns.Message{Header: dns.Header{RCode: 16}}, "Header.RCode", false},
		{&dns.Message{Questions: make([]dns.Question, 65536)}, "Header.QuestionCount", false},
		{&dns.Message{Questions: []dns.Question{{Name: long[:64]}}}, "Questions[0].Name", true},
		{&dns.Message{Answers: []dns.Record{{Name: "a..b", Type: dns.TypeA, Data: &dns.A{}}}}, "Answers[0].Name", true},
		{&dns.Message{Answers: []dns.Record{{Type: dns.TypeAAAA, Data: &dns.A{}}}}, "Answers[0].Type", true},
		{&dns.Message{Trailer: make([]byte, 65535)}, "", true},
		{with((*dns.SRV)(nil)), "Authorities[1].Data", false},
		{with(&dns.A{Address: v6}), "Authorities[1].Data.Address", false},
		{with(&dns.AAAA{Address: v4}), "Authorities[1].Data.Address", false},
		{with(&dns.NAPTR{Regexp: long}), "Authorities[1].Data.Regexp", false},
		{with(&dns.SOA{RName: ".a"}), "Authorities[1].Data.RName", true},
		{with(&dns.TXT{}), "Authorities[1].Data.Strings", true},
		{with(&dns.TXT{Strings: []string{"", long}}), "Authorities[1].Data.Strings[1]", false},
		{with(&dns.OPT{Options: []dns.Option{{Data: make([]byte, 65536)}}}), "Authorities[1].Data.Options[0].Length", false},
		{with(&dns.NULL{Data: make([]byte, 65536)}), "Authorities[1].Length", false},
	} {
		got, err := dns.Encoder{}.Append([]byte("kept"), c.m)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != c.path || string(got) != "kept" {
			t.Errorf("%s: got %v", c.path, err)
		}
		if _, err := (dns.Encoder{Literal: true}).Append(nil, c.m); (err == nil) != c.literal {
			t.Errorf("%s: Literal gives %v", c.path, err)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	for _, name := range []string{"every-type.bin", "naptr-response.bin", "srv-response.bin"} {
		m, _ := codec.RoundTrip(t, golden(t, name))
		names := codec
		names.Normalised = cmp.Options{codec.Normalised, cmp.Comparer(dns.EquivalentNames)}
		names.Inject(t, m, "\x00", "\xc0\x0c", ".", `\`, strings.Repeat("x", 256))
	}
}

func TestLargeMessage(t *testing.T) {
	var m dns.Message
	for i := range 1500 {
		host := fmt.Sprintf("host%d.zone%d.example", i, i%50)
		m.Answers = append(m.Answers, dns.NewRecord(host, 1, &dns.CNAME{Target: "www." + host}))
	}
	wire, err := dns.Encode(&m)
	if err != nil || len(wire) < 1<<15 {
		t.Fatalf("%d octets, %v", len(wire), err)
	}
	got, _ := codec.RoundTrip(t, wire)
	if diff := codectest.Diff(&m, got, codec.Normalised); diff != "" {
		t.Error(diff)
	}
}

func TestEDNS(t *testing.T) {
	want := dns.EDNS{UDPSize: 4096, ExtendedRCode: 1, Version: 2, DNSSECOK: true, Z: 3, Options: []dns.Option{{Code: 10, Length: 1, Data: []byte{7}}}}
	wire, err := dns.Encode(&dns.Message{Additionals: []dns.Record{want.Record()}})
	if err != nil || !bytes.HasSuffix(wire, unhex("00 0029 1000 01028003 0005 000a 0001 07")) {
		t.Fatalf("got %x, %v", wire, err)
	}
	m, _ := codec.RoundTrip(t, wire)
	got, _ := m.EDNS()
	if diff := codectest.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if e, ok := m.Reply().EDNS(); !ok || !e.DNSSECOK || e.Version != 0 || e.Options != nil {
		t.Errorf("the reply has %+v, %v", e, ok)
	}
	if _, ok := new(dns.Message).Reply().EDNS(); ok {
		t.Error("the reply to a query without EDNS has it")
	}
}

func TestFrames(t *testing.T) {
	stream := unhex("0002 abcd 0000 0003 01")
	for n, want := range []error{io.EOF, diag.ErrTruncated, diag.ErrTruncated, diag.ErrTruncated, nil} {
		if _, err := dns.ReadFrame(bytes.NewReader(stream[:n])); !errors.Is(err, want) {
			t.Errorf("%d octets give %v, want %v", n, err, want)
		}
	}
	r := iotest.OneByteReader(bytes.NewReader(stream))
	for _, want := range []string{"\xab\xcd", ""} {
		if got, err := dns.ReadFrame(r); string(got) != want || err != nil {
			t.Errorf("got %x, %v", got, err)
		}
	}
	if _, err := dns.ReadFrame(iotest.ErrReader(io.ErrClosedPipe)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failing reader gives %v", err)
	}
	if _, err := dns.AppendFrame(nil, make([]byte, 65536)); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("a long message gives %v", err)
	}
}

func TestReuse(t *testing.T) {
	d := dns.Decoder{Reuse: true}
	first, err := d.Decode(golden(t, "every-type.bin"))
	if err != nil {
		t.Fatal(err)
	}
	kept, name := first.Clone(), first.Questions[0].Name
	for _, path := range codectest.Glob(t, "../testdata/dns/*.bin") {
		want, _ := codec.RoundTrip(t, codectest.Read(t, path))
		got, err := d.Decode(codectest.Read(t, path))
		if diff := codectest.Diff(want, got); diff != "" {
			t.Errorf("%s (%v):\n%s", path, err, diff)
		}
	}
	want, _ := codec.RoundTrip(t, golden(t, "every-type.bin"))
	if diff := codectest.Diff(want, kept); diff != "" || name != "Example" {
		t.Errorf("the clone or the string %q changed:\n%s", name, diff)
	}
}

func TestAppendLeavesNeighbours(t *testing.T) {
	m, _ := codec.RoundTrip(t, golden(t, "srv-response.bin"))
	m.Answers = append(m.Answers, dns.Record{})
	if m.Additionals[0].Type != dns.TypeA {
		t.Error("appending an answer overwrote an additional record")
	}
}

func TestConcurrentDecoding(t *testing.T) {
	codec.Concurrently(t, golden(t, "every-type.bin"), new(dns.Decoder).Decode)
}

func TestAllocations(t *testing.T) {
	for name, most := range map[string]float64{"naptr-query.bin": 5, "srv-response.bin": 5, "naptr-response.bin": 7} {
		wire := golden(t, name)
		m, dst := codec.RoundTrip(t, wire)
		reusing := dns.Decoder{Reuse: true}
		fresh := testing.AllocsPerRun(100, func() { _, _ = dns.Decode(wire) })
		reused := testing.AllocsPerRun(100, func() { _, _ = reusing.Decode(wire) })
		encoding := testing.AllocsPerRun(100, func() { dst, _ = dns.Encoder{}.Append(dst[:0], m) })
		if fresh > most || reused > 1 || encoding > 0 {
			t.Errorf("%s: %v allocations fresh, %v with Reuse, %v to encode", name, fresh, reused, encoding)
		}
	}
}
