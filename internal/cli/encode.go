package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"
)

func (a *app) encodeCommand() *cobra.Command {
	var literal bool
	cmd := &cobra.Command{
		Use:     "encode [FILE...]",
		Short:   `Turn the JSON of "decode --json" into wire octets`,
		Example: "  imscodec decode --json testdata/sip/call-1-invite.sip | imscodec encode",
		RunE: func(_ *cobra.Command, files []string) error {
			return a.eachFile(files, func(name string, r io.Reader) error { return a.encode(name, r, literal) })
		},
	}
	cmd.Flags().BoolVar(&literal, "literal", false, "write lengths and illegal text as given, for negative tests")
	return cmd
}

func (a *app) encode(name string, r io.Reader, literal bool) error {
	in := json.NewDecoder(r)
	in.DisallowUnknownFields()
	for n := 1; ; n++ {
		var rec record
		if err := in.Decode(&rec); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			a.fail(exitMessage, fmt.Errorf("%s: message %d: %w", name, n, err))
			return nil
		}
		wire, err := rec.encode(literal)
		if err != nil {
			a.fail(exitMessage, fmt.Errorf("%s: message %d: %w", name, n, err))
		} else if _, err := a.stdout.Write(wire); err != nil {
			return err
		}
	}
}

func (rec record) encode(literal bool) ([]byte, error) {
	p, err := findProtocol(rec.Type)
	switch {
	case err != nil:
		return nil, err
	case rec.Value == nil:
		return nil, errors.New(`it has no "value"`)
	}
	return p.encode(rec.Value, literal)
}
