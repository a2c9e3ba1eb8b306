package report

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
)

// A Case is one test case of a JUnit report. It has passed unless it has a Problem.
// Its text may hold any octets.
type Case struct {
	Class, Name string
	// Duration is left out if it is 0.
	Duration                time.Duration
	Failure, Error, Skipped *Problem
	Output                  string
}

// A Problem says why a [Case] has not passed.
type Problem struct {
	Type    string `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// CaseOf returns the case of a message. It fails if it has an error; warnings
// are only its output.
func CaseOf(v Verdict) Case {
	m := v.Message
	unit := UnitMessage
	if m.Place != nil {
		unit = UnitFrame
	}
	c := Case{Class: m.File, Name: Ref{unit, m.Number}.String() + ": " + m.Title()}
	if v.Late {
		c.Name += ", in hindsight"
	}
	firstError := slices.IndexFunc(v.Findings, Finding.IsError)
	switch {
	case !v.CopyOf.IsZero():
		c.Skipped = &Problem{Message: "a copy of " + v.CopyOf.String()}
	case firstError >= 0:
		f := v.Findings[firstError]
		c.Failure = &Problem{Type: f.Rule, Message: f.Message, Text: Text(v)}
	default:
		c.Output = Text(v)
	}
	return c
}

// A JUnit writes a report. That starts with its totals, so the cases wait in a
// temporary file.
type JUnit struct {
	w     io.Writer
	suite string
	spool *os.File
	cases *xml.Encoder

	tests, failures, errors, skipped int
}

type xmlCase struct {
	XMLName xml.Name `xml:"testcase"`
	Class   string   `xml:"classname,attr"`
	Name    string   `xml:"name,attr"`
	Seconds string   `xml:"time,attr,omitempty"`
	Failure *Problem `xml:"failure"`
	Error   *Problem `xml:"error"`
	Skipped *Problem `xml:"skipped"`
	Output  string   `xml:"system-out,omitempty"`
}

// NewJUnit returns a JUnit that writes a suite of the given name to w when it is closed.
func NewJUnit(w io.Writer, suite string) (*JUnit, error) {
	spool, err := os.CreateTemp("", "imscodec-junit-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(spool.Name()) // where an open file can go, an interrupted run leaves none
	j := &JUnit{w: w, suite: suite, spool: spool, cases: xml.NewEncoder(spool)}
	j.cases.Indent("    ", "  ")
	return j, nil
}

// Add adds a case.
func (j *JUnit) Add(c Case) error {
	j.tests++
	switch {
	case c.Error != nil:
		j.errors++
	case c.Failure != nil:
		j.failures++
	case c.Skipped != nil:
		j.skipped++
	}
	element := xmlCase{
		Class: printable.String(c.Class), Name: printable.String(c.Name), Output: printableLines(c.Output),
		Failure: c.Failure.printable(), Error: c.Error.printable(), Skipped: c.Skipped.printable(),
	}
	if c.Duration > 0 {
		element.Seconds = fmt.Sprintf("%.3f", c.Duration.Seconds())
	}
	return j.cases.Encode(element)
}

func (p *Problem) printable() *Problem {
	if p == nil {
		return nil
	}
	return &Problem{Type: printable.String(p.Type), Message: printable.String(p.Message), Text: printableLines(p.Text)}
}

func printableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = printable.String(line)
	}
	return strings.Join(lines, "\n")
}

// AddError adds a file that could not be read to its end.
func (j *JUnit) AddError(file string, cause error) error {
	return j.Add(Case{Class: file, Name: "reading", Error: &Problem{Message: cause.Error()}})
}

// Close writes the report.
func (j *JUnit) Close() error {
	defer func() {
		_ = j.spool.Close() // it has been read back
		_ = os.Remove(j.spool.Name())
	}()
	if _, err := j.spool.Seek(0, io.SeekStart); err != nil {
		return err
	}
	totals := fmt.Sprintf(`name="%s" tests="%d" failures="%d" errors="%d"`,
		html.EscapeString(printable.String(j.suite)), j.tests, j.failures, j.errors)
	skipped := "" // which the schemas allow only on the inner element
	if j.skipped > 0 {
		skipped = fmt.Sprintf(` skipped="%d"`, j.skipped)
	}
	out := bufio.NewWriter(j.w) // which keeps its first error for Flush
	_, _ = out.WriteString(xml.Header + "<testsuites " + totals + ">\n  <testsuite " + totals + skipped + ">\n")
	_, err := io.Copy(out, j.spool)
	_, _ = out.WriteString("\n  </testsuite>\n</testsuites>\n")
	return errors.Join(err, out.Flush())
}
