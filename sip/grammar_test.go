package sip

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/conform"
)

func TestGrammarHasEveryHeader(t *testing.T) {
	wire, err := os.ReadFile("../testdata/sip/every-header.sip")
	if err != nil {
		t.Fatal(err)
	}
	// Two lines of the file show what the decoder tolerates.
	mend := strings.NewReplacer("id ; header", "id;header", "Example/UE/", "Example-UE/")
	scanner := NewScanner(wire)
	for _, l := range scanner.section(nil).lines {
		if l.row == rowUndefined {
			continue
		}
		text := mend.Replace(string(wire[l.start:l.end]))
		for row := range rowUndefined {
			if name := headers[row].name; conform.MustGet(Grammar(), name).MatchString(text) != (row == l.row) {
				t.Errorf("the rule %s is wrong about %q", name, text)
			}
		}
	}
}

func TestGrammarMatchesWholeMessages(t *testing.T) {
	paths, _ := filepath.Glob("../testdata/sip/*.norm")
	if len(paths) == 0 {
		t.Fatal("no messages")
	}
	for _, path := range paths {
		wire, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if m := conform.MustGet(Grammar(), "SIP-message").Explain(string(wire)); m != nil && !strings.Contains(path, "sloppy") {
			t.Errorf("%s: %v", path, m)
		}
	}
}

func TestGrammarOfURIs(t *testing.T) {
	rule := conform.MustGet(Grammar(), "addr-spec")
	for uri, want := range map[string]bool{
		"sip:a@b:5060": true, "SIPS:[::1]": true, "tel:+1-2": true, "tel:1;phone-context=a.b": true, "fax:+1;tsub=2": true,
		"urn:service:sos": true, "http://u@[::1]:80/a?b": true,
		"sip:a@b:xx": false, "Sips:a@b:xx": false, "tel:1": false, "tel:x": false, "FAX:x": false,
		"sip:1.2.3.256": false, "sip:[1:::1.2.3.4]": false, "1a:b": false,
	} {
		if rule.MatchString(uri) != want {
			t.Errorf("%s: want %v", uri, want)
		}
	}
	// Every scheme that is one edit away from a known one is free.
	for _, known := range []string{"sip", "sips", "tel", "fax"} {
		for i := range len(known) + 1 {
			for _, c := range "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ" {
				for _, scheme := range []string{known[:i] + string(c), known[:i] + string(c) + known[min(i+1, len(known)):]} {
					if lower := strings.ToLower(scheme); rule.MatchString(scheme+":@@") == (isSIPScheme(lower) || isTelScheme(lower)) {
						t.Errorf("wrong about the scheme %s", scheme)
					}
				}
			}
		}
	}
}
