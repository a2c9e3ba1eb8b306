package sip

import (
	"cmp"
	"crypto/rand"
	"crypto/subtle"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// NewChallenge returns a Digest challenge that offers the qop "auth" (RFC 8760
// §2.6). Use [Params.Set] to change that, or to add opaque or stale.
func NewChallenge(realm, nonce, algorithm string) Auth {
	return Auth{Scheme: digestScheme, Params: Params{
		{Name: "realm", Value: realm, Quoted: true},
		{Name: "nonce", Value: nonce, Quoted: true},
		{Name: "algorithm", Value: algorithm},
		{Name: "qop", Value: "auth", Quoted: true},
	}}
}

// A Digest is a user's secret for Digest authentication (RFC 3261 §22.4).
//
// It knows the algorithms MD5, SHA-256 and SHA-512-256 (RFC 8760), each also
// with "-sess" after it or an AKA version such as "AKAv1-" before it (RFC 3310),
// and the qops "auth", "auth-int" and none. SHA2-256 and SHA2-512/256, as TS 24.229
// spells them, are the same. A challenge that asks for anything else gives a
// *diag.Error that wraps [diag.ErrValue].
//
// It serves HTTP too (RFC 7616), given a Request with the method, the body in
// Body.Raw, and either an http or https URI or one with only Opaque, for a path.
type Digest struct {
	Username string
	// Password may hold any octets. With AKAv1 it is RES, or empty in
	// credentials that have an auts parameter.
	Password string
}

// Answer returns credentials for req, for its Authorization or
// Proxy-Authorization header. It prefers the qop "auth", and makes a random
// cnonce. The count is 1 for the first request with a nonce, and so on.
//
// The user's name is hashed if the challenge has userhash=true. It goes in
// username* if it has a control character or, in HTTP or under a challenge with
// a charset, any beyond ASCII (RFC 7616 §3.4, §4).
func (d Digest) Answer(req *Request, challenge Auth, count uint32) (Auth, error) {
	c, err := readChallenge(challenge)
	if err != nil {
		return Auth{}, err
	}
	params := append(c.nameUser(d.Username, isHTTP(req)), Param{Name: "uri", Value: digestURI(req), Quoted: true})
	for _, name := range []string{"realm", "nonce", "opaque", "algorithm"} {
		if value, ok := challenge.Params.Get(name); ok {
			params = append(params, Param{Name: name, Value: value, Quoted: isQuotedCredential(name)})
		}
	}
	var body []byte
	if len(c.qops) > 0 {
		qop := "auth"
		if !slices.Contains(c.qops, qop) {
			qop = "auth-int"
			body, err = bodyAsSent(req)
			if err != nil {
				return Auth{}, err
			}
		}
		params = append(params, Param{Name: "qop", Value: qop}, Param{Name: "nc", Value: fmt.Sprintf("%08x", count)},
			Param{Name: "cnonce", Value: rand.Text(), Quoted: true})
	}
	params = append(params, Param{Name: "response", Value: c.response(d, params, req.Method, body), Quoted: true})
	return Auth{Scheme: digestScheme, Params: params}, nil
}

// Verify checks a received request's answer to a challenge: the first Digest
// credentials for the challenge's realm in a list such as req.Header.Authorization.
// It keeps no state, so noticing a repeated nc is left to the caller.
//
// A refusal is a *diag.Error that wraps [diag.ErrNonconforming], and whose Path
// is the parameter at fault: "nonce" for an old challenge, "response" for a wrong
// password. A "uri" that differs from the Request-URI is reported only if all
// else is right, because RFC 8760 §2.6 lets a server accept that.
func (d Digest) Verify(req *Request, challenge Auth, credentials []Auth) error {
	c, err := readChallenge(challenge)
	if err != nil {
		return err
	}
	got, err := credentialsFor(challenge.Params.value("realm"), credentials)
	if err != nil {
		return err
	}
	err = cmp.Or(c.checkUser(d.Username, got), c.checkEcho(got), c.checkQOP(got))
	if err != nil {
		return err
	}
	same, readable := namesTarget(got.value("uri"), req)
	if !readable {
		return refuseCredentials(got, "uri", "a URI")
	}
	err = checkDigest(got, "response", c.response(d, got, req.Method, bodyAsReceived(req)))
	if err != nil {
		return err
	}
	if !same {
		return refuseCredentials(got, "uri", "the Request-URI "+fault.Quote(digestURI(req)))
	}
	return nil
}

// checkDigest keeps the right digest out of its error, which may be shown to the peer.
func checkDigest(got Params, name, want string) error {
	if subtle.ConstantTimeCompare([]byte(got.value(name)), []byte(want)) == 0 {
		return refuseCredentials(got, name, "the digest made with the user's password")
	}
	return nil
}

// A digestChallenge is a challenge that can be answered.
type digestChallenge struct {
	digestAlgorithm
	params Params
	qops   []string // those offered that are known, in lower case
}

func readChallenge(a Auth) (*digestChallenge, error) {
	if !ascii.EqualFold(a.Scheme, digestScheme) {
		return nil, fault.Value("Scheme", "expected a Digest challenge, found "+fault.Quote(a.Scheme))
	}
	for _, name := range []string{"realm", "nonce"} {
		if _, ok := a.Params.Get(name); !ok {
			return nil, fault.Value(name, "expected this parameter in the challenge, found none")
		}
	}
	c := &digestChallenge{params: a.Params, digestAlgorithm: findAlgorithm(algorithmOf(a.Params))}
	if c.newHash == nil {
		return nil, fault.Value("algorithm",
			"expected MD5, SHA-256 or SHA-512-256, found "+fault.Quote(a.Params.value("algorithm")))
	}
	offer, offered := a.Params.Get("qop")
	for qop := range strings.SplitSeq(ascii.ToLower(offer), ",") {
		qop = ascii.Trim(qop)
		if qop == "auth" || qop == "auth-int" {
			c.qops = append(c.qops, qop)
		}
	}
	// A session key needs a cnonce, which comes only with a qop.
	if len(c.qops) == 0 && (offered || c.session) {
		return nil, fault.Value("qop", "expected auth or auth-int in the challenge, found "+fault.Quote(offer))
	}
	return c, nil
}

func algorithmOf(params Params) string {
	return ascii.ToLower(cmp.Or(params.value("algorithm"), "MD5"))
}

func credentialsFor(realm string, list []Auth) (Params, error) {
	var other Params
	for _, a := range list {
		if ascii.EqualFold(a.Scheme, digestScheme) {
			if value, ok := a.Params.Get("realm"); ok && value == realm {
				return a.Params, nil
			}
			other = a.Params
		}
	}
	return nil, refuseCredentials(other, "realm", "Digest credentials for "+fault.Quote(realm))
}

// checkEcho checks what the client must return unchanged (RFC 2617 §3.2.2).
func (c *digestChallenge) checkEcho(got Params) error {
	for _, name := range []string{"nonce", "opaque"} {
		if want, sent := c.params.Get(name); sent && got.value(name) != want {
			return refuseCredentials(got, name, fault.Quote(want))
		}
	}
	if algorithmOf(got) != algorithmOf(c.params) {
		return refuseCredentials(got, "algorithm", fault.Quote(cmp.Or(c.params.value("algorithm"), "MD5")))
	}
	return nil
}

// checkQOP wants a qop exactly if one was offered (RFC 3261 §22.4).
func (c *digestChallenge) checkQOP(got Params) error {
	qop, chosen := got.Get("qop")
	nc := got.value("nc")
	switch {
	case len(c.qops) == 0 && chosen:
		return refuseCredentials(got, "qop", "none, as in the challenge")
	case len(c.qops) == 0:
		return nil
	case !slices.Contains(c.qops, ascii.ToLower(qop)):
		return refuseCredentials(got, "qop", strings.Join(c.qops, " or "))
	case len(nc) != 8 || strings.Trim(nc, "0123456789abcdef") != "":
		return refuseCredentials(got, "nc", "8 lower-case hexadecimal digits")
	case got.value("cnonce") == "":
		return refuseCredentials(got, "cnonce", "a client nonce")
	}
	return nil
}

// response computes the request-digest for credentials (RFC 2617 §3.2.2.1).
func (c *digestChallenge) response(d Digest, credentials Params, method Method, body []byte) string {
	h, value := c.hash, credentials.value
	a1 := h(d.Username, value("realm"), d.Password)
	if c.session {
		a1 = h(a1, value("nonce"), value("cnonce"))
	}
	a2 := []string{string(method), value("uri")}
	switch ascii.ToLower(value("qop")) {
	case "":
		return h(a1, value("nonce"), h(a2...))
	case "auth-int":
		a2 = append(a2, h(string(body)))
	}
	return h(a1, value("nonce"), value("nc"), value("cnonce"), value("qop"), h(a2...))
}

// hash returns the hash of parts with colons between them, in hexadecimal.
func (c *digestChallenge) hash(parts ...string) string {
	sum := c.newHash()
	sum.Write([]byte(strings.Join(parts, ":")))
	return hex.EncodeToString(sum.Sum(nil))
}

// bodyAsSent returns the octets that Encode writes for the body of m.
func bodyAsSent(m Message) ([]byte, error) {
	// Any start line will do, and that of an HTTP request would not.
	wire, err := Encode(&Response{StatusCode: StatusOK, Header: *m.MessageHeader(), Body: m.MessageBody()})
	_, body, _ := strings.Cut(string(wire), "\r\n\r\n")
	return []byte(body), err
}

func bodyAsReceived(m Message) []byte {
	body := m.MessageBody()
	if body == nil {
		return nil
	}
	return body.Raw
}

func refuseCredentials(credentials Params, name, expected string) error {
	found := "none"
	if value, ok := credentials.Get(name); ok {
		found = fault.Quote(value)
	}
	return refuseMessage(name, expected, found)
}
