// Package mmi has the command's two upper testers (TS 34.229-3 clause 5.3): a
// person at a terminal, and a program.
package mmi

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"sync"
)

// A Terminal asks a person to carry out each command, and to press Enter.
type Terminal struct {
	in     io.Reader
	out    io.Writer
	listen sync.Once
	enter  chan struct{} // closed at the end of the input
}

// NewTerminal returns a Terminal that asks on out. From the first command on it
// reads in, to its end.
func NewTerminal(in io.Reader, out io.Writer) *Terminal {
	return &Terminal{in: in, out: out, enter: make(chan struct{}, 1)}
}

// Do returns when Enter is pressed, or at once if the input has ended.
func (t *Terminal) Do(ctx context.Context, command string) error {
	select {
	case <-t.enter: // pressed before the question, so it is no answer to it
	default:
	}
	if _, err := fmt.Fprintf(t.out, ">>> %s, then press Enter\n", command); err != nil {
		return err
	}
	t.listen.Do(func() { go t.read() })
	select {
	case <-t.enter:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (t *Terminal) read() {
	defer close(t.enter)
	failReadsInBackground()
	for lines := bufio.NewScanner(t.in); lines.Scan(); {
		select {
		case t.enter <- struct{}{}:
		default:
		}
	}
}
