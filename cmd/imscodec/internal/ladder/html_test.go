package ladder_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/ladder"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

func pageOf(t *testing.T, steps ...ladder.Step) string {
	t.Helper()
	var page strings.Builder
	l := ladder.NewHTML(&page, "title")
	for _, s := range steps {
		require.NoError(t, l.Add(s))
	}
	require.NoError(t, l.Close(nil, nil))
	return page.String()
}

// matches returns the first submatch of each match.
func matches(pattern, text string) []string {
	var list []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		list = append(list, match[1])
	}
	return list
}

func TestPage(t *testing.T) {
	const ue, proxy = "192.0.2.1:5060", "192.0.2.2:6060"
	invite := step(7, ue, proxy, "INVITE")
	invite.Type, invite.SPI = protocol.SIP, 99
	invite.Data = []byte("INVITE sip:a SIP/2.0\r\nCSeq: 1 INVITE\r\nc: application/sdp\r\n\r\nv=0\r\n")
	again := invite
	again.Ref.Number, again.Retransmits = 8, invite.Ref
	contradiction := odd
	contradiction.Earlier = invite.Ref
	other := step(9, proxy, "192.0.2.3:1", "BYE", contradiction)
	other.CallID = "other"
	page := pageOf(t, invite, again, other, ladder.Step{Label: "the user hangs up"})

	for pattern, want := range map[string][]string{
		`<details name="message" class="(.*)"`: {
			"colour1 call1 method1 host1 host2 message1 message2",
			"colour1 call1 method1 host1 host2 message1 message2 message3",
			"colour2 call2 host2 host3 message4",
			"colour0",
		},
		`<option id="message\d">(.*?)<`: {"with SDP", "in ESP", "retransmitted", "with a finding"},
		`<i[^>]*>(.*?)</i>`:             {"SDP", "ESP", "SDP", "ESP", "retransmitted"},
		`<a href="(.*?)</a>`:            {`#m1">frame 7`, `#m1">frame 7`, `#m3">9`},
		`id="(m\d+)"`:                   {"m1", "m2", "m3", "m4"},
		`<span>&#43;(.*?)<`:             {"0.000", "0.002"},
		`<aside>\n<h2>(.*)</h2>`:        {"0 errors and 1 warning in 3 messages"},
	} {
		if diff := cmp.Diff(want, matches(pattern, page)); diff != "" {
			t.Errorf("%s: %s", pattern, diff)
		}
	}
	for _, class := range matches(`<option id="(.*?)"`, page) {
		require.Contains(t, page, "#"+class+":checked) details:not(."+class+",")
	}
}

func TestPageSaysWhereItsListsEnd(t *testing.T) {
	var steps []ladder.Step
	for i := range 600 {
		f := odd
		f.Message = fmt.Sprint("fault ", i)
		s := step(i+1, "192.0.2.1:1", "192.0.2.2:1", "BYE", f)
		s.CallID = fmt.Sprint(i % 550)
		steps = append(steps, s)
	}
	page := pageOf(t, steps...)
	require.Len(t, matches(`<option id="(call)`, page), 200)
	require.Contains(t, page, "(there are more)")
	require.Contains(t, page, "100 more are shown only with their messages")
	require.Equal(t, "50", matches(`class="call">(\d+)`, page)[599], "a call keeps its number in a later section")
}

func TestChapters(t *testing.T) {
	var page, text strings.Builder
	for _, l := range []*ladder.Ladder{ladder.NewHTML(&page, "title"), ladder.NewText(&text, false)} {
		for i, data := range []string{"GET / HTTP/1.1\r\n", "\x00\x01"} {
			require.NoError(t, l.Begin(ladder.Chapter{Name: fmt.Sprint(i), Title: "<i>", Verdict: "pass", Reason: "\x1b"}))
			s := step(i+1, "192.0.2.1:1", "192.0.2.2:1", "message")
			s.Data = []byte(data)
			require.NoError(t, l.Add(s))
		}
		require.NoError(t, l.Close(nil, nil))
	}
	require.Equal(t, []string{"0 <i> \\x1b", "1 <i> \\x1b"}, matches(`pass (.*)`, text.String()))
	for pattern, want := range map[string][]string{
		`<header id="(.*?)"`:      {"c1", "c2"},
		`<td><a href="(.*?)</a>`:  {`#c1">&lt;i&gt;`, `#c2">&lt;i&gt;`},
		`</span><span>(\d\.\d+)<`: {"0.000", "0.000"},
		`<pre>(.{14})`:            {"GET / HTTP/1.1", "00000000  00 0"},
	} {
		if diff := cmp.Diff(want, matches(pattern, page.String())); diff != "" {
			t.Errorf("%s: %s", pattern, diff)
		}
	}
}

func TestStepsWithoutACapture(t *testing.T) {
	var text strings.Builder
	l := ladder.NewText(&text, false)
	register := ladder.Step{
		Ref: report.Ref{Unit: report.UnitStep, Number: 1}, Label: "REGISTER",
		From: ladder.Host{Name: "UE"}, To: ladder.Host{Name: "P-CSCF"},
	}
	require.NoError(t, l.Add(ladder.Step{Label: "the UE is switched on"}))
	require.NoError(t, l.Add(register))
	require.NoError(t, l.Flush())
	register.Findings = []report.Finding{odd}
	require.NoError(t, l.Amend(register))
	require.NoError(t, l.Close(nil, nil))
	const want = `step  time  call  UE                    P-CSCF
                  • the UE is switched on
   1              │───── REGISTER ─────>│

   1              • REGISTER, in hindsight !
                  │ warning: odd [rule] (clause)
`
	if diff := cmp.Diff(want, text.String()); diff != "" {
		t.Error(diff)
	}
}
