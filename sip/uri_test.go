package sip_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/imscodec/imscodec/sip"
)

func TestParseURI(t *testing.T) {
	for text, want := range map[string]sip.URI{
		"sips:a%20b:@[::1]:0;lr;x=y?h=&i=j": {
			Scheme: "sips", User: "a%20b", Password: new(""), Host: "[::1]", Port: new(0),
			Params: sip.Params{{Name: "lr"}, {Name: "x", Value: "y"}}, Headers: sip.Params{{Name: "h"}, {Name: "i", Value: "j"}},
		},
		"sip:alice;day=tuesday@atlanta.com":  {Scheme: "sip", User: "alice;day=tuesday", Host: "atlanta.com"},
		`sip:h;p="a b"`:                      {Scheme: "sip", Host: "h", Params: sip.Params{{Name: "p", Value: "a b", Quoted: true}}},
		"tel:7042;phone-context=example.com": {Scheme: "tel", User: "7042", Params: sip.Params{{Name: "phone-context", Value: "example.com"}}},
		"http://u@h:80/a;b?c#d":              {Scheme: "http", Opaque: "//u@h:80/a;b?c#d"},
	} {
		got, err := sip.ParseURI(text)
		if diff := cmp.Diff(want, got); err != nil || diff != "" || got.String() != text {
			t.Errorf("%s: printed as %s, %v\n%s", text, got, err, diff)
		}
	}
	for _, text := range []string{"", "sip:", "sip:a@", "sip:a:b", "sip:a b", "<sip:a>", "1x:a", "tel:", "sip:[::1", "sip:h;p=\"\r\n\""} {
		if u, err := sip.ParseURI(text); err == nil {
			t.Errorf("%q was read as %#v", text, u)
		}
	}
}

func TestEquivalent(t *testing.T) {
	for _, tt := range []struct {
		a, b string
		want bool
	}{
		// The examples of RFC 3261 §19.1.4.
		{"sip:%61lice@atlanta.com;transport=TCP", "sip:alice@AtLanTa.CoM;Transport=tcp", true},
		{"sip:carol@chicago.com", "sip:carol@chicago.com;newparam=5", true},
		{"sip:carol@chicago.com;security=on", "sip:carol@chicago.com;newparam=5", true},
		{"sip:biloxi.com;transport=tcp;method=REGISTER?to=sip:bob%40biloxi.com", "sip:biloxi.com;method=REGISTER;transport=tcp?to=sip:bob%40biloxi.com", true},
		{"sip:alice@atlanta.com?subject=project%20x&priority=urgent", "sip:alice@atlanta.com?priority=urgent&subject=project%20x", true},
		{"SIP:ALICE@AtLanTa.CoM;Transport=udp", "sip:alice@AtLanTa.CoM;Transport=UDP", false},
		{"sip:bob@biloxi.com", "sip:bob@biloxi.com:5060", false},
		{"sip:bob@biloxi.com", "sip:bob@biloxi.com;transport=udp", false},
		{"sip:bob@biloxi.com", "sip:bob@biloxi.com:6000;transport=tcp", false},
		{"sip:carol@chicago.com", "sip:carol@chicago.com?Subject=next%20meeting", false},
		{"sip:bob@phone21.boxesbybob.com", "sip:bob@192.0.2.4", false},
		{"sip:carol@chicago.com;security=on", "sip:carol@chicago.com;security=off", false},
		// Its rules, and RFC 5954 §4.2.
		{"sip:a@h", "sips:a@h", false},
		{"sip:a@h", "sip:a:@h", false},
		{"sip:a;b@h", "sip:a%3Bb@h", false},
		{"sip:a%3bb@h", "sip:a%3Bb@h", true},
		{"sip:h", "sip:h;maddr=192.0.2.1", false},
		{"sip:[2001:db8::9:1]", "sip:[2001:DB8:0::9:01]", true},
		// RFC 3966 §4.
		{"tel:+1-201-555-0123", "TEL:+1(201)555.0123", true},
		{"tel:+12015550123", "tel:12015550123", false},
		{"tel:7a;phone-context=+1-201;ext=1", "tel:7A;EXT=1;phone-context=+1201", true},
		{"tel:7;phone-context=a-b.com", "tel:7;phone-context=ab.com", false},
		{"tel:+1", "tel:+1;x", false},
		{"urn:Service:sos", "URN:service:sos", true},
		// RFC 5031 §3, RFC 6050 §4.4 and RFC 7254 §3; elsewhere case matters (RFC 2141 §5).
		{"urn:service:sos", "urn:service:SOS", true},
		{"urn:service:sos", "urn:service:sos.fire", false},
		{"urn:urn-7:3gpp-service.ims.icsi.mmtel", "urn:URN-7:3GPP-Service.IMS.ICSI.MMTEL", true},
		{"urn:gsma:imei:90420156-025763-0;vers=0", "urn:gsma:IMEI:90420156-025763-0", true},
		{"urn:gsma:imei:90420156-025763-0;vers=1", "urn:gsma:imei:90420156-025763-0", false},
		{"urn:example:a", "urn:example:A", false},
		{"http://h/a", "http://h/A", false},
	} {
		a, b := sip.MustParseURI(tt.a), sip.MustParseURI(tt.b)
		if a.Equivalent(b) != tt.want || b.Equivalent(a) != tt.want {
			t.Errorf("%s and %s: want %t", tt.a, tt.b, tt.want)
		}
	}
}

func TestEscapeEveryOctet(t *testing.T) {
	var all []byte
	for b := range 256 {
		all = append(all, byte(b))
	}
	text := string(all)
	param, header := sip.EscapeParam(text), sip.EscapeHeader(text)
	u, err := sip.ParseURI("sip:" + sip.EscapeUser(text) + "@h;" + param + "=" + param + "?" + header + "=" + header)
	if err != nil {
		t.Fatal(err)
	}
	for _, got := range []string{u.User, u.Params[0].Name, u.Params[0].Value, u.Headers[0].Name, u.Headers[0].Value} {
		if unescaped(t, got) != text {
			t.Errorf("%s does not hold every octet", got)
		}
	}
	for _, bad := range []string{"%", "%4", "%zz"} {
		if _, err := sip.Unescape(bad); err == nil {
			t.Errorf("%s was unescaped", bad)
		}
	}
}
