package sdp_test

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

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
	if want, got := essence(text), essence(string(encoded)); !slices.Equal(want, got) {
		return fmt.Errorf("encoded with other content:\n%s", cmp.Diff(want, got))
	}
	return breaksNoOtherRule([]byte(text), encoded)
}

// breaksNoOtherRule requires that Check finds no error in the encoding of a
// description under a rule that the description itself kept.
func breaksNoOtherRule(wire, encoded []byte) error {
	before := sdp.Check(wire)
	for _, f := range sdp.Check(encoded) {
		sameRule := func(g diag.Finding) bool { return g.Rule == f.Rule }
		if f.Severity == diag.SeverityError && !slices.ContainsFunc(before, sameRule) {
			return fmt.Errorf("encoded as %q: %v", encoded, f)
		}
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

var (
	leadingZeros = regexp.MustCompile(`\b0+(\d)`)
	negativeZero = regexp.MustCompile(` -0([dhms]?\b)`)
	nameFirst    = regexp.MustCompile(`(?s)^([^<]*)<(.*)>$`)
)

// essence returns the lines of text without the differences that RFC 8866 §5
// gives no meaning. It does not use the decoder, so that it shows what that drops.
func essence(text string) []string {
	lines := strings.Split(text, "\r\n")
	for i, line := range lines {
		kind, value, _ := strings.Cut(line, "=")
		switch kind {
		case "v", "b", "c", "m", "r", "z":
			value = negativeZero.ReplaceAllString(leadingZeros.ReplaceAllString(value, "$1"), " 0$1")
		case "e", "p":
			value = strings.NewReplacer(" ", "", "\t", "").Replace(value)
			value = strings.TrimSuffix(nameFirst.ReplaceAllString(value, "$2($1)"), "()")
		case "a":
			value = strings.TrimRight(value, " \t")
		}
		lines[i] = kind + "=" + value
	}
	return lines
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
