package sip

// comma writes a comma before every element of a list but the first.
func (w *writer) comma(i int) {
	if i > 0 {
		w.buf = append(w.buf, ',', ' ')
	}
}

// ownLine begins a new line for every element of a list but the first.
func (w *writer) ownLine(i int) {
	if i > 0 {
		w.endLine()
		w.beginHeader(w.spec)
	}
}

// refuseEmpty refuses a list of n elements, if that is none.
func (w *writer) refuseEmpty(n int) {
	if n == 0 {
		w.reject("", "the list is empty, and must be nil or hold a value")
	}
}

// writeViaList gives each hop a line of its own, as is the custom.
func (w *writer) writeViaList(list []Via) {
	w.refuseEmpty(len(list))
	for i := range list {
		w.ownLine(i)
		w.via(&list[i])
		if w.failedAt("", i) {
			return
		}
	}
}

// writeAuthList gives each value a line of its own, as RFC 3261 §7.3.1 demands.
func (w *writer) writeAuthList(list []Auth) {
	w.refuseEmpty(len(list))
	for i := range list {
		w.ownLine(i)
		w.auth(&list[i])
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeContacts(c *Contacts) {
	if c.Wildcard {
		w.check("Wildcard", "*", len(c.Addresses) == 0)
		w.byte('*')
		w.comma(len(c.Addresses))
	}
	w.writeAddressList(c.Addresses)
}

func (w *writer) writeAddressList(list []Address) {
	for i := range list {
		w.comma(i)
		w.address(&list[i])
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeItemList(list []Item) {
	for i := range list {
		w.comma(i)
		w.item(&list[i])
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeCommaParams(list Params) {
	for i := range list {
		w.comma(i)
		w.param(&list[i])
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeLinkList(list []Link) {
	for i := range list {
		w.comma(i)
		w.enclosedURI(&list[i].URI)
		w.moreParams(list[i].Params)
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeParamGroups(list []Params) {
	for i := range list {
		w.comma(i)
		w.paramGroup(list[i])
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeWarningList(list []Warning) {
	for i := range list {
		w.comma(i)
		w.warning(&list[i])
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeWordList(list []string) {
	for i := range list {
		w.comma(i)
		w.word("", list[i], w.spec.wordClass())
		if w.failedAt("", i) {
			return
		}
	}
}

func (w *writer) writeMethodList(list []Method) {
	for i := range list {
		w.comma(i)
		w.word("", string(list[i]), tokenChars)
		if w.failedAt("", i) {
			return
		}
	}
}
