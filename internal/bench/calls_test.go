//go:build linux

package bench

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/internal/testutil/capturetest"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
)

const (
	// activePhones is how many phones talk at a time.
	activePhones = 50
	// faultyPhones is how many phones give their BYE the CSeq of their INVITE.
	faultyPhones = captureMessages / scriptLength / activePhones
	scriptLength = 16
)

// A step is a message between a phone and its P-CSCF.
type step struct {
	fromPhone bool
	text      string
}

// script returns the messages of one phone, which registers, subscribes to its
// registration, and makes a call. They are the golden messages, over UDP, and
// get four warnings.
func script(b *testing.B) [scriptLength]step {
	const up, down = true, false
	golden := func(fromPhone bool, name string, edits ...string) step {
		text := string(codectest.Read(b, "../../testdata/sip/"+name+".sip"))
		return step{fromPhone, strings.NewReplacer(append(edits, "SIP/2.0/TCP", "SIP/2.0/UDP")...).Replace(text)}
	}
	return [...]step{
		golden(up, "registration-1-register"),
		golden(down, "registration-2-unauthorized"),
		golden(up, "registration-3-register"),
		golden(down, "registration-4-ok"),
		golden(up, "subscription-1-subscribe"),
		golden(down, "subscription-2-ok"),
		golden(down, "subscription-3-notify"),
		golden(up, "subscription-4-ok"),
		golden(up, "call-1-invite"),
		golden(down, "call-2-progress"),
		golden(up, "call-3-prack"),
		golden(down, "call-4-prack-ok"),
		golden(down, "call-5-ok", "Require:", "Record-Route: <sip:[2001:db8:2::1]:5064;lr>\r\nRequire:"),
		golden(up, "call-6-ack"),
		golden(up, "call-7-bye"),
		golden(down, "call-4-prack-ok", "z9hG4bK1e6a90c5d372;rport=50100", "z9hG4bKa5b2d8", "2 PRACK", "3 BYE"),
	}
}

var identifier = regexp.MustCompile(`z9hG4bK|;tag=|Call-ID: `)

// of returns the message with the addresses, identities, branches, tags, Call-ID
// and nonce of one phone. The body keeps its length.
func (s step) of(phone int) string {
	text := strings.NewReplacer(
		"2001:db8:1::10", address(phone),
		"2001:db8:1::20", address(0x8000+phone),
		"001010123456789", fmt.Sprintf("00101%010d", phone),
		"+12025550101", fmt.Sprintf("+1%04d550101", phone),
		"I1U8vpY3", fmt.Sprintf("%08d", phone),
	).Replace(s.text)
	if phone%activePhones == 0 {
		text = strings.Replace(text, "CSeq: 3 BYE", "CSeq: 1 BYE", 1)
	}
	return identifier.ReplaceAllString(text, fmt.Sprintf("${0}%04x", phone))
}

// address is as long as those of the golden messages.
func address(host int) string { return fmt.Sprintf("2001:db8::%04x", 0x1000+host) }

// writeCalls writes the script for each phone, and returns the size of the messages.
func writeCalls(b *testing.B, w *capturetest.Writer) (size int64) {
	steps := script(b)
	for first := 0; first < captureMessages/len(steps); first += activePhones {
		for i, s := range steps {
			for phone := first; phone < first+activePhones; phone++ {
				flow := capturetest.Between("["+address(phone)+"]:50101", "[2001:db8:2::1]:5064")
				if isUnprotected := i < 2; isUnprotected {
					flow = capturetest.Between("["+address(phone)+"]:5060", "[2001:db8:2::1]:5060")
				}
				if !s.fromPhone {
					flow = flow.Reverse()
				}
				message := s.of(phone)
				w.Write(flow.UDP([]byte(message)).Bytes())
				size += int64(len(message))
			}
		}
	}
	return size
}
