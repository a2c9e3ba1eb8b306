package testrun_test

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/testrun"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
)

func reference(c simulator.Case) simulator.Config { return cases.Reference(c, nil) }

// ending returns a case that ends as it is told to.
func ending(id, title string, end func(*simulator.Session)) simulator.Case {
	return simulator.Case{ID: id, Title: title, Run: func(s *simulator.Session) {
		s.Ask(simulator.MMISwitchOff)
		end(s)
	}}
}

func Example() {
	runner := testrun.Runner{Config: reference, Print: func(string) {}}
	fmt.Print(testrun.Table(runner.Run(context.Background(), []simulator.Case{
		ending("1", "Good", func(*simulator.Session) {}),
		ending("2", "Bad", func(s *simulator.Session) { s.Verify(false, "plan §2", "expected more") }),
		ending("3", "Unknown", func(s *simulator.Session) { s.Inconclusive("no radio") }),
	})))
	// Output:
	// pass          1      Good
	// fail          2      Bad
	//                        step 2, requirement: expected more [sim.requirement] (plan §2)
	// inconclusive  3      Unknown
	//                        no radio
	// 3 cases: 1 pass, 1 fail, 1 inconclusive
}

func TestSelect(t *testing.T) {
	all := []simulator.Case{{ID: "1.1"}, {ID: "12.1"}, {ID: "12.12"}}
	for names, want := range map[string]string{"": "1.1 12.1 12.12 ", "12.1 1": "12.1 1.1 ", "12": "12.1 12.12 "} {
		chosen, err := testrun.Select(all, strings.Fields(names))
		require.NoError(t, err)
		got := ""
		for _, c := range chosen {
			got += c.ID + " "
		}
		require.Equal(t, want, got)
	}
}

func TestReportsOfFaults(t *testing.T) {
	const hostile = "<script>\x1b[31m"
	late := simulator.Case{ID: "1", Title: "Late", Run: func(s *simulator.Session) {
		defer cases.Register(s).Close()
		s.Ask(simulator.MMISwitchOn)
		s.Verify(false, "plan", "found %s", hostile)
	}}
	var printed, junit, page strings.Builder
	runner := testrun.Runner{Config: reference, Print: func(lines string) { printed.WriteString(lines) }}
	outcomes := runner.Run(t.Context(), []simulator.Case{
		late,
		ending("2", "Broken", func(*simulator.Session) { panic(hostile) }),
		{ID: "3", Title: "Stepless", Run: func(s *simulator.Session) { s.Inconclusive("%s", hostile) }},
	})
	require.Equal(t, simulator.Fail, testrun.Worst(outcomes[:1]))
	require.Equal(t, simulator.Error, testrun.Worst(outcomes))
	require.NoError(t, testrun.WriteJUnit(&junit, "suite", outcomes))
	require.NoError(t, testrun.WriteHTML(&page, "title", outcomes, nil))

	require.Regexp(t, `error +in step \d+: found <script>\\x1b`, printed.String())
	require.Contains(t, junit.String(), `tests="3" failures="1" errors="2"`)
	headings := regexp.MustCompile(`<h2><b>\w+</b> [^<]*`).FindAllString(page.String(), -1)
	require.Equal(t, []string{"<h2><b>fail</b> 1 Late", "<h2><b>error</b> 2 Broken", "<h2><b>inconclusive</b> 3 Stepless"}, headings)
	require.Contains(t, page.String(), `from UE in 1 <a href="#m`)
	require.NotContains(t, junit.String()+page.String(), "<script>")
	require.NotContains(t, junit.String()+page.String()+printed.String()+testrun.Table(outcomes), "\x1b")
}
