// Imscodec decodes, encodes and checks the messages of an IMS test system.
// Run "imscodec --help" for its commands.
package main

import (
	"os"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/memory"
)

func main() {
	memory.Aim(memory.Steady)
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
