package cli_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/mip6"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// decodeThenEncode runs "decode --json | encode".
func decodeThenEncode(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	records, remarks, _ := run(stdin, append([]string{"decode", "--json"}, args...)...)
	wire, stderr, status := run(records, "encode")
	if status != 0 {
		t.Errorf("%s: %s%s", args, remarks, stderr)
	}
	return wire
}

func TestGoldenVectors(t *testing.T) {
	for _, norm := range codectest.Glob(t, "../../../../testdata/*/*.norm") {
		stem := strings.TrimSuffix(norm, ".norm")
		typeName := filepath.Base(filepath.Dir(norm))
		var args []string
		if typeName == "pco" {
			if typeName = "pco-dl"; strings.Contains(readText(t, stem+".json"), `"uplink"`) {
				typeName = "pco-ul"
			}
			args = []string{"--type", typeName}
		}
		want := readText(t, norm)
		if got, stderr, _ := run("", "encode", "--type", typeName, stem+".json"); got != want {
			t.Errorf("%s.json: %s\n%q", stem, stderr, got)
		}
		for _, path := range codectest.Glob(t, stem+".*") {
			if filepath.Ext(path) != ".json" && decodeThenEncode(t, "", append(args, path)...) != want {
				t.Errorf("%s does not give its normalised form", path)
			}
		}
	}
}

func normaliser[M any](decode func([]byte) (M, error), encode func(M) ([]byte, error)) func([]byte) ([]byte, error) {
	return func(b []byte) ([]byte, error) {
		m, err := decode(b)
		if err != nil {
			return nil, err
		}
		return encode(m)
	}
}

func pcoNormaliser(direction pco.Direction) func([]byte) ([]byte, error) {
	return normaliser(func(b []byte) (*pco.Message, error) { return pco.Decode(b, direction) }, pco.Encode)
}

// TestOutsideVectors compares the command with the library.
func TestOutsideVectors(t *testing.T) {
	for _, tt := range []struct {
		typeName, pattern string
		normalise         func([]byte) ([]byte, error)
	}{
		{"sip", "sip/real/*.sip", normaliser(sip.Decode, sip.Encode)},
		{"sip", "sip/rfc*/*.dat", normaliser(sip.Decode, sip.Encode)},
		{"sdp", "sdp/*.sdp", normaliser(sdp.Decode, sdp.Encode)},
		{"xml", "xml/*.xml", normaliser(xmlbody.Decode, xmlbody.Encode)},
		{"dns", "dns/*.bin", normaliser(dns.Decode, dns.Encode)},
		{"dhcp4", "dhcp4/*.bin", normaliser(dhcp4.Decode, dhcp4.Encode)},
		{"dhcp6", "dhcp6/*.bin", normaliser(dhcp6.Decode, dhcp6.Encode)},
		{"mip6", "mip6/*.bin", normaliser(mip6.Decode, mip6.Encode)},
		{"pco-ul", "pco/*.bin", pcoNormaliser(pco.DirectionUplink)},
		{"pco-dl", "pco/*.bin", pcoNormaliser(pco.DirectionDownlink)},
	} {
		for _, path := range codectest.Vectors(t, tt.pattern) {
			wire := codectest.Read(t, path)
			want, err := tt.normalise(wire)
			if err != nil {
				if _, _, status := run("", "decode", "--exact", "--type", tt.typeName, path); status != 1 {
					t.Errorf("%s is undecodable, and gives status %d", path, status)
				}
				continue
			}
			var args []string
			if strings.HasPrefix(tt.typeName, "pco") {
				args = []string{"--type", tt.typeName}
			}
			// Of two messages in one datagram (RFC 4475 §3.1.1.8), a file gives both.
			twice := filepath.Base(path) == "dblreq.dat"
			for form, got := range map[string]string{
				"exact": decodeThenEncode(t, "", append(args, "--exact", path)...),
				"saved": decodeThenEncode(t, "", append(args, path)...),
				"hex":   decodeThenEncode(t, fmt.Sprintf("%x\n", wire), args...),
			} {
				if rest, ok := strings.CutPrefix(got, string(want)); !ok || (rest != "") != (twice && form != "exact") {
					t.Errorf("%s, %s:\n got %q\nwant %q", path, form, got, want)
				}
			}
		}
	}
}
