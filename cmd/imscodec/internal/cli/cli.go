// Package cli is the imscodec command.
package cli

import (
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

const overview = `Decode, encode and check the messages of an IMS test system.

A FILE is a pcap or pcapng capture, or holds messages as octets, text or hex.
Without one, or for "-", standard input is read.

The exit status is 0 if all is well, 1 for an undecodable message or an error
finding, and 2 for bad usage or an unreadable file.`

// The exit statuses.
const (
	exitOK      = 0
	exitMessage = 1 // an undecodable message or an error finding
	exitUsage   = 2 // bad usage or an unreadable file
)

// An app is one run of the command.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	status         int
	keyHider       *strings.Replacer
}

// Run runs the command with the given arguments, and returns its exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr, status: exitOK, keyHider: keyHider(args)}
	root := &cobra.Command{
		Use:           "imscodec",
		Short:         "Decode, encode and check the messages of an IMS test system",
		Long:          overview,
		Example:       "  imscodec flow testdata/volte.pcap\n  imscodec check testdata/volte.pcap",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(a.decodeCommand(), a.encodeCommand(), a.checkCommand(), a.flowCommand())
	root.CompletionOptions.HiddenDefaultCmd = true
	a.addGen(root)
	a.addSigcomp(root)
	root.AddCommand(a.testCommand(), a.titanCommand())
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	if err := root.Execute(); err != nil {
		a.fail(exitUsage, err)
	}
	return a.status
}

// fail reports an error, and raises the exit status to at least status.
func (a *app) fail(status int, err error) {
	a.status = max(a.status, status)
	a.note(err.Error())
}

// note writes a remark to standard error.
func (a *app) note(text string) {
	prefix := "imscodec: "
	for line := range strings.SplitSeq(strings.TrimSpace(a.keyHider.Replace(text)), "\n") {
		_, _ = fmt.Fprintln(a.stderr, prefix+report.Line([]byte(line))) // there is nowhere else to report
		prefix = ""
	}
}

// version returns the module's version, as the go command stamped it.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// eachFile calls visit for each named file, or for standard input. It goes on
// after a file that cannot be opened, and stops at an error of visit.
func (a *app) eachFile(names []string, visit func(name string, r io.Reader) error) error {
	if len(names) == 0 {
		names = []string{"-"}
	}
	for _, name := range names {
		if name == "-" {
			if err := visit("stdin", a.stdin); err != nil {
				return err
			}
			continue
		}
		f, err := os.Open(name)
		if err != nil {
			a.fail(exitUsage, err)
			continue
		}
		err = visit(name, f)
		_ = f.Close() // only read
		if err != nil {
			return err
		}
	}
	return nil
}
