package banner_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/banner"
)

func ExampleRead() {
	b := banner.Read([][]byte{[]byte("U 2026/01/05 09:00:00.5 192.0.2.10:5060 -> 192.0.2.1:5062 #1")})
	fmt.Println(b.Time, b.Src, b.Dst)
	// Output: 2026-01-05 09:00:00.5 +0000 UTC 192.0.2.10:5060 192.0.2.1:5062
}

func describe(b banner.Banner) (text string) {
	if !b.Time.IsZero() {
		text = b.Time.Format("2006-01-02 15:04:05.999999 ")
	}
	text += map[banner.Direction]string{banner.Sent: "sent ", banner.Received: "received "}[b.Direction]
	if b.Src.IsValid() {
		text += b.Src.String()
	}
	text += ">"
	if b.Dst.IsValid() {
		text += b.Dst.String()
	}
	return text
}

func TestRead(t *testing.T) {
	for _, tt := range [][2]string{
		{"<--- Received SIP request (337 bytes) from UDP:192.0.2.10:5060 --->", "received 192.0.2.10:5060>"},
		{"<--- Transmitting (NAT) to [2001:db8::1]:5060 --->", "sent >[2001:db8::1]:5060"},
		{"recv 9 bytes from udp/[192.0.2.10]:5060 at 09:00:00.25:\n-----", "0000-01-01 09:00:00.25 received 192.0.2.10:5060>"},
		{"09:00:00.100 pjsua_core.c .TX 5 bytes to UDP 192.0.2.1:5060:", "0000-01-01 09:00:00.1 sent >192.0.2.1:5060"},
		{"----- 2026-01-05 09:00:00.000100\nUDP message sent (500 bytes):", "2026-01-05 09:00:00.0001 sent >"},
		{"09:00:00.1 IP6 2001:db8::1.5060 > 2001:db8::2.sip: SIP\nE..x@.", "0000-01-01 09:00:00.1 [2001:db8::1]:5060>[2001:db8::2]:5060"},
		{"2026 Jan  5  09:00:00.100 IMS\nDirection = NETWORK_TO_UE\na = 1\nb = 2\nc = 3", "2026-01-05 09:00:00.1 received >"},
		{"01-05 09:00:00.100  4321  4400 I Stack: ", "0000-01-05 09:00:00.1 >"},
		{"05/01/2026 09:00:00 192.0.2.1 <- 192.0.2.2", "0000-01-01 09:00:00 192.0.2.2:0>192.0.2.1:0"},
		{"no route to 192.0.2.1 at 02:00:00:00:00:01", ">"},
	} {
		if got := describe(banner.Read(bytes.Split([]byte(tt[0]), []byte("\n")))); got != tt[1] {
			t.Errorf("%q gives %q, want %q", tt[0], got, tt[1])
		}
	}
}
