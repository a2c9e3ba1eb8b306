package cli

import (
	"bytes"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/pipeline"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/record"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/tree"
)

// A decodeForm says how decode prints a message.
type decodeForm struct{ json, paths, severalFiles bool }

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
			form.severalFiles = len(files) > 1
			decoding := pipeline.New(form.decode, func(m input.Message, d decoded) error { return s.print(m, d, form) })
			return s.eachMessage(files, decoding, nil)
		},
	}
	s.addFlags(cmd)
	cmd.Flags().BoolVar(&form.json, "json", false, "print one JSON object a line for each message")
	cmd.Flags().BoolVar(&form.paths, "paths", false, "show every TTCN-3 field of the tree under its own name")
	cmd.MarkFlagsMutuallyExclusive("json", "paths")
	return cmd
}

// decoded is what decode makes of one message.
type decoded struct {
	value   []byte // the JSON form
	failure error  // why there is none
	remarks []string
	tree    string
	treeErr error
}

// decode does the work that needs no other message.
func (f decodeForm) decode(m input.Message) (d decoded) {
	d.value, d.failure = m.JSON()
	if d.failure != nil {
		return d
	}
	if n := m.Surplus(); n > 0 {
		d.remarks = append(d.remarks, "left out "+printable.Count(n, "octet(s)")+" beyond Content-Length")
	}
	// A quote inside a JSON string is escaped, so only the member itself matches.
	if m.Place == nil && bytes.Contains(d.value, []byte(`"malformedHeader_List":`)) {
		d.remarks = append(d.remarks, `some headers are malformed and stay text; "imscodec check" says why`)
	}
	if !f.json {
		d.tree, d.treeErr = f.tree(m, d.value)
	}
	return d
}

func (s *scan) print(m input.Message, d decoded, form decodeForm) error {
	if d.failure != nil {
		s.out.settle()
		s.fail(exitMessage, fmt.Errorf("%s: %w", report.Locate(m, d.failure), d.failure))
	}
	for _, remark := range d.remarks {
		s.out.settle()
		s.note(m.Name() + ": " + remark)
	}
	if form.json {
		return record.Write(s.out.Writer, m, d.value, d.failure)
	}
	if d.failure != nil || d.treeErr != nil {
		return d.treeErr
	}
	text := d.tree
	if form.severalFiles || !m.Alone {
		text = report.Heading(m) + "\n" + text + "\n"
	}
	_, err := s.out.WriteString(text)
	return err
}
