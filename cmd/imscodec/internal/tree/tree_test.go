package tree_test

import (
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/tree"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func format(t *testing.T, kind protocol.Type, wire []byte) string {
	t.Helper()
	value, err := kind.Decode(wire)
	require.NoError(t, err)
	text, err := tree.Format(kind, value)
	require.NoError(t, err)
	return text
}

func TestValuesReadAsOnTheWire(t *testing.T) {
	for _, tt := range []struct{ header, value string }{
		{"From", `"Zoë \"Z\"" <sips:zoe:secret@[2001:db8::1]:5061;lr;x=y?a=b&c=>;tag=1`},
		{"To", "tel:+12025550101 ;tag=2"},
		{"To", "<tel:5550101;phone-context=+1202>"},
		{"Route", "<sip:p.example.com;lr>"},
		{"Contact", `<sip:a@h>;+sip.instance="<urn:a>";audio`},
		{"Via", "SIP/2.0/UDP h:5060;branch=z9hG4bK1;rport"},
		{"Via", "SIP/2.0/TCP h"},
		{"Refer-To", "<urn:service:sos>"},
		{"Security-Client", "ipsec-3gpp;alg=hmac-md5-96"},
		{"CSeq", "7 INVITE"},
	} {
		got := format(t, protocol.SIP, []byte("SIP/2.0 200 OK\r\n"+tt.header+": "+tt.value+"\r\n\r\n"))
		if !strings.HasSuffix(got, ": "+tt.value+"\n") {
			t.Errorf("%s: %s:\n%s", tt.header, tt.value, got)
		}
	}
}

func TestFamiliarValues(t *testing.T) {
	for file, values := range map[string][]string{
		"dhcp4/discover":            {"chaddr: 00:00:5e:00:53:01", "xid: 0x3903f326", "flags: 0x8000", `("port7")`, "18 zero octets"},
		"dhcp6/advertise":           {"00010203-0405-0607-0809-0a0b0c0d0e0f", "valid_lifetime: infinity", "transaction_id: 0x123456"},
		"dhcp6/information-request": {"time: 2022-03-07T20:26:40Z", "identifier: 00:00:5e:00:53:01"},
		"dns/naptr-query":           {"id: 0x1001"},
		"mip6/binding-ack-ipv4":     {"protocol: 17 (UDP)", "lifetime: 150 (600 s)", "checksum: 0x00ec"},
		"sip/every-header":          {"method: INVITE\n", `encodedMsg: "hello\r\n"`},
		"sip/sloppy":                {`subject: "caf\xe9"`},
		"sdp/volte-offer":           {"connection: IN IP6 2001:db8:1::10", "des: qos mandatory local sendrecv"},
	} {
		got := format(t, protocol.Type(path.Dir(file)), codectest.Read(t, "../../../../testdata/"+file+".norm"))
		for _, value := range values {
			if !strings.Contains(got, value) {
				t.Errorf("%s lacks %q:\n%s", file, value, got)
			}
		}
	}
}
