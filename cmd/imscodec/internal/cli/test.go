package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/judge"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/mmi"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/testrun"
	"github.com/imscodec/imscodec/simulator"
	"github.com/imscodec/imscodec/simulator/cases"
)

const testOverview = `Test a UE with the cases of TS 34.229-3 annex A.

A CASE is a number such as 8.1, or a clause such as 8. Without one, all are run.
The simulator listens on loopback unless the PIXIT says otherwise.

The exit status is 0 if all cases pass, 1 if one fails or is inconclusive, and 2
for bad usage or a fault of the test system.`

// A testSession is one run of the command test.
type testSession struct {
	*app
	list, printPIXIT, self bool
	pixitName              string
	settings               []string
	mmi                    string
	filter                 judge.Filter
	files                  testFiles
}

func (a *app) testCommand() *cobra.Command {
	t := &testSession{app: a}
	cmd := &cobra.Command{
		Use:   "test [CASE...]",
		Short: "Test a UE with the cases of TS 34.229-3 annex A",
		Long:  testOverview,
		Example: "  imscodec test --self\n" +
			"  imscodec test --print-pixit > ue.toml\n" +
			"  imscodec test --pixit ue.toml --html run.html 8.1",
		RunE: func(cmd *cobra.Command, names []string) error { return t.run(cmd.Context(), names) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&t.list, "list", false, "list the cases, with what each is written from")
	flags.BoolVar(&t.self, "self", false, "test a reference UE in memory; steps are shown if cases are named")
	flags.StringVar(&t.pixitName, "pixit", "", "read the parameters of the UE and the network from `FILE`")
	flags.StringArrayVar(&t.settings, "set", nil, "set a parameter, as `NAME=VALUE`; may be repeated")
	flags.BoolVar(&t.printPIXIT, "print-pixit", false, "print a commented PIXIT file with every parameter")
	flags.StringVar(&t.mmi, "mmi", "", "operate the UE with `COMMAND`, which gets each request as its last argument")
	flags.StringSliceVar(&t.filter.Ignore, "ignore", nil,
		"leave out the findings of a `RULE`, such as sip.lr-value or 'sdp.*'; may be repeated")
	flags.StringVar(&t.files.junit.name, "junit", "", "also write a JUnit report to `FILE`")
	flags.StringVar(&t.files.html.name, "html", "", "also write the ladders to `FILE` as one web page")
	flags.StringVar(&t.files.pcap.name, "pcap", "", "also write the packets to `FILE` as pcapng")
	cmd.MarkFlagsMutuallyExclusive("list", "print-pixit")
	cmd.MarkFlagsMutuallyExclusive("self", "mmi")
	return cmd
}

func (t *testSession) run(ctx context.Context, names []string) error {
	chosen, err := testrun.Select(cases.All(), names)
	if err != nil {
		return err
	}
	if err := t.filter.Validate(); err != nil {
		return err
	}
	pixit, err := readPIXIT(t.pixitName, t.settings)
	switch {
	case err != nil:
		return err
	case t.list:
		_, err = io.WriteString(t.stdout, testrun.List(chosen))
		return err
	case t.printPIXIT:
		_, err = pixit.WriteTo(t.stdout)
		return err
	}
	if automated, _ := pixit.Get("px_TestAutomation"); automated == "true" && t.mmi == "" && !t.self {
		return errors.New("px_TestAutomation is true, so --mmi must name the program that operates the UE")
	}
	var program *mmi.Program
	if t.mmi != "" {
		if program, err = mmi.NewProgram(t.mmi, t.stderr); err != nil {
			return fmt.Errorf("--mmi: %w", err)
		}
		defer program.Wait()
	}
	err = t.files.create(t.pixitName)
	if err == nil {
		err = t.runCases(ctx, chosen, t.surroundings(pixit, program), !t.self || len(names) > 0)
	}
	return errors.Join(err, t.files.close())
}

// surroundings returns what gives each case its UE, and the way to operate it.
func (t *testSession) surroundings(pixit *simulator.PIXIT, program *mmi.Program) func(simulator.Case) simulator.Config {
	config := simulator.Config{PIXIT: pixit}
	switch {
	case t.self:
		return func(c simulator.Case) simulator.Config { return cases.Reference(c, pixit) }
	case program != nil:
		config.UpperTester = program
	case isKeyboard(t.stdin):
		config.UpperTester = mmi.NewTerminal(t.stdin, t.stderr)
	default:
		t.note("without a terminal or --mmi, requests to operate the UE are only shown")
	}
	return func(c simulator.Case) simulator.Config {
		if program != nil {
			program.SetCase(c.ID)
		}
		return config
	}
}

func (t *testSession) runCases(
	ctx context.Context, chosen []simulator.Case, surroundings func(simulator.Case) simulator.Config, showSteps bool,
) error {
	ctx, stop := interruptible(ctx)
	defer stop()
	var lost error // of standard output
	show := func(text string) {
		if _, err := io.WriteString(t.stdout, text); err != nil {
			lost = err
			stop()
		}
	}
	runner := testrun.Runner{Print: show, ShowWaits: !t.self}
	if !showSteps {
		runner.Print = func(string) {}
	}
	runner.Config = func(c simulator.Case) simulator.Config {
		config := surroundings(c)
		config.Ignore, config.Capture = t.filter.Ignore, t.files.capture()
		return config
	}
	outcomes := runner.Run(ctx, chosen)

	show(testrun.Table(outcomes))
	remarks := t.remarks()
	for _, remark := range remarks {
		t.note(remark)
	}
	if !showSteps {
		t.note(`to see the steps of a case, name it: "imscodec test --self 8.1"`)
	}
	switch testrun.Worst(outcomes) {
	case simulator.Error:
		t.status = exitUsage
	case simulator.Fail, simulator.Inconclusive:
		t.status = exitMessage
	}
	return errors.Join(t.files.write(t.title(), outcomes, remarks), lost)
}

func (t *testSession) title() string {
	if t.self {
		return "imscodec test --self"
	}
	return "imscodec test"
}

// remarks returns what a reader of the verdicts must know, a line each.
func (t *testSession) remarks() []string {
	var lines []string
	if t.self {
		lines = append(lines, "these are the verdicts of our reference UE, in memory and on a simulated clock")
	}
	if len(t.filter.Ignore) > 0 {
		lines = append(lines, "the verdicts leave out "+strings.Join(t.filter.Ignore, ", "))
	}
	return lines
}

// interruptible returns a context that ends at Ctrl-C. A second one ends the process.
func interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	// Ctrl-C also ends the tee in "imscodec test | tee log", which must not cost the reports.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// isKeyboard reports whether a person may type into r.
func isKeyboard(r io.Reader) bool {
	info := stat(r)
	if info == nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}
