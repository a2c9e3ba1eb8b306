package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

func (c *checker) checkAddress(a *Address) {
	if a.Bare && !c.spec.has(nameAddrOnly|noAddressParams) {
		c.bare()
	}
	c.uri(&a.URI)
	c.params(c.paramsOf(a.Params), c.spec.params)
}

// bare checks that a URI can do without angle brackets (RFC 3261 §20.10).
func (c *checker) bare() {
	if text, start := c.uriText(); strings.ContainsAny(text, ",;?") {
		c.Withdraw(ruleSyntax, start, start+len(text))
		c.report(ruleURIBrackets, start, "URI",
			"expected angle brackets around a URI with a comma, semicolon or question mark, found "+fault.Quote(text))
	}
}

func (c *checker) contact(a *Address) { c.components(&a.URI, methodComponent) }
func (c *checker) route(a *Address)   { c.components(&a.URI, notInRoute) }

func (c *checker) looseRoute(a *Address) {
	c.needsLR(a, ruleLRMissing)
	c.route(a)
}

func (c *checker) recordRoute(a *Address) {
	const clause = "RFC 3261 §16.6"
	if isSIPScheme(a.URI.Scheme) {
		c.needsLR(a, ruleLRMissing.In(clause))
	} else {
		c.notSIP(&a.URI, clause)
	}
	c.route(a)
}

func (c *checker) needsLR(a *Address, rule finding.Rule) {
	_, loose := a.URI.Params.Get("lr")
	if !loose {
		text, start := c.uriText()
		c.report(rule, start, "URI.Params", "expected a URI with the parameter lr, found "+fault.Quote(text))
	}
}

// notSIP reports that the value being checked needs a sip or sips URI.
func (c *checker) notSIP(u *URI, clause string) {
	c.report(ruleURIScheme.In(clause), c.place().uriStart, "URI.Scheme",
		"expected a sip or sips URI in "+c.spec.name+", found "+fault.Quote(u.String()))
}

// identities checks for a sip or sips URI, a tel URI, or one of each (RFC 3325 §9.1).
func (c *checker) identities(list []Address) {
	var hasSIP, hasTel bool
	each(c, list, func(c *checker, a *Address) {
		switch u := &a.URI; {
		case isSIPScheme(u.Scheme) && !hasSIP:
			hasSIP = true
		case u.Scheme == "tel" && !hasTel:
			hasTel = true
		default:
			c.report(ruleIdentity, c.place().uriStart, "URI",
				"expected at most one sip or sips URI and one tel URI, found "+fault.Quote(u.String()))
		}
	})
}
