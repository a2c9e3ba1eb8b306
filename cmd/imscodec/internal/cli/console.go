package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"time"
)

const progressInterval = 500 * time.Millisecond

// A console buffers standard output, and shows progress on standard error if
// that is a terminal.
type console struct {
	*bufio.Writer
	stdout, terminal io.Writer
	shown            int // the length of the line of progress
	// live says that the current source is a pipe, whose end may be far off.
	live bool
}

func (a *app) newConsole() *console {
	c := &console{stdout: a.stdout}
	c.Writer = bufio.NewWriterSize(writerFunc(c.write), 64<<10)
	if isTerminal(a.stderr) {
		c.terminal = a.stderr
	}
	return c
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(b []byte) (int, error) { return f(b) }

func isTerminal(w io.Writer) bool {
	info := stat(w)
	return info != nil && info.Mode()&os.ModeCharDevice != 0
}

// stat describes a reader or writer that is a file, or returns nil.
func stat(stream any) os.FileInfo {
	if f, ok := stream.(interface{ Stat() (os.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil {
			return info
		}
	}
	return nil
}

func (c *console) write(b []byte) (int, error) {
	if c.shown > 0 && isTerminal(c.stdout) {
		c.show("")
	}
	return c.stdout.Write(b)
}

// show replaces the line of progress.
func (c *console) show(text string) {
	if c.shown > 0 || text != "" {
		_, _ = io.WriteString(c.terminal, "\r"+strings.Repeat(" ", c.shown)+"\r"+text) // it is only progress
	}
	c.shown = len(text)
}

// settle makes way for a remark on standard error.
func (c *console) settle() {
	c.show("")
	_ = c.Flush() // its error comes again with the next call
}

// A watchedReader keeps a console up to date while a file is read.
type watchedReader struct {
	source     io.Reader
	console    *console
	catchUp    func() error
	isFile     bool // no read of it has to wait for long
	size, done int64
	due        time.Time
}

// watch returns a reader of source. That calls catchUp, which completes the
// results of what was read, before it touches the console.
func (c *console) watch(source io.Reader, catchUp func() error) io.Reader {
	r := &watchedReader{source: source, console: c, catchUp: catchUp, due: time.Now().Add(progressInterval)}
	info := stat(source)
	c.live = info != nil && !info.Mode().IsRegular()
	if info != nil && !c.live {
		r.isFile, r.size = true, info.Size()
	}
	return r
}

func (r *watchedReader) Read(b []byte) (int, error) {
	// A live capture may keep this call waiting, so results go out first.
	if isDue := time.Now().After(r.due); isDue || !r.isFile {
		if err := r.catchUp(); err != nil {
			return 0, err
		}
		_ = r.console.Flush() // its error comes again with the next write
		if isDue {
			r.showProgress()
		}
	}
	n, err := r.source.Read(b)
	r.done += int64(n)
	return n, err
}

func (r *watchedReader) showProgress() {
	r.due = time.Now().Add(progressInterval)
	if r.console.terminal == nil || r.done < 1e6 {
		return
	}
	text := fmt.Sprintf("imscodec: read %d MB", r.done/1e6)
	if r.size > 0 {
		text += fmt.Sprintf(" of %d MB (%d%%)", r.size/1e6, 100*r.done/r.size)
	}
	r.console.show(text)
}
