package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

func (a *app) flowCommand() *cobra.Command {
	t := a.newTrial()
	var callIDs []string
	var htmlName string
	cmd := &cobra.Command{
		Use:   "flow [FILE]",
		Short: "Draw a capture or a log as a ladder diagram, with its findings",
		Example: "  imscodec flow --profile ims testdata/volte.pcap\n" +
			"  imscodec flow --html call.html --call-id 'c41d8a7702be4f35@[2001:db8:1::10]' testdata/volte.pcap",
		Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, files []string) error {
			if err := t.filter.Validate(); err != nil {
				return err
			}
			if htmlName != "" {
				return t.flowHTML(files, callIDs, htmlName)
			}
			if err := t.flow(files, callIDs, ladder.NewText(t.out, t.all)); err != nil {
				return err
			}
			if err := t.summarize(); err != nil {
				return err
			}
			t.conclude()
			return nil
		},
	}
	t.addKeyFlags(cmd)
	t.addVerdictFlags(cmd)
	cmd.Flags().StringArrayVar(&callIDs, "call-id", nil, "draw only the messages with this Call-`ID`; may be repeated")
	cmd.Flags().StringVar(&htmlName, "html", "", "write the ladder to `FILE` as one web page")
	return cmd
}

func (t *trial) flow(files, callIDs []string, l *ladder.Ladder) error {
	others := 0
	if callIDs != nil {
		t.wanted = func(v report.Verdict) bool {
			if slices.Contains(callIDs, ladder.CallID(v.Message)) {
				return true
			}
			others++
			return false
		}
	}
	var recording ladder.Recording
	draw := func(v report.Verdict) error {
		if !v.CopyOf.IsZero() {
			return nil
		}
		step, ok := recording.Step(v)
		if !ok {
			return fmt.Errorf("%s: a ladder needs a pcap or pcapng capture, or a log of SIP messages; "+
				"for other saved messages there are decode and check", v.Message.File)
		}
		if v.Late {
			return l.Amend(step)
		}
		return l.Add(step)
	}
	// A page is read without standard error, so it must say what is missing from it.
	var gaps []string
	t.unread = func(_ string, cause error) error {
		gaps = append(gaps, "incomplete: "+cause.Error())
		return nil
	}
	if err := t.eachVerdict(files, draw, l.Flush); err != nil {
		return err
	}
	if err := l.Close(gaps, t.remarks()); err != nil {
		return err
	}
	if t.tally.Messages == 0 && others > 0 {
		return fmt.Errorf("no message has a Call-ID in %q; without --call-id, flow lists them", callIDs)
	}
	if recording.Guessed() {
		t.note("the log does not say who sent each message, so the arrows follow the top Via")
	}
	return nil
}

func (t *trial) flowHTML(files, callIDs []string, name string) error {
	title := "stdin"
	if len(files) > 0 && files[0] != "-" {
		title = filepath.Base(files[0])
	}
	// The page is created once there is something to draw.
	var f *os.File
	page := writerFunc(func(b []byte) (n int, err error) {
		if f == nil {
			f, err = create(name, files)
			if err != nil {
				return 0, err
			}
		}
		return f.Write(b)
	})
	err := t.flow(files, callIDs, ladder.NewHTML(page, title))
	if f != nil {
		err = errors.Join(err, f.Close())
	}
	if err == nil {
		t.conclude()
	}
	return err
}
