package report_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/diag"
)

func at(m input.Message, offset int) report.Verdict {
	f := diag.Finding{Severity: diag.SeverityError, Rule: "rule", Offset: offset, Message: "wrong", Clause: "clause"}
	return report.Verdict{Message: m, Findings: []report.Finding{{Finding: f}}}
}

func ExampleText() {
	fmt.Print(report.Text(at(input.Message{File: "a.sdp", Line: 3, Type: protocol.SDP, Data: []byte("v=0\r\ns=\t\x1b話!\r\n")}, 12)))
	fmt.Print(report.Text(at(input.Message{File: "a.hex", Number: 2, Type: protocol.DNS, Data: []byte("0123456789abcdefghij")}, 18)))
	// Output:
	// a.sdp:4:8: error: wrong [rule] (clause)
	//     s= \x1b話!
	//              ^
	// a.hex#2: offset 18: error: wrong [rule] (clause)
	//     0010  67 68 69 6a
	//                 ^
}

func TestCaretInALongLine(t *testing.T) {
	for _, before := range []int{0, 60, 500} {
		line := strings.Repeat("é", before) + "X" + strings.Repeat("é", 500)
		lines := strings.Split(report.Text(at(input.Message{Type: protocol.SIP, Data: []byte(line)}, 2*before)), "\n")
		if excerpt := []rune(lines[1]); len(excerpt) > 120 || excerpt[len(lines[2])-1] != 'X' || strings.Contains(lines[1], `\x`) {
			t.Errorf("%s\n%s", lines[1], lines[2])
		}
	}
}
