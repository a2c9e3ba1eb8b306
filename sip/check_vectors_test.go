package sip_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

// sipErrors returns the errors outside the body, each as its rule and the text at its offset.
func sipErrors(wire []byte) (list []string) {
	for _, f := range sip.Check(wire) {
		if f.Severity == diag.SeverityError && strings.HasPrefix(f.Rule, "sip.") {
			if rest, _, _ := bytes.Cut(wire[f.Offset:], []byte("\r")); f.Rule == "sip.header-missing" {
				list = append(list, f.Rule+" "+f.Path)
			} else {
				list = append(list, f.Rule+" "+string(rest))
			}
		}
	}
	return list
}

// checkSuite checks each message of an index for the faults that its RFC names,
// given as the starts of what sipErrors returns, and for no other.
func checkSuite(t *testing.T, index, dir string, faults map[string][]string) {
	for _, row := range codectest.Index(t, index) {
		name := strings.TrimSuffix(row["file"], ".dat")
		got, want := sipErrors(codectest.Vector(t, dir+row["file"])), faults[name]
		if !slices.EqualFunc(got, want, strings.HasPrefix) || strings.HasPrefix(row["verdict"], "invalid") && got == nil {
			t.Errorf("%s:\ngot  %q\nwant %q", name, got, want)
		}
	}
}

func TestCheckRFC4475(t *testing.T) {
	checkSuite(t, "sip/rfc4475/index.tsv", "sip/rfc4475/", map[string][]string{
		// §3.1.2
		"badinv01": {"sip.syntax ;,;,,", "sip.syntax ;;;"},
		"clerr":    {"sip.content-length 9999"},
		"ncl":      {"sip.syntax -999"},
		"scalar02": {"sip.range 36893488147419103232", "sip.range 300", "sip.range 1000000", "sip.range 280297596632815"},
		// Its To has no tag either.
		"scalarlg":   {"sip.tag-missing <sip:user", "sip.range 9292394834772304023312", "sip.range 949302838503028349304023988", "sip.syntax 2 overture"},
		"quotbal":    {"sip.syntax "},
		"ltgtruri":   {"sip.syntax <sip:user"},
		"lwsruri":    {"sip.syntax  lr SIP/2.0"},
		"lwsstart":   {"sip.syntax  sip:user"},
		"trws":       {"sip.syntax   "},
		"escruri":    {"sip.request-uri ?Route="},
		"baddate":    {"sip.syntax EST"},
		"regbadct":   {"sip.uri-brackets sip:user@example.com?Route="},
		"badaspec":   {"sip.syntax  sip:t.watson"},
		"baddn":      {"sip.syntax , Alexander", "sip.syntax , Thomas", "sip.truncated"},
		"badvers":    {"sip.version SIP/7.0", "sip.version SIP/7.0/UDP"},
		"mismatch01": {"sip.cseq-method INVITE"},
		"mismatch02": {"sip.cseq-method INVITE"},
		"bigcode":    {"sip.syntax 4967301"},

		// §3.3
		"insuf": {
			"sip.header-missing Max-Forwards", "sip.header-missing From", "sip.header-missing To",
			"sip.header-missing Call-ID", "sip.header-missing Contact",
		},
		"unksm2": {"sip.uri-scheme isbn:"},
		"multi01": {
			"sip.header-repeated CSeq", "sip.header-repeated Call-ID", "sip.header-repeated To", "sip.header-repeated From",
			"sip.value-count sip:caller@host36", "sip.header-repeated Max-Forwards",
		},
		"mcl01": {"sip.header-repeated Content-Length"},

		// §3.4.1: legal in RFC 2543, but not in RFC 3261.
		"inv2543": {
			"sip.tag-missing <sip:+1303", "sip.lr-missing sip:UserB", "sip.header-missing Max-Forwards", "sip.header-missing Contact",
		},
	})
}

func TestCheckRFC5118(t *testing.T) {
	checkSuite(t, "sip/rfc5118/index.tsv", "sip/rfc5118/wire/", map[string][]string{
		"ipv6-bad":                      {"sip.syntax ::10 SIP/2.0"},
		"via-received-param-with-delim": {"sip.param-syntax [2001:db8::9:255]"},
		"ipv6-bug-abnf-3-colons":        {"sip.syntax :192.0.2.1] SIP/2.0", "sip.syntax :192.0.2.1]"},
	})
}

// Each error in the golden file was read against its clause, by a model.
func TestCheckRealTraffic(t *testing.T) {
	var got []byte
	for _, path := range codectest.Vectors(t, "sip/real/*.sip") {
		wire := codectest.Read(t, path)
		for _, e := range codectest.Errors(wire, sip.Check(wire)) {
			got = fmt.Appendln(got, filepath.Base(path), e)
		}
	}
	codectest.GoldenFile(t, "../testdata/sip/real-errors.txt", got)
}
