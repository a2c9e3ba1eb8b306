package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

func (a *app) flowCommand() *cobra.Command {
	s := a.newScan()
	s.needsMessages = true
	var callIDs []string
	var htmlName string
	cmd := &cobra.Command{
		Use:   "flow [FILE]",
		Short: "Draw a capture as a ladder diagram, with its findings",
		Example: "  imscodec flow testdata/volte.pcap\n" +
			"  imscodec flow --html call.html --call-id 'c41d8a7702be4f35@[2001:db8:1::10]' testdata/volte.pcap",
		Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, files []string) error {
			if htmlName == "" {
				return s.flow(files, callIDs, ladder.NewText(s.out))
			}
			return s.flowHTML(files, callIDs, htmlName)
		},
	}
	cmd.Flags().StringArrayVar(&callIDs, "call-id", nil, "draw only the messages with this Call-`ID`; may be repeated")
	cmd.Flags().StringVar(&htmlName, "html", "", "write the ladder to `FILE` as one web page")
	return cmd
}

func (s *scan) flow(files, callIDs []string, l *ladder.Ladder) error {
	var tally report.Tally
	others := 0
	err := s.eachMessage(files, func(m input.Message) error {
		switch {
		case m.Place == nil:
			return fmt.Errorf("%s: a ladder needs a pcap or pcapng capture; "+
				"for saved messages there are decode and check", m.File)
		case callIDs != nil && !slices.Contains(callIDs, ladder.CallID(m)):
			others++
			return nil
		}
		findings := m.Check()
		tally.Add(findings)
		return l.Add(m, findings)
	}, l.Close)
	if err != nil {
		return err
	}
	if tally.Messages == 0 && others > 0 {
		return fmt.Errorf("no message has a Call-ID in %q; without --call-id, flow lists them", callIDs)
	}
	s.conclude(tally)
	return nil
}

func (s *scan) flowHTML(files, callIDs []string, name string) error {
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
	err := s.flow(files, callIDs, ladder.NewHTML(page, title))
	if f != nil {
		err = errors.Join(err, f.Close())
	}
	return err
}
