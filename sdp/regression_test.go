package sdp_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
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

// One blank is a byte-string, and so the parameters of an fmtp (RFC 8866 §6.15).
func TestBlankFormatParametersStay(t *testing.T) {
	const text = "v=0\r\nm=audio 1 RTP/AVP 97\r\na=fmtp:97  \r\n"
	_, got := codectest.SDP().RoundTrip(t, []byte(text))
	require.Equal(t, text, string(got))
}

// A line belongs to the nearest m= line above it (RFC 8866 §5).
func TestDamagedMediaLineStartsASection(t *testing.T) {
	for _, line := range []string{"m =video 0 RTP/AVP 31", "M=video 0 RTP/AVP 31", "m:video 0 RTP/AVP 31", "m=video"} {
		text := "v=0\r\nm=audio 4000 RTP/AVP 0\r\n" + line + "\r\na=inactive\r\n"
		m, got := codectest.SDP().RoundTrip(t, []byte(text))
		require.Len(t, m.Media, 2, line)
		if m.Media[0].Attributes != nil || m.Media[1].Malformed != line || string(got) != text {
			t.Errorf("%q: got %+v, encoded as %q", line, m.Media, got)
		}
	}
}

func TestUTF8RefusesOctetsOutsideTheCharacterSet(t *testing.T) {
	for _, tt := range []struct{ charset, text, want string }{ // want is "" for an error
		{"US-ASCII", "caf\xe9", ""},
		{"UTF-8", "caf\xe9", ""},
		{"Shift_JIS", "\x82", ""},
		{"ISO-8859-1", "caf\xe9", "café"},
		{"UTF-8", "\ufffd", "\ufffd"},
		{"GB18030", "\x84\x31\xa4\x37", "\ufffd"},
	} {
		m := &sdp.Message{Attributes: sdp.Attributes{{Name: "charset", Value: tt.charset}}}
		if got, err := m.UTF8(tt.text); got != tt.want || (err != nil) != (tt.want == "") {
			t.Errorf("%q in %s: got %q, %v", tt.text, tt.charset, got, err)
		}
	}
}
