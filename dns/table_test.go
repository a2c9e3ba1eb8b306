package dns_test

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/dns"
)

// The numbers are those of RFC 1035 §3.2 and §4.1.1 and, beyond them, of IANA as Wireshark lists them.
func TestMnemonics(t *testing.T) {
	for want, name := range map[string]func(int) fmt.Stringer{
		`1=A 2=NS 3=MD 4=MF 5=CNAME 6=SOA 7=MB 8=MG 9=MR 10=NULL 11=WKS 12=PTR 13=HINFO 14=MINFO 15=MX 16=TXT 17=RP
		18=AFSDB 21=RT 24=SIG 26=PX 28=AAAA 30=NXT 33=SRV 35=NAPTR 36=KX 39=DNAME 41=OPT 43=DS 44=SSHFP 46=RRSIG
		47=NSEC 48=DNSKEY 50=NSEC3 51=NSEC3PARAM 52=TLSA 64=SVCB 65=HTTPS 249=TKEY 250=TSIG 251=IXFR 252=AXFR
		253=MAILB 254=MAILA 255=ANY 256=URI 257=CAA`: func(n int) fmt.Stringer { return dns.Type(n) },

		"1=IN 2=CS 3=CH 4=HS 254=NONE 255=ANY": func(n int) fmt.Stringer { return dns.Class(n) },

		"0=QUERY 1=IQUERY 2=STATUS 4=NOTIFY 5=UPDATE": func(n int) fmt.Stringer { return dns.Opcode(min(n, 255)) },

		`0=NOERROR 1=FORMERR 2=SERVFAIL 3=NXDOMAIN 4=NOTIMP 5=REFUSED 6=YXDOMAIN 7=YXRRSET 8=NXRRSET 9=NOTAUTH
		10=NOTZONE`: func(n int) fmt.Stringer { return dns.RCode(min(n, 255)) },
	} {
		var got []string
		for n := range 300 {
			text := name(n).String()
			if _, err := strconv.Atoi(text); err != nil {
				got = append(got, fmt.Sprintf("%d=%s", n, text))
			}
		}
		if diff := cmp.Diff(strings.Fields(want), got); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}

// answerOf returns a response with one record of the class IN, whose name is "a".
func answerOf(recordType uint16, data string) []byte {
	b := []byte("\x00\x00\x80\x00\x00\x00\x00\x01\x00\x00\x00\x00" + "\x01a\x00")
	b = binary.BigEndian.AppendUint16(b, recordType)
	b = append(b, 0, 1, 0, 0, 0, 0, 0, byte(len(data)))
	return append(b, data...)
}

func breaks(b []byte, rule string) bool {
	for _, f := range dns.Check(b) {
		if f.Rule == rule {
			return true
		}
	}
	return false
}

// A layout has "N" for a name, "S" for a string, and "." for another octet. It is
// "typed" if a struct stands for it, and "open" if any octets may follow.
var standardLayouts = map[uint16]struct {
	layout      string
	typed, open bool
}{
	// RFC 1035 §3.3 and §3.4.
	1: {"....", true, false}, 2: {"N", true, false}, 3: {"N", true, false}, 4: {"N", true, false},
	5: {"N", true, false}, 6: {"NN....................", true, false}, 7: {"N", true, false}, 8: {"N", true, false},
	9: {"N", true, false}, 10: {"....", true, true}, 11: {".....", true, true}, 12: {"N", true, false},
	13: {"SS", true, false}, 14: {"NN", true, false}, 15: {"..N", true, false}, 16: {"SSS", true, false},

	28: {"................", true, false}, // RFC 3596 §2.2
	33: {"......N", true, false},          // RFC 2782
	35: {"....SSSN", true, false},         // RFC 3403 §4.1
	41: {"", true, false},                 // RFC 6891 §6.1.2

	// The other types that have names (RFC 3597 §4 and §7).
	17: {"NN", false, true}, 18: {"..N", false, true}, 21: {"..N", false, true},
	24: {"..................N", false, true}, 26: {"..NN", false, true}, 30: {"N", false, true},
	36: {"..N", false, true}, 39: {"N", false, true},
}

func TestRecordLayouts(t *testing.T) {
	compressed := strings.NewReplacer("N", "\xc0\x0c", "S", "\x01s", ".", "\x07")
	expanded := strings.NewReplacer("N", "\x01a\x00", "S", "\x01s", ".", "\x07")
	for recordType := range uint16(300) {
		name := dns.Type(recordType).String()
		r, known := standardLayouts[recordType]
		given, want := compressed.Replace(r.layout), expanded.Replace(r.layout)
		if !known {
			given, want = "\xc0\x0c", "\xc0\x0c" // only looks like a name
		}
		b := answerOf(recordType, given)
		m, err := dns.Decode(b)
		require.NoError(t, err, name)
		if data := m.Answers[0].Data; !r.typed {
			if diff := cmp.Diff(new(dns.Raw(want)), data); diff != "" {
				t.Errorf("%s (-want +got):\n%s", name, diff)
			}
		} else if got := fmt.Sprintf("%T", data); got != "*dns."+name {
			t.Errorf("%s is a %s", name, got)
		}

		// Only the types of RFC 1035 may have compressed names (RFC 3597 §4).
		if got := breaks(b, "dns.compression"); got != (recordType > 16 && strings.Contains(r.layout, "N")) {
			t.Errorf("compression in %s is refused: %v", name, got)
		}
		if got := breaks(b, "dns.record-type"); got != (251 <= recordType && recordType <= 255) {
			t.Errorf("a record of the type %s is refused: %v", name, got)
		}
		if got := breaks(answerOf(recordType, want+"\x07"), "dns.rdata"); got != (r.typed && !r.open) {
			t.Errorf("a further octet in %s is refused: %v", name, got)
		}
	}
}
