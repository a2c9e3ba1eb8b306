package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

func (p *valueParser) address(a *Address) bool {
	switch {
	case p.at('<'):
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

func (p *valueParser) via(v *Via) bool {
	const usual = defaultVersion + "/"
	if strings.HasPrefix(p.s[p.i:], usual) {
		v.Protocol, v.Version = "SIP", "2.0"
		p.i += len(usual)
		p.skipBlanks()
	} else if !p.word(&v.Protocol, tokenChars, "a protocol name") || !p.slash() ||
		!p.word(&v.Version, tokenChars, "a protocol version") || !p.slash() {
		return false
	}
	return p.word(&v.Transport, tokenChars, "a transport") && p.blank() && p.host(&v.Host) &&
		(!p.delimiter(':') || p.port(&v.Port)) && p.moreParams(&v.Params)
}

func (sc *scanner) slash() bool { return sc.delimiter('/') || sc.fail(`"/"`) }

func (p *valueParser) item(item *Item) bool {
	var ok bool
	switch {
	case p.spec.has(mediaTypes):
		ok = p.mediaType(&item.Value)
	case p.spec.has(quotable) && p.at('"'):
		item.Quoted, ok = true, p.quoted(&item.Value)
	default:
		ok = p.word(&item.Value, wordChars, "a token")
	}
	return ok && p.moreParams(&item.Params)
}

func (sc *scanner) mediaType(dst *string) bool {
	start := sc.i
	var kind, subtype string
	if !sc.word(&kind, tokenChars, "a media type") || !sc.slash() || !sc.word(&subtype, tokenChars, "a media subtype") {
		return false
	}
	if *dst = sc.s[start:sc.i]; len(*dst) > len(kind)+1+len(subtype) {
		*dst = kind + "/" + subtype
	}
	return true
}

func (p *valueParser) auth(a *Auth) bool {
	if !p.word(&a.Scheme, tokenChars, "a scheme") || !p.done() && !p.blank() {
		return false
	}
	if ascii.EqualFold(a.Scheme, digestScheme) {
		a.Scheme = digestScheme
	} else if isToken68(p.s[p.i:]) {
		a.Token68 = p.rest()
	}
	for !p.done() {
		if p.delimiter(',') {
			continue
		}
		if !p.param(p.params.Extend((*[]Param)(&a.Params)), authValueChars) {
			return false
		}
		if p.skipBlanks(); !p.done() && !p.at(',') {
			return p.fail(`"," or the end of the value`)
		}
	}
	// A lone name, as in "Basic x,", will be written as a token68 is.
	if len(a.Params) == 1 && a.Scheme != digestScheme {
		if only := a.Params[0]; only.Value == "" && !only.Quoted && isToken68(only.Name) {
			a.Token68, a.Params = only.Name, nil
		}
	}
	return true
}

// isToken68 reports whether s is a token68 (RFC 7235 §2.1).
func isToken68(s string) bool {
	s = strings.TrimRight(s, "=")
	for i := range len(s) {
		if c := s[i]; !schemeChars.has(c) && c != '_' && c != '~' && c != '/' {
			return false
		}
	}
	return s != ""
}

func (sc *scanner) contentID(dst *string) bool {
	// MIME writers leave the brackets out often enough.
	enclosed := sc.take('<')
	return sc.word(dst, opaqueChars, "an identifier") && (!enclosed || sc.take('>') || sc.fail(`">"`))
}

func (p *valueParser) privacy(dst *[]string) bool {
	for *dst = []string{}; !p.done(); {
		if !p.word(p.words.Extend(dst), wordChars, "a privacy value") {
			return false
		}
		if !p.delimiter(';') && !p.delimiter(',') {
			break
		}
	}
	return true
}

func (p *valueParser) products(dst *[]string) bool {
	for *dst = []string{}; !p.done(); p.skipBlanks() {
		if next := p.words.Extend(dst); !p.at('(') {
			*next = p.product()
		} else if !p.comment(next) {
			return false
		}
	}
	return true
}

func (p *valueParser) retryAfter(r *RetryAfter) bool {
	if !p.unsigned(&r.Seconds) {
		return false
	}
	if p.skipBlanks(); p.at('(') {
		if !p.comment(&r.Comment) {
			return false
		}
		r.Comment = r.Comment[1 : len(r.Comment)-1]
	}
	return p.moreParams(&r.Params)
}

func (sc *scanner) timestamp(t *Timestamp) bool {
	if t.Time = sc.decimal(); t.Time == "" {
		return sc.fail("a number")
	}
	if sc.done() {
		return true
	}
	ok := sc.blank()
	if ok {
		t.Delay = sc.decimal()
	}
	return ok
}

// decimal reads *DIGIT ["." *DIGIT].
func (sc *scanner) decimal() string {
	start := sc.i
	if sc.digits(); sc.take('.') {
		sc.digits()
	}
	return sc.s[start:sc.i]
}

func (p *valueParser) warning(w *Warning) bool {
	code := p.digits()
	if len(code) != 3 {
		p.i -= len(code)
		return p.fail("a code of three digits")
	}
	n, _ := ascii.Number(code, 999)
	w.Code = int(n)
	if !p.blank() || !p.host(&w.Host) || p.take(':') && !p.port(&w.Port) {
		return false
	}
	p.skipBlanks()
	return p.quoted(&w.Text)
}

func (sc *scanner) method(m *Method) bool {
	return sc.word((*string)(m), tokenChars, "a method")
}
