package sip

import "github.com/imscodec/imscodec/internal/ascii"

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
