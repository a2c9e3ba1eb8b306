package sip_test

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

// headerRules returns the rule of each typed header.
func headerRules() (rules []*abnf.Rule) {
	for _, r := range sip.Grammar().Rules() {
		var h sip.Header
		if _ = h.Set(r.Name(), ""); h.Undefined == nil {
			rules = append(rules, r)
		}
	}
	return rules
}

// eachSentence checks n sentences of a rule, which must cover all of it.
func eachSentence(t *testing.T, rule *abnf.Rule, n int, check func(string) error) {
	t.Helper()
	g, err := abnf.NewGenerator(rule, 1, 0)
	if err != nil {
		t.Fatal(err)
	}
	failures := 0
	for i := 0; i < n && failures < 3; i++ {
		sentence := g.Sentence()
		if err := check(sentence); err != nil {
			t.Errorf("%q: %v", sentence, err)
			failures++
		}
	}
	if rest := g.Uncovered(); rest != nil && failures == 0 {
		t.Errorf("%d sentences of %s leave out parts of %v", n, rule.Name(), rest)
	}
}

func TestGeneratedHeaderLines(t *testing.T) {
	const lines = 100_000
	rules := headerRules()
	if typed := reflect.TypeFor[sip.Header]().NumField() - len([]string{"Undefined", "Malformed"}); len(rules) != typed {
		t.Fatalf("%d rules for %d typed headers", len(rules), typed)
	}
	for _, rule := range rules {
		eachSentence(t, rule, lines/len(rules)+1, func(line string) error { return checkHeaderLine(rule, line) })
	}
}

func checkHeaderLine(rule *abnf.Rule, line string) error {
	const start = "SIP/2.0 200 OK\r\n"
	wire := []byte(start + line + "\r\n\r\n")
	if rule.Name() == "Content-Length" {
		return checkLength(wire, line)
	}
	m, err := sip.Decode(wire)
	if err != nil || m.MessageHeader().Malformed != nil {
		return checkOutOfRange(wire)
	}
	encoded, err := sip.Encode(m)
	if err != nil {
		return err
	}
	var values []string
	for got := range strings.SplitSeq(strings.TrimSuffix(string(encoded[len(start):]), "\r\n\r\n"), "\r\n") {
		if got == "Content-Length: 0" {
			continue
		}
		if mismatch := rule.Explain(got); mismatch != nil {
			return fmt.Errorf("encoded as %q: %v", got, mismatch)
		}
		_, value, _ := strings.Cut(got, ":")
		values = append(values, value)
	}
	_, value, _ := strings.Cut(line, ":")
	if m.MessageHeader().MIMEVersion != nil {
		value = strings.ReplaceAll(value, ".", ". ") // what follows the dot is no fraction
	}
	want, got := essence(value), essence(strings.Join(values, ","))
	if strings.Count(got, "<") > strings.Count(want, "<") { // a bare URI was enclosed
		want, got = withoutBrackets.Replace(want), withoutBrackets.Replace(got)
	}
	if got != want {
		return fmt.Errorf("encoded with other content: %q\nwant %q\ngot  %q", encoded, want, got)
	}
	broken := brokenRules(wire)
	for id := range brokenRules(encoded) {
		if !broken[id] {
			return fmt.Errorf("encoded as %q, which breaks %s", encoded, id)
		}
	}
	return nil
}

var withoutBrackets = strings.NewReplacer("<", "", ">", "")

// brokenRules returns the rules of the errors that Check finds.
func brokenRules(wire []byte) map[string]bool {
	ids := make(map[string]bool)
	for _, f := range sip.Check(wire) {
		if f.Severity == diag.SeverityError {
			ids[f.Rule] = true
		}
	}
	return ids
}

// checkLength gives the message the body that its Content-Length line promises,
// or if that is long, a part of it.
func checkLength(head []byte, line string) error {
	const longest = 1000
	n, err := strconv.ParseInt(line[strings.LastIndexAny(line, ": \t")+1:], 10, 32)
	if err != nil {
		return checkOutOfRange(head)
	}
	m, err := sip.Decode(append(head, make([]byte, min(n, longest))...))
	if n > longest && errors.Is(err, diag.ErrTruncated) || n <= longest && err == nil && *m.MessageHeader().ContentLength == int(n) {
		return nil
	}
	return fmt.Errorf("not read as %d: %w", n, err)
}

// checkOutOfRange requires that Check points at a number which 31 bits cannot
// hold, or at a status code below 100.
func checkOutOfRange(wire []byte) error {
	findings := sip.Check(wire)
	for _, f := range findings {
		rest := string(wire[f.Offset:])
		number := rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))]
		n, err := strconv.ParseInt(number, 10, 32)
		if f.Rule == "sip.range" && (errors.Is(err, strconv.ErrRange) || len(number) == 3 && n < 100) {
			return nil
		}
	}
	return fmt.Errorf("not typed, and not out of range: %v", findings)
}

func TestGeneratedStartLines(t *testing.T) {
	for _, name := range []string{"Request-Line", "Status-Line"} {
		rule, _ := sip.Grammar().Get(name)
		eachSentence(t, rule, 5000, func(line string) error {
			wire := []byte(line + "\r\n")
			m, err := sip.Decode(wire)
			if err != nil {
				return checkOutOfRange(wire)
			}
			encoded, err := sip.Encode(m)
			if got := strings.TrimSuffix(string(encoded), "Content-Length: 0\r\n\r\n"); !rule.MatchString(got) || essence(got) != essence(line) {
				return fmt.Errorf("encoded as %q: %w", got, err)
			}
			return nil
		})
	}
}

var (
	fold         = regexp.MustCompile(`[ \t]*(\r\n[ \t]+)+`)
	quoting      = regexp.MustCompile(`(?s)\\(.)|"`)
	caseless     = regexp.MustCompile(`(?i)digest|sip/|[a-z][a-z0-9+.-]*:`)
	leadingZeros = regexp.MustCompile(`(^|[^\w%.])0+(\d)`)
)

// essence returns text without the differences that RFC 3261 §7.3.1 and §25.1
// give no meaning: white space, the quotes and backslashes of a quoted string,
// leading zeros, and the case of a scheme or of the version. It does not use the
// decoder, so that it shows what that drops.
func essence(text string) string {
	text = quoting.ReplaceAllString(fold.ReplaceAllString(text, " "), "$1")
	text = leadingZeros.ReplaceAllString(text, "$1$2")
	text = strings.NewReplacer(" ", "", "\t", "").Replace(text)
	return caseless.ReplaceAllStringFunc(text, strings.ToLower)
}

func TestEssenceKeepsMeaning(t *testing.T) {
	for a, b := range map[string]string{
		`nonce=""`: `nonce`, `<sip:p;lr>`: `<sip:p>;lr`, `1 ()`: `1`, `100`: `1`, `tag=a`: `tag=A`, `a,b`: `ab`,
		`"a\\b"`: `"ab"`, `q=0.05`: `q=0.5`,
	} {
		if essence(a) == essence(b) {
			t.Errorf("%s and %s have the same essence", a, b)
		}
	}
}
