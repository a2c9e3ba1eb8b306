package dhcp6_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestCheck(t *testing.T) {
	const (
		address = "20010db8000000000000000000000001 "
		server  = "00020004 00030001 "
		client  = "00010004 00030001 "
		elapsed = "00080002 0000 "
		reply   = "07000001 " + server // the next option is Options[1], at 12
		relay   = address + address
	)
	for _, tt := range []struct{ name, hex, want string }{
		{"nothing wrong", reply + "ff000001 00", ""},
		{"empty", "", "truncated@0"},
		{"cut option", reply + "00070002 00", "truncated@12 Options[1]"},
		{"reserved type", "00000001", "message-type@0 Type"},
		{"later type, with an address of its own", "24000001" + client + "00050018" + address + "00000100 00000200", "unknown-type@0 Type"},
		{"hop count", "0d21" + relay + "0009000c" + reply, "hop-count@1 HopCount"},
		{"empty relay", "0c00" + relay, "missing-option@0 Options"},
		{"no elapsed time", "01000001" + client, "missing-option@0 Options"},
		{"no client", "01000001" + elapsed, "missing-option@0 Options"},
		{"no server, relayed", "0d00" + relay + "00090004 07000001", "missing-option@38 Options[0].Message.Options"},
		{"server in Solicit", "01000001" + server + client + elapsed, "forbidden-option@4 Options[0]"},
		{"IA in Information-request", "0b000001 00040004 00000001" + elapsed, "forbidden-option@4 Options[0]"},
		{"DNS in Release", "08000001 00170010" + address + server + client + elapsed, "forbidden-option@4 Options[0]"},
		{"Interface-Id in Reply", reply + "00120000", "forbidden-option@12 Options[1]"},
		{"elapsed time in Reply", reply + elapsed, "unexpected-option@12 Options[1]"},
		{"bare address", reply + "00050018" + address + "00000001 00000001", "option-scope@12 Options[1]"},
		{"option in IA", reply + "00040008 00000001 000e0000", "option-scope@20 Options[1].Options[0]"},
		{"two servers", reply + server, "repeated-option@12 Options[1]"},
		{"part of an address", reply + "00160001 00", "option-length@14 Options[1].Length"},
		{"no DNS server", reply + "00170000", "option-length@14 Options[1].Length"},
		{"long Rapid Commit", reply + "000e0001 00", "option-length@14 Options[1].Length"},
		{"cut option in IA", reply + "00040008 00000001 000d0002", "option-overrun@20 Options[1]"},
		{"cut user class", reply + "000f0005 000161 0001", "option-overrun@19 Options[1]"},
		{"cut vendor class", reply + "00100005 00000001 00", "option-overrun@20 Options[1]"},
		{"cut vendor option", reply + "00110008 00000001 00010001", "option-overrun@20 Options[1]"},
		{"cut relayed message", "0d00" + relay + "00090005 07000001 00", "option-overrun@42 Options[0]"},
		{"short refresh", reply + "00200004 00000257", "option-value@16 Options[1].Seconds"},
		{"long SOL_MAX_RT", reply + "00520004 00015181", "option-value@16 Options[1].Seconds"},
		{"long prefix", reply + "00190029 000000010000000000000000 001a0019 00000001 00000001 81" + address, "option-value@40 Options[1].Options[0].PrefixLength"},
		{"reconfigure to Reply", "0a000000 00130001 07" + server + client + "000b000b 030100 0000000000000001", "option-value@8 Options[0].Type"},
		{"short UUID", reply + "00010003 000401", "duid@16 Options[1]"},
		{"compressed name", reply + "00150007 016100 0162c000", "domain-name@21 Options[1]"},
		{"unfinished name", reply + "00180002 0161", "domain-name@18 Options[1]"},
		{"one IAID twice", reply + "00040004 00000001 00040004 00000001", "iaid@24 Options[2].IAID"},
		{"one IAID in two kinds", reply + "00040004 00000001 0003000c 00000001 00000009 00000000", ""},
		{"T1 after T2", reply + "0003000c 00000001 00000002 00000001", "timers@20 Options[1].T1"},
		{"preferred too long", reply + "00040020 00000001 00050018" + address + "00000002 00000001", "lifetimes@40 Options[1].Options[0].PreferredLifetime"},
		{"no valid lifetime from a server", reply + "00040020 00000001 00050018" + address + "00000002 00000000", "lifetimes@40 Options[1].Options[0].PreferredLifetime"},
		{"no preference of a client", "01000001" + client + elapsed + "00040020 00000001 00050018" + address + "00000002 00000000", ""},
		{"NUL in status", reply + "000d0004 0000 6100", "status-message@18 Options[1].Message"},
		{"Latin-1 in status", reply + "000d0003 0000 e9", "status-message@18 Options[1].Message"},
	} {
		t.Run(tt.name, func(t *testing.T) {
			wire := codectest.Unhex(t, tt.hex)
			findings := dhcp6.Check(wire)
			if got := strings.TrimPrefix(codectest.Places(findings), "dhcp6."); got != tt.want {
				t.Fatalf("got %s, want %s: %v", got, tt.want, findings)
			}
			_, err := (&dhcp6.Decoder{Strict: true}).Decode(wire)
			if strings.HasPrefix(tt.want, "truncated") {
				if !errors.Is(err, diag.ErrTruncated) {
					t.Errorf("Strict gives %v", err)
				}
				return
			}
			if errors.Is(err, diag.ErrNonconforming) != (diag.FirstError(findings) != nil) {
				t.Errorf("Strict gives %v", err)
			}
			exact(t, wire)
		})
	}
}

func TestFindingsAreBounded(t *testing.T) {
	if n := len(dhcp6.Check(codectest.Unhex(t, "07000001"+strings.Repeat("000e0000", 16000)))); n != 101 {
		t.Errorf("got %d findings, want 100 repeats and the missing server", n)
	}
}
