package sip

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/slab"
)

// A valueParser reads header values into memory carved from its slabs.
type valueParser struct {
	scanner
	spec *headerSpec // the header being read

	addresses slab.Slab[Address]
	auths     slab.Slab[Auth]
	contacts  slab.Slab[Contacts]
	cseqs     slab.Slab[CSeq]
	ints      slab.Slab[int]
	items     slab.Slab[Item]
	methods   slab.Slab[Method]
	numbers   slab.Slab[Number]
	params    slab.Slab[Param]
	uints     slab.Slab[uint32]
	vias      slab.Slab[Via]
	words     slab.Slab[string]
}

// value reads the line that the scanner holds into the header's field of h.
// The lines of a list must be read one after the other. After a failure the
// field holds rubbish.
func (p *valueParser) value(h *Header, spec *headerSpec) bool {
	p.spec = spec
	if spec.shape.isList() {
		return p.list(h)
	}
	return p.single(h) && p.end()
}

// set stores v in the header's field and returns it.
func set[T any](h *Header, spec *headerSpec, v *T) *T {
	*fieldOf[*T](h, spec) = v
	return v
}

func (p *valueParser) single(h *Header) bool {
	switch spec := p.spec; spec.shape {
	case wordShape:
		return p.word(fieldOf[string](h, spec), wordChars, "a token")
	case textShape:
		*fieldOf[string](h, spec) = p.rest()
		return p.s != "" || p.fail("a value")
	case optionalTextShape:
		set(h, spec, p.words.New(p.rest()))
		return true
	case contentIDShape:
		return p.contentID(fieldOf[string](h, spec))
	case addressShape:
		return p.address(set(h, spec, p.addresses.New(Address{})))
	case cseqShape:
		c := set(h, spec, p.cseqs.New(CSeq{}))
		return p.unsigned(&c.Seq) && p.blank() && p.method(&c.Method)
	case rackShape:
		r := set(h, spec, new(RAck))
		return p.unsigned(&r.RSeq) && p.blank() && p.unsigned(&r.Seq) && p.blank() && p.method(&r.Method)
	case dialogShape:
		d := set(h, spec, new(DialogID))
		return p.word(&d.CallID, callIDChars, "a Call-ID") && p.moreParams(&d.Params)
	case integerShape:
		return p.integer(set(h, spec, p.ints.New(0)))
	case unsignedShape:
		return p.unsigned(set(h, spec, p.uints.New(0)))
	case itemShape:
		return p.item(set(h, spec, p.items.New(Item{})))
	case mimeVersionShape:
		v := set(h, spec, new(MIMEVersion))
		return p.unsigned(&v.Major) && (p.take('.') || p.fail(`"."`)) && p.unsigned(&v.Minor)
	case numberShape:
		n := set(h, spec, p.numbers.New(Number{}))
		return p.unsigned(&n.Value) && p.moreParams(&n.Params)
	case paramShape:
		return p.param(set(h, spec, p.params.New(Param{})), valueChars)
	case privacyShape:
		return p.privacy(fieldOf[[]string](h, spec))
	case productsShape:
		return p.products(fieldOf[[]string](h, spec))
	case retryAfterShape:
		return p.retryAfter(set(h, spec, new(RetryAfter)))
	case semicolonParamsShape:
		return p.paramGroup(fieldOf[Params](h, spec))
	default: // timestampShape
		return p.timestamp(set(h, spec, new(Timestamp)))
	}
}

// list reads one line of a comma-separated list. Empty elements hold nothing,
// and are skipped.
func (p *valueParser) list(h *Header) bool {
	spec := p.spec
	switch {
	case spec.shape == authListShape:
		return p.auth(p.auths.Extend(fieldOf[[]Auth](h, spec)))
	case spec.isSet(h):
	case spec.shape == wordListShape:
		if *fieldOf[[]string](h, spec) = plainWords(p.s, spec.wordClass(), &p.words); spec.isSet(h) {
			return true
		}
	case spec.shape == methodListShape:
		if *fieldOf[[]Method](h, spec) = plainWords(p.s, tokenChars, &p.methods); spec.isSet(h) {
			return true
		}
	}
	for p.delimiter(',') {
	}
	if p.done() {
		return p.emptyList(h)
	}
	for !p.done() {
		if !p.element(h) {
			return false
		}
		if p.skipBlanks(); p.done() {
			break
		}
		if !p.at(',') {
			return p.fail(`"," or the end of the value`)
		}
		for p.delimiter(',') {
		}
	}
	return true
}

// emptyList makes the header present, if no earlier line has.
func (p *valueParser) emptyList(h *Header) bool {
	switch spec := p.spec; {
	case spec.has(core):
		return p.fail("a value")
	case spec.isSet(h):
	case spec.shape == contactsShape:
		set(h, spec, p.contacts.New(Contacts{}))
	default:
		*fieldOf[[]struct{}](h, spec) = []struct{}{}
	}
	return true
}

func (p *valueParser) element(h *Header) bool {
	switch spec := p.spec; spec.shape {
	case viaListShape:
		return p.via(p.vias.Extend(fieldOf[[]Via](h, spec)))
	case addressListShape:
		return p.address(p.addresses.Extend(fieldOf[[]Address](h, spec)))
	case contactsShape:
		if !spec.isSet(h) {
			set(h, spec, p.contacts.New(Contacts{}))
		}
		return p.contact(*fieldOf[*Contacts](h, spec))
	case itemListShape:
		return p.item(p.items.Extend(fieldOf[[]Item](h, spec)))
	case wordListShape:
		return p.word(p.words.Extend(fieldOf[[]string](h, spec)), spec.wordClass(), "a token")
	case methodListShape:
		return p.method(p.methods.Extend(fieldOf[[]Method](h, spec)))
	case commaParamsShape:
		return p.param(p.params.Extend(fieldOf[[]Param](h, spec)), authValueChars)
	case linkListShape:
		link := extend(fieldOf[[]Link](h, spec))
		return p.enclosedURI(&link.URI) && p.moreParams(&link.Params)
	case paramGroupsShape:
		return p.paramGroup(extend(fieldOf[[]Params](h, spec)))
	default: // warningListShape
		return p.warning(extend(fieldOf[[]Warning](h, spec)))
	}
}

// extend adds a zero element to a list of a type too rare to have a slab.
func extend[T any](list *[]T) *T {
	var zero T
	*list = append(*list, zero)
	return &(*list)[len(*list)-1]
}

func (spec *headerSpec) wordClass() class {
	if spec.has(callIDs) {
		return callIDChars
	}
	return wordChars
}

func (sc *scanner) method(m *Method) bool {
	return sc.word((*string)(m), tokenChars, "a method")
}

// param reads a generic-param whose unquoted value is of the given class.
func (p *valueParser) param(param *Param, values class) bool {
	if p.spec.has(namelessParams) && (p.at('"') || p.at('[')) {
		if param.Quoted = p.at('"'); param.Quoted {
			return p.quoted(&param.Value)
		}
		return p.host(&param.Value)
	}
	if !p.word(&param.Name, wordChars, "a parameter name") {
		return false
	}
	if !p.delimiter('=') {
		return true
	}
	if p.at('"') {
		param.Quoted = true
		return p.quoted(&param.Value)
	}
	param.Value = p.run(values)
	return true
}

// moreParams reads *(SEMI generic-param), skipping empty parameters.
func (p *valueParser) moreParams(dst *Params) bool {
	if *dst == nil && p.at(';') {
		*dst = p.plainParams()
	}
	if p.done() {
		return true
	}
	for p.delimiter(';') {
		if p.done() || p.at(';') || p.at(',') {
			continue
		}
		if !p.param(p.params.Extend((*[]Param)(dst)), valueChars) {
			return false
		}
	}
	return true
}

// plainParams is the fast path of moreParams. It reads parameters for as long
// as they have no blanks and no escapes.
func (p *valueParser) plainParams() Params {
	s, list := p.s, p.params.Open()
	for i := p.i; uint(i) < uint(len(s)) && s[i] == ';'; p.i = i {
		nameEnd := tokenChars.span(s, i+1)
		param := Param{Name: s[i+1 : nameEnd]}
		if i = nameEnd; uint(i) < uint(len(s)) && s[i] == '=' {
			start := i + 1
			if param.Quoted = start < len(s) && s[start] == '"'; !param.Quoted {
				i = valueChars.span(s, start)
				param.Value = s[start:i]
			} else if value, ok := plainQuoted(s[start+1:]); ok {
				param.Value, i = value, start+len(value)+2
			}
		}
		if param.Name == "" || uint(i) < uint(len(s)) && s[i] != ';' && s[i] != ',' {
			break
		}
		list = append(list, param)
	}
	return p.params.Close(list)
}

// plainWords is the fast path of list, for a first line that has only words,
// each but the last followed by a comma and perhaps a space. It returns nil for
// any other.
func plainWords[T ~string](s string, c class, from *slab.Slab[T]) []T {
	list := from.Open()
	for start := 0; ; {
		end := c.span(s, start)
		if end == start {
			return nil
		}
		if list = append(list, T(s[start:end])); end == len(s) {
			return from.Close(list)
		}
		if s[end] != ',' {
			return nil
		}
		if start = end + 1; start < len(s) && s[start] == ' ' {
			start++
		}
	}
}

// paramGroup reads generic-param *(SEMI generic-param).
func (p *valueParser) paramGroup(dst *Params) bool {
	return p.param(p.params.Extend((*[]Param)(dst)), valueChars) && p.moreParams(dst)
}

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
