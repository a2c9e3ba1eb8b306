package ladder_test

import (
	"fmt"
	"net/netip"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/diag"
)

func message(frame int, src, dst, start string) input.Message {
	return input.Message{
		Number: frame, Type: protocol.SIP, Data: []byte(start + "\r\ni: abc\r\nCSeq: 1 INVITE\r\n\r\n"),
		Place: &capture.Place{Time: time.UnixMilli(int64(frame)), Src: netip.MustParseAddrPort(src), Dst: netip.MustParseAddrPort(dst)},
	}
}

func Example() {
	l := ladder.NewText(os.Stdout)
	warning := []diag.Finding{{Severity: diag.SeverityWarning, Rule: "rule", Message: "odd", Clause: "clause"}}
	fmt.Println(
		l.Add(message(1, "192.0.2.1:5060", "192.0.2.2:5060", "INVITE sip:a SIP/2.0"), nil),
		l.Add(message(2, "192.0.2.2:5060", "192.0.2.2:6060", "INVITE sip:a SIP/2.0"), warning),
		l.Add(message(3, "192.0.2.2:6060", "192.0.2.2:6060", "INVITE sip:a SIP/2.0"), nil),
		l.Add(message(4, "192.0.2.2:6060", "192.0.2.1:5062", "SIP/2.0 486 Busy Here"), nil),
		l.Close())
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
		for _, l := range []*ladder.Ladder{ladder.NewText(&text), ladder.NewHTML(&page, "title")} {
			for i := range messages {
				if err := l.Add(message(i, fmt.Sprintf("[2001:db8::%d]:1", i%tt.phones), "192.0.2.1:1", "ACK"), nil); err != nil {
					t.Fatal(err)
				}
			}
			if text.Len() == 0 {
				t.Error("nothing is drawn before the end")
			}
			if err := l.Close(); err != nil {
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
