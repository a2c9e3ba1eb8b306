package ladder_test

import (
	"fmt"
	"net/netip"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
	"github.com/imscodec/imscodec/diag"
)

func step(frame int, src, dst, label string, findings ...report.Finding) ladder.Step {
	return ladder.Step{
		Ref: report.Ref{Unit: report.UnitFrame, Number: frame}, Time: time.UnixMilli(int64(frame)),
		From: ladder.Host{Addr: netip.MustParseAddrPort(src)}, To: ladder.Host{Addr: netip.MustParseAddrPort(dst)},
		Label: label, CallID: "abc", Findings: findings,
	}
}

var odd = report.Finding{Finding: diag.Finding{Severity: diag.SeverityWarning, Rule: "rule", Message: "odd", Clause: "clause"}}

func Example() {
	l := ladder.NewText(os.Stdout, false)
	fmt.Println(
		l.Add(step(1, "192.0.2.1:5060", "192.0.2.2:5060", "INVITE")),
		l.Add(step(2, "192.0.2.2:5060", "192.0.2.2:6060", "INVITE", odd)),
		l.Add(step(3, "192.0.2.2:6060", "192.0.2.2:6060", "INVITE")),
		l.Add(step(4, "192.0.2.2:6060", "192.0.2.1:5062", "486 Busy Here (INVITE)")),
		l.Close(nil, nil))
	// Output:
	// frame   time  call  192.0.2.1             192.0.2.2:5060        192.0.2.2:6060
	//     1  0.000     1  │────── INVITE ──────>│                     │
	//     2  0.001     1  │                     │────── INVITE ──────>│ !
	//                     │ warning: odd [rule] (clause)
	//     3  0.002     1  │                     │                     │↺ INVITE
	//     4  0.003     1  │<───────── 486 Busy Here (INVITE) ─────────│
	//
	// call 1: abc
	// <nil> <nil> <nil> <nil> <nil>
}

func TestSections(t *testing.T) {
	const messages = 1200
	for _, tt := range []struct{ phones, sections int }{{1, 3}, {messages, 173}} {
		var text, page strings.Builder
		for _, l := range []*ladder.Ladder{ladder.NewText(&text, false), ladder.NewHTML(&page, "title")} {
			for i := range messages {
				if err := l.Add(step(i+1, fmt.Sprintf("[2001:db8::%d]:1", i%tt.phones), "192.0.2.1:1", "ACK")); err != nil {
					t.Fatal(err)
				}
			}
			if text.Len() == 0 {
				t.Error("nothing is drawn before the end")
			}
			if err := l.Close(nil, nil); err != nil {
				t.Fatal(err)
			}
		}
		got := [...]int{
			strings.Count(text.String(), "frame "), strings.Count(text.String(), " ACK "),
			strings.Count(page.String(), "<section"), strings.Count(page.String(), "<details"), strings.Count(page.String(), "<html"),
		}
		if want := [...]int{tt.sections, messages, tt.sections, messages, 1}; got != want {
			t.Errorf("%d phones: got %v, want %v", tt.phones, got, want)
		}
	}
}
