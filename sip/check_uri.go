package sip

import (
	"math"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// uriText returns the URI of the value being checked as it was received, up to
// any quoted parameter, and its offset.
func (c *checker) uriText() (text string, start int) {
	place := c.place()
	text = c.flat[place.uriStart:place.uriEnd]
	return text[:opaqueChars.span(text, 0)], place.uriStart
}

// port checks the port, if any, of the value being checked.
func (c *checker) port(port *int, field string) {
	if port != nil {
		c.inRange(int64(*port), 0, math.MaxUint16, c.place().port, field)
	}
}

func (c *checker) uri(u *URI) {
	switch {
	case isSIPScheme(u.Scheme):
		c.sipURI(u)
	case u.Scheme == "tel":
		c.telURI(u)
	case u.Scheme == "urn" && ascii.HasPrefixFold(u.Opaque, "service:"):
		c.serviceURN()
	}
}

func (c *checker) sipURI(u *URI) {
	c.port(u.Port, "URI.Port")
	if len(u.Params) == 0 {
		return
	}
	ps := c.uriParamsOf(u)
	c.distinct(ps, ruleParamRepeated.In(sipURIClause))
	c.paramValues(ps, sipURIParams)
	if value := ps.value("lr"); value != "" {
		c.report(ruleLRValue, c.namedValueAt(ps, "lr"), ps.field,
			"expected lr without a value, found "+fault.Quote(value))
	}
}

func (c *checker) telURI(u *URI) {
	ps := c.uriParamsOf(u)
	c.distinct(ps, ruleParamRepeated.In(telURIClause))
	c.paramValues(ps, telURIParams)
	c.telOrder(ps)
	if _, ok := ps.Get("phone-context"); !ok && isLocalNumber(u.User) {
		text, start := c.uriText()
		text = strings.TrimRight(text, ";") // an empty parameter is a fault of its own
		c.Withdraw(ruleSyntax, start, start+len(text))
		c.report(ruleTelContext, start, "URI",
			`expected "+" or a phone-context within the URI, found `+fault.Quote(text))
	}
}

func (c *checker) serviceURN() {
	if text, start := c.uriText(); !c.syntax.serviceURN.MatchString(text) {
		c.Withdraw(ruleSyntax, start, start+len(text)-1)
		conform.Mismatch(&c.Report, ruleSyntax.In("RFC 5031 §3"), start, c.path("URI"), c.syntax.serviceURN, text)
	}
}

// telOrder reports the first parameter of a tel URI that is out of order (RFC 3966 §3).
func (c *checker) telOrder(ps paramList) {
	for i := 1; i < len(ps.Params); i++ {
		if before, name := ps.Params[i-1].Name, ps.Params[i].Name; telSortKey(name) < telSortKey(before) {
			c.report(ruleTelOrder, c.nameAt(ps, i), fault.Index(ps.field, i),
				"expected "+fault.Quote(name)+" before "+fault.Quote(before)+", found it after")
			return
		}
	}
}

// telSortKey puts isub and ext first, then phone-context, and then the others by name.
func telSortKey(name string) string {
	name = ascii.ToLower(name)
	switch name {
	case "isub", "ext":
		return ""
	case "phone-context":
		return " "
	}
	return name
}

// isLocalNumber reports whether s has only the characters of a local number (RFC 3966 §3).
func isLocalNumber(s string) bool { return strings.Trim(s, "0123456789abcdefABCDEF*#-.()") == "" }

func (c *checker) requestURI(r *Request) {
	u := &r.URI
	c.uri(u)
	c.forbid(u, methodComponent|headersComponent, ruleRequestURI)
	if r.Method == MethodRegister && isSIPScheme(u.Scheme) && u.User != "" {
		user := c.place().uriStart + len(u.Scheme) + len(":")
		c.report(ruleRequestURI.In("RFC 3261 §10.2"), user, "URI.User",
			"expected no user in the URI of a REGISTER, found "+fault.Quote(u.User))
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
		c.report(rule, c.place().port-len(":"), "URI.Port", "expected no port in this URI, found one")
	}
	ps := c.uriParamsOf(u)
	for i, p := range u.Params {
		for bit, name := range componentParams {
			if unwanted&(1<<bit) != 0 && ascii.EqualFold(p.Name, name) {
				c.report(rule, c.nameAt(ps, i), ps.field, "expected no "+name+" parameter in this URI, found one")
			}
		}
	}
	if len(u.Headers) > 0 && unwanted&headersComponent != 0 {
		first := c.nameAt(ps, len(u.Params)) // on the trail, the headers follow the parameters
		c.report(rule, first-len("?"), "URI.Headers",
			"expected no headers in this URI, found "+fault.Quote(u.Headers[0].Name))
	}
}
