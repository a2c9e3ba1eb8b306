package pco_test

import (
	"bytes"
	"errors"
	"net/netip"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/pco"
)

var addr = netip.MustParseAddr

func downlink(options ...pco.Option) *pco.Message {
	return &pco.Message{Direction: pco.DirectionDownlink, Options: options}
}

func TestBuild(t *testing.T) {
	for file, m := range map[string]*pco.Message{
		"accept.dl": downlink(
			pco.Option{ID: pco.IDIPCP, Contents: &pco.PPP{Code: 3, Identifier: 1, Options: []pco.PPPOption{
				{Type: pco.IPCPPrimaryDNS, Address: addr("192.0.2.53")}, {Type: pco.IPCPSecondaryDNS, Address: addr("192.0.2.54")},
			}}},
			pco.PCSCF(addr("2001:db8::5")), pco.PCSCF(addr("2001:db8::6")), pco.Option{ID: pco.IDSignallingFlag},
			pco.DNS(addr("2001:db8::53")), pco.PCSCF(addr("192.0.2.5")), pco.DNS(addr("::ffff:192.0.2.53")),
			pco.Option{ID: pco.IDIPv4LinkMTU, Contents: new(pco.MTU(1400))}, pco.Option{ID: pco.IDBearerControlMode, Contents: new(pco.Code(2))}),
		"home-agent.dl": downlink(
			pco.HomeAgent(addr("2001:db8:a::1")), pco.Option{ID: pco.IDHomeNetworkPrefix, Contents: &pco.Prefix{Address: addr("2001:db8:a::"), Bits: 64}},
			pco.HomeAgent(addr("192.0.2.1")), pco.Option{ID: pco.IDPolicyRejection, Contents: new(pco.Code(5))}),
	} {
		if got, err := pco.Encode(m); err != nil || !bytes.Equal(got, codectest.Read(t, "../testdata/pco/"+file)) {
			t.Errorf("%s is built as %x (%v)", file, got, err)
		}
	}
}

func TestCheck(t *testing.T) {
	const up, down = pco.DirectionUplink, pco.DirectionDownlink
	for _, tt := range []struct {
		name      string
		dir       pco.Direction
		hex, want string
	}{
		{"no options", up, "80", ""},
		{"unknown container", down, "80 ff00 01 00", ""},
		{"long length", down, "80 0024 0100" + strings.Repeat("00", 256), ""},
		{"no long length in the uplink", up, "80 0024 00", ""},
		{"ECS address", down, "80 0032 0003 000c01", ""},
		{"ECS support", up, "80 0032 00", ""},
		{"long lengths in the uplink", up, "80 0041 0001 aa 0051 0001 bb 0056 0001 cc", ""},
		{"the same in the downlink", down, "80 0041 0001 aa 0051 0001 bb 0056 0001 cc", ""},
		{"IPv4-mapped address", down, "80 0001 10 00000000000000000000ffffc0000201", ""},
		{"padded PPP", up, "80 8021 05 01010004 00", ""},
		{"empty", up, "", "truncated@0"},
		{"no direction", 0, "80", "no-direction@0 Direction"},
		{"cut contents", down, "80 000c 04 c000", "truncated@1 Options[0]"},
		{"extension bit", up, "00", "first-octet@0 NoExtension"},
		{"spare bits", up, "88", "spare@0 Spare"},
		{"other protocol", up, "81", "protocol@0 Protocol"},
		{"address in a request", up, "80 000c 04 c0000201", "container-length@3 Options[0].Length"},
		{"request from the network", down, "80 0001 00", "container-length@3 Options[0].Length"},
		{"uplink container", down, "80 000a 00", "direction@1 Options[0].ID"},
		{"long prefix", down, "80 0008 11 20010db8000000000000000000000000 81", "prefix-length@20 Options[0].Contents.Bits"},
		{"no PPP header", up, "80 c023 00", "ppp@4 Options[0].Contents"},
		{"PPP too long", up, "80 8021 04 01010005", "ppp@6 Options[0].Contents"},
		{"PPP too short", up, "80 8021 04 01010000", "ppp@6 Options[0].Contents"},
		{"PPP option of length 0", up, "80 8021 06 01010006 8100", "ppp@8 Options[0].Contents"},
		{"short IPCP address", up, "80 8021 07 01010007 810300", "ppp@9 Options[0].Contents.Options[0].Length"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			wire := codectest.Unhex(t, tt.hex)
			findings := pco.Check(wire, tt.dir)
			if got := strings.TrimPrefix(codectest.Places(findings), "pco."); got != tt.want {
				t.Fatalf("got %s, want %s: %v", got, tt.want, findings)
			}
			if _, err := (&pco.Decoder{Strict: true}).Decode(wire, tt.dir); (err != nil) != (diag.FirstError(findings) != nil) {
				t.Errorf("Strict gives %v", err)
			}
			if !strings.HasPrefix(tt.want, "truncated") && !strings.HasPrefix(tt.want, "no-direction") {
				exact(t, wire, tt.dir)
			}
		})
	}
}

func TestEncodeRefuses(t *testing.T) {
	ppp := func(id pco.ID, o pco.PPPOption) *pco.Message {
		return downlink(pco.Option{ID: id, Contents: &pco.PPP{Code: 1, Options: []pco.PPPOption{o}}})
	}
	for _, tt := range []struct {
		path string
		m    *pco.Message
	}{
		{"", nil},
		{"Direction", &pco.Message{}},
		{"Protocol", &pco.Message{Direction: pco.DirectionUplink, Protocol: 8}},
		{"Spare", &pco.Message{Direction: pco.DirectionUplink, Spare: 16}},
		{"Options[0].Contents", &pco.Message{Direction: pco.DirectionUplink, Options: pco.Options{pco.PCSCF(addr("::1"))}}},
		{"Options[0].Contents", downlink(pco.Option{ID: pco.IDPCSCFIPv6, Contents: &pco.Address{Address: addr("192.0.2.1")}})},
		{"Options[0].Contents", downlink(pco.Option{ID: pco.IDPCSCFIPv6, Contents: (*pco.Address)(nil)})},
		{"Options[0].Contents.Address", downlink(pco.PCSCF(netip.Addr{}))},
		{"Options[0].Length", downlink(pco.Option{ID: 0xff00, Contents: new(make(pco.Raw, 256))})},
		{"Options[0].Contents.Options", ppp(pco.IDPAP, pco.PPPOption{})},
		{"Options[0].Contents.Options[0].Address", ppp(pco.IDIPCP, pco.PPPOption{Address: addr("::1")})},
		{"Options[0].Contents.Options[0].Length", ppp(pco.IDIPCP, pco.PPPOption{Data: make([]byte, 254)})},
	} {
		got, err := pco.Encoder{}.Append([]byte("kept"), tt.m)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != tt.path || !errors.Is(err, diag.ErrValue) || string(got) != "kept" {
			t.Errorf("%s: got %q and %v", tt.path, got, err)
		}
	}
}

func TestLiteral(t *testing.T) {
	m := downlink(
		pco.Option{ID: pco.IDIPv4LinkMTU, Length: 9, Contents: new(pco.MTU(1))},
		pco.Option{ID: pco.IDLCP, Contents: &pco.PPP{Code: 1, Length: 2, Options: []pco.PPPOption{{Type: 7, Length: 1}}}})
	for e, want := range map[pco.Encoder]string{
		{}:              "80 0010 02 0001 c021 06 01000006 0702",
		{Literal: true}: "80 0010 09 0001 c021 06 01000002 0701",
	} {
		if got, err := e.Append(nil, m); err != nil || !bytes.Equal(got, codectest.Unhex(t, want)) {
			t.Errorf("%+v gives %x (%v)", e, got, err)
		}
	}
	got, err := literal(nil, downlink(pco.Option{ID: pco.IDPCSCFIPv6, Contents: new(pco.MTU(1))}))
	if err != nil || !bytes.Equal(got, codectest.Unhex(t, "80 0001 02 0001")) {
		t.Errorf("the wrong contents give %x (%v)", got, err)
	}
	if _, err := literal(nil, downlink(pco.Option{Length: 256})); !errors.Is(err, diag.ErrValue) {
		t.Errorf("a length of 256 gives %v", err)
	}
}

func TestMaxSize(t *testing.T) {
	if got := codectest.Places((&pco.Decoder{MaxSize: 3}).Check([]byte{0x80, 0, 1, 0}, pco.DirectionUplink)); got != "pco.too-large@3" {
		t.Errorf("Check gives %s", got)
	}
	if _, err := (&pco.Decoder{MaxSize: 3}).Decode([]byte{0x80, 0, 1, 0}, pco.DirectionUplink); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestAppendDoesNotAllocate(t *testing.T) {
	m := exact(t, codectest.Read(t, "../testdata/pco/accept.dl"), pco.DirectionDownlink)
	dst := make([]byte, 0, 256)
	if n := testing.AllocsPerRun(100, func() { _, _ = pco.Encoder{}.Append(dst, m) }); n > 0 {
		t.Errorf("got %v allocations", n)
	}
}
