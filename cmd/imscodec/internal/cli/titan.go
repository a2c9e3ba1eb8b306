package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/ttcn/titan"
)

func (a *app) titanCommand() *cobra.Command {
	var serve bool
	cmd := &cobra.Command{
		Use:   "titan DIR",
		Short: "Write the TTCN-3 modules for Eclipse Titan",
		Long: `Write the TTCN-3 modules and their C++ shim into DIR/imscodec, and a Makefile and
an example into DIR. Then "make test" in DIR builds and runs the example.

After an update of imscodec, run this again: it brings DIR/imscodec up to date,
and leaves the rest of DIR alone.`,
		Example: "  imscodec titan suite\n  make -C suite test",
		RunE: func(_ *cobra.Command, args []string) error {
			switch {
			case serve && len(args) == 0:
				return titan.Serve(a.stdin, a.stdout)
			case serve:
				return errors.New("--serve takes no DIR")
			case len(args) != 1 || args[0] == "":
				return errors.New("expected one DIR to write into")
			}
			return titan.Write(args[0])
		},
	}
	cmd.Flags().BoolVar(&serve, "serve", false, "be the co-process of a test; the shim does this by itself")
	return cmd
}
