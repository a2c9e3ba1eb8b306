package codectest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
)

// DocumentedRules returns the rule ids of a page of docs/rules with their severities.
func DocumentedRules(t testing.TB, page string) map[string]diag.Severity {
	t.Helper()
	rules := make(map[string]diag.Severity)
	row := regexp.MustCompile("(?m)^\\| `(\\w+\\.[a-z0-9-]+)` \\| (error|warning) \\| .+ \\| .+ \\|\r?$")
	for _, m := range row.FindAllStringSubmatch(string(Read(t, page)), -1) {
		if _, ok := rules[m[1]]; ok {
			t.Errorf("%s lists %s twice", page, m[1])
		}
		rules[m[1]] = diag.Severity(m[2])
	}
	if len(rules) == 0 {
		t.Fatalf("%s lists no rule", page)
	}
	return rules
}

// Marked checks a text in which each finding is marked at its offset as «rule»,
// and fails the test unless exactly those are found. It returns the text without
// the marks, and the findings.
func Marked(t testing.TB, check func([]byte) []diag.Finding, marked string) ([]byte, []diag.Finding) {
	t.Helper()
	var wire []byte
	var want, got []string
	for found := true; found; {
		var text, rule string
		text, marked, found = strings.Cut(marked, "«")
		wire = append(wire, text...)
		if found {
			rule, marked, _ = strings.Cut(marked, "»")
			want = append(want, fmt.Sprint(rule, "@", len(wire)))
		}
	}
	findings := check(wire)
	for _, f := range findings {
		got = append(got, fmt.Sprint(f.Rule, "@", f.Offset))
		if f.Clause == "" || f.Message == "" {
			t.Errorf("incomplete finding %+v", f)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("%q\nwant %v\ngot  %v\n%q", wire, want, got, findings)
	}
	return wire, findings
}

// Errors returns the findings that are errors, each as "rule line:column".
func Errors(wire []byte, findings []diag.Finding) (list []string) {
	for _, f := range findings {
		if before := string(wire[:f.Offset]); f.Severity == diag.SeverityError {
			list = append(list,
				fmt.Sprintf("%s %d:%d", f.Rule, strings.Count(before, "\n")+1,
					f.Offset-strings.LastIndexByte(before, '\n')))
		}
	}
	return list
}
