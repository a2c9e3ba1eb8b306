package cli_test

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sigcomp"
)

func TestDecodeRecognisesSigComp(t *testing.T) {
	const path = "../../../../testdata/sip/call-7-bye.sip"
	plain := codectest.Read(t, path)
	want, _, _ := run("", "decode", "--json", path)
	ep := sigcomp.NewEndpoint(sigcomp.Config{})
	compress := func(link sigcomp.Link, compartment string) string {
		wire, err := ep.CompressOn(link, compartment, plain)
		if err != nil {
			t.Fatal(err)
		}
		return string(wire)
	}
	datagram, stream := compress(sigcomp.Link{}, ""), sigcomp.Link{Stream: true}
	for name, tt := range map[string]struct {
		input    string
		messages int
	}{
		"datagram":  {datagram, 1},
		"hex":       {hex.EncodeToString([]byte(datagram)) + "\n", 1},
		"hex lines": {hex.EncodeToString([]byte(compress(sigcomp.Link{}, "d"))) + "\n" + hex.EncodeToString([]byte(compress(sigcomp.Link{}, "d"))), 2},
		"stream":    {compress(stream, "c") + compress(stream, "c"), 2},
	} {
		got, stderr, status := run(tt.input, "decode", "--json")
		if got != strings.Repeat(want, tt.messages) || status != 0 || !strings.Contains(stderr, "SigComp") {
			t.Errorf("%s: status %d, %s\n%s", name, status, stderr, got)
		}
	}
	if got, _, status := run(datagram[:20], "check"); status != 1 || !strings.Contains(got, "capture.sigcomp") {
		t.Errorf("a cut datagram: status %d, %s", status, got)
	}
}

func TestDNSThatStartsAsSigCompDoes(t *testing.T) {
	query := codectest.Read(t, "../../../../testdata/dns/naptr-query.bin")
	for id := 0xf800; id < 0xfe00; id += 0x11 {
		query[0], query[1] = byte(id>>8), byte(id)
		if got, _, _ := run(string(query), "decode", "--json"); !strings.HasPrefix(got, `{"type":"dns"`) {
			t.Errorf("ID %#x: got %s", id, got)
		}
	}
}
