package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// auth reads a challenge or a set of credentials (RFC 3261 §22).
func (p *valueParser) auth(a *Auth) bool {
	if !p.word(&a.Scheme, tokenChars, "a scheme") {
		return false
	}
	if !p.done() && !p.blank() {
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
		p.skipBlanks()
		if !p.done() && !p.at(',') {
			return p.fail(`"," or the end of the value`)
		}
	}
	// The encoder writes the lone parameter of "Basic x," as "Basic x", which is
	// a token68. So it is taken as one here too.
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
