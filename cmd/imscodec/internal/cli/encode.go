package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/memory"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/record"
)

func (a *app) encodeCommand() *cobra.Command {
	var encoder record.Encoder
	cmd := &cobra.Command{
		Use:   "encode [FILE...]",
		Short: `Turn the JSON of "decode --json" into wire octets`,
		Example: "  imscodec decode --json testdata/sip/call-1-invite.sip | imscodec encode\n" +
			"  imscodec encode --type sdp testdata/sdp/volte-offer.json",
		RunE: func(_ *cobra.Command, files []string) error {
			return a.eachFile(files, func(name string, r io.Reader) error { return a.encode(encoder, name, r) })
		},
	}
	cmd.Flags().BoolVar(&encoder.Literal, "literal", false,
		"write lengths and illegal text as given, for negative tests")
	cmd.Flags().Var((*typeFlag)(&encoder.Type), "type", `the type of values that come without "type": `+protocol.Names)
	return cmd
}

func (a *app) encode(encoder record.Encoder, name string, r io.Reader) error {
	defer memory.Aim(memory.Bulk)()
	for wire, err := range encoder.Encode(r) {
		if fault, ok := errors.AsType[*record.Error](err); ok {
			a.fail(exitMessage, fmt.Errorf("%s:%w", name, fault))
		} else if err != nil {
			a.fail(exitUsage, fmt.Errorf("%s: %w", name, err))
		} else if _, err := a.stdout.Write(wire); err != nil {
			return err
		}
	}
	return nil
}
