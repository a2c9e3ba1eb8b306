package siptext_test

import (
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
)

const bye = "BYE sip:b@example.com SIP/2.0\r\nv: SIP/2.0/TCP h\r\ni:\r\n  abc\r\n\r\n"

func Example() {
	stream := []byte("</reginfo>" + bye)
	start := siptext.Index(stream)
	fmt.Println(start, siptext.Header(stream[start:], "Call-ID"))
	// Output: 10 abc
}

func TestResembles(t *testing.T) {
	for text, want := range map[string]bool{
		bye:                            true,
		"\r\nSIP/2.0 200 OK\r\n":       true,
		"INVITE  <sip:a>  sip/7.0 \n":  true,
		"INVITE\r\nVia: SIP/2.0/UDP h": true,
		"!odd.method sip:a SIP/2.0\r\nTo: sip:a\r\n": true,
		"GET / HTTP/1.1\r\nVia: 1.1 proxy\r\n\r\n":   false,
		"OPTIONS * RTSP/1.0\r\nCSeq: 1\r\n\r\n":      false,
		"HEP3\x00\x01" + bye:                         false,
		"\r\n\r\n":                                   false,
	} {
		if got := siptext.Resembles([]byte(text)); got != want {
			t.Errorf("Resembles(%q) = %v", text, got)
		}
	}
}

func TestIndexPassesOverWhatIsNoMessage(t *testing.T) {
	for _, before := range []string{"", "a=sendrecv\r\n", "hello", "Via: SIP/2.0/TCP h\r\nTo: x\r\n\r\n", "SIP/2.0 100 Trying\r\n"} {
		for _, message := range []string{bye, "SIP/2.0 200 OK\r\nTo: x\r\n"} {
			if got := siptext.Index([]byte(before + message)); got != len(before) {
				t.Errorf("Index(%q) = %d, want %d", before+message, got, len(before))
			}
		}
	}
}
