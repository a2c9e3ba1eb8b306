package sip

import "github.com/imscodec/imscodec/internal/slab"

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
