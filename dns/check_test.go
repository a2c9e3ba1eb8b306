package dns_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
)

func TestCheck(t *testing.T) {
	const opt = "00 0029 0200 00000000 0000"
	for _, c := range []struct{ name, wire, want string }{
		{"valid", answer("0001 0001 7fffffff 0004 01020304"), ""},
		{"deletion in an update", "0000 2800 0001 0000 0002 0000" + question + "c00c 00ff 00ff 00000000 0000 c00c 0001 00fe 00000000 0000", ""},
		{"cookie alone", "0000 0000 0000 0000 0000 0001" + opt, ""},
		{"too long", strings.Repeat("00", 65536), "dns.too-large@65535:"},
		{"no header", "00", "dns.truncated@1:Header"},
		{"cut, after another fault", "0000 8040 0001 0001 0000 0000" + question, "dns.z@3:Header.Z dns.truncated@19:Answers[0]"},
		{"cut with TC", "0000 8200 0001 0001 0000 0000" + question, "dns.count@4:Header"},
		{"cut in a record with TC", "0000 8200 0001 0001 0000 0000" + question + "c0", "dns.count@4:Header"},
		{"trailer with TC", "0000 8200 0001 0000 0000 0000" + question + "c0", "dns.trailer@19:Trailer"},
		{"later opcode, with its own data", "0000 3000 0000 0000 0000 0000 0001 0000", "dns.opcode@2:Header.Opcode"},
		{"loop", answer("0002 0001 00000000 0002 c01f"), "dns.name@31:Answers[0].Data"},
		{"pointer into the header", answer("0002 0001 00000000 0002 c000"), "dns.name@31:Answers[0]"},
		{"response bits in a query", "0000 0483 0001 0000 0000 0000" + question,
			"dns.query-flags@2:Header.Authoritative dns.query-flags@3:Header.RecursionAvailable dns.query-flags@3:Header.RCode"},
		{"no question", "0000 0000 0000 0000 0000 0000", "dns.question-count@4:Header.QuestionCount"},
		{"record of type ANY", answer("00ff 0001 00000000 0000"), "dns.record-type@21:Answers[0].Type"},
		{"negative TTL", answer("0001 0001 80000000 0004 01020304"), "dns.ttl@25:Answers[0].TTL"},
		{"short A", answer("0001 0001 00000000 0003 010203"), "dns.rdata@29:Answers[0].Data"},
		{"empty A", answer("0001 0001 00000000 0000"), "dns.rdata@29:Answers[0].Data"},
		{"compressed SRV", answer("0021 0001 00000000 0008 000000000000 c00c"), "dns.compression@37:Answers[0].Data"},
		{"compressed RT", answer("0015 0001 00000000 0004 0000 c00c"), "dns.compression@33:Answers[0].Data"},
		{"NAPTR", answer("0023 0001 00000000 000c 00000000 012b 00 0121 016100"),
			"dns.naptr-flags@35:Answers[0].Data.Flags dns.naptr-exclusive@38:Answers[0].Data.Regexp"},
		{"OPT as an answer", answer("0029 0200 00000001 0000"),
			"dns.opt-section@19:Answers[0] dns.opt-name@19:Answers[0].Name dns.opt-z@27:Answers[0].TTL"},
		{"two OPT", "0000 8000 0000 0000 0000 0002" + opt + opt, "dns.opt-repeated@23:Additionals[1]"},
	} {
		findings := dns.Check(unhex(c.wire))
		var got []string
		for _, f := range findings {
			got = append(got, fmt.Sprintf("%s@%d:%s", f.Rule, f.Offset, f.Path))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %v, want %s", c.name, got, c.want)
		}
		if _, err := (&dns.Decoder{Strict: true}).Decode(unhex(c.wire)); (err == nil) != (diag.FirstError(findings) == nil) {
			t.Errorf("%s: Strict gives %v", c.name, err)
		}
	}
}

func TestWarningsDoNotHideAnError(t *testing.T) {
	wire := unhex("0000 8000 0000 03e8 0000 0000" + strings.Repeat("00 000a 0001 ffffffff 0000", 1000) + "ff")
	_, err := (&dns.Decoder{Strict: true}).Decode(wire)
	if n := len(dns.Check(wire)); n != 101 || !errors.Is(err, diag.ErrNonconforming) {
		t.Errorf("%d findings, and Strict gives %v", n, err)
	}
}
