package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

func (w *writer) param(p *Param) {
	if w.spec.has(namelessParams) {
		if p.Name == "" {
			w.paramValue(p)
			return
		}
		w.check("Params.Name", p.Name, p.Name[0] != '[')
	}
	w.word("Params.Name", p.Name, wordChars)
	if p.Value != "" || p.Quoted || w.delimits() && w.spec.formOf(p.Name).needsValue() {
		w.byte('=')
		w.paramValue(p)
	}
}

func (w *writer) paramValue(p *Param) {
	if p.Quoted {
		w.quotedValue(p)
		return
	}
	if !w.delimits() {
		w.string(p.Value)
		return
	}
	switch form := w.spec.formOf(p.Name); {
	case form == hostForm && isIPv6Address(p.Value):
		w.ipv6Reference(p.Value)
	case w.needsQuotes(p, form):
		w.quotedValue(p)
	default:
		w.string(p.Value)
	}
}

func (w *writer) needsQuotes(p *Param, form valueForm) bool {
	switch {
	case p.Name == "":
		return !isIPv6Reference(p.Value)
	case form == quotedForm || form == featureForm:
		return true
	case tokenChars.word(p.Value), form == extendedForm && mimeTokenChars.word(p.Value):
		return false
	case w.literal && (form == plainForm || form == extendedForm || form == hostForm):
		return false // quotes would not make it legal
	case w.spec.takesNoHost():
		return true
	case isEchoed(p.Name), w.spec.shape == viaListShape && ascii.EqualFold(p.Name, "received"):
		return !valueChars.all(p.Value)
	case form == textForm && w.spec.params != chargingAddressParams && w.spec.params != chargingVectorParams:
		return true // only the charging headers let a host stand for text
	}
	return !isIPv6Reference(p.Value) || !isIPv6Address(p.Value[1:len(p.Value)-1])
}

func (w *writer) quotedValue(p *Param) {
	inner, opens := strings.CutPrefix(p.Value, "<")
	inner, closes := strings.CutSuffix(inner, ">")
	if !opens || !closes || !hasAngleBracket(inner) || w.spec.formOf(p.Name) != featureForm {
		w.quoted("Params.Value", p.Value)
		return
	}
	// A string-value has no bare angle bracket inside (RFC 3840 §9).
	w.string(`"<`)
	w.escaped("Params.Value", inner, "<>")
	w.string(`>"`)
}

func hasAngleBracket(s string) bool { return strings.Contains(s, "<") || strings.Contains(s, ">") }

func (w *writer) moreParams(params Params) {
	for i := range params {
		if p := &params[i]; !w.plainParam(p) {
			w.byte(';')
			w.param(p)
		}
	}
}

// plainParam is the fast path of moreParams. It writes ";name=value" if both are
// tokens that need no quotes, checking them as it copies them.
func (w *writer) plainParam(p *Param) bool {
	name, value := p.Name, p.Value
	spare := w.buf[len(w.buf):cap(w.buf)]
	if p.Quoted || name == "" || len(spare) < len(name)+len(value)+2 || w.spec.mayQuoteToken(name, value) {
		return false
	}
	spare[0] = ';'
	shared, n := copyClassified(spare[1:], name), 1+len(name)
	if value != "" {
		spare[n] = '='
		shared &= copyClassified(spare[n+1:], value)
		n += 1 + len(value)
	}
	if shared&tokenChars == 0 {
		return false
	}
	w.buf = w.buf[:len(w.buf)+n]
	return true
}

func (w *writer) paramGroup(params Params) {
	if len(params) == 0 {
		w.reject("", "the list is empty, and must hold a parameter")
		return
	}
	w.param(&params[0])
	w.moreParams(params[1:])
}
