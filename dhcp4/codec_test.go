package dhcp4_test

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

var ip = netip.MustParseAddr

func unhex(s string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(s, " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

// The offsets of the fields that hold options (RFC 2131 §2).
const sname, file, options = 44, 108, 240

// patch is octets in hexadecimal, by offset.
type patch map[int]string

// request returns a BOOTREQUEST with these options, and then the patches.
func request(optionsHex string, patches ...patch) []byte {
	b := append(make([]byte, 236), unhex("63825363"+optionsHex)...)
	copy(b, "\x01\x01\x06")
	for _, p := range patches {
		for offset, octets := range p {
			copy(b[offset:], unhex(octets))
		}
	}
	return b
}

func TestValues(t *testing.T) {
	raw := func(s string) dhcp4.Value { return new(dhcp4.Raw(unhex(s))) }
	for option, want := range map[string]dhcp4.Value{
		"01 04 ffffff00":         &dhcp4.Address{Address: ip("255.255.255.0")},
		"02 04 ffffffff":         new(dhcp4.Int32(-1)),
		"0c 02 6100":             new(dhcp4.Text("a\x00")),
		"13 01 01":               new(dhcp4.Bool(true)),
		"15 08 0a000000ff000000": &dhcp4.PolicyFilters{{Address: ip("10.0.0.0"), Mask: ip("255.0.0.0")}},
		"21 08 0a0000010a000002": &dhcp4.StaticRoutes{{Destination: ip("10.0.0.1"), Router: ip("10.0.0.2")}},
		"33 04 ffffffff":         new(dhcp4.Infinity),
		"44 00":                  new(dhcp4.Addresses),
		"52 05 0100 020107":      &dhcp4.RelayAgentInformation{{Code: 1}, {Code: 2, Length: 1, Data: []byte{7}}},
		"78 00":                  &dhcp4.SIPServers{},
		// RFC 3361 §3.1
		"78 1b 00 076578616d706c6503636f6d00 076578616d706c65036e657400": &dhcp4.SIPServers{Names: []string{"example.com", "example.net"}},
		// RFC 3397 §3
		"77 09 03656e67056170706c 77 09 6503636f6d00096d61 77 09 726b6574696e67c004": &dhcp4.DomainSearch{
			Names: []string{"eng.apple.com", "marketing.apple.com"}, Compressed: true},
		// RFC 3396 §8
		"43 07 2f6469736b6c65 43 06 73732f666f6f": new(dhcp4.Text("/diskless/foo")),
		"06 03 c00002 00 06 05 01c0000202":        &dhcp4.Addresses{ip("192.0.2.1"), ip("192.0.2.2")},

		"01 05 0102030405":      raw("0102030405"),
		"03 00":                 new(dhcp4.Raw),
		"03 06 010203040506":    raw("010203040506"),
		"13 01 02":              raw("02"),
		"35 01 01 35 01 01":     raw("0101"),
		"3d 01 01":              raw("01"),
		"52 03 010501":          raw("010501"),
		"77 02 c000":            raw("c000"),
		"77 06 02 0000 00 c001": raw("02000000c001"), // a pointer into a label
		"78 01 01":              raw("01"),
		"78 02 0000":            raw("0000"),
		"78 05 0201020304":      raw("0201020304"),
	} {
		wire := request(option + "ff")
		m, _ := codec.RoundTrip(t, wire)
		checkLiteral(t, wire)
		got, _ := m.Get(dhcp4.OptionCode(wire[options]))
		if diff := codectest.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", option, diff)
		}
	}
}

// TestEveryOptionIsTyped goes by the codes of RFC 2132, which has no 62 or 63.
func TestEveryOptionIsTyped(t *testing.T) {
	typed := make(map[dhcp4.OptionCode]bool)
	for _, name := range []string{"every-option.bin", "discover.bin", "offer-sip-names.bin", "overload.bin"} {
		m, _ := codec.RoundTrip(t, golden(t, name))
		for _, o := range m.Options {
			if _, raw := o.Value.(*dhcp4.Raw); !raw {
				typed[o.Code] = true
			}
		}
	}
	for n := range 256 {
		code := dhcp4.OptionCode(n)
		want := n <= 76 && n != 62 && n != 63 || slices.Contains([]int{82, 119, 120, 255}, n)
		if typed[code] != want || (code.String() != fmt.Sprint(n)) != want {
			t.Errorf("option %d (%v): typed is %v", n, code, typed[code])
		}
	}
}

func TestOverload(t *testing.T) {
	fields := patch{sname: "0f0163 ff", file: "0f0162 ff"}
	for overload, want := range map[string]dhcp4.Text{"": "a", "340101": "ab", "340102": "ac", "340103": "abc", "340107": "a", "34020303": "a"} {
		wire := request("0f0161"+overload+"ff", fields)
		m, _ := codec.RoundTrip(t, wire)
		checkLiteral(t, wire)
		if got, _ := dhcp4.Find[*dhcp4.Text](m, dhcp4.OptionDomainName); got == nil || *got != want {
			t.Errorf("overload %q: got %v, want %q", overload, got, want)
		}
	}
	full := "e07e" + strings.Repeat("11", 126)
	for _, content := range []string{hex.EncodeToString([]byte("/boot/kernel" + strings.Repeat("\xfe", 116))), full, "ff 0102"} {
		wire := request("340101 ff", patch{file: content})
		_, encoded := codec.RoundTrip(t, wire)
		if checkLiteral(t, wire); !bytes.HasPrefix(encoded, wire) {
			t.Errorf("the file field %s became %x", content, encoded[file:options])
		}
	}
}

func TestLongValuesAreSplit(t *testing.T) {
	for size, want := range map[int][]uint8{255: {255}, 256: {255, 1}, 510: {255, 255}, 800: {255, 255, 255, 35}} {
		value := make(dhcp4.VendorSpecific, size)
		for i := range value {
			value[i] = byte(i % 251)
		}
		for _, e := range []dhcp4.Encoder{{}, {Literal: true}} {
			wire, err := e.Append(nil, &dhcp4.Message{Options: dhcp4.Options{{Code: dhcp4.OptionVendorSpecific, Value: &value}, {Code: dhcp4.OptionEnd}}})
			if err != nil {
				t.Fatal(err)
			}
			m, _ := codec.RoundTrip(t, wire)
			var lengths []uint8
			for _, o := range m.Options[:len(m.Options)-1] {
				lengths = append(lengths, o.Length)
			}
			if got, ok := dhcp4.Find[*dhcp4.VendorSpecific](m, dhcp4.OptionVendorSpecific); !ok || !slices.Equal(*got, value) || !slices.Equal(lengths, want) {
				t.Errorf("%d octets are split into %v, and joined as %v", size, lengths, got)
			}
		}
	}
}

func TestLongCompressedNames(t *testing.T) {
	want := &dhcp4.SIPServers{Compressed: true}
	for i := range 100 {
		want.Names = append(want.Names, fmt.Sprintf("pcscf%d.site%d.example", i, i/3))
	}
	var m dhcp4.Message
	m.Set(dhcp4.OptionSIPServers, want)
	wire, err := dhcp4.Encode(&m)
	if err != nil {
		t.Fatal(err)
	}
	again, _ := codec.RoundTrip(t, wire)
	got, _ := dhcp4.Find[*dhcp4.SIPServers](again, dhcp4.OptionSIPServers)
	if diff := codectest.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestEncodeAndLiteral(t *testing.T) {
	m := &dhcp4.Message{
		Op: dhcp4.OpRequest, HardwareType: 1, HardwareLength: 9, HardwareAddress: make([]byte, 6), Cookie: 1, Trailer: []byte{7, 0},
		Options: dhcp4.Options{
			{Code: dhcp4.OptionHostName, Length: 1, Value: new(dhcp4.Text("ab"))},
			{Code: dhcp4.OptionEnd}, {Code: dhcp4.OptionPad},
			{Code: 224, Value: new(dhcp4.Uint16(5))},
			{Code: 80},
		},
	}
	for e, want := range map[dhcp4.Encoder][]byte{
		{}:              request("0c026162 00 e0020005 5000 ff 07" + strings.Repeat("00", 47)),
		{Literal: true}: request("0c016162 ff 00 e0020005 5000 0700", patch{2: "09", 236: "00000001"}),
	} {
		if got, err := e.Append([]byte{0xEE}, m); err != nil || !bytes.Equal(got, append([]byte{0xEE}, want...)) {
			t.Errorf("%+v gives %x, %v", e, got, err)
		}
	}
}

func TestEncodeErrors(t *testing.T) {
	with := func(code dhcp4.OptionCode, v dhcp4.Value) *dhcp4.Message {
		return &dhcp4.Message{Options: dhcp4.Options{{}, {Code: code, Value: v}}}
	}
	overloaded := with(dhcp4.OptionOverload, new(dhcp4.OverloadFile))
	overloaded.FileOptions = dhcp4.Options{{Code: 224, Value: new(make(dhcp4.Raw, 127))}}
	v6 := netip.IPv6Loopback()
	for _, c := range []struct {
		m       *dhcp4.Message
		path    string
		literal bool // whether a literal encoder writes it
	}{
		{nil, "", false},
		{&dhcp4.Message{YourAddress: v6, Options: dhcp4.Options{{}}}, "YourAddress", false},
		{&dhcp4.Message{HardwareAddress: make([]byte, 17)}, "HardwareAddress", false},
		{&dhcp4.Message{ServerName: strings.Repeat("x", 65)}, "ServerName", false},
		{&dhcp4.Message{ServerNameOptions: dhcp4.Options{{Code: 224}}}, "ServerNameOptions", true},
		{&dhcp4.Message{Trailer: bytes.Repeat([]byte{1}, 65535)}, "", true},
		{overloaded, "FileOptions", false},
		{with(dhcp4.OptionEnd, &dhcp4.Raw{1}), "Options[1].Value", true},
		{with(dhcp4.OptionRouter, (*dhcp4.Addresses)(nil)), "Options[1].Value", false},
		{with(dhcp4.OptionRouter, &dhcp4.Addresses{}), "Options[1].Value", true},
		{with(dhcp4.OptionRouter, &dhcp4.Addresses{{}, v6}), "Options[1].Value[1]", false},
		{with(dhcp4.OptionLeaseTime, new(dhcp4.Uint16(1))), "Options[1].Value", true},
		{with(dhcp4.OptionStaticRoute, &dhcp4.StaticRoutes{{Router: v6}}), "Options[1].Value[0].Router", false},
		{with(dhcp4.OptionRelayAgentInformation, &dhcp4.RelayAgentInformation{{Data: make([]byte, 256)}}), "Options[1].Value[0].Length", false},
		{with(dhcp4.OptionDomainSearch, &dhcp4.DomainSearch{Names: []string{"a", strings.Repeat("x", 64)}}), "Options[1].Value.Names[1]", true},
		{with(dhcp4.OptionSIPServers, &dhcp4.SIPServers{Names: []string{""}}), "Options[1].Value.Names[0]", true},
		{with(dhcp4.OptionSIPServers, &dhcp4.SIPServers{Names: []string{"a"}, Addresses: []netip.Addr{{}}}), "Options[1].Value.Addresses", true},
	} {
		got, err := dhcp4.Encoder{}.Append([]byte("kept"), c.m)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != c.path || string(got) != "kept" {
			t.Errorf("%s: got %v", c.path, err)
		}
		if _, err := (dhcp4.Encoder{Literal: true}).Append(nil, c.m); (err == nil) != c.literal {
			t.Errorf("%s: Literal gives %v", c.path, err)
		}
	}
}

func TestDecodeErrors(t *testing.T) {
	for want, wire := range map[string][]byte{
		"offset 235: expected 236 octets of fixed fields, found 235":                                   make([]byte, 235),
		"Options[1] at offset 242: expected the length of option Router, found the end of the message": request("00 03"),
		"Options[0] at offset 243: expected 4 octets of option 224, found 1":                           request("e004ff"),
		"offset 300: message is longer than the limit of 300 octets (Decoder.MaxSize)":                 make([]byte, 301),
	} {
		if m, err := (&dhcp4.Decoder{MaxSize: 300}).Decode(wire); m != nil || err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestHardwareAddress(t *testing.T) {
	chaddr := unhex("0102030405060708090a0b0c0d0e0f00")
	for length, want := range map[string]int{"00": 0, "06": 6, "10": 16, "ff": 16} {
		wire := request("ff", patch{2: length, 28: hex.EncodeToString(chaddr)})
		checkLiteral(t, wire)
		if m, _ := dhcp4.Decode(wire); !bytes.Equal(m.HardwareAddress, chaddr[:want]) || !bytes.Equal(m.HardwarePadding, chaddr[min(want, 15):15]) {
			t.Errorf("hlen %s gives %x and %x", length, m.HardwareAddress, m.HardwarePadding)
		}
	}
}

func codes(list dhcp4.Options) string {
	var names []string
	for _, o := range list {
		names = append(names, o.Code.String())
	}
	return strings.Join(names, " ")
}

func TestSet(t *testing.T) {
	m, _ := codec.RoundTrip(t, golden(t, "overload.bin"))
	m.Set(dhcp4.OptionDomainName, new(dhcp4.Text("other.example")))
	m.Set(dhcp4.OptionRouter, &dhcp4.Addresses{ip("192.0.2.9")})
	m.Delete(dhcp4.OptionPad)
	got := codes(m.Options) + "; " + codes(m.FileOptions) + "; " + codes(m.ServerNameOptions)
	if want := "MessageType ServerID Overload DomainName Router End; End; End"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, ok := dhcp4.Find[*dhcp4.Text](m, dhcp4.OptionRouter); ok {
		t.Error("Find takes addresses for text")
	}
	if _, ok := dhcp4.Find[dhcp4.Value](m, dhcp4.OptionLeaseTime); ok {
		t.Error("Find finds an absent option")
	}
}

func TestReply(t *testing.T) {
	discover, _ := codec.RoundTrip(t, golden(t, "discover.bin"))
	discover.Flags = 0
	offer := discover.Reply(dhcp4.MessageTypeOffer)
	offer.Set(dhcp4.OptionServerID, &dhcp4.Address{Address: ip("192.0.2.1")})
	offer.Set(dhcp4.OptionLeaseTime, new(dhcp4.Uint32(60)))
	clear(discover.HardwareAddress)
	wire, err := dhcp4.Encode(offer)
	want := request("350102 3d070100005e005301 3604c0000201 33040000003c 520b0105706f72743702020a0b ff",
		patch{0: "02", 4: "3903f326", 24: "c00002fe 00005e005301"})
	if err != nil || !bytes.HasPrefix(wire, want) || dhcp4.Check(wire) != nil {
		t.Errorf("got %x, %v, %v", wire, err, dhcp4.Check(wire))
	}
	if discover.Reply(dhcp4.MessageTypeNak).Flags != dhcp4.FlagBroadcast {
		t.Error("a relayed DHCPNAK is not broadcast")
	}
	inform, _ := codec.RoundTrip(t, golden(t, "sloppy.bin"))
	if got := inform.Reply(dhcp4.MessageTypeAck).ClientAddress; got != ip("192.0.2.100") {
		t.Errorf("the DHCPACK has the client address %v", got)
	}
	if !discover.Requests(dhcp4.OptionSIPServers) || !inform.Requests(dhcp4.OptionSIPServers) || inform.Requests(dhcp4.OptionDomainNameServer) {
		t.Error("Requests is wrong")
	}
}

func TestReuse(t *testing.T) {
	d := dhcp4.Decoder{Reuse: true}
	first, err := d.Decode(golden(t, "every-option.bin"))
	if err != nil {
		t.Fatal(err)
	}
	kept := first.Clone()
	for _, path := range codectest.Glob(t, "../testdata/dhcp4/*.bin") {
		want, _ := codec.RoundTrip(t, codectest.Read(t, path))
		got, err := d.Decode(codectest.Read(t, path))
		if diff := codectest.Diff(want, got); diff != "" {
			t.Errorf("%s (%v):\n%s", path, err, diff)
		}
	}
	want, _ := codec.RoundTrip(t, golden(t, "every-option.bin"))
	if diff := codectest.Diff(want, kept); diff != "" {
		t.Errorf("the clone changed:\n%s", diff)
	}
}

func TestAppendLeavesNeighbours(t *testing.T) {
	wire := request("0304c0000201 0604c0000202 e00101 e10102 ff")
	m, _ := codec.RoundTrip(t, wire)
	routers, raw := m.Options[0].Value.(*dhcp4.Addresses), m.Options[2].Value.(*dhcp4.Raw)
	_, _, _ = append(*routers, ip("0.0.0.0")), append(*raw, 0, 0, 0), append(m.HardwareAddress, 1, 1, 1)
	if got, err := dhcp4.Encode(m); err != nil || !bytes.HasPrefix(got, wire) {
		t.Errorf("got %x, %v", got, err)
	}
}

func TestConcurrentDecoding(t *testing.T) {
	codec.Concurrently(t, golden(t, "every-option.bin"), new(dhcp4.Decoder).Decode)
}

func TestAllocations(t *testing.T) {
	for name, most := range map[string]float64{"ack-sip-addresses.bin": 1, "discover.bin": 4, "offer-sip-names.bin": 4, "every-option.bin": 22} {
		wire := golden(t, name)
		m, dst := codec.RoundTrip(t, wire)
		reusing := dhcp4.Decoder{Reuse: true}
		fresh := testing.AllocsPerRun(100, func() { _, _ = dhcp4.Decode(wire) })
		reused := testing.AllocsPerRun(100, func() { _, _ = reusing.Decode(wire) })
		encoding := testing.AllocsPerRun(100, func() { dst, _ = dhcp4.Encoder{}.Append(dst[:0], m) })
		if fresh > most || reused > 2 || encoding > 0 {
			t.Errorf("%s: %v allocations fresh, %v with Reuse, %v to encode", name, fresh, reused, encoding)
		}
	}
}

func TestRequestsByEmptyOption(t *testing.T) {
	for _, v := range []dhcp4.Value{nil, &dhcp4.Raw{}, &dhcp4.SIPServers{}} {
		var m dhcp4.Message
		m.Set(dhcp4.OptionSIPServers, v)
		m.Set(dhcp4.OptionRouter, v)
		if !m.Requests(dhcp4.OptionSIPServers) || m.Requests(dhcp4.OptionRouter) {
			t.Errorf("a %T does not ask for SIP servers alone", v)
		}
	}
}
