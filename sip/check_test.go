package sip_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
)

// compose returns a message that conforms but for the given lines. Each takes
// the place of the usual lines of its header, and "-Name" just removes those.
// A line "" is followed by the body.
func compose(startLine, method string, lines ...string) string {
	body := ""
	if i := slices.Index(lines, ""); i >= 0 {
		lines, body = lines[:i], strings.Join(lines[i+1:], "\r\n")
	}
	unmarked := func(text string) string {
		for {
			before, rest, found := strings.Cut(text, "«")
			if !found {
				return text
			}
			_, after, _ := strings.Cut(rest, "»")
			text = before + after
		}
	}
	usual := []string{
		"Via: SIP/2.0/UDP a.example;branch=z9hG4bK1", "From: <sip:a@example>;tag=1", "To: <sip:b@example>;tag=2",
		"Call-ID: c", "CSeq: 1 " + method, fmt.Sprint("Content-Length: ", len(unmarked(body))),
	}
	if !strings.HasPrefix(startLine, "SIP/") {
		usual = append(usual, "Max-Forwards: 70")
	}
	if method == "INVITE" {
		usual = append(usual, "Contact: <sip:a@a.example>", "Supported:")
	}
	var given []string
	for _, line := range lines {
		name, _, _ := strings.Cut(strings.TrimPrefix(unmarked(line), "-"), ":")
		usual = slices.DeleteFunc(usual, func(u string) bool { return strings.HasPrefix(u, name+":") })
		if line[0] != '-' {
			given = append(given, line)
		}
	}
	return strings.Join(slices.Concat([]string{startLine}, usual, given, []string{"", body}), "\r\n")
}

func requestWith(method string, lines ...string) string {
	return compose(method+" sip:example SIP/2.0", method, lines...)
}

func inviteWith(lines ...string) string   { return requestWith("INVITE", lines...) }
func registerWith(lines ...string) string { return requestWith("REGISTER", lines...) }

func responseWith(status int, method string, lines ...string) string {
	return compose(fmt.Sprintf("SIP/2.0 %d Reason", status), method, lines...)
}

const (
	markMissing = "Z: y«sip.header-missing»" // as the last line
	ipsecHead   = "Security-Client: ipsec-3gpp;"
	ipsecTail   = ";spi-c=1;spi-s=4294967295;port-c=1;port-s=65535"
	digestHead  = `Authorization: Digest username="a", realm="b", nonce="", uri="sip:c", `
	digestTail  = `realm="b", nonce="", uri="sip:c", response=""`
	akaHead     = `WWW-Authenticate: Digest realm="a", algorithm=AKAv1-MD5, nonce="`
	md5Zeros    = "00000000000000000000000000000000"
	mixedType   = "Content-Type: multipart/mixed;boundary=b"
	plainSDP    = "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nt=0 0\r\n"
	regInfoTag  = `<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="0" state="full"`
)

// checkCases marks each finding at its offset. A case without marks is a near
// miss that must give none.
func checkCases() []string {
	return []string{
		// Framing.
		"«sip.truncated»",
		"\r\n\r\n" + registerWith() + "\r\n\r\n",
		strings.TrimSuffix(registerWith(), "\r\n") + "«sip.truncated»",
		strings.Replace(strings.ReplaceAll(registerWith("Z: a\r\n b"), "\r\n", "\n"), "\n", "«sip.line-end»\n", 1),
		registerWith("Z: a«sip.line-end»\rb"),
		registerWith("Z: a«sip.line-end»\r"),
		registerWith("«sip.syntax»no colon", "Z: «sip.syntax»\x00", "Expires: «sip.syntax»x", "Y: z"),
		registerWith("Expires: 1«sip.syntax» "),
		strings.Replace(registerWith(), "\r\n", "\r\n«sip.syntax» Z: y\r\n", 1),

		// The start line.
		compose("BYE sip:example «sip.version»SIP/2.1", "BYE"),
		compose("BYE sip:example «sip.version»sip/2.0", "BYE"),
		compose("SIP/2.0 «sip.range»700 x", "BYE"),
		compose("SIP/2.0 «sip.range»099 x", "BYE"),
		compose("SIP/2.0 699 ", "BYE"),
		compose("SIP/2.0 200«sip.syntax»", "BYE"),
		compose("BYE sip:example«sip.request-uri»?a=b SIP/2.0", "BYE"),
		compose("BYE sip:example;«sip.request-uri»method=BYE SIP/2.0", "BYE"),
		compose("REGISTER sip:«sip.request-uri»a@example SIP/2.0", "REGISTER"),
		compose("BYE sip:a@b:«sip.syntax»xx SIP/2.0", "BYE"),
		compose("BYE sip:example:«sip.range»65536 SIP/2.0", "BYE"),
		compose("BYE sip:example:«sip.range»99999999999 SIP/2.0", "BYE"),
		compose("BYE urn:service:sos.police SIP/2.0", "BYE"),
		compose("BYE urn:service:sos.«sip.syntax».police SIP/2.0", "BYE"),
		"GET«sip.syntax»/index.html\r\nContent-Length: 0\r\n\r\n",

		// Which headers there are.
		registerWith("-Call-ID", markMissing),
		registerWith("-Max-Forwards", markMissing),
		inviteWith("-Contact", markMissing),
		requestWith("PRACK", markMissing),
		requestWith("REFER", "Contact: <sip:a>", markMissing),
		requestWith("NOTIFY", "Contact: <sip:a>", "Event: reg", markMissing),
		responseWith(401, "REGISTER", markMissing),
		responseWith(405, "FOO", markMissing),
		responseWith(415, "MESSAGE", markMissing),
		responseWith(415, "MESSAGE", "Accept-Language: en"),
		responseWith(415, "CANCEL"),
		responseWith(422, "UPDATE", markMissing),
		responseWith(423, "REGISTER", markMissing),
		responseWith(423, "BYE"),
		responseWith(200, "PUBLISH", "Expires: 1", markMissing),
		responseWith(183, "INVITE", "Require: 100rel", markMissing),
		responseWith(183, "INVITE", "Require: 100rel", "RSeq: 1"),
		registerWith("Via: SIP/2.0/TCP a;branch=z9hG4bK1", "-Content-Length", markMissing),
		registerWith("-Content-Length", "Z: y«sip.header-recommended»"),
		inviteWith("-Supported", "Z: y«sip.header-recommended»"),
		requestWith("BYE", "«sip.header-inapplicable»Contact: <sip:a>"),
		requestWith("FOO", "Contact: <sip:a>", "«sip.header-inapplicable»Server: a"),
		responseWith(200, "BYE", "«sip.header-inapplicable»Max-Forwards: 1"),
		responseWith(200, "REGISTER", "«sip.header-inapplicable»Min-Expires: 1"),
		responseWith(494, "REGISTER", "Security-Server: tls"),
		responseWith(494, "REGISTER", markMissing),
		responseWith(100, "INVITE", "-Contact", "RSeq: «sip.header-inapplicable»1"),
		requestWith("PUBLISH", "Event: presence", markMissing),
		requestWith("PUBLISH", "Event: presence", "SIP-If-Match: a"),
		requestWith("PUBLISH", "Event: presence", "Content-Type: text/plain", "", "a"),
		registerWith("Expires: 1", "«sip.header-repeated»Expires: 1", "Allow: A", "Allow: B"),
		registerWith("Call-ID: a", "«sip.header-repeated»i: b«sip.syntax» c"),

		// Numbers.
		registerWith("Max-Forwards: 255", "CSeq: 2147483647 REGISTER", "Expires: 4294967295"),
		registerWith("Max-Forwards: «sip.range»256", "CSeq: «sip.range»2147483648 REGISTER", "Expires: «sip.range»4294967296"),
		registerWith("Content-Length: «sip.range»2147483648"),
		registerWith("Contact: <sip:a>;expires=«sip.range»4294967296;reg-id=«sip.range»0"),
		registerWith("Via: SIP/2.0/UDP a : «sip.range»65536;branch=z9hG4bK1;ttl=«sip.range»256;rport=«sip.range»65536"),
		inviteWith("Session-Expires: «sip.range»89", "Min-SE: 90"),
		inviteWith("Min-SE: «sip.range»89"),
		responseWith(180, "INVITE", "Require: 100rel", "RSeq: «sip.range»0", `Warning: 399 a:«sip.range»70000 "b"`),
		requestWith("PRACK", "RAck: «sip.range»0 1 INVITE"),
		inviteWith("Reason: SIP;cause=«sip.range»99, Q.850;cause=«sip.range»128, RELEASE_CAUSE;cause=1"),
		inviteWith("Date: «sip.range»Sun, 29 Feb 2026 00:00:00 GMT"),
		inviteWith("Date: «sip.range»Mon, 21 Dec 2026 24:00:00 GMT"),
		inviteWith("Date: Tue, 29 Feb 2028 23:59:59 GMT"),
		inviteWith("Date: Tue, 29 Feb 2028 23:59:59 «sip.syntax»gmt"),
		inviteWith("Date: «sip.syntax»tue, 29 Feb 2028 23:59:59 GMT"),
		inviteWith("Session-Expires: «sip.range»599", "Min-SE: 600"),
		inviteWith("Session-Expires: 600", "Min-SE: 600"),

		// Parameters.
		registerWith("Contact: <sip:a>\r\n ;q=1.«sip.param-syntax»1\r\n ;expires=«sip.param-syntax»x"),
		registerWith("From: <sip:a>;tag=«sip.param-syntax»"),
		registerWith(`From: "\"" <sip:a>;x="\"";tag=«sip.param-syntax»"\""`),
		registerWith(`Contact: <sip:a>;audio;+a.b="c,!d,#>=1";+sip.instance="<urn:a>";+a_b=c;video=«sip.param-syntax»TRUE`),
		registerWith("Via: SIP/2.0/UDP a;branch=z9hG4bK1;received=::1;rport;«sip.param-repeated»RPORT"),
		registerWith("Contact: <sip:a>;a;b;c;d;e;f;g;h;i;j;k;l;m;n;o;p;q=1;r;«sip.param-repeated»A"),
		registerWith("Contact: <sip:a;x;«sip.param-repeated»x;ttl=«sip.range»256>"),
		registerWith("P-Charging-Function-Addresses: ccf=a;ccf=b", `P-Access-Network-Info: a;"b";"c"`),
		inviteWith("Replaces: a;«sip.param-missing»to-tag=1"),
		inviteWith("Join: a;to-tag=1;from-tag=2;«sip.param-repeated»from-tag=3"),
		responseWith(302, "INVITE", "Contact: <sip:a>;mp=1.1, <sip:b>;rc=«sip.param-syntax»x"),
		responseWith(200, "UPDATE", "Contact: <sip:a>", "Session-Expires: «sip.param-missing»90"),
		responseWith(200, "UPDATE", "Contact: <sip:a>", "Session-Expires: 90;refresher=uas"),
		inviteWith("History-Info: «sip.param-missing»<sip:a>"),
		requestWith("NOTIFY", "Contact: <sip:a>", "Event: reg", "Subscription-State: «sip.param-missing»active"),
		requestWith("NOTIFY", "Contact: <sip:a>", "Event: reg", "Subscription-State: terminated"),

		// Responses that start or keep a dialog, and bindings.
		responseWith(200, "REGISTER", "Contact: <sip:a>;expires=1, «sip.param-missing»<sip:b;expires=1>"),
		responseWith(302, "REGISTER", "Contact: <sip:a>"),
		responseWith(200, "INVITE", "Allow: INVITE", "Contact: <«sip.uri-scheme»tel:+1>"),
		responseWith(180, "INVITE", "Contact: <«sip.uri-scheme»tel:+1>"),
		responseWith(302, "INVITE", "Contact: <tel:+1>"),
		responseWith(200, "OPTIONS", "Contact: <tel:+1>", "Allow: A", "Supported:", "Accept:", "Accept-Encoding:", "Accept-Language:"),
		responseWith(180, "INVITE", "-Contact", "Z: y«sip.header-recommended»"),
		responseWith(183, "INVITE", "-Contact", "Require: 100rel", "RSeq: 1", markMissing),
		responseWith(199, "INVITE", "-Contact"),
		responseWith(183, "INVITE", "RSeq: 1", markMissing),
		responseWith(183, "INVITE", "RSeq: 1", "Require: «sip.option-tag»precondition"),
		responseWith(100, "INVITE", "Require: a, «sip.option-tag»100rel"),
		requestWith("BYE", "Require: «sip.option-tag»100rel"),
		inviteWith("Require: 100rel"),
		requestWith("FOO", "Require: 100rel"),
		responseWith(200, "UPDATE", "Contact: <sip:a>", "Session-Expires: 90;refresher=uac", markMissing),
		responseWith(200, "UPDATE", "Contact: <sip:a>", "Session-Expires: 90;refresher=uac", "Require: «sip.option-tag»a"),
		responseWith(200, "UPDATE", "Contact: <sip:a>", "Session-Expires: 90;refresher=uac", "Require: a, timer"),
		inviteWith("Record-Route: <sip:a;lr>, <«sip.lr-missing»sip:b>, <«sip.uri-scheme»tel:+1>"),

		// A bad line hides nothing in the other lines of its header.
		registerWith("Contact: <sip:a>;q=«sip.param-syntax»2", "Contact: <sip:b«sip.syntax»", "Contact: <sip:c>;q=«sip.param-syntax»3"),

		// Security.
		registerWith(digestHead + `response=""`),
		registerWith(digestHead + `response="«sip.param-syntax»AB"`),
		registerWith(digestHead + `response="", qop=«sip.param-missing»auth, nc=00000001`),
		registerWith(`Authorization: Digest «sip.param-missing»username="a", realm="b", nonce="", response=""`),
		registerWith(digestHead + `response="` + md5Zeros + `", algorithm=AKAv1-MD5`),
		registerWith(digestHead + `response="` + md5Zeros + md5Zeros + `", algorithm=SHA-512-256-sess`),
		registerWith(digestHead + `response="` + md5Zeros + `0", algorithm=later`),
		registerWith(digestHead + `response="«sip.param-syntax»` + md5Zeros + `0"`),
		registerWith(digestHead + `response="«sip.param-syntax»` + md5Zeros + `0", algorithm=AKAv1-MD5`),
		registerWith(digestHead + `response="«sip.param-syntax»` + md5Zeros + `", algorithm=SHA2-256`),
		registerWith(digestHead + `response="«sip.param-syntax»` + md5Zeros + `", algorithm=AKAv2-SHA-256`),
		registerWith(`Authorization: Digest username*=UTF-8'de'J%C3%A4, userhash=false, ` + digestTail),
		registerWith(`Authorization: Digest username*=«sip.param-syntax»"a", ` + digestTail),
		registerWith(`Authorization: Digest username="a", username*=«sip.param-repeated»UTF-8''a, ` + digestTail),
		registerWith(`Authorization: Digest «sip.param-missing»` + digestTail),
		responseWith(200, "REGISTER", `Authentication-Info: qop=auth, rspauth="`+md5Zeros+`", cnonce="a", nc=00000001, later=1`),
		responseWith(200, "REGISTER", `Authentication-Info: rspauth="«sip.param-syntax»X"`),
		responseWith(401, "REGISTER", `WWW-Authenticate: «sip.auth-scheme»Basic realm="a"`),
		responseWith(401, "REGISTER", akaHead+strings.Repeat("A", 43)+`="`),
		responseWith(401, "REGISTER", akaHead+"«sip.param-syntax»"+strings.Repeat("A", 42)+`=="`),
		responseWith(401, "REGISTER", akaHead+"«sip.param-syntax»"+strings.Repeat("-", 44)+`"`),
		requestWith("ACK", "Security-Verify: tls"),
		registerWith("Authorization: Other realm=a", "Authorization: Bearer YQ=="),
		responseWith(401, "REGISTER", `WWW-Authenticate: Digest realm="a", nonce="b", qop="auth, auth-int", algorithm=«sip.param-syntax»"MD5"`),
		registerWith(ipsecHead + "alg=hmac-md5-96;ealg=des-ede3-cbc;mod=UDP-enc-tun" + ipsecTail),
		registerWith(ipsecHead + "alg=null;ealg=aes-gcm" + ipsecTail),
		registerWith(ipsecHead + "alg=null;ealg=aes-gcm-us" + ipsecTail),
		registerWith(ipsecHead + "alg=aes-gmac-us;ealg=null" + ipsecTail),
		registerWith(ipsecHead + "alg=hmac-sha2-256-128;ealg=aes-cbc" + ipsecTail),
		registerWith(ipsecHead + "alg=«sip.param-unknown»hmac-sha-2" + ipsecTail),
		registerWith(ipsecHead + "alg=null;ealg=«sip.param-unknown»chacha20-poly1305" + ipsecTail),
		registerWith(ipsecHead + `alg=«sip.param-syntax»"aes-gmac"` + ipsecTail),
		registerWith(ipsecHead + "alg=«sip.ipsec-algorithms»null" + ipsecTail),
		registerWith(ipsecHead + "alg=«sip.ipsec-algorithms»aes-gmac;ealg=aes-gcm" + ipsecTail),
		registerWith(ipsecHead + "«sip.param-missing»ealg=null" + ipsecTail),
		registerWith(ipsecHead + "alg=aes-gmac;spi-c=«sip.range»4294967296;spi-s=1;port-c=«sip.range»65536;port-s=1"),
		registerWith("Security-Client: tls;alg=other"),
		registerWith("Security-Verify: tls;q=0.1, a, b, c;q=0.01, d;q=1", "Security-Verify: digest;q=«sip.security-q»0.10"),

		// URIs.
		registerWith("Contact: «sip.uri-brackets»sip:a?b=c"),
		registerWith("To: «sip.uri-brackets»sip:a;b@example"),
		registerWith("To: «sip.uri-brackets»sip:a,b@example"),
		registerWith("Contact: sip:a;q=1, sip:b:c@d", "P-Preferred-Identity: tel:1;phone-context=+2"),
		registerWith("P-Asserted-Identity: sip:a;b:c@d;user=phone", "To: sip:a:b@c;tag=1"),
		registerWith("To: <sip:example«sip.uri-component»:5060;«sip.uri-component»transport=tcp;user=phone>"),
		registerWith("Route: <sip:a:1;lr;maddr=b«sip.uri-component»?c=d>"),
		registerWith("To: <«sip.uri-scheme»tel:+1>"),
		inviteWith("Contact: <«sip.uri-scheme»tel:+1>"),
		compose("INVITE sips:example SIP/2.0", "INVITE", "Contact: <«sip.uri-scheme»sip:a>"),
		inviteWith("Route: <sips:p;lr>", "Contact: <«sip.uri-scheme»sip:a>"),
		inviteWith("Route: <sips:p;lr>", "Contact: <sips:a>"),
		inviteWith("Route: <sip:p;lr>, <sips:q;lr>"),
		inviteWith("To: <tel:+1;isub=a=b@c?d>"),
		inviteWith("To: <tel:1;isub=2;ext=3;phone-context=+4;a;B;c>"),
		inviteWith("To: <tel:1;phone-context=+4;«sip.tel-order»ext=3>", "Reply-To: <tel:+1;rn=+2;«sip.tel-order»npdi;a>"),
		inviteWith("To: <«sip.tel-context»tel:123>"),
		inviteWith("To: «sip.tel-context»tel:123;phone-context=+1"),
		inviteWith("To: <tel:*21#;phone-context=example>", "Reply-To: <tel:+1;ext=«sip.param-syntax»x>"),
		registerWith("Path: <sip:a;lr>, <«sip.lr-missing»sip:b>;lr"),
		responseWith(200, "REGISTER", "Service-Route: <«sip.lr-missing»sip:b>"),
		registerWith("Path: <sip:a;lr=«sip.lr-value»on>"),

		// Single headers.
		registerWith("CSeq: 1 «sip.cseq-method»register"),
		registerWith("Via: «sip.version»SIP/3.0/UDP a;branch=z9hG4bK1"),
		registerWith("Via: «sip.branch-cookie»SIP/2.0/UDP a"),
		registerWith("Via: SIP/2.0/UDP a;branch=«sip.branch-cookie»z9hg4bk1"),
		registerWith("Via: SIP/2.0/UDP a;branch=z9hG4bK1, SIP/2.0/UDP b"),
		registerWith("From: «sip.tag-missing»<sip:a>", "To: <sip:b>"),
		responseWith(180, "INVITE", "To: «sip.tag-missing»<sip:b>"),
		responseWith(100, "INVITE", "To: <sip:b>"),
		registerWith("Contact: *", "Expires: 0"),
		registerWith("Contact: «sip.contact-wildcard»*", "Expires: 1"),
		registerWith("Contact: *", "Contact: «sip.contact-wildcard»<sip:a>", "Expires: 0"),
		responseWith(200, "REGISTER", "Contact: «sip.contact-wildcard»*"),
		inviteWith("Contact: <sip:a>, <«sip.value-count»sip:b>"),
		inviteWith("P-Preferred-Service: urn:urn-7:a, «sip.value-count»urn:urn-7:b"),
		inviteWith("Reason: SIP;cause=200, Q.850;cause=16", "Reason: «sip.value-count»sip;cause=486"),
		inviteWith("Reason: STIR;cause=436, STIR;cause=438"),
		inviteWith("Request-Disposition: proxy, recurse, parallel, no-fork"),
		inviteWith("Request-Disposition: proxy, «sip.value-count»Redirect"),
		inviteWith("Request-Disposition: no-fork, «sip.value-count»fork"),
		inviteWith("Resource-Priority: ets.0, wps.0", "Resource-Priority: «sip.value-count»ETS.1"),
		inviteWith("P-Asserted-Identity: <tel:+1>, <sips:a>", "P-Asserted-Identity: <«sip.identity»sip:b>"),
		inviteWith("P-Preferred-Identity: <«sip.identity»mailto:a@b>"),
		inviteWith("Privacy: id;«sip.privacy»none"),
		inviteWith("Privacy: id;«sip.privacy»ID"),

		// Bodies.
		inviteWith("Content-Type: text/plain", "Content-Length: «sip.content-length»4", "", "abc"),
		inviteWith("Content-Type: text/plain", "Content-Length: 2", "", "ab«sip.trailing-data»c"),
		inviteWith("Z: y«sip.content-type»", "", "abc"),
		inviteWith("Content-Type: application/SDP", "", plainSDP+"«sdp.line-type»x", ""),
		inviteWith("Content-Type: application/sdp", "Content-Encoding: gzip", "", "x"),
		inviteWith("Content-Type: application/reginfo+xml", "", regInfoTag+"/>"),
		inviteWith("Content-Type: application/reginfo+xml", "", regInfoTag+">«xml.syntax»"),
		inviteWith("Content-Type: application/3gpp-ims+xml", "", "«sip.body-type»"+regInfoTag+"/>"),
		inviteWith(mixedType, "", "preamble", "--b", "", "text", "--b", "Content-Type: application/sdp ", "", plainSDP, "--b--"),
		inviteWith(mixedType, "", "--b", "Content-Type: multipart/related;boundary=c", "", "--c", "Content-ID: «sip.syntax»a",
			"Content-Type: application/sdp", "", plainSDP+"«sdp.line-order»i=late", "", "--c--", "--b--"),
		inviteWith(mixedType, "", "--b", "", "text«sip.multipart»"),
		inviteWith(mixedType, "", "--b", "", "text«sip.line-end»\n--b--"),
		inviteWith(mixedType, "", "--b", "«sip.syntax» Z: y", "", "text", "--b--"),
		inviteWith("Content-Type: «sip.multipart»multipart/mixed", "", "text"),
		inviteWith(`Content-Type: multipart/mixed;boundary="«sip.multipart»a@b"`, "", "--a@b", "", "--a@b--"),
		inviteWith(mixedType, "", "«sip.too-large»"+strings.Repeat("--b\r\n", sip.MaxParts+1)+"--b--"),
	}
}

func TestCheckRules(t *testing.T) {
	unfired := codectest.DocumentedRules(t, "../docs/rules/sip.md")
	for _, marked := range checkCases() {
		wire, findings := codectest.Marked(t, sip.Check, marked)
		for _, f := range findings {
			delete(unfired, f.Rule)
		}
		_, err := (&sip.Decoder{Strict: true}).Decode(wire)
		if want := diag.FirstError(findings); fmt.Sprint(err) != fmt.Sprint(want) {
			t.Errorf("%q: Strict gives %v, want %v", wire, err, want)
		}
	}
	if len(unfired) > 0 {
		t.Errorf("no case fires %v", unfired)
	}
}

func TestCheckWording(t *testing.T) {
	for wire, want := range map[string]string{
		registerWith("Contact: <sip:a>, <sip:b>;x;expires=x"):  `Contact[1].Params[1]: expected a number of seconds after "expires=", found "x" (RFC 3261 §20.10)`,
		inviteWith("Session-Expires: 90;refresher=uax"):        `Session-Expires.Params[0]: expected "uas" or "uac" after "refresher=", found "uax" (RFC 4028 §4)`,
		inviteWith("P-Charging-Vector: icid-value=1;orig-ioi"): `P-Charging-Vector[1]: expected "=" and then a value after "orig-ioi", found the end (RFC 7315 §5.6)`,
		responseWith(423, "REGISTER"):                          `Min-Expires: expected the header Min-Expires in this 423 response to REGISTER, found none (RFC 3261 §20.23)`,
		inviteWith(mixedType, "", "--b", "Content-Type: application/sdp", "", plainSDP+"k=prompt\r\n", "--b--"): "Body.Parts[0].Body.SDP.Key: " +
			"expected no k= line, which is obsolete, found one (RFC 8866 §5.12)",
	} {
		findings := sip.Check([]byte(wire))
		if len(findings) != 1 || fmt.Sprintf("%s: %s (%s)", findings[0].Path, findings[0].Message, findings[0].Clause) != want {
			t.Errorf("got %+v\nwant %s", findings, want)
		}
	}
}

func TestCheckCleanFlows(t *testing.T) {
	for _, path := range codectest.Glob(t, "../testdata/sip/*.sip") {
		// These two show what the decoder tolerates.
		wantErrors := slices.Contains([]string{"every-header.sip", "sloppy.sip"}, filepath.Base(path))
		for _, path := range []string{path, strings.TrimSuffix(path, ".sip") + ".norm"} {
			wire := codectest.Read(t, path)
			if got := codectest.Errors(wire, sip.Check(wire)); (got != nil) != wantErrors {
				t.Errorf("%s: errors %v", path, got)
			}
		}
	}
}

func TestCheckReportsEveryCut(t *testing.T) {
	wire := codectest.Read(t, "../testdata/sip/multipart.sip")
	for n := range len(wire) {
		if diag.FirstError(sip.Check(wire[:n])) == nil {
			t.Errorf("no error in the first %d octets", n)
		}
	}
}

func TestCheckLimits(t *testing.T) {
	noisy := []byte(registerWith("Route: "+strings.Repeat("<sip:a;lr=on>,", 500)+"<sip:a>", strings.Repeat("x\r\n", 500)+"x"))
	if findings := sip.Check(noisy); len(findings) != 200 || len(codectest.Errors(noisy, findings)) != 100 {
		t.Errorf("got %d findings, want 100 of each severity", len(findings))
	}

	nested := "text"
	for depth := range sip.MaxMultipartDepth + 1 {
		nested = fmt.Sprintf("Content-Type: multipart/mixed;boundary=%d\r\n\r\n--%[1]d\r\n%s\r\n--%[1]d--", depth, strings.Replace(nested, "text", "\r\n", 1))
		head, body, _ := strings.Cut(nested, "\r\n\r\n")
		findings := sip.Check([]byte(inviteWith(head, "", body)))
		if tooDeep := len(findings) == 1 && findings[0].Rule == "sip.too-large"; tooDeep != (depth == sip.MaxMultipartDepth) || !tooDeep && findings != nil {
			t.Errorf("depth %d: %v", depth+1, findings)
		}
	}

	body := plainSDP + "a=x:" + strings.Repeat("x", sip.DefaultMaxSize) + "\r\n"
	large := []byte(inviteWith("Content-Type: application/sdp", "", body))
	if findings := sip.Check(large); len(findings) != 1 || findings[0].Rule != "sip.too-large" {
		t.Errorf("over the default size: %v", findings)
	}
	d := sip.Decoder{Strict: true, MaxSize: 2 * sip.DefaultMaxSize}
	if _, err := d.Decode(large); err != nil {
		t.Errorf("within a raised MaxSize: %v", err)
	}
	if _, err := d.Decode([]byte(inviteWith("Content-Type: application/sdp", "", body+"x"))); !errors.Is(err, diag.ErrNonconforming) {
		t.Errorf("a fault within a raised MaxSize: %v", err)
	}
	d.MaxSize = 10
	if _, err := d.Decode([]byte(registerWith())); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("over a lowered MaxSize: %v", err)
	}
}

func ExampleCheck() {
	wire := "BYE sip:bob@example.com SIP/2.0\r\n" +
		"Via: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK77\r\n" +
		"Max-Forwards: 300\r\n" +
		"From: <sip:alice@example.com>;tag=1\r\n" +
		"To: <sip:bob@example.com>;tag=2\r\n" +
		"Call-ID: a84b4c76\r\n" +
		"CSeq: 2 INVITE\r\n" +
		"Content-Length: 0\r\n\r\n"
	for _, finding := range sip.Check([]byte(wire)) {
		fmt.Println(finding)
	}
	// Output:
	// offset 92: error: expected a number from 0 to 255, found "300" [sip.range] (RFC 3261 §20.22)
	// offset 194: error: expected the request's method "BYE", found "INVITE" [sip.cseq-method] (RFC 3261 §8.1.1.5)
}

func ExampleGrammar() {
	rule, _ := sip.Grammar().Get("CSeq")
	fmt.Println(rule.MatchString("CSeq: 1 INVITE"), rule.MatchString("CSeq: INVITE"))
	// Output: true false
}

// Paths and messages are built only for findings.
func TestCheckAllocations(t *testing.T) {
	wire := codectest.Read(t, "../testdata/sip/registration-1-register.sip")
	if n := testing.AllocsPerRun(20, func() { sip.Check(wire) }); n > 14 {
		t.Errorf("got %v allocations, want at most 14", n)
	}
}
