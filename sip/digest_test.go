package sip_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
)

func ExampleDigest() {
	challenge := sip.NewChallenge("ims.example", "a fresh nonce", "SHA-256")
	req := &sip.Request{Method: sip.MethodRegister, URI: sip.MustParseURI("sip:ims.example")}

	alice := sip.Digest{Username: "alice", Password: "secret"}
	credentials, _ := alice.Answer(req, challenge, 1)
	req.Header.Authorization = []sip.Auth{credentials}

	fmt.Println(alice.Verify(req, challenge, req.Header.Authorization))
	challenge.Params.Set("nonce", "the next nonce")
	fmt.Println(alice.Verify(req, challenge, req.Header.Authorization))
	// Output:
	// <nil>
	// nonce: expected "the next nonce", found "a fresh nonce"
}

func parseAuth(t *testing.T, text string) sip.Auth {
	t.Helper()
	var h sip.Header
	if err := h.Set("Authorization", text); err != nil {
		t.Fatal(err)
	}
	return h.Authorization[0]
}

func TestDigestKnownAnswers(t *testing.T) {
	// The responses were computed with Python's hashlib.
	for _, test := range []struct{ algorithm, qop, response string }{
		{"MD5", "", "2b2710b02f42eb4a99eaaa30e1d34d52"},
		{"MD5", "auth-int", "cdd629a7fde2705c95510bb5f041efb8"},
		{"MD5-sess", "auth", "c77287bc3d2a77cac9c1f32a086bd538"},
		{"AKAv1-MD5", "auth", "a1906391d12e45254c146da0fabd0a05"},
		{"SHA-256-sess", "auth-int", "67ef7f0679a082a4c3b2beebc8d608b292b3c2ef33c7ade21ee80e852242a426"},
		{"SHA-512-256", "auth", "518e423924a713f88d9b6444ae2f249c7a2fc1cbcd6c56afdf6621762f329413"},
		{`"SHA2-512/256"`, "auth", "518e423924a713f88d9b6444ae2f249c7a2fc1cbcd6c56afdf6621762f329413"},
		{"SHA2-256", "auth", "19e07df3ce57f9f5e4c91734a0935ad3e16427d8385ad329790b0f813972d3d8"},
		{"AKAv2-SHA-256", "auth", "19e07df3ce57f9f5e4c91734a0935ad3e16427d8385ad329790b0f813972d3d8"},
	} {
		offer, answer := `Digest realm="r", nonce="n", algorithm=`+test.algorithm, `, username="u", uri="sip:h", response=`+test.response
		if test.qop != "" {
			offer += ", qop=" + test.qop
			answer += `, nc=00000001, cnonce="c"`
		}
		user, challenge := sip.Digest{Username: "u", Password: "pw"}, parseAuth(t, offer)
		req := &sip.Request{Method: sip.MethodMessage, URI: sip.MustParseURI("sip:h"), Body: &sip.Body{Raw: []byte("hello")}}
		ours, err := user.Answer(req, challenge, 1)
		if err != nil {
			t.Fatal(err)
		}
		for _, credentials := range []sip.Auth{parseAuth(t, offer+answer), ours} {
			if err := user.Verify(req, challenge, []sip.Auth{credentials}); err != nil {
				t.Errorf("%s: %v", offer, err)
			}
		}
	}
}

func TestDigestCoversTypedBody(t *testing.T) {
	user, challenge := sip.Digest{Username: `a "b"`, Password: "\x00\xff"}, parseAuth(t, `Digest realm="r", nonce="n", qop="x, auth-int"`)
	req := &sip.Request{Method: sip.MethodInvite, URI: sip.MustParseURI("sip:h"), Body: &sip.Body{SDP: &sdp.Message{}, Raw: []byte("outdated")}}
	credentials, err := user.Answer(req, challenge, 26)
	if nc, _ := credentials.Params.Get("nc"); err != nil || nc != "0000001a" {
		t.Fatalf("got nc=%s, %v", nc, err)
	}
	req.Header.Authorization = []sip.Auth{parseAuth(t, `Digest realm="other"`), credentials}
	wire, err := sip.Encode(req)
	if err != nil {
		t.Fatal(err)
	}
	if req, err = sip.DecodeRequest(wire); err != nil {
		t.Fatal(err)
	}
	if err := user.Verify(req, challenge, req.Header.Authorization); err != nil {
		t.Error(err)
	}
	req.Body.Raw[0]++
	if err := user.Verify(req, challenge, req.Header.Authorization); err == nil {
		t.Error("a changed body was accepted")
	}
}

func TestDigestRefusals(t *testing.T) {
	user, challenge := sip.Digest{Username: "u", Password: "pw"}, sip.NewChallenge("r", "n", "AKAv1-MD5")
	challenge.Params.Set("opaque", "o")
	req := &sip.Request{Method: sip.MethodRegister, URI: sip.MustParseURI("sip:h")}
	answer := func(d sip.Digest, uri string) sip.Auth {
		credentials, err := d.Answer(&sip.Request{Method: req.Method, URI: sip.MustParseURI(uri)}, challenge, 1)
		if err != nil {
			t.Fatal(err)
		}
		return credentials
	}
	expect := func(path, text string, credentials ...sip.Auth) {
		t.Helper()
		err := user.Verify(req, challenge, credentials)
		if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != path || !errors.Is(e, diag.ErrNonconforming) || !strings.Contains(e.Message, text) {
			t.Errorf("got %v, want a refusal of %s with %q", err, path, text)
		}
	}
	expect("realm", `expected Digest credentials for "r", found none`)
	expect("realm", "found none", parseAuth(t, `Other realm="r"`))
	expect("response", "password", answer(sip.Digest{Username: "u", Password: "guess"}, "sip:other"))
	expect("uri", `expected the Request-URI "sip:h", found "sip:other"`, answer(user, "sip:other"))
	for i, p := range answer(user, "sip:h").Params {
		changed := answer(user, "sip:h")
		changed.Params[i].Value = "x"
		if p.Name == "cnonce" {
			expect("response", "password", changed)
		} else {
			expect(p.Name, `found "x"`, changed)
		}
		changed.Params = slices.Delete(changed.Params, i, i+1)
		expect(p.Name, "found none", changed)
	}
	withQOP := answer(user, "sip:h")
	challenge = parseAuth(t, `Digest realm="r", nonce="n", algorithm=akav1-md5`)
	expect("qop", `expected none, as in the challenge, found "auth"`, withQOP)
}

func TestDigestUnusableChallenges(t *testing.T) {
	for text, path := range map[string]string{
		`Basic realm="r"`:  "Scheme",
		`Digest nonce="n"`: "realm",
		`Digest realm="r"`: "nonce",
		`Digest realm="r", nonce="n", algorithm=SHA-1`:    "algorithm",
		`Digest realm="r", nonce="n", algorithm=AKAv-MD5`: "algorithm",
		`Digest realm="r", nonce="n", algorithm=MD5-sess`: "qop",
		`Digest realm="r", nonce="n", qop="auth-conf"`:    "qop",
	} {
		_, answerErr := sip.Digest{}.Answer(&sip.Request{}, parseAuth(t, text), 1)
		for _, err := range []error{answerErr, sip.Digest{}.Verify(&sip.Request{}, parseAuth(t, text), nil)} {
			if e, ok := errors.AsType[*diag.Error](err); !ok || e.Path != path || !errors.Is(e, diag.ErrValue) {
				t.Errorf("%s: got %v, want an invalid %s", text, err, path)
			}
		}
	}
}
