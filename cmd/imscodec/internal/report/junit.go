package report

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/printable"
	"github.com/imscodec/imscodec/diag"
)

// A JUnit writes a report with one test case for each message. The report starts
// with its totals, so the cases wait in a temporary file.
type JUnit struct {
	w     io.Writer
	spool *os.File
	cases *xml.Encoder

	tests, failures, errors int
}

type testCase struct {
	XMLName xml.Name `xml:"testcase"`
	Class   string   `xml:"classname,attr"`
	Name    string   `xml:"name,attr"`
	Failure *problem `xml:"failure"`
	Error   *problem `xml:"error"`
	Output  string   `xml:"system-out,omitempty"`
}

type problem struct {
	Type    string `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// NewJUnit returns a JUnit that writes to w when it is closed.
func NewJUnit(w io.Writer) (*JUnit, error) {
	spool, err := os.CreateTemp("", "imscodec-junit-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(spool.Name()) // where an open file can go, an interrupted run leaves none
	j := &JUnit{w: w, spool: spool, cases: xml.NewEncoder(spool)}
	j.cases.Indent("    ", "  ")
	return j, nil
}

// Add adds a message. It fails if it has an error; warnings are only its output.
func (j *JUnit) Add(m input.Message, findings []diag.Finding) error {
	kind := "message"
	if m.Place != nil {
		kind = "frame"
	}
	c := testCase{
		Class: printable.String(m.File), Name: fmt.Sprintf("%s %d: %s", kind, m.Number, printable.String(m.Title())),
	}
	if i := slices.IndexFunc(findings, func(f diag.Finding) bool { return f.Severity == diag.SeverityError }); i >= 0 {
		c.Failure = &problem{
			Type: findings[i].Rule, Message: printable.String(findings[i].Message), Text: Text(m, findings),
		}
		j.failures++
	} else {
		c.Output = Text(m, findings)
	}
	j.tests++
	return j.cases.Encode(c)
}

// AddError adds a file that could not be read to its end.
func (j *JUnit) AddError(file string, cause error) error {
	j.tests++
	j.errors++
	return j.cases.Encode(testCase{Class: printable.String(file), Name: "reading",
		Error: &problem{Message: printable.String(cause.Error())}})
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
	totals := fmt.Sprintf(`name="imscodec check" tests="%d" failures="%d" errors="%d"`, j.tests, j.failures, j.errors)
	out := bufio.NewWriter(j.w) // which keeps its first error for Flush
	_, _ = out.WriteString(xml.Header + "<testsuites " + totals + ">\n  <testsuite " + totals + ">\n")
	_, err := io.Copy(out, j.spool)
	_, _ = out.WriteString("\n  </testsuite>\n</testsuites>\n")
	return errors.Join(err, out.Flush())
}
