package ttcn_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/mip6"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn"
	"github.com/imscodec/imscodec/xmlbody"
)

// reopen returns a function that loads a stored value, encodes it, and stores it anew.
func reopen[M any](encode func(M) ([]byte, error)) func([]byte) ([]byte, error) {
	return func(stored []byte) ([]byte, error) {
		m, err := ttcn.Unmarshal[M](stored)
		if err == nil {
			_, err = encode(m)
		}
		if err != nil {
			return nil, err
		}
		return ttcn.Marshal(m)
	}
}

// The files hold the output of "imscodec decode --json" as each version of the
// JSON form wrote it. They must never be changed.
func TestStoredJSONOpensWhole(t *testing.T) {
	types := map[string]func([]byte) ([]byte, error){
		"sip": reopen(sip.Encode), "sdp": reopen(sdp.Encode), "xml": reopen(xmlbody.Encode),
		"dns": reopen(dns.Encode), "dhcp4": reopen(dhcp4.Encode), "dhcp6": reopen(dhcp6.Encode),
		"pco-ul": reopen(pco.Encode), "pco-dl": reopen(pco.Encode), "mip6": reopen(mip6.Encode),
	}
	for _, path := range codectest.Glob(t, "testdata/stored/*.jsonl") {
		seen := make(map[string]bool)
		for i, line := range bytes.Split(bytes.TrimSpace(codectest.Read(t, path)), []byte("\n")) {
			place := fmt.Sprintf("%s:%d", path, i+1)
			var record struct {
				Type  string
				Value json.RawMessage
			}
			if err := json.Unmarshal(line, &record); err != nil || types[record.Type] == nil {
				t.Fatalf("%s: type %q, %v", place, record.Type, err)
			}
			seen[record.Type] = true
			again, err := types[record.Type](record.Value)
			if diff := cmp.Diff(string(record.Value), string(again)); err != nil || diff != "" {
				t.Errorf("%s: %v\n%s", place, err, diff)
			}
		}
		if len(seen) != len(types) {
			t.Errorf("%s has only the types %v", path, seen)
		}
	}
}
