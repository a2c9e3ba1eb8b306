// Imscodec decodes, encodes and checks the messages of an IMS test system.
// Run "imscodec --help" for its commands.
package main

import (
	"os"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
)

func main() {
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
