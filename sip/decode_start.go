package sip

import "github.com/imscodec/imscodec/internal/ascii"

// startLine reads a Request-Line or a Status-Line (RFC 3261 §7.1, §7.2).
func (p *parser) startLine(text string) (Message, bool) {
	p.start(text)
	if ascii.HasPrefixFold(text, "SIP/") {
		r := newMessage(p, &p.response)
		return r, p.version(&r.Version) && p.blank() && p.status(r)
	}
	r := newMessage(p, &p.request)
	p.trail.element(0)
	if !p.method(&r.Method) || !p.blank() {
		p.i = 0
		if tokenChars.all(text) {
			p.i = len(text) // the line was cut within the method
		}
		return r, p.fail("a request line or a status line")
	}
	return r, p.uri(&r.URI) && p.blank() && p.version(&r.Version) && p.end()
}

func (lx *lexer) version(dst *string) bool {
	start := lx.i
	if ascii.HasPrefixFold(lx.s[start:], "SIP/") {
		lx.i += len("SIP/")
		if lx.digits() != "" && lx.take('.') && lx.digits() != "" {
			*dst = lx.s[start:lx.i]
			return true
		}
	}
	lx.i = start
	if ascii.HasPrefixFold(defaultVersion, lx.s[start:]) {
		lx.i = len(lx.s) // the line was cut within the version
	}
	return lx.fail("a SIP version")
}

func (lx *lexer) status(r *Response) bool {
	code := lx.digits()
	if len(code) != 3 || code[0] == '0' {
		if len(code) >= 3 || !lx.done() {
			lx.i -= len(code)
		}
		return lx.fail("a status code from 100 to 999")
	}
	n, _ := ascii.Number(code, 999)
	r.StatusCode = int(n)
	if !lx.done() && !lx.take(' ') && !lx.take('\t') {
		return lx.fail("a space")
	}
	r.Reason = lx.rest()
	return true
}
