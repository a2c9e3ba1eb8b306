package sip_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

func ExampleScanner() {
	wire := []byte("MESSAGE sip:b@example.com SIP/2.0\r\ni: 1\r\nSUBJECT : Lunch\r\n at noon\r\n\r\nHello")
	s := sip.NewScanner(wire)
	fmt.Printf("%s\n", s.StartLine().Text)
	for s.Scan() {
		line := s.Line()
		fmt.Printf("%d %s %q %v\n", line.Offset, line.Name, line.Unfolded(), line.Is("Call-ID"))
	}
	body, _ := s.Body()
	fmt.Printf("%s\n", body)
	// Output:
	// MESSAGE sip:b@example.com SIP/2.0
	// 35 i "1" true
	// 41 SUBJECT "Lunch at noon" false
	// Hello
}

func TestScanner(t *testing.T) {
	for wire, want := range map[string][]string{
		"":                          {`0 "" "" 0 ""`, `"" false`},
		"\r\n\r\n":                  {`4 "" "" 4 ""`, `"" false`},
		"\r\nA b\r\n\r\n\r\nx":      {`2 "A b" "" 2 "A b"`, `"\r\nx" true`},
		"A\nv :\t1 \r\r\nTo:\n\n":   {`0 "A" "" 0 "A"`, `2 "v :\t1 " "v" 6 "1"`, `11 "To:" "To" 14 ""`, `"" true`},
		"A\r\nX:\r\n a\r\n\tb\r\n":  {`0 "A" "" 0 "A"`, `3 "X:\r\n a\r\n\tb" "X" 8 "a\r\n\tb"`, `"" false`},
		"A\r\n X: 1\r\nno name\r\n": {`0 "A" "" 0 "A"`, `3 " X: 1" "" 4 "X: 1"`, `10 "no name" "" 10 "no name"`, `"" false`},
		"A\r\nX: 1\r\n\r":           {`0 "A" "" 0 "A"`, `3 "X: 1" "X" 6 "1"`, `"" false`},
	} {
		show := func(l sip.Line) string {
			return fmt.Sprintf("%d %q %q %d %q", l.Offset, l.Text, l.Name, l.ValueOffset, l.Value)
		}
		s := sip.NewScanner([]byte(wire))
		got := []string{show(s.StartLine())}
		for s.Scan() {
			got = append(got, show(s.Line()))
		}
		body, ok := s.Body()
		got = append(got, fmt.Sprintf("%q %v", body, ok))
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%q (-want +got):\n%s", wire, diff)
		}
	}
}

func TestLineIs(t *testing.T) {
	for names, want := range map[[2]string]bool{
		{"VIA", "via"}: true, {"V", "Via"}: true, {"Via", "v"}: true, {"x-a", "X-A"}: true,
		{"t", "Via"}: false, {"q", "X-A"}: false, {"To", "Via"}: false, {"", ""}: false, {"", "q"}: false,
	} {
		if got := (sip.Line{Name: []byte(names[0])}).Is(names[1]); got != want {
			t.Errorf("a line named %q is %q: got %v", names[0], names[1], got)
		}
	}
}

func TestScannerAllocatesNothing(t *testing.T) {
	wire := codectest.Read(t, "../testdata/sip/every-header.sip")
	vias := 0
	allocations := testing.AllocsPerRun(10, func() {
		for s := sip.NewScanner(wire); s.Scan(); {
			if s.Line().Is("Via") {
				vias++
			}
		}
	})
	if allocations > 0 || vias == 0 {
		t.Errorf("%v allocations, and %d Via lines", allocations, vias)
	}
}
