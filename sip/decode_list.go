package sip

import "github.com/imscodec/imscodec/internal/slab"

// Each method here reads one line of a comma-separated list, and appends to what
// earlier lines gave. Each has a loop of its own, because handing a method to a
// shared loop would move the parser from the stack to the heap.

// firstElement moves to the first element of a line, and reports whether there
// is one. Empty elements hold nothing, and are skipped.
func (p *valueParser) firstElement() bool {
	for p.delimiter(',') {
	}
	if p.done() {
		return false
	}
	p.trail.element(p.i)
	return true
}

// nextElement moves past a comma to the next element, and reports whether there is one.
func (p *valueParser) nextElement() bool {
	p.skipBlanks()
	return p.at(',') && p.firstElement()
}

// endLine expects that the elements have used up the line.
func (p *valueParser) endLine() bool { return p.done() || p.fail(`"," or the end of the value`) }

// endList is endLine, and makes a list without elements present.
func endList[L ~[]T, T any](p *valueParser, list *L) bool {
	if *list == nil {
		*list = L{}
	}
	return p.endLine()
}

// extend adds a zero element to a list of a type too rare to have a slab.
func extend[T any](list *[]T) *T {
	var zero T
	*list = append(*list, zero)
	return &(*list)[len(*list)-1]
}

func (p *valueParser) readViaList(list *[]Via) bool {
	if !p.firstElement() {
		return p.fail("a value")
	}
	for more := true; more; more = p.nextElement() {
		if !p.via(p.vias.Extend(list)) {
			return false
		}
	}
	return p.endLine()
}

// readAuthList reads one value, as its commas part parameters (RFC 3261 §7.3.1).
func (p *valueParser) readAuthList(list *[]Auth) bool {
	p.trail.element(0)
	return p.auth(p.auths.Extend(list))
}

func (p *valueParser) readContacts(dst **Contacts) bool {
	if *dst == nil {
		*dst = p.contacts.New(Contacts{})
	}
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.contact(*dst) {
			return false
		}
	}
	return p.endLine()
}

func (p *valueParser) readAddressList(list *[]Address) bool {
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.address(p.addresses.Extend(list)) {
			return false
		}
	}
	return endList(p, list)
}

func (p *valueParser) readItemList(list *[]Item) bool {
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.item(p.items.Extend(list)) {
			return false
		}
	}
	return endList(p, list)
}

func (p *valueParser) readCommaParams(list *Params) bool {
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.param(p.params.Extend((*[]Param)(list)), authValueChars) {
			return false
		}
	}
	return endList(p, list)
}

func (p *valueParser) readLinkList(list *[]Link) bool {
	for more := p.firstElement(); more; more = p.nextElement() {
		link := extend(list)
		if !p.enclosedURI(&link.URI) || !p.moreParams(&link.Params) {
			return false
		}
	}
	return endList(p, list)
}

func (p *valueParser) readParamGroups(list *[]Params) bool {
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.paramGroup(extend(list)) {
			return false
		}
	}
	return endList(p, list)
}

func (p *valueParser) readWarningList(list *[]Warning) bool {
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.warning(extend(list)) {
			return false
		}
	}
	return endList(p, list)
}

func (p *valueParser) readWordList(list *[]string) bool {
	if *list == nil && p.trail == nil {
		*list = plainWords(p.s, p.spec.wordClass(), &p.words)
		if *list != nil {
			return true
		}
	}
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.word(p.words.Extend(list), p.spec.wordClass(), "a token") {
			return false
		}
	}
	return endList(p, list)
}

func (p *valueParser) readMethodList(list *[]Method) bool {
	if *list == nil {
		*list = plainWords(p.s, tokenChars, &p.methods)
		if *list != nil {
			return true
		}
	}
	for more := p.firstElement(); more; more = p.nextElement() {
		if !p.method(p.methods.Extend(list)) {
			return false
		}
	}
	return endList(p, list)
}

// plainWords is the fast path for the first line of a list of words. It reads
// words that are parted by "," or ", ", and returns nil for any other line. It
// leaves no trail.
func plainWords[T ~string](s string, c class, from *slab.Slab[T]) []T {
	list := from.Open()
	for start := 0; ; {
		end := c.span(s, start)
		if end == start {
			return nil
		}
		list = append(list, T(s[start:end]))
		if end == len(s) {
			return from.Close(list)
		}
		if s[end] != ',' {
			return nil
		}
		start = end + 1
		if start < len(s) && s[start] == ' ' {
			start++
		}
	}
}
