package xmltree

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// declaration consumes the XML declaration, if there is one, and returns the
// encoding that it names and where (XML 1.0 §2.8).
func (p *parser) declaration() (encoding string, at int) {
	late := p.space()
	start := p.i
	if !p.skip("<?xml") || !p.space() {
		p.i = start
		return "", 0
	}
	if late {
		p.slip(SlipDeclaration, 0, "expected the XML declaration first, found white space before it")
	}
	p.i = start + len("<?xml")
	switch version, at, ok := p.pseudoAttribute("version"); {
	case !ok:
		p.slip(SlipDeclaration, start, "expected a version in the XML declaration, found none")
	case version != "1.0":
		p.slip(SlipDeclaration, at, `expected XML version "1.0", found `+fault.Quote(version))
	}
	encoding, at, ok := p.pseudoAttribute("encoding")
	if ok && !IsName(encoding) {
		p.slip(SlipDeclaration, at, "expected the name of an encoding, found "+fault.Quote(encoding))
	}
	if standalone, at, ok := p.pseudoAttribute("standalone"); ok && standalone != "yes" && standalone != "no" {
		p.slip(SlipDeclaration, at, `expected "yes" or "no", found `+fault.Quote(standalone))
	}
	p.space()
	p.need("?>")
	return encoding, at
}

func (p *parser) pseudoAttribute(name string) (value string, at int, ok bool) {
	start := p.i
	if !p.space() || !p.skip(name) {
		p.i = start
		return "", 0, false
	}
	at = p.i - len(name)
	p.equals()
	return p.literal(), at, true
}

// misc consumes white space, comments and processing instructions.
func (p *parser) misc() {
	for p.space(); p.aside(); {
		p.space()
	}
}

// doctype consumes the document type declaration, if there is one. It finds
// where each declaration in it ends, and reads none.
func (p *parser) doctype() {
	if !p.skip("<!DOCTYPE") {
		return
	}
	p.space()
	p.qualifiedName()
	p.skipTo("[>")
	if p.skip("[") {
		for p.misc(); p.err == nil && !p.skip("]"); p.misc() {
			p.markupDeclaration()
		}
		p.space()
	}
	p.need(">")
}

func (p *parser) markupDeclaration() {
	switch {
	case p.skip("%"):
		p.name()
		p.need(";")
	case p.skip("<!") && !p.done() && ascii.Lower(p.s[p.i]) != p.s[p.i]:
		p.skipTo(">")
		p.need(">")
	default:
		p.expected(`a markup declaration or "]"`)
	}
}

// skipTo consumes all before the first of stops that is not in quotes.
func (p *parser) skipTo(stops string) {
	for !p.done() && strings.IndexByte(stops, p.s[p.i]) < 0 {
		if p.at(`"`) || p.at("'") {
			p.literal()
		} else {
			p.i++
		}
	}
}
