package testrun

import (
	"errors"
	"io"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/simulator"
)

// WriteJUnit writes a report with one test case for each outcome.
func WriteJUnit(w io.Writer, suite string, outcomes []Outcome) error {
	junit, err := report.NewJUnit(w, suite)
	if err != nil {
		return err
	}
	for _, o := range outcomes {
		err = errors.Join(err, junit.Add(junitCase(o)))
	}
	return errors.Join(err, junit.Close())
}

func junitCase(o Outcome) report.Case {
	c := report.Case{Class: "imscodec", Name: o.Case.ID + " " + o.Case.Title, Duration: o.Duration, Output: o.Transcript}
	problem := &report.Problem{Type: string(o.Verdict), Message: firstLine(o.Reason), Text: o.Reason}
	switch {
	case o.Skipped:
		c.Skipped = &report.Problem{Message: o.Reason}
	case o.Verdict == simulator.Fail:
		c.Failure = problem
	case o.Verdict != simulator.Pass: // as a skip, an inconclusive case would leave a build green
		c.Error = problem
	}
	return c
}
