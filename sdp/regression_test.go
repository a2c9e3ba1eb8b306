package sdp_test

import (
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

func TestContactsStayGrammatical(t *testing.T) {
	for line, want := range map[string]string{
		"e=  <a@example.com>": "e=a@example.com",
		"p= <+1 2>":           "p=+1 2",
		"p=+1 ":               "p=+1 ",
		"e=<<a>>":             "e=<<a>>",
		"e=<a (b)>":           "e=<a (b)>",
		"e=<>":                "e=<>",
	} {
		if _, got := codectest.SDP().RoundTrip(t, []byte("v=0\r\n"+line+"\r\n")); string(got) != "v=0\r\n"+want+"\r\n" {
			t.Errorf("%q: got %q", line, got)
		}
	}
}
