package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// uriStart returns the offset of a URI.
func (c *checker) uriStart(u *URI) int {
	for _, first := range [...]string{u.User, u.Host, u.Opaque} {
		if first != "" {
			return max(c.at(first)-len(u.Scheme)-len(":"), 0)
		}
	}
	return c.offset
}

// uriText returns a URI as it was received, up to any quoted parameter, and its offset.
func (c *checker) uriText(u *URI) (text string, start int) {
	start = c.uriStart(u)
	text = c.flat[start:min(len(c.flat), start+len(u.String()))]
	return text[:opaqueChars.span(text, 0)], start
}

func (c *checker) uri(u *URI) {
	switch {
	case isSIPScheme(u.Scheme):
		c.port(u.Host, u.Port, "URI.Port")
		if len(u.Params) > 0 {
			c.distinct(u.Params, ruleParamRepeated.In(sipURIClause), "URI.Params")
			c.paramValues(u.Params, sipURIParams, "URI.Params")
			if value, _ := u.Params.Get("lr"); value != "" {
				c.report(ruleLRValue, c.at(value), "URI.Params", "expected lr without a value, found "+fault.Quote(value))
			}
		}
	case u.Scheme == "tel":
		c.distinct(u.Params, ruleParamRepeated.In(telURIClause), "URI.Params")
		c.paramValues(u.Params, telURIParams, "URI.Params")
		c.telOrder(u.Params)
		if _, ok := u.Params.Get("phone-context"); !ok && isLocalNumber(u.User) {
			text, start := c.uriText(u)
			c.Withdraw(ruleSyntax, start, start+len(text))
			c.report(ruleTelContext, start, "URI", `expected "+" or a phone-context within the URI, found `+fault.Quote(text))
		}
	case u.Scheme == "urn" && ascii.HasPrefixFold(u.Opaque, "service:"):
		if text, start := c.uriText(u); !c.syntax.serviceURN.MatchString(text) {
			c.Withdraw(ruleSyntax, start, start+len(text)-1)
			conform.Mismatch(&c.Report, ruleSyntax.In("RFC 5031 §3"), start, c.path("URI"), c.syntax.serviceURN, text)
		}
	}
}

// telOrder reports the first parameter of a tel URI that is out of order (RFC 3966 §3).
func (c *checker) telOrder(ps Params) {
	for i := 1; i < len(ps); i++ {
		if before, name := ps[i-1].Name, ps[i].Name; telSortKey(name) < telSortKey(before) {
			c.report(ruleTelOrder, c.at(name), fault.Index("URI.Params", i), "expected "+fault.Quote(name)+" before "+fault.Quote(before)+", found it after")
			return
		}
	}
}

// telSortKey puts isub and ext first, then phone-context, and then the others by name.
func telSortKey(name string) string {
	switch name = ascii.ToLower(name); name {
	case "isub", "ext":
		return ""
	case "phone-context":
		return " "
	}
	return name
}

// isLocalNumber reports whether s has only the characters of a local number (RFC 3966 §3).
func isLocalNumber(s string) bool { return strings.Trim(s, "0123456789abcdefABCDEF*#-.()") == "" }

func (c *checker) address(a *Address) {
	if a.Bare && !c.spec.has(nameAddrOnly|noAddressParams) {
		c.bare(&a.URI)
	}
	c.uri(&a.URI)
	c.params(a.Params, c.spec.params, "Params")
}

// bare checks that a URI can do without angle brackets.
func (c *checker) bare(u *URI) {
	const delimiters = ",;?"
	if len(u.Headers) == 0 && u.Password == nil && !strings.ContainsAny(u.User, delimiters) && !strings.ContainsAny(u.Opaque, delimiters) {
		return // without building its text
	}
	if text, start := c.uriText(u); strings.ContainsAny(text, delimiters) {
		c.Withdraw(ruleSyntax, start, start+len(text))
		c.report(ruleURIBrackets, start, "URI",
			"expected angle brackets around a URI with a comma, semicolon or question mark, found "+fault.Quote(text))
	}
}

func (c *checker) looseRoute(a *Address) {
	if _, ok := a.URI.Params.Get("lr"); !ok {
		text, start := c.uriText(&a.URI)
		c.report(ruleLRMissing, start, "URI.Params", "expected a URI with the parameter lr, found "+fault.Quote(text))
	}
	c.components(&a.URI, notInRoute)
}

func (c *checker) requestURI(r *Request) {
	u := &r.URI
	c.uri(u)
	c.forbid(u, methodComponent|headersComponent, ruleRequestURI)
	if r.Method == MethodRegister && isSIPScheme(u.Scheme) && u.User != "" {
		c.report(ruleRequestURI.In("RFC 3261 §10.2"), c.at(u.User), "URI.User", "expected no user in the URI of a REGISTER, found "+fault.Quote(u.User))
	}
}

// A component is a set of the parts of a SIP URI that table 1 of RFC 3261 allows
// only in some places.
type component uint8

const (
	methodComponent component = 1 << iota // these five are in the order of componentParams
	maddrComponent
	ttlComponent
	transportComponent
	lrComponent
	portComponent
	headersComponent

	notInIdentity = 1<<iota - 1 // From and To
	notInRoute    = methodComponent | ttlComponent | headersComponent
)

var componentParams = [...]string{"method", "maddr", "ttl", "transport", "lr"}

// components warns of the parts of a URI that have no place in its header.
func (c *checker) components(u *URI, unwanted component) { c.forbid(u, unwanted, ruleURIComponent) }

func (c *checker) forbid(u *URI, unwanted component, rule finding.Rule) {
	if !isSIPScheme(u.Scheme) {
		return
	}
	if u.Port != nil && unwanted&portComponent != 0 {
		c.report(rule, c.at(u.Host)+len(u.Host), "URI.Port", "expected no port in this URI, found one")
	}
	for _, p := range u.Params {
		for i, name := range componentParams {
			if unwanted&(1<<i) != 0 && ascii.EqualFold(p.Name, name) {
				c.report(rule, c.at(p.Name), "URI.Params", "expected no "+name+" parameter in this URI, found one")
			}
		}
	}
	if len(u.Headers) > 0 && unwanted&headersComponent != 0 {
		name := u.Headers[0].Name
		c.report(rule, c.at(name)-len("?"), "URI.Headers", "expected no headers in this URI, found "+fault.Quote(name))
	}
}
