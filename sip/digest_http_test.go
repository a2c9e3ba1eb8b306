package sip_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

func httpGet(target string) *sip.Request {
	return &sip.Request{Method: "GET", URI: sip.URI{Opaque: target}}
}

// refusedAt returns the Path of a refusal of the peer's message, or "" for nil.
func refusedAt(t *testing.T, err error) string {
	t.Helper()
	if err == nil {
		return ""
	}
	require.ErrorIs(t, err, diag.ErrNonconforming)
	refusal, ok := errors.AsType[*diag.Error](err)
	require.True(t, ok)
	return refusal.Path
}

func TestDigestExamplesOfRFCs(t *testing.T) {
	const (
		lion      = `Digest realm="http-auth@example.org", nonce="7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v", qop=auth`
		lionReply = `username="Mufasa", uri="/dir/index.html", cnonce="f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ", response=`
		doe       = `Digest realm="api@example.org", nonce="5TsQWLVdgBdmrQ0XsxbDODV+57QdFR34I9HAbC/RVvkK", qop=auth, algorithm=SHA-512-256`
		// The two hashes that §3.9.2 prints are not those of SHA-512/256. These are from Python's hashlib.
		doeHash  = "793263caabb707a56211940d90411ea4a575adeccb7e360aeb624ed06ece9b0b"
		doeReply = `uri="/doe.json", cnonce="NTg6RKcb9boFIAS3KrFK9BGeh+iDa/sm6jUMp2wds69v", ` +
			`response="3798d4131c277846293534c3edc11bd8a5e4cdcbff78b05db9d95eeb1cec68a5"`
	)
	mufasa := sip.Digest{Username: "Mufasa", Password: "Circle of Life"}
	jason := sip.Digest{Username: "Jäsøn Doe", Password: "Secret, or not?"}
	for name, test := range map[string]struct {
		user                     sip.Digest
		target, challenge, reply string
	}{
		"2617 3.5": {
			sip.Digest{Username: "Mufasa", Password: "Circle Of Life"}, "/dir/index.html",
			`Digest realm="testrealm@host.com", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093", qop=auth`,
			`username="Mufasa", uri="/dir/index.html", cnonce="0a4f113b", response="6629fae49393a05397450978507c4ef1"`,
		},
		"7616 3.9.1 MD5": {mufasa, "/dir/index.html", lion + ", algorithm=MD5", lionReply + `"8ca523f5e9506fed4657c9700eebdbec"`},
		"7616 3.9.1 SHA-256": {
			mufasa, "http://www.example.org/dir/index.html", lion + ", algorithm=SHA-256",
			lionReply + `"753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"`,
		},
		"7616 3.9.2 userhash":  {jason, "/doe.json", doe, `username="` + doeHash + `", userhash=true, ` + doeReply},
		"7616 3.9.2 username*": {jason, "/doe.json", doe, `username*=UTF-8''J%C3%A4s%C3%B8n%20Doe, userhash=false, ` + doeReply},
		"Latin-1 username*":    {jason, "/doe.json", doe, `username*=iso-8859-1'en'J%E4s%F8n%20Doe, ` + doeReply},
	} {
		t.Run(name, func(t *testing.T) {
			challenge := parseAuth(t, test.challenge)
			credentials := []sip.Auth{parseAuth(t, test.challenge+", nc=00000001, "+test.reply)}
			require.NoError(t, test.user.Verify(httpGet(test.target), challenge, credentials))
			test.user.Password += "!"
			require.Equal(t, "response", refusedAt(t, test.user.Verify(httpGet(test.target), challenge, credentials)))
		})
	}
}

func TestDigestNamesUser(t *testing.T) {
	const extended = `username*=UTF-8''J%C3%A4s%C3%B8n%20Doe,`
	register := &sip.Request{Method: sip.MethodRegister, URI: sip.MustParseURI("sip:h")}
	for _, test := range []struct {
		req              *sip.Request
		name, more, want string
	}{
		{httpGet("/"), "Jason Doe", "", `username="Jason Doe",`},
		{httpGet("/"), "Jäsøn Doe", "", extended},
		{register, "Jäsøn Doe", "", `username="Jäsøn Doe",`},
		{register, "Jäsøn Doe", ", charset=UTF-8", extended},
		{register, "a\r\nb+'", "", `username*=UTF-8''a%0D%0Ab%2B%27,`},
		{register, "Jäsøn Doe", ", userhash=true", `username="793263caabb707a56211940d90411ea4a575adeccb7e360aeb624ed06ece9b0b",`},
	} {
		user := sip.Digest{Username: test.name, Password: "pw"}
		challenge := parseAuth(t, `Digest realm="api@example.org", nonce="n", algorithm=SHA-512-256`+test.more)
		credentials, err := user.Answer(test.req, challenge, 1)
		require.NoError(t, err)
		require.Contains(t, credentials.String(), test.want)
		require.NoError(t, user.Verify(test.req, challenge, []sip.Auth{parseAuth(t, credentials.String())}))
	}
}

func TestDigestRefusesOtherNames(t *testing.T) {
	const challenge = `Digest realm="r", nonce="n"`
	for name, path := range map[string]string{
		`username*=UTF-8''v`:                "username*",
		`username*=UTF-16''u`:               "username*",
		`username*=UTF-8'u`:                 "username*",
		`username*=UTF-8''%7`:               "username*",
		`username*=UTF-8''u, username="u"`:  "username*",
		`username*=UTF-8''u, userhash=true`: "username*",
		`username="u", userhash=true`:       "username",
	} {
		credentials := []sip.Auth{parseAuth(t, challenge+", "+name)}
		err := sip.Digest{Username: "u"}.Verify(httpGet("/"), parseAuth(t, challenge), credentials)
		require.Equal(t, path, refusedAt(t, err), name)
	}
}

func TestDigestHTTPTargets(t *testing.T) {
	user, challenge := sip.Digest{Username: "u", Password: "pw"}, sip.NewChallenge("r", "n", "MD5")
	for _, test := range []struct{ signed, target, path string }{
		{"/a/sip:ue@h/b%5B1%5D?q", "/a/sip:ue@h/b%5B1%5D?q", ""},
		{"http://h/a?q", "/a?q", ""},
		{"/a?q", "https://[2001:db8::1]:8443/a?q", ""},
		{"/", "http://h", ""},
		{"/?q", "http://h?q", ""},
		{"/a", "/A", "uri"},
		{"/a", "/a?q", "uri"},
		{"http://h/a", "http://other/a", "uri"},
	} {
		credentials, err := user.Answer(httpGet(test.signed), challenge, 1)
		require.NoError(t, err)
		require.Contains(t, credentials.String(), `uri="`+test.signed+`"`)
		err = user.Verify(httpGet(test.target), challenge, []sip.Auth{credentials})
		require.Equal(t, test.path, refusedAt(t, err), test)
	}
}

// The uri is the Request-URI as it is sent (RFC 2617 §3.2.2.5).
func TestDigestSignsEncodedURI(t *testing.T) {
	user, challenge := sip.Digest{Username: "u", Password: "pw"}, sip.NewChallenge("r", "n", "MD5")
	for want, uri := range map[string]sip.URI{
		"sip:[2001:db8::1]":        {Scheme: "sip", Host: "2001:db8::1"},
		"sip:u@[2001:db8::1]:5060": sip.MustParseURI("sip:u@[2001:db8::1]:5060"),
		"tel:+12025550100":         sip.MustParseURI("tel:+12025550100"),
		"urn:service:sos":          sip.MustParseURI("urn:service:sos"),
	} {
		req := &sip.Request{Method: sip.MethodRegister, URI: uri}
		credentials, err := user.Answer(req, challenge, 1)
		require.NoError(t, err)
		req.Header.Authorization = []sip.Auth{credentials}
		wire, err := sip.Encode(req)
		require.NoError(t, err)
		require.Contains(t, string(wire), "REGISTER "+want+" SIP/2.0")
		require.Contains(t, string(wire), `uri="`+want+`"`)
		got, err := sip.DecodeRequest(wire)
		require.NoError(t, err)
		require.NoError(t, user.Verify(got, challenge, got.Header.Authorization))
	}
}

func TestDigestInfo(t *testing.T) {
	// The digests were computed with Python's hashlib, by RFC 2617 §3.2.3.
	const counted = `, nc=00000001, cnonce="c"`
	for more, want := range map[string]string{
		"":                         `rspauth="83ac7095c56655f263d63f5d0d009537"`,
		", qop=auth" + counted:     `rspauth="7da78e85796ff9960f1eae139c4ad9b5", qop=auth, cnonce="c", nc=00000001`,
		", qop=auth-int" + counted: `rspauth="f5a772c223ed84701cf4104baae05989", qop=auth-int, cnonce="c", nc=00000001`,
	} {
		user := sip.Digest{Username: "u", Password: "pw"}
		credentials := parseAuth(t, `Digest username="u", realm="r", nonce="n", uri="sip:h"`+more)
		resp := &sip.Response{StatusCode: sip.StatusOK, Body: &sip.Body{Raw: []byte("hello")}}
		require.Equal(t, "rspauth", refusedAt(t, user.VerifyInfo(resp, credentials)))

		info, err := user.Info(resp, credentials)
		require.NoError(t, err)
		resp.Header.AuthenticationInfo = info
		got, _ := resp.Header.Get("Authentication-Info")
		require.Empty(t, cmp.Diff(want, got))
		require.NoError(t, user.VerifyInfo(resp, credentials))

		for i, p := range info {
			info[i].Value = "x"
			require.Equal(t, p.Name, refusedAt(t, user.VerifyInfo(resp, credentials)))
			info[i] = p
		}
		resp.Body = nil
		require.Equal(t, strings.Contains(more, "auth-int"), user.VerifyInfo(resp, credentials) != nil)
	}
}
