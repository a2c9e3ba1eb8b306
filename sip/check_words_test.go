package sip_test

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/abnf"
	"github.com/imscodec/imscodec/sip"
)

func syntaxMessages(wire string) (messages []string) {
	for _, f := range sip.Check([]byte(wire)) {
		if f.Rule == "sip.syntax" || f.Rule == "sip.param-syntax" {
			messages = append(messages, f.Message)
		}
	}
	return messages
}

func TestSyntaxIsSaidInPlainWords(t *testing.T) {
	for _, test := range []struct{ line, want string }{
		// Separators.
		{"Supported: timer 100rel", `a comma after "timer", found "100rel"`},
		{"Contact: <sip:a><sip:b>", `a comma after "<sip:a>", found "<sip:b>"`},
		{"Contact: <sip:a> expires=1", `a semicolon after "<sip:a>", found "expires=1"`},
		{"Call-ID: a b", `no blank after "a", found one`},
		{"Expires: 1 ", `no blank at the end of the line, found one after "1"`},

		// Brackets and quotes.
		{"Route: <sip:a;lr>, sip:b;lr", `angle brackets, "<" and ">", around the URI, found "sip:b;lr"`},
		{"Route: sip:a;lr>", `"<" before the URI, found "sip:a;lr>"`},
		{"To: <sip:b@example;tag=1", `a closing ">" for "<sip:b@example;tag=1", found none`},
		{`From: "Al <sip:a@b>;tag=1`, `a closing quote for "Al <sip:a@b>;tag=1", found none`},
		{`Authorization: Digest username="a, realm="b"`, `a closing quote for "a, realm=", found none`},
		{"User-Agent: a (b", `a closing ")" for "(b", found none`},
		{"To: Al, B <sip:a>", `quotes around a display name with such characters, found "Al, B"`},
		{"Reason: SIP;text=User ends call;cause=200", `quotes around a value with blanks, found "User ends call"`},
		{digestHead + `response="", qop="auth"`, `a value without quotes after "qop=", found "auth" in quotes`},
		{"Contact: <sip:a>;+g.x=a", `a value in quotes after "+g.x=", found "a"`},

		// URIs and hosts.
		{"To: <sip:b ob@example>", `no blank in a URI, found "sip:b ob@example"`},
		{"To: bob@example", `a URI, which starts with a scheme such as "sip:" or "tel:", found "bob@example"`},
		{"To: <sip:+1555;user=phone>", `a host, or a user with "@" and a host, in the URI, found "sip:+1555;user=phone"`},
		{"To: <sip:*21#@a>", `"#" to be escaped as %23 after "<sip:*21", found "#@a>"`},
		{"To: <sip:a%zz@b>", `two hexadecimal digits after "%", found "%zz@b>"`},
		{"Route: <sip:my_host;lr;transport=tcp>", `a host name without an underscore, found "my_host"`},
		{"To: <sip:101@3f2a9c01b7de>", `a host name whose last label starts with a letter, found "3f2a9c01b7de"`},
		{"To: <sip:a@b.123>", `a host name whose last label starts with a letter, found "b.123"`},
		{"To: <sip:a@b..c>", `a host name without an empty label, found "b..c"`},
		{"To: <sip:a@b-.c>", `a host name with no hyphen at either end of a label, found "b-.c"`},
		{"Via: SIP/2.0/UDP 2001:db8::1", `square brackets around an IPv6 address, found "2001:db8::1"`},
		{"Via: SIP/2.0/UDP a:x", `a port number after "a:", found "x"`},

		// Numbers, keywords and what is missing.
		{"Expires: never", `a number of seconds after "Expires:", found "never"`},
		{"CSeq: one INVITE", `a number after "CSeq:", found "one INVITE"`},
		{"CSeq: 1", `a blank and then a method after "1", found the end`},
		{"Contact: <sip:a>;q=2", `a number from 0 to 1 after "q=", found "2"`},
		{digestHead + `response="", nc=1`, `7 more hexadecimal digits in lower case after "nc=1", found the end`},
		{"Supported: a,", `an option tag after "a,", found the end`},
		{"Z: \x01", `no control character after "Z:", found "\x01"`},
		{"Z: \xff", `valid UTF-8 after "Z:", found "\xff"`},
	} {
		got := syntaxMessages(inviteWith(test.line))
		if len(got) != 1 || got[0] != "expected "+test.want {
			t.Errorf("%s\ngot  %q\nwant expected %s", test.line, got, test.want)
		}
	}
}

func TestSyntaxNamesNoRuleOfTheGrammar(t *testing.T) {
	quoted := regexp.MustCompile(`"(\\.|[^"\\])*"`)
	jargon := regexp.MustCompile(`\b(CRLF|[LS]WS|WSP|HCOLON|COMMA|SEMI|EQUAL|DIGIT|ALPHA|[LR][AD]QUOT|token|something else)\b`)
	rule, ok := sip.Grammar().Get("message-field")
	require.True(t, ok)
	generator, err := abnf.NewGenerator(rule, 1, 120)
	require.NoError(t, err)
	seen := 0
	for range 2000 {
		line, _ := generator.NearMiss()
		for _, message := range syntaxMessages("BYE sip:a SIP/2.0\r\n" + line + "\r\n\r\n") {
			seen++
			if jargon.MatchString(quoted.ReplaceAllString(message, "")) {
				t.Errorf("%q: %s", line, message)
			}
		}
	}
	require.Greater(t, seen, 1000)
}
