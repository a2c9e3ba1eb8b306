package sip

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
)

// typed writes the lines of a header that is present in h.
func (w *writer) typed(h *Header, spec *headerSpec) {
	w.beginHeader(spec)
	if spec.shape.isList() {
		w.list(h)
	} else {
		w.single(h)
	}
	w.endHeader()
}

func (w *writer) beginHeader(spec *headerSpec) {
	w.spec = spec
	w.string(spec.name)
	w.buf = append(w.buf, ':', ' ')
}

func (w *writer) endHeader() {
	if n := len(w.buf); w.buf[n-1] == ' ' && w.buf[n-2] == ':' && !w.literal {
		w.buf = w.buf[:n-1] // the value is empty
	}
	w.endLine()
	w.within(w.spec.name)
}

func (w *writer) single(h *Header) {
	switch spec := w.spec; spec.shape {
	case wordShape:
		w.word("", *fieldOf[string](h, spec), wordChars)
	case textShape:
		w.word("", w.trim(*fieldOf[string](h, spec)), lineChars)
	case optionalTextShape:
		w.text("", w.trim(**fieldOf[*string](h, spec)), lineChars)
	case contentIDShape:
		w.byte('<')
		w.word("", *fieldOf[string](h, spec), opaqueChars)
		w.byte('>')
	case addressShape:
		w.address(*fieldOf[*Address](h, spec))
	case cseqShape:
		c := *fieldOf[*CSeq](h, spec)
		w.sequence(c.Seq, c.Method)
	case rackShape:
		r := *fieldOf[*RAck](h, spec)
		w.unsigned(r.RSeq)
		w.byte(' ')
		w.sequence(r.Seq, r.Method)
	case dialogShape:
		d := *fieldOf[*DialogID](h, spec)
		w.word("CallID", d.CallID, callIDChars)
		w.moreParams(d.Params)
	case integerShape:
		w.integer("", **fieldOf[*int](h, spec))
	case unsignedShape:
		w.unsigned(**fieldOf[*uint32](h, spec))
	case itemShape:
		w.item(*fieldOf[*Item](h, spec))
	case mimeVersionShape:
		v := *fieldOf[*MIMEVersion](h, spec)
		w.unsigned(v.Major)
		w.byte('.')
		w.unsigned(v.Minor)
	case numberShape:
		n := *fieldOf[*Number](h, spec)
		w.unsigned(n.Value)
		w.moreParams(n.Params)
	case paramShape:
		w.param(*fieldOf[*Param](h, spec))
	case privacyShape:
		for i, value := range *fieldOf[[]string](h, spec) {
			w.separator(i, ";")
			w.word("", value, wordChars)
		}
	case productsShape:
		w.products(*fieldOf[[]string](h, spec))
	case retryAfterShape:
		w.retryAfter(*fieldOf[*RetryAfter](h, spec))
	case semicolonParamsShape:
		w.paramGroup(*fieldOf[Params](h, spec))
	default: // timestampShape
		w.timestamp(*fieldOf[*Timestamp](h, spec))
	}
}

func (w *writer) list(h *Header) {
	spec := w.spec
	var n int
	if spec.shape == contactsShape {
		c := *fieldOf[*Contacts](h, spec)
		if n = len(c.Addresses); c.Wildcard {
			w.check("Wildcard", "*", n == 0)
			w.byte('*')
			w.separator(n, ", ")
		}
	} else {
		n = len(*fieldOf[[]struct{}](h, spec))
	}
	// Challenges and credentials must not share a line (RFC 3261 §7.3.1),
	// and by custom hops do not.
	oneALine := spec.shape == authListShape || spec.shape == viaListShape
	if oneALine && n == 0 {
		w.reject("", "the list is empty, and must be nil or hold a value")
	}
	for i := range n {
		switch {
		case i == 0:
		case oneALine:
			w.endLine()
			w.beginHeader(spec)
		default:
			w.buf = append(w.buf, ',', ' ')
		}
		if w.element(h, i); w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) element(h *Header, i int) {
	switch spec := w.spec; spec.shape {
	case viaListShape:
		w.via(&(*fieldOf[[]Via](h, spec))[i])
	case addressListShape:
		w.address(&(*fieldOf[[]Address](h, spec))[i])
	case contactsShape:
		w.address(&(*fieldOf[*Contacts](h, spec)).Addresses[i])
	case authListShape:
		w.auth(&(*fieldOf[[]Auth](h, spec))[i])
	case itemListShape:
		w.item(&(*fieldOf[[]Item](h, spec))[i])
	case wordListShape:
		w.word("", (*fieldOf[[]string](h, spec))[i], spec.wordClass())
	case methodListShape:
		w.word("", string((*fieldOf[[]Method](h, spec))[i]), tokenChars)
	case commaParamsShape:
		w.param(&(*fieldOf[Params](h, spec))[i])
	case linkListShape:
		link := &(*fieldOf[[]Link](h, spec))[i]
		w.enclosedURI(&link.URI)
		w.moreParams(link.Params)
	case paramGroupsShape:
		w.paramGroup((*fieldOf[[]Params](h, spec))[i])
	default: // warningListShape
		w.warning(&(*fieldOf[[]Warning](h, spec))[i])
	}
}

// separator writes sep before every element of a list but the first.
func (w *writer) separator(i int, sep string) {
	if i > 0 {
		w.string(sep)
	}
}

func (w *writer) trim(s string) string {
	if w.literal {
		return s
	}
	return ascii.Trim(s)
}

func (w *writer) sequence(seq uint32, method Method) {
	w.unsigned(seq)
	w.byte(' ')
	w.word("Method", string(method), tokenChars)
}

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

func (w *writer) address(a *Address) {
	if a.DisplayName != "" {
		w.quoted("DisplayName", a.DisplayName)
		w.byte(' ')
	}
	if a.Bare && (w.literal || canBeBare(a, w.spec)) {
		w.uri(&a.URI)
	} else {
		w.enclosedURI(&a.URI)
	}
	w.moreParams(a.Params)
}

func (w *writer) enclosedURI(u *URI) {
	w.byte('<')
	w.uri(u)
	w.byte('>')
}

func (w *writer) via(v *Via) {
	w.word("Protocol", cmp.Or(v.Protocol, "SIP"), tokenChars)
	w.byte('/')
	w.word("Version", cmp.Or(v.Version, "2.0"), tokenChars)
	w.byte('/')
	w.word("Transport", v.Transport, tokenChars)
	w.byte(' ')
	w.host("Host", v.Host)
	w.port("Port", v.Port)
	w.moreParams(v.Params)
}

func (w *writer) item(item *Item) {
	switch value := item.Value; {
	case item.Quoted || !w.literal && w.spec.has(quotable) && !tokenChars.word(value):
		w.check("Quoted", value, w.spec.has(quotable))
		w.quoted("Value", value)
	case w.spec.has(mediaTypes):
		kind, subtype, _ := strings.Cut(value, "/")
		w.check("Value", value, tokenChars.word(kind) && tokenChars.word(subtype))
		w.string(value)
	default:
		w.word("Value", value, wordChars)
	}
	w.moreParams(item.Params)
}

func (w *writer) auth(a *Auth) {
	isDigest := ascii.EqualFold(a.Scheme, digestScheme)
	if isDigest && !w.literal {
		w.string(digestScheme)
	} else {
		w.word("Scheme", a.Scheme, tokenChars)
	}
	if a.Token68 != "" {
		w.check("Token68", a.Token68, isToken68(a.Token68) && len(a.Params) == 0 && !isDigest)
		w.byte(' ')
		w.string(a.Token68)
	}
	for i := range a.Params {
		w.separator(i, ",")
		w.byte(' ')
		w.param(&a.Params[i])
	}
}

func (w *writer) products(list []string) {
	previous := "()"
	for i, text := range list {
		w.separator(i, " ")
		if strings.HasPrefix(text, "(") {
			w.comment("", text)
		} else {
			// A slash would join two products into one.
			joins := previous[0] != '(' && (strings.HasPrefix(text, "/") || strings.HasSuffix(previous, "/"))
			w.check("", text, !joins && !strings.ContainsAny(text, "( \t"))
			w.word("", text, lineChars)
		}
		if w.failedAt("", i) {
			return
		}
		previous = cmp.Or(text, previous)
	}
}

// comment writes a comment that has its parentheses.
func (w *writer) comment(field, text string) {
	sc := scanner{s: text}
	var read string
	w.check(field, text, sc.comment(&read) && sc.done())
	w.text(field, text, lineChars)
}

func (w *writer) retryAfter(r *RetryAfter) {
	w.unsigned(r.Seconds)
	if r.Comment != "" {
		w.byte(' ')
		w.comment("Comment", "("+r.Comment+")")
	}
	w.moreParams(r.Params)
}

func (w *writer) timestamp(t *Timestamp) {
	w.decimal("Time", t.Time)
	if t.Delay != "" {
		w.byte(' ')
		w.decimal("Delay", t.Delay)
	}
}

func (w *writer) decimal(field, text string) {
	sc := scanner{s: text}
	w.check(field, text, text != "" && sc.decimal() == text)
	w.string(text)
}

func (w *writer) warning(v *Warning) {
	switch {
	case v.Code < 0 || v.Code > 999:
		w.refuse("Code", strconv.Itoa(v.Code))
	case v.Code < 10:
		w.string("00")
	case v.Code < 100:
		w.byte('0')
	}
	w.integer("Code", v.Code)
	w.byte(' ')
	w.host("Host", v.Host)
	w.port("Port", v.Port)
	w.byte(' ')
	w.quoted("Text", v.Text)
}
