package sdp_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sdp"
)

func TestGeneratedDescriptions(t *testing.T) {
	rule, _ := sdp.Grammar().Get("session-description")
	g, err := abnf.NewGenerator(rule, 1, 0)
	if err != nil {
		t.Fatal(err)
	}
	for lines, failures := 0, 0; lines < 100_000 && failures < 3; {
		text := g.Sentence()
		lines += strings.Count(text, "\n")
		if err := checkDescription(rule, text); err != nil {
			t.Errorf("%q: %v", text, err)
			failures++
		}
	}
	if rest := g.Uncovered(); rest != nil {
		t.Errorf("the sentences leave out parts of %v", rest)
	}
}

func checkDescription(rule *abnf.Rule, text string) error {
	m, err := sdp.Decode([]byte(text))
	if err != nil {
		version, _, _ := strings.Cut(text, "\r\n")
		return checkOutOfRange(text, version)
	}
	if raw := rawLines(m); raw != nil {
		for _, line := range raw {
			err = errors.Join(err, checkOutOfRange(text, line))
		}
		return err
	}
	encoded, err := sdp.Encode(m)
	if err != nil {
		return err
	}
	if mismatch := rule.Explain(string(encoded)); mismatch != nil {
		return fmt.Errorf("encoded as %q: %v", encoded, mismatch)
	}
	if !slices.Equal(essence(text), essence(string(encoded))) {
		return fmt.Errorf("encoded with other content: %q", encoded)
	}
	return nil
}

// checkOutOfRange requires that a line of text holds a number of ten digits or
// more, and that Check objects to that line's numbers.
func checkOutOfRange(text, line string) error {
	start := strings.Index("\n"+text, "\n"+line+"\r")
	numbers := strings.FieldsFunc(line, func(c rune) bool { return c < '0' || c > '9' })
	findings := sdp.Check([]byte(text))
	if slices.ContainsFunc(numbers, func(n string) bool { return len(n) >= 10 }) &&
		slices.ContainsFunc(findings, func(f diag.Finding) bool {
			return (f.Rule == "sdp.range" || f.Rule == "sdp.version") && start <= f.Offset && f.Offset < start+len(line)
		}) {
		return nil
	}
	return fmt.Errorf("%q is not typed, and not out of range: %v", line, findings)
}

// essence returns the octets of text without what normalising may change: blanks,
// leading zeros, the sign of a zero, and the brackets and order of a contact.
func essence(text string) []byte {
	kept := slices.DeleteFunc([]byte(text), func(c byte) bool { return strings.IndexByte(" \t0-<>()", c) >= 0 })
	slices.Sort(kept)
	return kept
}

func rawLines(m *sdp.Message) []string {
	lines := slices.Clone(m.Unparsed)
	for _, media := range m.Media {
		if lines = append(lines, media.Unparsed...); media.Malformed != "" {
			lines = append(lines, media.Malformed)
		}
	}
	return lines
}
