package xcap_test

import (
	"crypto/md5"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xcap"
)

func TestDigestOfPath(t *testing.T) {
	const target = "/simservs.ngn.etsi.org/users/sip:ue@example.org/simservs.xml"
	r := httptest.NewRequest(http.MethodGet, target, nil)
	r.Header.Set("Authorization", `Digest username="ue", realm="r", nonce="n", uri="`+target+
		`", algorithm=MD5, qop=auth, nc=00000001, cnonce="c", response="ce5ead53080b6739872759555d586c53"`)
	request, err := xcap.DecodeRequest(r)
	require.NoError(t, err)
	user, challenge := sip.Digest{Username: "ue", Password: "secret"}, sip.NewChallenge("r", "n", "MD5")
	require.NoError(t, request.VerifyDigest(user, challenge))

	// RFC 2617 §3.2.3.
	hash := func(text string) string { return fmt.Sprintf("%x", md5.Sum([]byte(text))) }
	rspauth := hash(hash("ue:r:secret") + ":n:00000001:c:auth:" + hash(":"+target))
	info, err := request.DigestInfo(user, challenge, &xcap.Response{StatusCode: http.StatusOK})
	require.NoError(t, err)
	require.Equal(t, `rspauth="`+rspauth+`", qop=auth, cnonce="c", nc=00000001`, info)

	request.Method = http.MethodDelete
	require.ErrorIs(t, request.VerifyDigest(user, challenge), diag.ErrNonconforming)
	_, err = request.DigestInfo(user, challenge, &xcap.Response{StatusCode: http.StatusOK})
	require.ErrorIs(t, err, diag.ErrNonconforming)
}

// digestServer says 200 to the user, and 401 to anyone else.
func digestServer(t *testing.T, user sip.Digest, challenge sip.Auth) *httptest.Server {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request, err := xcap.DecodeRequest(r)
		if err != nil {
			t.Error(err)
			return
		}
		response := &xcap.Response{StatusCode: http.StatusOK, ETag: "1"}
		err = request.VerifyDigest(user, challenge)
		if err != nil {
			t.Log(err)
			response = &xcap.Response{StatusCode: http.StatusUnauthorized, WWWAuthenticate: []sip.Auth{challenge}}
		}
		err = xcap.EncodeResponse(w, response)
		if err != nil {
			t.Error(err)
		}
	}))
	t.Cleanup(server.Close)
	return server
}

// Two offers are left out, because curl 7.88.1 answers them wrongly: for
// SHA-512-256 it computes SHA-256, and for auth-int it hashes an empty body in
// place of the one that it sends.
func TestDigestFromCurl(t *testing.T) {
	program := codectest.Program(t, "curl")
	for _, test := range []struct{ name, offer, options string }{
		{"ue", `algorithm=MD5`, ""},
		{"ue", `qop="auth"`, "--request DELETE"},
		{"ue", `qop="auth-int"`, ""},
		{"ue", `qop="auth,auth-int", algorithm=MD5-sess, opaque="o"`, ""},
		{"ue", `qop="auth", algorithm=SHA-256`, "--request PUT --data-binary <busy/>"},
		{"ue", `qop="auth", algorithm=SHA-256-sess`, ""},
		{"ue", `qop="auth", algorithm=SHA-256, userhash=true`, ""},
		{`a "b" \c`, `qop="auth"`, ""},
		{"Jäsøn", `qop="auth", charset=UTF-8`, ""},
	} {
		t.Run(test.name+" "+test.offer, func(t *testing.T) {
			challenge, err := sip.ParseAuth(`Digest realm="ims.example.org", nonce="a71f", ` + test.offer)
			require.NoError(t, err)
			server := digestServer(t, sip.Digest{Username: test.name, Password: "secret"}, challenge)
			for password, want := range map[string]string{"secret": "200", "wrong": "401"} {
				options := strings.Fields("--disable --silent --show-error --noproxy * --max-time 60 --digest " +
					"--write-out %{http_code} " + test.options)
				options = append(options, "--user", test.name+":"+password, server.URL+ruleTarget)
				status, err := exec.Command(program, options...).CombinedOutput()
				require.NoError(t, err, string(status))
				require.Equal(t, want, string(status))
			}
		})
	}
}
