package flow

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/sip"
)

var (
	ruleCredentials    = finding.Must("flow.credentials", "RFC 2617 §3.2.2")
	ruleCredentialsURI = finding.Should("flow.credentials-uri", "RFC 2617 §3.2.2.5")
	ruleNonceCount     = finding.Must("flow.nonce-count", "RFC 2617 §3.2.2")
	ruleDigest         = finding.Must("flow.digest", "RFC 2617 §3.2.2.1")
	ruleSecurityVerify = finding.Must("flow.security-verify", "RFC 3329 §2.3.1")
)

// maxChallenge is the most octets that are kept of a challenge. A longer one is not judged.
const maxChallenge = 2048

// A nonce is the challenges to one user that have the same nonce, and its last use.
type nonce struct {
	challenges []*challenge
	used       *transaction
	count      uint64
}

type challenge struct {
	id   int
	auth sip.Auth
}

// A demand is what a failure asks of the request that takes the place of its own.
type demand struct {
	challenges []*challenge
	// server is the hash of Security-Server, or empty.
	server hash
}

type passwordFunc = func(username string, challenge sip.Auth) (string, bool)

func isDigest(a *sip.Auth) bool { return a.Scheme == "Digest" }

func isAKA(params sip.Params) bool { return ascii.HasPrefixFold(value(params, "algorithm"), "AKAv") }

func usesAKA(a sip.Auth) bool { return isAKA(a.Params) }

func nonceKey(m *message, params sip.Params) hash {
	return empty.uri(&m.header.From.URI).text(value(params, "nonce"))
}

// authenticate notes challenges, and judges credentials as they leave their author.
func (s *state) authenticate(m *message, password passwordFunc) {
	if m.status >= 300 {
		s.noteChallenges(m)
	}
	// An ACK repeats the credentials of its INVITE (RFC 3261 §22.1).
	if !m.isOwnRequest() || m.isAck() {
		return
	}
	for i := range min(len(m.header.Authorization), maxRecent) {
		s.checkCredentials(m, "Authorization", m.header.Authorization[i:i+1], password)
	}
	for i := range min(len(m.header.ProxyAuthorization), maxRecent) {
		s.checkCredentials(m, "Proxy-Authorization", m.header.ProxyAuthorization[i:i+1], password)
	}
}

func (s *state) noteChallenges(m *message) {
	var d demand
	for _, a := range slices.Concat(m.header.WWWAuthenticate, m.header.ProxyAuthenticate) {
		if !isDigest(&a) {
			continue
		}
		c := keepChallenge(m.ID, a)
		if c == nil || len(d.challenges) == maxRecent {
			return
		}
		d.challenges = append(d.challenges, c)
		key := nonceKey(m, a.Params)
		n, ok := s.nonces.get(key)
		if !ok {
			n = &nonce{}
			s.nonces.put(key, n)
		}
		n.challenges = slices.DeleteFunc(n.challenges, func(k *challenge) bool {
			return slices.Equal(k.auth.Params, c.auth.Params)
		})
		n.challenges, n.used = remember(n.challenges, c), nil
	}
	d.server = empty.items(m.header.SecurityServer)
	if m.firstFinal && (d.challenges != nil || d.server != empty) {
		m.transaction.demand = &d
	}
}

// keepChallenge copies what an answer depends on, and so not the keys that an
// S-CSCF adds. It returns nil if that is too long.
func keepChallenge(id int, a sip.Auth) *challenge {
	c := &challenge{id: id, auth: sip.Auth{Scheme: "Digest", Params: make(sip.Params, 0, 4)}}
	size := 0
	for _, name := range []string{"realm", "nonce", "opaque", "algorithm", "qop"} {
		v, ok := a.Params.Get(name)
		size += len(v)
		if size > maxChallenge {
			return nil
		}
		if ok {
			c.auth.Params = append(c.auth.Params, sip.Param{Name: name, Value: strings.Clone(v), Quoted: name != "algorithm"})
		}
	}
	return c
}

// checkCredentials judges a list of one set of credentials.
func (s *state) checkCredentials(m *message, name string, list []sip.Auth, password passwordFunc) {
	got := list[0].Params
	// An empty response claims nothing, as in a first REGISTER or when AKA fails.
	if !isDigest(&list[0]) || value(got, "response") == "" {
		return
	}
	n, ok := s.nonces.get(nonceKey(m, got))
	if !checkNonce(m, name, got) || !ok {
		return
	}
	c := latest(n.challenges, func(c *challenge) bool {
		param, _ := misfit(c.auth.Params, got)
		return param == ""
	})
	if c == nil {
		c = n.challenges[len(n.challenges)-1]
		param, expected := misfit(c.auth.Params, got)
		rule := ruleCredentials
		if param == "qop" && !hasParam(got, param) {
			rule = rule.In("RFC 3261 §22.4") // RFC 2617 only recommends it.
		}
		m.reportParam(rule, c.id, name, got, param, expected)
		return
	}
	uri, err := sip.ParseURI(value(got, "uri"))
	if err == nil && empty.uri(&uri) != empty.uri(&m.request.URI) {
		m.reportParam(ruleCredentialsURI, NoID, name, got, "uri", "the Request-URI "+quote(m.request.URI.String()))
	}
	n.checkCount(m, name, got)
	if password != nil {
		checkDigest(m, name, list, c, password)
	}
}

// checkNonce wants the nonce of a challenge for the same realm that has just come.
func checkNonce(m *message, name string, got sip.Params) bool {
	if m.retried == nil || m.retried.demand == nil {
		return true
	}
	// A realm may challenge as a proxy and as a server, with a nonce for each.
	isProxy := m.retried.final == sip.StatusProxyAuthenticationRequired
	if isProxy != (name == "Proxy-Authorization") {
		return true
	}
	var sameRealm *challenge
	for _, c := range m.retried.demand.challenges {
		if value(c.auth.Params, "nonce") == value(got, "nonce") {
			return true
		}
		if value(c.auth.Params, "realm") == value(got, "realm") {
			sameRealm = c
		}
	}
	// An earlier proxy in the same realm still wants its own nonce (RFC 3261 §22.3).
	if sameRealm == nil || isProxy && len(m.header.ProxyAuthorization) > 1 {
		return true
	}
	m.reportParam(ruleCredentials, sameRealm.id, name, got, "nonce",
		"the challenge's "+quote(value(sameRealm.auth.Params, "nonce")))
	return false
}

// misfit returns the first parameter of credentials that does not fit a
// challenge, and what it should be, or "".
func misfit(asked, got sip.Params) (param, expected string) {
	for _, name := range []string{"realm", "opaque"} {
		want, ok := asked.Get(name)
		if ok && value(got, name) != want {
			return name, "the challenge's " + quote(want)
		}
	}
	algorithm := cmp.Or(value(asked, "algorithm"), "MD5")
	if !ascii.EqualFold(cmp.Or(value(got, "algorithm"), "MD5"), algorithm) {
		return "algorithm", "the challenge's " + quote(algorithm)
	}
	offer, isOffered := asked.Get("qop")
	qop, isChosen := got.Get("qop")
	if !isOffered && isChosen {
		return "qop", "nothing, like the challenge,"
	}
	for option := range strings.SplitSeq(offer, ",") {
		if ascii.EqualFold(ascii.Trim(option), qop) {
			return "", ""
		}
	}
	return "qop", "one of the challenge's " + quote(offer)
}

// checkCount wants a higher count than in an earlier request of the call that was accepted.
func (n *nonce) checkCount(m *message, name string, got sip.Params) {
	count, err := strconv.ParseUint(value(got, "nc"), 16, 32)
	// With AKA a UE repeats its last response (TS 24.229 §5.1.1.4.2).
	if err != nil || isAKA(got) || m.late {
		return
	}
	last := n.used
	isLater := last != nil && last.callID == m.callID && last.fromTag == m.fromTag && last.seq < m.seq
	if isLater && isSuccess(last.final) && count <= n.count {
		m.reportParam(ruleNonceCount, last.id, name, got, "nc", "a count above "+strconv.FormatUint(n.count, 10))
	}
	n.used, n.count = m.transaction, count
}

func checkDigest(m *message, name string, list []sip.Auth, c *challenge, password passwordFunc) {
	got := list[0].Params
	d := sip.Digest{Username: value(got, "username")}
	// With auts the password is empty (RFC 3310 §3.4).
	if !hasParam(got, "auts") || !isAKA(got) {
		secret, ok := password(d.Username, c.auth)
		if !ok {
			return
		}
		d.Password = secret
	}
	refusal, ok := errors.AsType[*diag.Error](d.Verify(m.request, c.auth, list))
	if ok && refusal.Path == "response" {
		m.reportParam(ruleDigest, c.id, name, got, "response", "the digest made with the user's key")
	}
}

// reportParam reports a parameter of credentials that does not hold what is described.
func (m *message) reportParam(rule finding.Rule, earlier int, header string, got sip.Params, name, expected string) {
	found := "none"
	v, ok := got.Get(name)
	if ok {
		found = quote(v)
	}
	m.reportAt(rule, earlier, m.paramOffset(header, name, v), pathOf(header),
		"expected "+expected+" as "+name+", found "+found)
}
