package fuzztest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// AddGenerated seeds a target with n sentences of a rule, the same that
// "imscodec gen" gives. Each is put in the place of %s in frame. Under -short it
// takes only a few.
func AddGenerated(f *testing.F, frame string, grammar *abnf.Grammar, name string, n int) {
	f.Helper()
	next := sentences(f, grammar, name)
	for range seedCount(n) {
		f.Add(fmt.Appendf(nil, frame, next()))
	}
}

// AddMessages seeds a target with n of the [Messages]. Under -short it takes only a few.
func AddMessages(f *testing.F, n int) {
	f.Helper()
	for _, message := range Messages(f, seedCount(n)) {
		f.Add(message)
	}
}

func seedCount(n int) int {
	if testing.Short() {
		return min(n, 20)
	}
	return n
}

func sentences(t testing.TB, grammar *abnf.Grammar, name string) func() string {
	t.Helper()
	rule, ok := grammar.Get(name)
	if !ok {
		t.Fatalf("no rule %s", name)
	}
	generator, err := abnf.NewGenerator(rule, 1, abnf.DefaultMaxSize)
	if err != nil {
		t.Fatal(err)
	}
	return generator.Sentence
}

const (
	coreHeader = "Via: SIP/2.0/UDP h;branch=z9hG4bK1\r\nFrom: <sip:a@h>;tag=1\r\nTo: <sip:b@h>\r\n" +
		"Call-ID: c\r\nCSeq: 1 INVITE\r\n"
	regInfo = `<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="0" state="full">` +
		`<registration aor="sip:a@h" id="a" state="active"><contact id="1" state="active" event="created" expires="9">` +
		`<uri>sip:h</uri><unknown-param name="a">&lt;b</unknown-param></contact></registration></reginfo>`
	ims3GPP = `<?xml version="1.0" encoding="UTF-8"?><ims-3gpp version="1"><alternative-service>` +
		`<type>emergency</type><reason>r</reason><action>emergency-registration</action></alternative-service></ims-3gpp>`
)

// Messages returns n whole SIP messages, always the same. Each has a generated
// start line and header lines, and a body that is decoded typed: generated SDP,
// either kind of XML, or a multipart of all three.
func Messages(t testing.TB, n int) (messages [][]byte) {
	t.Helper()
	starts := []func() string{sentences(t, sip.Grammar(), "Request-Line"), sentences(t, sip.Grammar(), "Status-Line")}
	header := sentences(t, sip.Grammar(), "message-header")
	description := sentences(t, sdp.Grammar(), "session-description")
	for try := 0; len(messages) < n; try++ {
		if try > 100+10*n {
			t.Fatal("too few generated messages have a typed body")
		}
		all := contents(description())
		c := all[len(messages)/len(starts)%len(all)]
		head := starts[len(messages)%len(starts)]() + coreHeader + header() + header() + header()
		wire := fmt.Appendf(nil, "%sContent-Length: %d\r\n%s", head, len(c.body), c)
		// A generated line may contradict the others, or hold a number that is out of range.
		if m, err := sip.Decode(wire); err == nil && isTyped(m.MessageBody()) {
			messages = append(messages, wire)
		}
	}
	return messages
}

type content struct{ mediaType, body string }

func (c content) String() string { return "Content-Type: " + c.mediaType + "\r\n\r\n" + c.body }

// contents returns a body of each kind that is decoded typed.
func contents(description string) []content {
	parts := []content{
		{"application/sdp", description}, {xmlbody.MediaTypeRegInfo, regInfo}, {xmlbody.MediaTypeIMS3GPP, ims3GPP},
	}
	var multipart strings.Builder
	for _, part := range parts {
		fmt.Fprintf(&multipart, "--b\r\n%s\r\n", part)
	}
	return append(parts, content{"multipart/mixed;boundary=b", multipart.String() + "--b--\r\n"})
}

func isTyped(b *sip.Body) bool {
	return b != nil && (b.SDP != nil || b.RegInfo != nil || b.IMS3GPP != nil || b.Parts != nil)
}
