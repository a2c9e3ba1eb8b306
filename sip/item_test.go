package sip_test

import (
	"testing"

	"github.com/imscodec/imscodec/sip"
)

func TestItemEquivalent(t *testing.T) {
	const item = `digest;q=0.1;d-ver="abc"`
	for other, want := range map[string]bool{
		item:                           true,
		`DIGEST; d-ver="abc" ;Q=0.1`:   true,
		`digest;q=0.1;d-ver="ABC"`:     false,
		`digest;q=0.2;d-ver="abc"`:     false,
		`digest;q=0.1`:                 false,
		`digest;q=0.1;q=0.1`:           false,
		`digest;q=0.1;d-ver="abc";ext`: false,
		`tls;q=0.1;d-ver="abc"`:        false,
	} {
		var h sip.Header
		if err := h.Set("Security-Verify", item, other); err != nil {
			t.Fatal(err)
		}
		if a, b := h.SecurityVerify[0], h.SecurityVerify[1]; a.Equivalent(b) != want || b.Equivalent(a) != want {
			t.Errorf("%s and %s: want %t", item, other, want)
		}
	}
}
