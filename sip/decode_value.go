package sip

import (
	"github.com/imscodec/imscodec/internal/ascii"
)

func (p *valueParser) item(item *Item) bool {
	var ok bool
	switch {
	case p.spec.has(mediaTypes):
		ok = p.mediaType(&item.Value)
	case p.spec.has(quotable) && p.at('"'):
		item.Quoted = true
		ok = p.quoted(&item.Value)
	default:
		ok = p.word(&item.Value, wordChars, "a token")
	}
	return ok && p.moreParams(&item.Params)
}

func (lx *lexer) mediaType(dst *string) bool {
	start := lx.i
	var kind, subtype string
	if !lx.word(&kind, mimeTokenChars, "a media type") || !lx.slash() {
		return false
	}
	if !lx.word(&subtype, mimeTokenChars, "a media subtype") {
		return false
	}
	*dst = lx.s[start:lx.i]
	if len(*dst) > len(kind)+len("/")+len(subtype) {
		*dst = kind + "/" + subtype // without the blanks around the slash
	}
	return true
}

func (p *valueParser) warning(w *Warning) bool {
	code := p.digits()
	if len(code) != 3 {
		p.i -= len(code)
		return p.fail("a code of three digits")
	}
	n, _ := ascii.Number(code, 999)
	w.Code = int(n)
	if !p.blank() || !p.host(&w.Host) {
		return false
	}
	if p.take(':') && !p.port(&w.Port) {
		return false
	}
	p.skipBlanks()
	return p.quoted(&w.Text)
}
