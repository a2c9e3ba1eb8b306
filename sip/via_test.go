package sip_test

import (
	"net/netip"
	"testing"

	"github.com/imscodec/imscodec/sip"
)

func TestViaStamp(t *testing.T) {
	for _, test := range []struct{ via, source, stamped, replyTo string }{
		{"192.0.2.4", "192.0.2.4:9", "192.0.2.4", "192.0.2.4:5060"},
		{"192.0.2.4:7", "[::ffff:192.0.2.4]:9", "192.0.2.4:7", "192.0.2.4:7"},
		{"192.0.2.4:70000", "192.0.2.4:9", "192.0.2.4:70000", "192.0.2.4:9"},
		{"ue.example:7", "192.0.2.4:9", "ue.example:7;received=192.0.2.4", "192.0.2.4:7"},
		{"192.0.2.1;maddr=192.0.2.2", "192.0.2.4:9", "192.0.2.1;maddr=192.0.2.2;received=192.0.2.4", "192.0.2.4:5060"},
		{"192.0.2.4:7;rport", "192.0.2.4:9", "192.0.2.4:7;rport=9;received=192.0.2.4", "192.0.2.4:9"},
		{"192.0.2.4;received=192.0.2.1", "192.0.2.4:9", "192.0.2.4;received=192.0.2.4", "192.0.2.4:5060"},
		{"[FE80:0::1]", "[fe80::1%eth0]:9", "[FE80:0::1]", "[fe80::1%eth0]:5060"},
		{"[fe80::2]", "[fe80::1%eth0]:9", "[fe80::2];received=fe80::1", "[fe80::1%eth0]:5060"},
	} {
		var h sip.Header
		if err := h.Set("Via", "SIP/2.0/UDP "+test.via); err != nil {
			t.Fatal(err)
		}
		replyTo := h.Via[0].Stamp(netip.MustParseAddrPort(test.source))
		if got, _ := h.Get("Via"); got != "SIP/2.0/UDP "+test.stamped || replyTo.String() != test.replyTo {
			t.Errorf("%s from %s: got %s and %s, want %s and %s", test.via, test.source, got, replyTo, test.stamped, test.replyTo)
		}
	}
}
