package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

func (a *app) checkCommand() *cobra.Command {
	s := a.newScan()
	s.needsMessages = true
	var asJSON bool
	var junitName string
	cmd := &cobra.Command{
		Use:   "check [FILE...]",
		Short: "Report where messages break their standards",
		Example: "  imscodec check testdata/volte.pcap\n" +
			"  imscodec check --junit report.xml testdata/sip/*.sip",
		RunE: func(_ *cobra.Command, files []string) error {
			if junitName == "" {
				return s.check(files, asJSON, nil)
			}
			f, err := create(junitName, files)
			if err != nil {
				return err
			}
			junit, err := report.NewJUnit(f)
			if err == nil {
				s.unread = junit.AddError
				err = errors.Join(s.check(files, asJSON, junit), junit.Close())
			}
			return errors.Join(err, f.Close())
		},
	}
	s.addFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object a line for each finding")
	cmd.Flags().StringVar(&junitName, "junit", "", "also write a JUnit report to `FILE`")
	return cmd
}

func (s *scan) check(files []string, asJSON bool, junit *report.JUnit) error {
	var tally report.Tally
	err := s.eachMessage(files, func(m input.Message) error {
		findings := m.Check()
		tally.Add(findings)
		if junit != nil {
			if err := junit.Add(m, findings); err != nil {
				return err
			}
		}
		if asJSON {
			return report.JSON(s.out, m, findings)
		}
		_, err := s.out.WriteString(report.Text(m, findings))
		return err
	}, nil)
	if err == nil {
		s.conclude(tally)
	}
	return err
}

// conclude reports the number of findings, and sets the exit status by it.
func (a *app) conclude(tally report.Tally) {
	if tally.Errors > 0 {
		a.status = max(a.status, exitMessage)
	}
	if tally.Messages > 0 {
		a.note(tally.String())
	}
}
