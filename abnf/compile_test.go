package abnf_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/diag"
)

// first compiles text and returns its first rule.
func first(t testing.TB, text string) *abnf.Rule {
	t.Helper()
	g, err := abnf.Compile(abnf.Source{Name: "g", Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return g.Rules()[0]
}

func TestSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		"a = b":                            "g:1:5: rule b is not defined",
		"a = SP\n\nA = SP":                 `g:3:1: rule A is already defined at g:1:1; "=/" adds alternatives`,
		"a =/ SP":                          `g:1:1: rule a is extended with "=/" but not defined`,
		"a = a SP / SP":                    "g:1:1: rule a is left-recursive: a > a",
		"x = a\na = *SP b\nb = [CR] a /SP": "g:2:1: rule a is left-recursive: a > b > a",
		"x = a\na = SP a":                  "g:2:1: rule a matches nothing: its recursion never ends",
		"a = <any text>":                   `g:1:5: the prose "any text" cannot be matched; write it as a rule`,
		"a = %x80-10FFFF":                  "g:1:10: the value is above %xFF; write a code point as its octets",
		"a = %d99999999999999999999":       "g:1:7: the value is above %xFF; write a code point as its octets",
		"a = %x39-30":                      "g:1:5: the range ends below its start",
		"a = %b12":                         `g:1:8: expected a digit of the value's base, found "2"`,
		"a = %s x":                         `g:1:7: expected a string, found " x"`,
		"a = 3*2SP":                        "g:1:5: the repetition has a minimum of 3 but a maximum of 2",
		"a = \"x\r\nb = SP":                `g:1:7: expected printable ASCII or "\"", found the end of the line`,
		"a = \"é\"":                        `g:1:6: expected printable ASCII or "\"", found "é\""`,
		"a = (SP\nb = SP":                  `g:1:8: expected ")", found the end of the line`,
		"a = [SP)":                         `g:1:8: expected "]", found ")"`,
		"a = SP /\nb = SP":                 "g:1:9: expected a rule name, a string, a value or a bracket, found the end of the line",
		"a = SP | CR":                      `g:1:8: expected an element, "/" or the end of the rule, found "| CR"`,
		"a = SP\n/ CR":                     `g:2:1: expected a rule name, found "/ CR"`,
		"a_b = SP":                         `g:1:2: expected "=" or "=/", found "_b = SP"`,
	} {
		g, err := abnf.Compile(abnf.Source{Name: "g", Text: text})
		if g != nil || !errors.Is(err, diag.ErrSyntax) || err.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	nested := func(n int) string { return "a = " + strings.Repeat("(", n) + "SP" + strings.Repeat(")", n) }
	for _, text := range []string{
		nested(101), nested(1 << 20), "a = 99999999999999999999SP", "a = 1000(1000SP)",
		`a = 200000(200000(200000(200000"")))`, "a =" + strings.Repeat(" SP", 1<<18+1),
	} {
		if _, err := abnf.Compile(abnf.Source{Text: text}); !errors.Is(err, diag.ErrTooLarge) || !strings.Contains(err.Error(), "limit of") {
			t.Errorf("%.40s: got %v", text, err)
		}
	}
	if !first(t, nested(100)).MatchString(" ") {
		t.Error("100 levels of brackets do not match")
	}
	r := first(t, "a = *65535OCTET")
	if text := make([]byte, 65536); r.Match(text) || !r.Match(text[1:]) {
		t.Error("a count of 65535 is not exact")
	}
}

func TestSeveralSources(t *testing.T) {
	base := abnf.MustCompile(
		abnf.Source{Name: "more", Text: "Word =/ number"},
		abnf.Source{Name: "base", Text: "\nword = 1*ALPHA\nnumber = 1*DIGIT"})
	extended := abnf.MustCompile(append(base.Sources(), abnf.Source{Text: `word =/ "*"`})...)
	var got []string
	for _, g := range []*abnf.Grammar{base, extended} {
		r, _ := g.Get("WORD")
		source, line := r.Position()
		got = append(got, fmt.Sprintln(len(g.Rules()), r.Name(), source, line, r.MatchString("12"), r.MatchString("*")))
	}
	if diff := cmp.Diff([]string{"2 word base 2 true false\n", "2 word base 2 true true\n"}, got); diff != "" {
		t.Error(diff)
	}
	if _, ok := base.Get("missing"); ok {
		t.Error("found a rule that is not there")
	}
}

// The embedded core rules are written another way than those of RFC 5234.
func TestCoreRules(t *testing.T) {
	builtIn := abnf.MustCompile()
	standard := abnf.MustCompile(abnf.Source{Text: `
		ALPHA = %x41-5A / %x61-7A
		BIT = %d48-49
		CHAR = %d1-127
		CR = %d13
		CRLF = CR LF
		CTL = %d0-31 / %d127
		DIGIT = %d48-57
		DQUOTE = %d34
		HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
		HTAB = %d9
		LF = %d10
		LWSP = *(WSP / CRLF WSP)
		OCTET = %d0-255
		SP = " "
		VCHAR = %d33-126
		WSP = SP / HTAB`})
	texts := []string{"", "\r\n", "\r\n ", " \r\n\t\r\n ", " \r\n"}
	for c := range 256 {
		texts = append(texts, string([]byte{byte(c)}))
	}
	for _, want := range standard.Rules() {
		got, _ := builtIn.Get(want.Name())
		for _, text := range texts {
			if got.MatchString(text) != want.MatchString(text) {
				t.Errorf("%s differs on %q", want.Name(), text)
			}
		}
	}
}
