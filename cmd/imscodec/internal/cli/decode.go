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

// A decodeForm says how decode prints a message.
type decodeForm struct{ json, paths bool }

func (f decodeForm) tree(m input.Message, value []byte) (string, error) {
	if f.paths {
		return tree.Paths(value)
	}
	return tree.Format(m.Type, value)
}

func (a *app) decodeCommand() *cobra.Command {
	s := a.newScan()
	var form decodeForm
	cmd := &cobra.Command{
		Use:   "decode [FILE...]",
		Short: "Print messages as a tree, or as JSON",
		Example: "  imscodec decode testdata/sip/call-1-invite.sip\n" +
			"  imscodec decode --json --type sip testdata/volte.pcap",
		RunE: func(_ *cobra.Command, files []string) error {
			return s.eachMessage(files, func(m input.Message) error { return s.decode(m, form, len(files) > 1) }, nil)
		},
	}
	s.addFlags(cmd)
	cmd.Flags().BoolVar(&form.json, "json", false, "print one JSON object a line for each message")
	cmd.Flags().BoolVar(&form.paths, "paths", false, "show every TTCN-3 field of the tree under its own name")
	cmd.MarkFlagsMutuallyExclusive("json", "paths")
	return cmd
}

func (s *scan) decode(m input.Message, form decodeForm, severalFiles bool) error {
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
	if form.json {
		return record.Write(s.out.Writer, m, value, failure)
	}
	if failure != nil {
		return nil
	}
	text, err := form.tree(m, value)
	if err != nil {
		return err
	}
	if severalFiles || !m.Alone {
		text = report.Heading(m) + "\n" + text + "\n"
	}
	_, err = s.out.WriteString(text)
	return err
}
