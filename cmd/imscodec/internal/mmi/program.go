package mmi

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// patience is how long a program has to end once it is told to.
const patience = 2 * time.Second

// A Program is run for each command, with its text as the last argument. No
// shell is involved.
type Program struct {
	args   []string
	output io.Writer

	mu     sync.Mutex // held while the program runs
	caseID string
}

// word matches the first word of a command line, which may be in quotes.
var word = regexp.MustCompile(`^(?:"([^"]*)"|'([^']*)'|([^\s"']+))(?:\s+|$)`)

// NewProgram returns the Program of a command line: a program's name, and then
// any arguments. Its standard output and error go to output.
func NewProgram(line string, output io.Writer) (*Program, error) {
	if _, err := exec.LookPath(line); err == nil {
		return &Program{args: []string{line}, output: output}, nil
	}
	args, err := split(line)
	if err != nil {
		return nil, err
	}
	if _, err := exec.LookPath(args[0]); err != nil {
		return nil, err
	}
	return &Program{args: args, output: output}, nil
}

func split(line string) ([]string, error) {
	var words []string
	for rest := strings.TrimSpace(line); rest != ""; {
		match := word.FindStringSubmatch(rest)
		if match == nil {
			return nil, fmt.Errorf("expected quotes only around whole words, found %q", rest)
		}
		words = append(words, strings.Join(match[1:], ""))
		rest = rest[len(match[0]):]
	}
	if len(words) == 0 {
		return nil, errors.New("expected a program, found none")
	}
	return words, nil
}

// SetCase waits until the program is not running, and gives its later runs the
// environment variable IMSCODEC_CASE.
func (p *Program) SetCase(id string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.caseID = id
}

// Wait waits until the program is not running.
func (p *Program) Wait() { p.SetCase("") }

// Do runs the program, and fails unless its exit status is 0. What it starts in
// the background may go on after it has ended.
func (p *Program) Do(ctx context.Context, command string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	cmd := exec.CommandContext(ctx, p.args[0], slices.Concat(p.args[1:], []string{command})...)
	cmd.Env = append(cmd.Environ(), "IMSCODEC_CASE="+p.caseID)
	cmd.Stdout, cmd.Stderr = p.output, p.output
	cmd.WaitDelay = patience
	cancelWithChildren(cmd)
	if err := cmd.Run(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return fmt.Errorf("%s: %w", p.args[0], err)
	}
	return nil
}
