package ttcn_test

import (
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/ttcn"
)

func TestOperations(t *testing.T) {
	text := func(s string, err error) string {
		if err != nil {
			return "error"
		}
		return s
	}
	octets := func(b []byte, err error) string { return text(fmt.Sprintf("%x", b), err) }
	for i, tt := range []struct{ got, want string }{
		{text(ttcn.Bitstring2Base64("0110011001101111")), "Zm8="}, // "fo", RFC 4648 §10
		{text(ttcn.Bitstring2Base64("0110011")), "Zg=="},
		{text(ttcn.Bitstring2Base64("")), ""},
		{text(ttcn.Bitstring2Base64("012")), "error"},
		{text(ttcn.GetItemFromCommaList("AMR, AMR-WB ,EVS", 1, 3)), "AMR-WB"},
		{text(ttcn.GetItemFromCommaList("AMR, EVS", 2, 2)), "error"},
		{text(ttcn.GetItemFromCommaList("AMR, EVS", -1, 2)), "error"},
		{text(ttcn.GetItemFromCommaList("AMR, EVS", 0, 3)), "error"},
		{octets(ttcn.IPv4Addr2Octetstring("192.0.2.1")), "c0000201"},
		{octets(ttcn.IPv4Addr2Octetstring("::ffff:192.0.2.1")), "error"},
		{octets(ttcn.IPv6Addr2Octetstring("::ffff:192.0.2.1")), "00000000000000000000ffffc0000201"},
		{octets(ttcn.IPv6Addr2Octetstring("fe80::1%eth0")), "error"},
		{fmt.Sprint(ttcn.IsIPv4Addr("192.0.2.1"), ttcn.IsIPv4Addr("192.0.2.256")), "true false"},
		{fmt.Sprint(ttcn.IsIPv6Addr("2001:db8::1"), ttcn.IsIPv6Addr("192.0.2.1")), "true false"},
		{ttcn.MD5("abc"), "900150983cd24fb0d6963f7d28e17f72"}, // RFC 1321 §A.5
		{ttcn.PutInLowercase("SIP:É\xff"), "sip:É\xff"},
	} {
		if tt.got != tt.want {
			t.Errorf("case %d: got %q, want %q", i, tt.got, tt.want)
		}
	}
}
