package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// uri reads a URI into the zero *u, and stops at the first octet that cannot
// continue it.
func (p *valueParser) uri(u *URI) bool {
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
	switch u.Scheme = strings.ToLower(u.Scheme); {
	case isSIPScheme(u.Scheme):
		return p.sipURI(u)
	case isTelScheme(u.Scheme):
		return p.word(&u.User, telChars, "a telephone number") && p.uriParams(&u.Params, telChars)
	}
	return p.word(&u.Opaque, opaqueChars, "the rest of the URI")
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
	if !p.uriHost(&u.Host) || p.take(':') && !p.port(&u.Port) || !p.uriParams(&u.Params, uriValueChars) {
		return false
	}
	for more := p.take('?'); more; more = p.take('&') {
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

// uriHost is host, and also reads the "<null>" that some devices send.
func (sc *scanner) uriHost(dst *string) bool {
	start := sc.i
	if !sc.take('<') {
		return sc.host(dst)
	}
	if sc.run(tokenChars) == "" || !sc.take('>') {
		sc.i = start
		return sc.fail("a host")
	}
	*dst = sc.s[start:sc.i]
	return true
}

func (p *valueParser) port(dst **int) bool {
	*dst = p.ints.New(0)
	return p.integer(*dst)
}

func (p *valueParser) uriParams(dst *Params, values class) bool {
	for p.take(';') {
		name := p.run(uriNameChars)
		if name == "" {
			continue // an empty parameter holds nothing
		}
		param := p.params.Extend((*[]Param)(dst))
		param.Name = name
		if !p.take('=') {
			continue
		}
		if param.Quoted = p.at('"'); !param.Quoted {
			param.Value = p.run(values)
		} else if !p.quoted(&param.Value) {
			return false
		}
	}
	return true
}

// enclosedURI reads a URI in angle brackets.
func (p *valueParser) enclosedURI(u *URI) bool {
	if !p.delimiter('<') {
		return p.fail(`"<"`)
	}
	return p.uri(u) && (p.delimiter('>') || p.fail(`">"`))
}

// bareURI reads an addr-spec that has no brackets. A comma ends it in a list,
// and a semicolon does unless the header has no parameters (RFC 3261 §20.10).
func (p *valueParser) bareURI(u *URI) bool {
	line, inList := p.s, p.spec.shape.isList()
	end := p.i
	for end < len(line) && opaqueChars.has(line[end]) && (line[end] != ',' || !inList) {
		end++
	}
	if !p.spec.has(noAddressParams) {
		end = p.i + bareLength(line[p.i:end])
	}
	p.s = line[:end]
	ok := p.uri(u) && (p.done() || p.fail("the end of the URI"))
	p.s = line
	return ok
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
