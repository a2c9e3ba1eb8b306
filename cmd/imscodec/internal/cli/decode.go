package cli

import (
	"bytes"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/record"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/tree"
)

func (a *app) decodeCommand() *cobra.Command {
	s := a.newScan()
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "decode [FILE...]",
		Short: "Print messages as a tree, or as JSON",
		Example: "  imscodec decode testdata/sip/call-1-invite.sip\n" +
			"  imscodec decode --json --type sip testdata/volte.pcap",
		RunE: func(_ *cobra.Command, files []string) error {
			return s.eachMessage(files, func(m input.Message) error { return s.decode(m, asJSON, len(files) > 1) }, nil)
		},
	}
	s.addFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object a line for each message")
	return cmd
}

func (s *scan) decode(m input.Message, asJSON, severalFiles bool) error {
	value, failure := m.JSON()
	if failure != nil {
		s.out.settle()
		s.fail(exitMessage, fmt.Errorf("%s: %w", report.Locate(m, failure), failure))
	} else if n := m.Surplus(); n > 0 {
		s.out.settle()
		s.note(m.Name() + ": left out " + printable.Count(n, "octet(s)") + " beyond Content-Length")
	}
	// A quote inside a JSON string is escaped, so only the member itself matches.
	if m.Place == nil && bytes.Contains(value, []byte(`"malformedHeader_List":`)) {
		s.out.settle()
		s.note(m.Name() + `: some headers are malformed and stay text; "imscodec check" says why`)
	}
	if asJSON {
		return record.Write(s.out.Writer, m, value, failure)
	}
	if failure != nil {
		return nil
	}
	text, err := tree.Format(value)
	if err != nil {
		return err
	}
	if severalFiles || !m.Alone {
		text = report.Heading(m) + "\n" + text + "\n"
	}
	_, err = s.out.WriteString(text)
	return err
}
