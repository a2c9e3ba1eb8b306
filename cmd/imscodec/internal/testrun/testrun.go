// Package testrun runs test cases for the command, and reports them: step by
// step, as a table of verdicts, as JUnit and as a ladder.
package testrun

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/simulator"
)

// An Outcome is a case with its result.
type Outcome struct {
	Case simulator.Case
	simulator.Result
	// Transcript has the lines that told of its steps.
	Transcript string
	// Skipped says that the run was interrupted before the case.
	Skipped bool
}

// Select returns the cases that are named, in that order, or without names all.
// A clause, such as "8", names each of its cases.
func Select(all []simulator.Case, names []string) ([]simulator.Case, error) {
	if len(names) == 0 {
		return all, nil
	}
	var chosen []simulator.Case
	for _, name := range names {
		isOther := func(c simulator.Case) bool { return c.ID != name && !strings.HasPrefix(c.ID, name+".") }
		named := slices.DeleteFunc(slices.Clone(all), isOther)
		if len(named) == 0 {
			return nil, fmt.Errorf("unknown case %q; --list shows them", name)
		}
		chosen = append(chosen, named...)
	}
	return chosen, nil
}

// A Runner runs cases, one after another.
type Runner struct {
	// Config returns the surroundings of a case, just before it runs.
	Config func(simulator.Case) simulator.Config
	// Print gets whole lines of printable text, as the steps happen.
	Print func(lines string)
	// ShowWaits adds a line whenever a case waits.
	ShowWaits bool
}

// Run runs the cases. Once ctx has ended, those that are left are skipped.
func (r Runner) Run(ctx context.Context, cases []simulator.Case) []Outcome {
	var outcomes []Outcome
	for _, c := range cases {
		if ctx.Err() != nil {
			result := simulator.Result{Verdict: simulator.Inconclusive, Reason: "not run"}
			outcomes = append(outcomes, Outcome{Case: c, Result: result, Skipped: true})
			continue
		}
		outcomes = append(outcomes, r.run(ctx, c))
	}
	return outcomes
}

func (r Runner) run(ctx context.Context, c simulator.Case) Outcome {
	var story narrator
	var transcript strings.Builder
	config := r.Config(c)
	config.Report = func(e simulator.Event) {
		line := story.tell(e)
		if e.Kind != simulator.EventWait {
			transcript.WriteString(line)
		} else if !r.ShowWaits {
			return
		}
		r.Print(line)
	}
	r.Print(c.ID + "  " + c.Title + "\n")
	result := simulator.Run(ctx, config, c)
	r.Print(conclusion(result) + "\n")
	return Outcome{Case: c, Result: result, Transcript: transcript.String()}
}

// Worst returns the worst verdict of the outcomes.
func Worst(outcomes []Outcome) simulator.Verdict {
	worst := 0
	for _, o := range outcomes {
		worst = max(worst, slices.Index(verdicts, o.Verdict))
	}
	return verdicts[worst]
}

// verdicts runs from best to worst.
var verdicts = []simulator.Verdict{simulator.Pass, simulator.Inconclusive, simulator.Fail, simulator.Error}
