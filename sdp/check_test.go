package sdp_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sdp"
)

// In the cases "|" stands for CR LF.
const (
	origin    = "v=0|o=- 1 1 IN IP4 192.0.2.1|"
	named     = origin + "s=-|"
	session   = named + "c=IN IP4 192.0.2.1|t=0 0|"
	withMedia = session + "m=audio 5004 RTP/AVP 0|"
)

// checkCases marks each finding at its offset. A case without marks is a near
// miss that must give none.
var checkCases = []string{
	// Lines.
	"«sdp.line-missing»«sdp.line-missing»«sdp.line-missing»«sdp.line-missing»",
	origin + "«sdp.line-missing»t=0 0|",
	named + "«sdp.line-missing»a=x|",
	named + "t=0 0|m=audio 1 RTP/AVP 0|c=IN IP4 a.example|«sdp.line-missing»m=video 1 RTP/AVP 31|",
	named + "t=0 0«sdp.line-end»\na=x\n",
	named + "t=0 0«sdp.line-end»",
	session + "a=x:y«sdp.line-end»\rz|",
	session + "«sdp.line-type»|«sdp.line-type»y=1|«sdp.line-type»A=x|«sdp.line-type» a=x|",
	named + "t=0 0|«sdp.line-order»c=IN IP4 192.0.2.1|b=AS:1|",
	withMedia + "a=x|«sdp.line-order»b=AS:1|",
	withMedia + "«sdp.line-order»t=0 0|",
	named + "«sdp.line-order»r=1 1 1|t=0 0|",
	named + "t=0 0|r=1d 1h 0|z=3000000000 -1h|t=0 0|z=3000000000 0|",
	named + "t=0 0|z=3000000000 0|«sdp.line-order»r=1 1 1|",
	named + "t=0 0|z=3000000000 0|«sdp.line-repeated»z=3000000000 0|",
	named + "«sdp.line-repeated»s=-|t=0 0|",
	withMedia + "i=a|«sdp.line-repeated»i=b|c=IN IP6 ff15::1|c=IN IP6 ff15::2|",
	withMedia + "c=IN IP4 192.0.2.1|«sdp.line-repeated»c=IN IP6 2001:db8::1|m=a 1 b c|c=IN IP4 192.0.2.1|",

	// Values.
	origin + "s=«sdp.syntax»|t=0 0|",
	origin + "s= |u=«sdp.syntax»|t=0 0|",
	named + "e=a@b (A)|e=A <a@b>|p=+1 2|t=1«sdp.syntax» 0|r=1 1 1|",
	strings.Replace(session, "v=0", "v=«sdp.version»1", 1),
	strings.Replace(session, "v=0", "v=«sdp.version»99999999999", 1),
	origin + "s=«sdp.charset»\xe9|t=0 0|",
	origin + "s=\xe9|t=0 0|a=charset:ISO-8859-1|",
	session + "«sdp.key»k=prompt|",
	named + "b=«sdp.range»AS:9223372036854775808|t=0 0|",
	session + "m=audio «sdp.range»65536 RTP/AVP 0|",
	session + "m=«sdp.range»audio 99999999999 RTP/AVP 0|",

	// Addresses.
	named + "c=IN IP4 233.252.0.1/255|t=0 0|m=a 1 b c|c=IN IP4 233.252.0.1/1/2|c=IN IP6 ff15::1/3|c=ATM NSAP 47.0|m=a 1 b c|c=IN IP6 ::ffff:1.2.3.4|",
	"v=0|o=- 1 1 IN IP4 «sdp.address»233.252.0.1|s=-|t=0 0|",
	withMedia + "c=IN IP6 «sdp.address»[::1]|c=IN IP4 «sdp.address»::1|c=IN IP6 «sdp.address»192.0.2.1|c=IN IP4 «sdp.address»192.0.2.256|",
	withMedia + "c=IN IP4 «sdp.address»192.0.2.1/1|c=IN IP4 «sdp.address»233.252.0.1|c=IN IP4 «sdp.address»233.252.0.1/256|",
	withMedia + "c=IN IP6 «sdp.address»ff15::1/1/2|c=IN IP6 «sdp.address»fe80::1%eth0|",
	named + "c=IN IP4 «sdp.address»233.252.0.1/1/2|t=0 0|",

	// Formats and attributes.
	session + "m=audio 1 RTP/AVP 0 «sdp.payload-type»128 «sdp.payload-type»x|",
	withMedia + "a=rtpmap:«sdp.payload-type»128 a/1|",
	session + "«sdp.rtpmap-missing»m=audio 1 UDP/TLS/RTP/SAVPF 96 97|a=rtpmap:96 AMR/8000/1|",
	session + "m=audio 0 RTP/AVP 96|m=image 1 udptl t38 96|a=fmtp:t38 x|",
	session + "m=audio 1 RTP/AVP 96|a=rtpmap:96 AMR«sdp.attribute-syntax»|",
	withMedia + "a=curr:qos «sdp.attribute-syntax»near none|a=sendrecv«sdp.attribute-syntax»:1|a=x«sdp.syntax» |a=x:«sdp.syntax»|",
	withMedia + "a=ptime:0.5|a=framerate:25.00|a=des:qos mandatory e2e sendrecv|a=rtcp:1 IN IP6 ::1|",
	withMedia + "a=rtcp:«sdp.range»65536 IN IP4 «sdp.address»1.2.3|",
	session + "a=«sdp.attribute-level»ptime:20|m=a 1 b c|a=«sdp.attribute-level»tool:x|",
	withMedia + "a=fmtp:«sdp.attribute-format»8 x|a=rtpmap:0 PCMU/8000|a=rtpmap:«sdp.attribute-format»0 PCMU/8000|",
	session + "a=sendonly|m=a 1 b c|a=recvonly|a=«sdp.direction-repeated»inactive|m=a 1 b c|a=inactive|",
	strings.Repeat("x", sdp.DefaultMaxSize) + "«sdp.too-large»x",
}

func TestCheckRules(t *testing.T) {
	unfired := codectest.DocumentedRules(t, "../docs/rules/sdp.md")
	for _, marked := range checkCases {
		wire, findings := codectest.Marked(t, sdp.Check, strings.ReplaceAll(marked, "|", "\r\n"))
		for _, f := range findings {
			delete(unfired, f.Rule)
		}
		_, err := (&sdp.Decoder{Strict: true}).Decode(wire)
		if want := diag.FirstError(findings); fmt.Sprint(err) != fmt.Sprint(want) && !errors.Is(err, diag.ErrTooLarge) {
			t.Errorf("%q: Strict gives %v, want %v", wire, err, want)
		}
	}
	if len(unfired) > 0 {
		t.Errorf("no case fires %v", unfired)
	}
}

func TestCheckCleanOffer(t *testing.T) {
	if findings := sdp.Check(codectest.Read(t, "../testdata/sdp/volte-offer.sdp")); findings != nil {
		t.Error(findings)
	}
}

func TestStrictHonoursMaxSize(t *testing.T) {
	large := strings.ReplaceAll(session+"a=x:"+strings.Repeat("x", sdp.DefaultMaxSize)+"|", "|", "\r\n")
	d := sdp.Decoder{Strict: true, MaxSize: 2 * sdp.DefaultMaxSize}
	if _, err := d.Decode([]byte(large)); err != nil {
		t.Error(err)
	}
	if _, err := d.Decode([]byte(large + "x")); !errors.Is(err, diag.ErrNonconforming) {
		t.Errorf("got %v", err)
	}
}

func ExampleCheck() {
	wire := "v=0\r\no=- 1 1 IN IP6 2001:db8::1\r\ns=-\r\nc=IN IP6 [2001:db8::1]\r\nt=0 0\r\nm=audio 5004 RTP/AVP 97\r\n"
	for _, finding := range sdp.Check([]byte(wire)) {
		fmt.Println(finding.Path, finding)
	}
	// Output:
	// Connection offset 47: error: expected an IP6 address or a domain name, found "[2001:db8::1]" [sdp.address] (RFC 8866 §5.7)
	// Media[0].Formats offset 69: error: expected an rtpmap for the dynamic payload type 97, found none [sdp.rtpmap-missing] (RFC 8866 §8.2.3)
}

// Each error in the golden file was read against its clause, by a model.
func TestCheckRealBodies(t *testing.T) {
	var got []byte
	for _, path := range codectest.Vectors(t, "sdp/*.sdp") {
		wire := codectest.Read(t, path)
		for _, e := range codectest.Errors(wire, sdp.Check(wire)) {
			got = fmt.Appendln(got, filepath.Base(path), e)
		}
	}
	codectest.GoldenFile(t, "../testdata/sdp/real-errors.txt", got)
}
