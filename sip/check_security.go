package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
)

// auth checks a challenge or a set of credentials. Only Digest has known parameters.
func (c *checker) auth(a *Auth) {
	if a.Scheme != digestScheme {
		c.params(a.Params, noParams, "Params")
		return
	}
	c.params(a.Params, c.spec.params, "Params")
	if qop, ok := a.Params.Get("qop"); ok && c.spec.params == credentialParams {
		c.require(a.Params, "cnonce", credentialClause, c.at(qop))
		c.require(a.Params, "nc", credentialClause, c.at(qop))
	}
}

// mechanisms checks the list of a security agreement header.
func (c *checker) mechanisms(list []Item) {
	each(c, list, func(c *checker, m *Item) {
		if isOneOf(m.Value, "ipsec-3gpp") {
			c.ipsec(m)
		}
	})
	if c.index = conform.Repeat(list, preference); c.index >= 0 {
		q, _ := list[c.index].Params.Get("q")
		c.report(ruleSecurityQ, c.at(q), "Params", "expected another q for each mechanism, found "+fault.Quote(q)+" again")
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
	c.paramValues(m.Params, ipsecParams, "Params")
	alg, hasAlg := m.Params.Get("alg")
	ealg, _ := m.Params.Get("ealg")
	if hasAlg && isOneOf(alg, "null") != isOneOf(ealg, "aes-gcm", "aes-gcm-us") {
		c.report(ruleIPsecAlgorithms, c.at(alg), "Params",
			"expected alg=null and ealg=aes-gcm or aes-gcm-us only together, found alg "+fault.Quote(alg)+" and ealg "+fault.Quote(ealg))
	}
}
