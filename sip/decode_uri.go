package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// uri reads a URI into the zero *u, and stops at the first octet that cannot
// continue it.
func (p *valueParser) uri(u *URI) bool {
	start := p.i
	ok := p.schemeAndRest(u)
	p.trail.uri(start, p.i)
	return ok
}

func (p *valueParser) schemeAndRest(u *URI) bool {
	start := p.i
	if strings.HasPrefix(p.s[start:], "sip:") {
		u.Scheme, p.i = "sip", start+len("sip:")
		return p.sipURI(u)
	}
	u.Scheme = p.run(schemeChars)
	if !isScheme(u.Scheme) || !p.take(':') {
		p.i = start
		return p.fail("a URI")
	}
	u.Scheme = strings.ToLower(u.Scheme)
	switch {
	case isSIPScheme(u.Scheme):
		return p.sipURI(u)
	case isTelScheme(u.Scheme):
		return p.word(&u.User, telChars, "a telephone number") && p.uriParams(&u.Params, telChars)
	}
	return p.word(&u.Opaque, opaqueChars, "the rest of the URI")
}

// wholeURI reads a URI that must take up the rest of the text.
func (p *valueParser) wholeURI(u *URI) bool {
	return p.uri(u) && (p.done() || p.fail("the end of the URI"))
}

func isScheme(s string) bool {
	return schemeChars.word(s) && ascii.Lower(s[0])-'a' <= 'z'-'a'
}

// userInfoEnd returns the index of the "@" that ends the userinfo at the start
// of s, or -1 if there is none.
func userInfoEnd(s string) int {
	if end := userInfoChars.span(s, 0); end < len(s) && s[end] == '@' {
		return end
	}
	return -1
}

// sipURI reads what follows the scheme of a SIP-URI (RFC 3261 §19.1.1).
func (p *valueParser) sipURI(u *URI) bool {
	rest := p.s[p.i:]
	if end := userInfoEnd(rest); end >= 0 {
		if end == 0 && userInfoEnd(rest[1:]) >= 0 {
			return p.fail("a user")
		}
		u.User = rest[:end]
		if colon := strings.IndexByte(u.User, ':'); colon >= 0 {
			u.User, u.Password = rest[:colon], new(rest[colon+1:end])
		}
		p.i += end + 1
	}
	if !p.uriHost(&u.Host) {
		return false
	}
	if p.take(':') && !p.port(&u.Port) {
		return false
	}
	if !p.uriParams(&u.Params, uriValueChars) {
		return false
	}
	for more := p.take('?'); more; more = p.take('&') {
		p.trail.param(p.i)
		header := p.params.Extend((*[]Param)(&u.Headers))
		if !p.word(&header.Name, headerNameChars, "a header name") {
			return false
		}
		if p.take('=') {
			header.Value = p.run(headerValueChars)
		}
	}
	return true
}

// uriHost reads a host, or a placeholder such as the "<null>" that some devices send.
func (lx *lexer) uriHost(dst *string) bool {
	start := lx.i
	if !lx.take('<') {
		return lx.host(dst)
	}
	if lx.run(tokenChars) == "" || !lx.take('>') {
		lx.i = start
		return lx.fail("a host")
	}
	*dst = lx.s[start:lx.i]
	return true
}

func (p *valueParser) port(dst **int) bool {
	p.trail.port(p.i)
	*dst = p.ints.New(0)
	return p.integer(*dst)
}

func (p *valueParser) uriParams(dst *Params, values class) bool {
	for p.take(';') {
		name := p.run(uriNameChars)
		if name == "" {
			continue // an empty parameter holds nothing
		}
		p.trail.param(p.i - len(name))
		param := p.params.Extend((*[]Param)(dst))
		param.Name = name
		if !p.take('=') {
			continue
		}
		param.Quoted = p.at('"')
		if !param.Quoted {
			param.Value = p.run(values)
		} else if !p.quoted(&param.Value) {
			return false
		}
	}
	return true
}
