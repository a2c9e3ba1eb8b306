package sip

// This file checks the parameters and URIs of each shape that has any.

// each checks the elements of a list.
func each[T any](c *checker, list []T, check func(*checker, *T)) {
	for i := range list {
		c.index = i
		check(c, &list[i])
	}
	c.index = -1
}

func (c *checker) checkViaList(list []Via)         { each(c, list, (*checker).via) }
func (c *checker) checkAddressList(list []Address) { each(c, list, (*checker).checkAddress) }
func (c *checker) checkContacts(list *Contacts)    { each(c, list.Addresses, (*checker).checkAddress) }
func (c *checker) checkLinkList(list []Link)       { each(c, list, (*checker).link) }
func (c *checker) checkItemList(list []Item)       { each(c, list, (*checker).checkItem) }
func (c *checker) checkAuthList(list []Auth)       { each(c, list, (*checker).auth) }

func (c *checker) checkItem(item *Item)           { c.params(c.paramsOf(item.Params), c.spec.params) }
func (c *checker) checkDialog(d *DialogID)        { c.params(c.paramsOf(d.Params), c.spec.params) }
func (c *checker) checkNumber(n *Number)          { c.params(c.paramsOf(n.Params), c.spec.params) }
func (c *checker) checkRetryAfter(r *RetryAfter)  { c.params(c.paramsOf(r.Params), c.spec.params) }
func (c *checker) checkSemicolonParams(ps Params) { c.params(c.paramsIn("", ps), c.spec.params) }
func (c *checker) checkCommaParams(ps Params)     { c.params(c.paramsIn("", ps), c.spec.params) }

// checkParamGroups lets a name be repeated, as RFC 3455 does with ccf and ecf.
func (c *checker) checkParamGroups(list []Params) {
	each(c, list, func(c *checker, ps *Params) { c.paramValues(c.paramsIn("", *ps), c.spec.params) })
}

func (c *checker) checkWarningList(list []Warning) {
	each(c, list, func(c *checker, w *Warning) { c.port(w.Port, "Port") })
}

func (c *checker) link(l *Link) {
	c.uri(&l.URI)
	c.params(c.paramsOf(l.Params), c.spec.params)
}
