package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/judge"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/pipeline"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/sip/flow"
)

// profileFlag is the value of --profile.
type profileFlag struct {
	profile flow.Profile
	isSet   bool
}

func (f *profileFlag) String() string { return "" }
func (f *profileFlag) Type() string   { return "NAME" }

func (f *profileFlag) Set(name string) error {
	profile, ok := map[string]flow.Profile{"rfc": flow.RFC, "ims": flow.IMS}[strings.ToLower(name)]
	if !ok {
		return errors.New("the profiles are rfc and ims")
	}
	*f = profileFlag{profile: profile, isSet: true}
	return nil
}

// A trial is a scan that judges its messages, as check and flow do.
type trial struct {
	*scan
	profile profileFlag
	filter  judge.Filter
	all     bool
	// wanted, if not nil, picks the messages to report. The others are still
	// evidence, as a registration is for a call.
	wanted func(report.Verdict) bool

	judge   judge.Judge
	tally   report.Tally
	summary report.Summary
	copies  int
	// sawSequence says that some file held more than one message.
	sawSequence bool
}

func (a *app) newTrial() *trial {
	s := a.newScan()
	s.needsMessages = true
	return &trial{scan: s}
}

func (t *trial) addVerdictFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(&t.profile, "profile", "the rules across messages: rfc, or ims to add what 3GPP asks of a UE (default: rfc)")
	flags.StringSliceVar(&t.filter.Ignore, "ignore", nil,
		"leave out the findings of a `RULE`, such as sip.lr-value or 'sdp.*'; may be repeated")
	flags.BoolVar(&t.filter.ErrorsOnly, "errors-only", false, "leave out warnings")
	flags.BoolVar(&t.all, "all", false, "show a repeated finding each time, and every sender in the summary")
}

// eachVerdict calls visit for each verdict, and done at the end of each file.
func (t *trial) eachVerdict(files []string, visit func(report.Verdict) error, done func() error) error {
	t.judge.Checker.Profile = t.profile.profile
	t.judge.Checker.Password = t.password
	t.summary = report.Summary{All: t.all, NamesFiles: len(files) > 1}
	judging := pipeline.New(judge.Alone, func(m input.Message, alone []report.Finding) error {
		t.current = m.Data
		t.sawSequence = t.sawSequence || !m.Alone
		return t.deliver(t.judge.Add(m, alone), visit)
	})
	return t.eachMessage(files, judging, func() error {
		for _, v := range t.judge.Close() {
			if err := t.deliver(v, visit); err != nil {
				return err
			}
		}
		return done()
	})
}

func (t *trial) deliver(v report.Verdict, visit func(report.Verdict) error) error {
	if t.wanted != nil && !t.wanted(v) {
		return nil
	}
	v.Findings = t.filter.Apply(v.Findings)
	switch {
	case !v.CopyOf.IsZero():
		t.copies++
	case v.Late && len(v.Findings) == 0:
		return nil
	case !v.Late:
		t.tally.Messages++
	}
	t.tally.Count(v.Findings...)
	t.summary.Add(v)
	return visit(v)
}

// summarize prints the findings by sender and rule, unless there is just one message.
func (t *trial) summarize() error {
	if t.tally.Messages > 1 {
		_, _ = t.out.WriteString(t.summary.String()) // its error comes again with Flush
	}
	return t.out.Flush()
}

// remarks returns what the user should know beside the findings, a line each.
func (t *trial) remarks() []string {
	var lines []string
	if t.copies > 0 {
		lines = append(lines, "left out "+printable.Count(t.copies, "duplicate packet(s)"))
	}
	if n := t.filter.Dropped(); n > 0 {
		lines = append(lines, "left out "+printable.Count(n, "finding(s)")+", as asked")
	}
	for _, pattern := range t.filter.Unused() {
		lines = append(lines, "--ignore "+pattern+" matches no finding")
	}
	if !t.profile.isSet && t.sawSequence && t.judge.Checker.LooksLikeIMS() {
		lines = append(lines, "this looks like IMS: --profile ims adds what 3GPP asks of a UE")
	}
	return lines
}

// conclude reports the number of findings, and sets the exit status by it.
func (t *trial) conclude() {
	if t.tally.Errors > 0 {
		t.status = max(t.status, exitMessage)
	}
	if t.tally.Messages == 0 {
		return
	}
	for _, line := range t.remarks() {
		t.note(line)
	}
	t.note(t.tally.String())
}
