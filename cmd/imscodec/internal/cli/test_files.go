package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/testrun"
	"github.com/imscodec/imscodec/simulator"
)

// readPIXIT returns the PIXIT of a file, or without one the defaults, as --set changes it.
func readPIXIT(file string, settings []string) (*simulator.PIXIT, error) {
	pixit := simulator.DefaultPIXIT()
	if file != "" {
		f, err := os.Open(file)
		if err != nil {
			return nil, err
		}
		defer func() { _ = f.Close() }() // only read
		if pixit, err = simulator.ReadPIXIT(f); err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
	}
	for _, setting := range settings {
		name, value, ok := strings.Cut(setting, "=")
		if !ok {
			return nil, errors.New("--set takes NAME=VALUE") // what it has instead may be a key
		}
		if err := pixit.Set(strings.TrimSpace(name), strings.TrimSpace(value)); err != nil {
			return nil, fmt.Errorf("--set: %w", err)
		}
	}
	return pixit, nil
}

// A testFiles has the files that a test writes.
type testFiles struct{ junit, html, pcap testFile }

type testFile struct {
	name string
	file *os.File // nil if it is not wanted
}

// create creates the files before the run, so that a bad name does not cost one.
func (t *testFiles) create(pixitName string) error {
	taken := []string{pixitName}
	for _, f := range []*testFile{&t.junit, &t.html, &t.pcap} {
		var err error
		switch {
		case f.name == "":
			continue
		case isAmong(f.name, taken):
			err = fmt.Errorf("%s: the file is named twice", f.name)
		case f == &t.pcap: // which may replace that of an earlier run
			f.file, err = os.Create(f.name)
		default:
			f.file, err = create(f.name, nil)
		}
		if err != nil {
			return err
		}
		taken = append(taken, f.name)
	}
	return nil
}

// isAmong reports whether a regular file also has one of the other names.
func isAmong(name string, others []string) bool {
	target, err := os.Stat(name)
	if err != nil || !target.Mode().IsRegular() {
		return false
	}
	for _, other := range others {
		if info, err := os.Stat(other); err == nil && os.SameFile(info, target) {
			return true
		}
	}
	return false
}

func (t *testFiles) capture() io.Writer {
	if t.pcap.file == nil {
		return nil
	}
	return t.pcap.file
}

func (t *testFiles) write(title string, outcomes []testrun.Outcome, remarks []string) error {
	var err error
	if t.junit.file != nil {
		err = testrun.WriteJUnit(t.junit.file, title, outcomes)
	}
	if t.html.file != nil {
		err = errors.Join(err, testrun.WriteHTML(t.html.file, title, outcomes, remarks))
	}
	return err
}

func (t *testFiles) close() error {
	var err error
	for _, f := range []testFile{t.junit, t.html, t.pcap} {
		if f.file != nil {
			err = errors.Join(err, f.file.Close())
		}
	}
	return err
}
