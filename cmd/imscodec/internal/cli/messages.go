package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
)

// typeFlag is the value of --type.
type typeFlag protocol.Type

func (f *typeFlag) String() string { return string(*f) }
func (f *typeFlag) Type() string   { return "T" }

func (f *typeFlag) Set(name string) error {
	t, err := protocol.Parse(name)
	*f = typeFlag(t)
	return err
}

// A scan is one command's pass over the messages of its files.
type scan struct {
	*app
	out     *console
	options input.Options
	// unread, if not nil, hears of each file that gave less than it should.
	unread func(name string, cause error) error
	// needsMessages makes a capture without messages such a file.
	needsMessages bool
	// current is the message that is being judged.
	current []byte
}

func (a *app) newScan() *scan { return &scan{app: a, out: a.newConsole()} }

func (s *scan) addFlags(cmd *cobra.Command) {
	cmd.Flags().Var((*typeFlag)(&s.options.Type), "type",
		"the type of the messages: "+protocol.Names+" (default: detected)")
	cmd.Flags().BoolVar(&s.options.Exact, "exact", false, "take a file's octets as one message, and repair nothing")
	s.addKeyFlags(cmd)
}

// A sink is a [pipeline.Pipeline]. Until Wait returns, the console and the exit
// status belong to it.
type sink interface {
	Add(input.Message) error
	Wait() error
}

// eachMessage adds each message in the named files to a sink, and stops at its
// first error. It calls done, if not nil, between a file's results and the
// remarks on it.
func (s *scan) eachMessage(names []string, to sink, done func() error) error {
	if len(names) == 0 {
		names = []string{"-"}
	}
	for _, name := range names {
		opened := false
		err := s.eachFile([]string{name}, func(name string, r io.Reader) error {
			opened = true
			return s.read(name, r, to, done)
		})
		if !opened && s.unread != nil {
			err = s.unread(name, errors.New("the file cannot be opened"))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *scan) read(name string, r io.Reader, to sink, done func() error) error {
	messages := 0
	result, err := input.Read(name, s.out.watch(r, to.Wait), s.options, func(m input.Message) error {
		messages++
		return to.Add(m)
	})
	stopped := to.Wait()
	if stopped == nil && done != nil {
		stopped = done()
	}
	s.out.settle()
	if stopped == nil {
		stopped = s.out.Flush()
	}
	if stopped != nil {
		return stopped
	}

	for _, note := range result.Notes {
		s.note(name + ": " + note)
	}
	status := exitMessage
	if _, ok := errors.AsType[input.ContentError](err); err != nil && !ok {
		status = exitUsage
	}
	if summary := result.Capture; summary != nil {
		if err == nil {
			err = s.shortfall(*summary, messages)
		}
		defer s.note(name + ": " + summary.String())
	}
	if err == nil {
		return nil
	}
	s.fail(status, fmt.Errorf("%s: %w", name, err))
	if s.unread != nil {
		return s.unread(name, err)
	}
	return nil
}

// shortfall returns an error if a capture gave less than the command needs.
func (s *scan) shortfall(summary capture.Summary, messages int) error {
	wantsSIP := s.options.Type == "" || s.options.Type == protocol.SIP
	switch unchecked := summary.Unchecked(); {
	case summary.Damaged():
		return errors.New("the capture is damaged or cut short")
	case unchecked != nil && wantsSIP && s.needsMessages:
		return unchecked
	case messages == 0 && s.needsMessages:
		return errors.New("the capture holds no message")
	}
	return nil
}

// create creates a file for a report. It refuses one that is also an input, or a
// capture: "--junit a.pcap b.pcap" is a slip that must not cost a trace.
func create(name string, inputs []string) (*os.File, error) {
	if target, err := os.Stat(name); err == nil && target.Mode().IsRegular() {
		for _, in := range inputs {
			if source, err := os.Stat(in); err == nil && os.SameFile(source, target) {
				return nil, fmt.Errorf("%s: the report would overwrite its own input", name)
			}
		}
		if isCapture(name) {
			return nil, fmt.Errorf("%s: the report would overwrite a capture", name)
		}
	}
	return os.Create(name)
}

func isCapture(name string) bool {
	f, err := os.Open(name)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }() // only read
	return input.IsCapture(f)
}
