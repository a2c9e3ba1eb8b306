package report_test

import (
	"fmt"
	"net/netip"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/capture"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/input"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/report"
)

// from returns a faulty message in a frame, from one of many senders.
func from(sender, frame int) report.Verdict {
	src := netip.AddrPortFrom(netip.AddrFrom4([4]byte{10, 0, byte(sender >> 8), byte(sender)}), 5060)
	place := &capture.Place{Src: src, Dst: netip.MustParseAddrPort("192.0.2.1:5060")}
	return at(input.Message{Number: frame, Place: place, Type: protocol.SIP, Data: []byte("BYE")}, 0)
}

func ExampleSummary() {
	var s report.Summary
	for _, frame := range []int{1, 2, 3, 5, 7, 9, 11, 13, 15, 17, 19} {
		s.Add(from(1, frame))
	}
	s.Add(from(2, 20))
	fmt.Print(&s)
	// Output:
	// from 10.0.0.1: 11 errors and 0 warnings
	//   11  error    rule  frames 1–3, 5, 7, 9, 11, 13, 15, 17, …
	// from 10.0.0.2: 1 error and 0 warnings
	//    1  error    rule  frame 20
}

func TestAProgramKeepsItsNameWhomeverItSendsTo(t *testing.T) {
	var s report.Summary
	local := from(1, 1)
	local.Message.Place.Dst = netip.MustParseAddrPort("10.0.0.1:6060")
	s.Add(local)
	s.Add(from(1, 2))
	require.Equal(t, "\nfrom 10.0.0.1:5060: 2 errors and 0 warnings\n  2  error    rule  frames 1–2\n", s.String())
}

func TestSummaryOfManySenders(t *testing.T) {
	const senders = 10_500
	for all, named := range map[bool]int{false: 10, true: 10_000} {
		s := report.Summary{All: all}
		for i := range senders {
			s.Add(from(i, i+1))
		}
		text := s.String()
		require.Equal(t, named, strings.Count(text, "from 10."))
		require.Contains(t, text, fmt.Sprintf("from all other senders: %d errors", senders-named))
	}
}

func TestDigestLosesNothingAtItsLimits(t *testing.T) {
	const different = 10_500
	var out strings.Builder
	d := report.NewDigest(&out, false)
	for i := range 2 * different {
		v := from(1, i+1)
		v.Findings[0].Message = fmt.Sprint("fault ", i%different)
		require.NoError(t, d.Add(v))
	}
	require.NotZero(t, out.Len(), "all is held back")
	require.NoError(t, d.Close())
	shown, counted := strings.Count(out.String(), "^\n"), strings.Count(out.String(), "2 times")
	require.Equal(t, [2]int{11_000, 10_000}, [2]int{shown, counted})
}

func ExampleJUnit() {
	j, _ := report.NewJUnit(os.Stdout, "a & b")
	_ = j.Add(report.Case{
		Class: "registration", Name: "8.1", Duration: 1500 * time.Millisecond,
		Failure: &report.Problem{Message: "no REGISTER\x1b"},
	})
	_ = j.Close()
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <testsuites name="a &amp; b" tests="1" failures="1" errors="0">
	//   <testsuite name="a &amp; b" tests="1" failures="1" errors="0">
	//     <testcase classname="registration" name="8.1" time="1.500">
	//       <failure message="no REGISTER\x1b"></failure>
	//     </testcase>
	//   </testsuite>
	// </testsuites>
}
