package testrun

import (
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/simulator"
)

// List returns a line for each case, with what its steps are written from.
func List(cases []simulator.Case) string {
	var b strings.Builder
	for _, c := range cases {
		source := "published procedure"
		if c.Derived {
			source = "derived"
		}
		fmt.Fprintf(&b, "%-5s  %s\n%-5s    %s: %s\n", c.ID, c.Title, "", source, c.Basis)
	}
	b.WriteString("\nA derived case follows the core specifications, for want of a published procedure.\n" +
		"Each published one was at hand only as a summary or a draft.\n" +
		"No case is validated by 3GPP, GCF or PTCRB, and a pass is no certification.\n")
	return b.String()
}

// Table returns a line for each verdict, with its reason below it, and their totals.
func Table(outcomes []Outcome) string {
	width := 0
	for _, o := range outcomes {
		width = max(width, len(o.word()))
	}
	var b strings.Builder
	for _, o := range outcomes {
		fmt.Fprintf(&b, "%-*s  %-5s  %s\n", width, o.word(), o.Case.ID, o.Case.Title)
		if o.Reason == "" || o.Skipped {
			continue
		}
		for reason := range strings.SplitSeq(strings.TrimSpace(o.Reason), "\n") {
			fmt.Fprintf(&b, "%*s  %-5s    %s\n", width, "", "", report.Line([]byte(reason)))
		}
	}
	return b.String() + totals(outcomes) + "\n"
}

const notRun = "not run"

// word returns the verdict as the reports have it.
func (o Outcome) word() string {
	if o.Skipped {
		return notRun
	}
	return string(o.Verdict)
}

// totals returns a line such as "3 cases: 2 pass, 1 fail".
func totals(outcomes []Outcome) string {
	var words []string
	counts := make(map[string]int)
	for _, o := range outcomes {
		if !slices.Contains(words, o.word()) {
			words = append(words, o.word())
		}
		counts[o.word()]++
	}
	for i, word := range words {
		words[i] = fmt.Sprintf("%d %s", counts[word], word)
	}
	return printable.Count(len(outcomes), "case(s)") + ": " + strings.Join(words, ", ")
}
