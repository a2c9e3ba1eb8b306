// Imscodec decodes, encodes and checks the messages of an IMS test system.
// Run "imscodec --help" for its commands.
package main

import (
	"os"
	"runtime/debug"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/cli"
)

// memoryGoal makes the collector work harder near it. Left alone, it lets the
// heap grow to twice what is in use. Nothing fails beyond the goal.
const memoryGoal = 168 << 20

func main() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memoryGoal)
	}
	os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
