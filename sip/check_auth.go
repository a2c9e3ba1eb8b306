package sip

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
)

// auth checks a challenge or a set of credentials. Only Digest has known parameters.
func (c *checker) auth(a *Auth) {
	ps := c.paramsOf(a.Params)
	if isOneOf(a.Scheme, "Basic") {
		c.report(ruleAuthScheme, c.place().start, "Scheme", `expected a scheme other than "Basic", found it`)
	}
	if a.Scheme != digestScheme {
		c.params(ps, noParams)
		return
	}
	c.params(ps, c.spec.params)
	if c.spec.params == credentialParams {
		c.credentials(ps)
	} else if ascii.HasPrefixFold(ps.value("algorithm"), "AKAv") {
		c.akaNonce(ps)
	}
}

// credentials checks how the parameters of Digest credentials fit each other.
func (c *checker) credentials(ps paramList) {
	_, hasQOP := ps.Get("qop")
	if hasQOP {
		qop := c.namedValueAt(ps, "qop")
		c.require(ps.Params, "cnonce", credentialClause, qop)
		c.require(ps.Params, "nc", credentialClause, qop)
	}

	_, plain := ps.Get("username")
	_, extended := ps.Get("username*")
	switch {
	case plain && extended:
		c.report(ruleParamRepeated.In(userNameClause), c.namedValueAt(ps, "username*"), "Params",
			"expected username or username*, found both")
	case !plain && !extended:
		c.require(nil, "username", credentialClause, c.firstParamAt(ps))
	}

	// A response that is too short for any hash, or not hexadecimal, breaks the grammar.
	response, algorithm := ps.value("response"), cmp.Or(ps.value("algorithm"), "MD5")
	want := findAlgorithm(algorithm).digits
	if want > 0 && len(response) != want && len(response) >= md5Digits {
		c.report(ruleParamSyntax.In("RFC 8760 §2.7"), c.namedValueAt(ps, "response"), "Params",
			fmt.Sprintf("expected a response of %d digits for %s, found %d", want, fault.Quote(algorithm), len(response)))
	}
}

// akaNonce checks that a challenge holds RAND and AUTN. It lets the padding be
// wrong, as it is in the examples of RFC 3310.
func (c *checker) akaNonce(ps paramList) {
	const leastLength = 43 // of 32 octets in base64, without padding
	nonce, ok := ps.Get("nonce")
	data := strings.TrimRight(nonce, "=")
	if ok && (len(data) < leastLength || strings.ContainsFunc(data, isNotBase64)) {
		c.report(ruleParamSyntax.In("RFC 3310 §3.2"), c.namedValueAt(ps, "nonce"), "Params",
			"expected an AKA nonce with the 32 octets of RAND and AUTN in base64, found "+fault.Quote(nonce))
	}
}

func isNotBase64(r rune) bool {
	return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && r != '+' && r != '/'
}

// mechanisms checks the list of a security agreement header.
func (c *checker) mechanisms(list []Item) {
	each(c, list, func(c *checker, m *Item) {
		if isOneOf(m.Value, "ipsec-3gpp") {
			c.ipsec(m)
		}
	})
	if i := conform.Repeat(list, preference); i >= 0 {
		c.index = i
		ps := c.paramsOf(list[i].Params)
		c.report(ruleSecurityQ, c.namedValueAt(ps, "q"), "Params",
			"expected another q for each mechanism, found "+fault.Quote(ps.value("q"))+" again")
	}
}

// preference returns the q of a mechanism, without trailing zeros, or "".
func preference(m *Item) string {
	q, _ := m.Params.Get("q")
	if strings.Contains(q, ".") {
		q = strings.TrimSuffix(strings.TrimRight(q, "0"), ".")
	}
	return q
}

func (c *checker) ipsec(m *Item) {
	ps := c.paramsOf(m.Params)
	c.paramValues(ps, ipsecParams)
	alg, hasAlg := m.Params.Get("alg")
	ealg, _ := m.Params.Get("ealg")
	// An algorithm of a later release may bring its own integrity too.
	combined, plain := isOneOf(ealg, "aes-gcm", "aes-gcm-us"), isOneOf(ealg, "", "null", "aes-cbc", "des-ede3-cbc")
	if hasAlg && (isOneOf(alg, "null") && plain || !isOneOf(alg, "null") && combined) {
		c.report(ruleIPsecAlgorithms, c.namedValueAt(ps, "alg"), "Params",
			"expected alg=null and ealg=aes-gcm or aes-gcm-us only together, found alg "+fault.Quote(alg)+" and ealg "+
				fault.Quote(ealg))
	}
}
