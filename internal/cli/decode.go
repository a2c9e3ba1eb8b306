package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/internal/tree"
	"github.com/imscodec/imscodec/sip"
)

// A record is one line of "decode --json".
type record struct {
	Type  string          `json:"type"`
	Value json.RawMessage `json:"value,omitzero"`
	Error string          `json:"error,omitzero"`
}

func (a *app) decodeCommand() *cobra.Command {
	var typeName string
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "decode [FILE...]",
		Short:   "Print messages as a tree, or as JSON",
		Example: "  imscodec decode testdata/sip/call-1-invite.sip",
		RunE: func(_ *cobra.Command, files []string) error {
			if _, err := findProtocol(cmp.Or(typeName, "sip")); err != nil {
				return err
			}
			return a.eachFile(files, func(name string, r io.Reader) error {
				return a.decode(name, r, typeName, asJSON)
			})
		},
	}
	cmd.Flags().StringVar(&typeName, "type", "", "the type of the messages (default: detected)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object for each message")
	return cmd
}

func (a *app) decode(name string, r io.Reader, typeName string, asJSON bool) error {
	wire, err := io.ReadAll(io.LimitReader(r, sip.DefaultMaxSize+1))
	if err != nil {
		a.fail(exitUsage, err)
		return nil
	}
	p, err := findProtocol(cmp.Or(typeName, detect(wire)))
	if err != nil {
		return err
	}
	result := record{Type: p.name}
	if result.Value, err = p.decode(wire); err != nil {
		a.fail(exitMessage, fmt.Errorf("%s: %w", name, err))
		result.Error = err.Error()
	}
	if asJSON {
		out := json.NewEncoder(a.stdout)
		out.SetEscapeHTML(false)
		return out.Encode(result)
	}
	if result.Value == nil {
		return nil
	}
	text, err := tree.Format(result.Value)
	if err == nil {
		_, err = io.WriteString(a.stdout, text)
	}
	return err
}
