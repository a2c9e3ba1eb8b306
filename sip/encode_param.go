package sip

import "github.com/imscodec/imscodec/internal/ascii"

func (w *writer) param(p *Param) {
	if w.spec.has(namelessParams) {
		if p.Name == "" {
			w.paramValue(p)
			return
		}
		w.check("Params.Name", p.Name, p.Name[0] != '[')
	}
	w.word("Params.Name", p.Name, wordChars)
	if p.Value != "" || p.Quoted {
		w.byte('=')
		w.paramValue(p)
	}
}

func (w *writer) paramValue(p *Param) {
	switch {
	case !p.Quoted && (w.literal || !w.needsQuotes(p)):
		w.string(p.Value)
	case w.spec.name == "Feature-Caps" && len(p.Value) > 2 && p.Value[0] == '<' && p.Value[len(p.Value)-1] == '>':
		// A string-value has no bare angle bracket inside (RFC 3840 §9).
		// Other headers allow any quoted-string in its place.
		w.string(`"<`)
		w.escaped("Params.Value", p.Value[1:len(p.Value)-1], "<>")
		w.string(`>"`)
	default:
		w.quoted("Params.Value", p.Value)
	}
}

func (w *writer) needsQuotes(p *Param) bool {
	switch {
	case p.Name == "":
		return !isIPv6Reference(p.Value)
	case w.spec.quoted != nil && w.spec.quoted(p.Name):
		return true
	case tokenChars.all(p.Value):
		return false
	case w.spec.shape == authListShape || w.spec.shape == commaParamsShape || w.spec.has(mediaTypes):
		return true // these take a token or a quoted-string, and no host
	case isEchoed(p.Name), w.spec.shape == viaListShape && ascii.EqualFold(p.Name, "received"):
		return !valueChars.all(p.Value)
	}
	return !isIPv6Reference(p.Value)
}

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
	if p.Quoted || name == "" || len(spare) < len(name)+len(value)+2 ||
		value != "" && w.spec.quoted != nil && w.spec.quoted(name) {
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
