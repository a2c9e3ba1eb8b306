package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// address reads a name-addr or an addr-spec, and its parameters (RFC 3261 §20.10).
func (p *valueParser) address(a *Address) bool {
	switch {
	case p.at('<'): // there is no display name
	case p.at('"'):
		if !p.quoted(&a.DisplayName) {
			return false
		}
	case !p.plainDisplayName(&a.DisplayName):
		a.Bare = true
		return p.bareURI(&a.URI) && p.moreParams(&a.Params)
	}
	return p.enclosedURI(&a.URI) && p.moreParams(&a.Params)
}

// plainDisplayName reads an unquoted display name, if a "<" shows that one is next.
func (p *valueParser) plainDisplayName(dst *string) bool {
	for i := p.i; i < len(p.s); i++ {
		switch c := p.s[i]; {
		case c == '<':
			*dst, p.i = ascii.TrimRight(p.s[p.i:i]), i
			if strings.Contains(*dst, "  ") || strings.Contains(*dst, "\t") {
				*dst = joinWords(*dst, " ")
			}
			return true
		case c == '"', c == ';', c == ',' && p.spec.shape.isList():
			return false
		}
	}
	return false
}

func (p *valueParser) contact(c *Contacts) bool {
	switch {
	case p.s == "*" && len(c.Addresses) == 0:
		c.Wildcard = p.take('*')
		return true
	case p.s == "*" || c.Wildcard:
		return p.fail(`either "*" or addresses`)
	}
	return p.address(p.addresses.Extend(&c.Addresses))
}

// enclosedURI reads a URI in angle brackets.
func (p *valueParser) enclosedURI(u *URI) bool {
	if !p.delimiter('<') {
		return p.fail(`"<"`)
	}
	return p.uri(u) && (p.delimiter('>') || p.fail(`">"`))
}

// bareURI reads an addr-spec that has no brackets. A comma ends it in a list,
// and a semicolon does if the header allows a bare URI with parameters after it
// (RFC 3261 §20.10).
func (p *valueParser) bareURI(u *URI) bool {
	line, inList := p.s, p.spec.shape.isList()
	end := p.i
	for end < len(line) && opaqueChars.has(line[end]) && (line[end] != ',' || !inList) {
		end++
	}
	switch text := line[p.i:end]; {
	case p.spec.has(nameAddrOnly):
		end = p.i + unenclosedLength(text, p.spec.params)
	case !p.spec.has(noAddressParams):
		end = p.i + bareLength(text)
	}
	p.s = line[:end]
	ok := p.wholeURI(u)
	p.s = line
	return ok
}

// unenclosedLength is bareLength for a header that needs the brackets which the
// sender left out. The parameters are the URI's, up to the first that the header
// defines: to take lr from a route would make it a strict one (RFC 3261 §19.1.1).
func unenclosedLength(text string, set knownParams) int {
	end := bareLength(text)
	for end < len(text) {
		param, _, _ := strings.Cut(text[end+len(";"):], ";")
		name, _, _ := strings.Cut(param, "=")
		if findParamRule(paramRules[set], name) >= 0 {
			break
		}
		end += len(";") + len(param)
	}
	return end
}

// bareLength returns the length of the URI in text, which may go on with header
// parameters. Senders leave semicolons in the user part without brackets too.
func bareLength(text string) int {
	host := 0
	if ascii.HasPrefixFold(text, "sip:") || ascii.HasPrefixFold(text, "sips:") {
		if at := strings.IndexByte(text, '@'); at >= 0 && !strings.Contains(text[:at], ";tag=") {
			host = at
		}
	}
	if i := strings.IndexByte(text[host:], ';'); i >= 0 {
		return host + i
	}
	return len(text)
}
