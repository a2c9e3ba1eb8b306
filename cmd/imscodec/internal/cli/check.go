package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

func (a *app) checkCommand() *cobra.Command {
	t := a.newTrial()
	var asJSON bool
	var junitName string
	cmd := &cobra.Command{
		Use:   "check [FILE...]",
		Short: "Report where messages, calls and registrations break their standards",
		Example: "  imscodec check --profile ims testdata/volte.pcap\n" +
			"  imscodec check --junit report.xml testdata/sip/*.sip",
		RunE: func(_ *cobra.Command, files []string) error {
			if err := t.filter.Validate(); err != nil {
				return err
			}
			if junitName == "" {
				return t.check(files, asJSON, nil)
			}
			f, err := create(junitName, files)
			if err != nil {
				return err
			}
			junit, err := report.NewJUnit(f, "imscodec check")
			if err == nil {
				t.unread = junit.AddError
				err = errors.Join(t.check(files, asJSON, junit), junit.Close())
			}
			return errors.Join(err, f.Close())
		},
	}
	t.addFlags(cmd)
	t.addVerdictFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object a line for each finding")
	cmd.Flags().StringVar(&junitName, "junit", "", "also write a JUnit report to `FILE`")
	return cmd
}

func (t *trial) check(files []string, asJSON bool, junit *report.JUnit) error {
	var digest *report.Digest // of the current file
	visit := func(v report.Verdict) error {
		if junit != nil {
			if err := junit.Add(report.CaseOf(v)); err != nil {
				return err
			}
		}
		if asJSON {
			return report.JSON(t.out, v)
		}
		if t.all {
			_, err := t.out.WriteString(report.Text(v))
			return err
		}
		if digest == nil {
			digest = report.NewDigest(t.out, t.out.live && v.Message.Place != nil)
		}
		return digest.Add(v)
	}
	endFile := func() error {
		if digest == nil {
			return nil
		}
		err := digest.Close()
		digest = nil
		return err
	}
	err := t.eachVerdict(files, visit, endFile)
	if err == nil && !asJSON {
		err = t.summarize()
	}
	if err == nil {
		t.conclude()
	}
	return err
}
