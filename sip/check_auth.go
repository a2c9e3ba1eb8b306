package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
)

// auth checks a challenge or a set of credentials. Only Digest has known parameters.
func (c *checker) auth(a *Auth) {
	ps := c.paramsOf(a.Params)
	if a.Scheme != digestScheme {
		c.params(ps, noParams)
		return
	}
	c.params(ps, c.spec.params)
	if _, ok := ps.Get("qop"); ok && c.spec.params == credentialParams {
		qop := c.namedValueAt(ps, "qop")
		c.require(a.Params, "cnonce", credentialClause, qop)
		c.require(a.Params, "nc", credentialClause, qop)
	}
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
	if hasAlg && isOneOf(alg, "null") != isOneOf(ealg, "aes-gcm", "aes-gcm-us") {
		c.report(ruleIPsecAlgorithms, c.namedValueAt(ps, "alg"), "Params",
			"expected alg=null and ealg=aes-gcm or aes-gcm-us only together, found alg "+fault.Quote(alg)+" and ealg "+
				fault.Quote(ealg))
	}
}
