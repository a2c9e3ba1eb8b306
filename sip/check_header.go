package sip

import (
	"errors"
	"math"
	"strings"
	"time"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// header checks each header by itself, and fills h with what is readable.
func (c *checker) header(h *Header) {
	for i := range c.lines {
		switch l := &c.lines[i]; {
		case l.row == namelessRow:
			c.Add(ruleSyntax, l.start, "", "expected a header name and a colon, found "+fault.Quote(c.head[l.start:l.end]))
		case l.row == undefinedRow:
			name := c.flat[l.start:l.nameEnd]
			c.match(l, ruleSyntax, name)
			value, _ := c.valueOf(l)
			h.Undefined = c.parser.undefined.Append(h.Undefined, RawHeader{Name: name, Value: value})
		case !l.repeat:
			c.present[l.row] = true
			if c.enter(l); c.read(h, l) {
				c.value(h)
			} else {
				h.Malformed = append(h.Malformed, RawHeader{Name: c.spec.name})
			}
		}
	}
}

// enter makes the header of l the one being checked.
func (c *checker) enter(l *line) {
	c.spec, c.index = &headers[l.row], -1
	_, c.offset = c.valueOf(l)
}

// valueOf returns the value of a line without the blanks around it, and its offset.
func (c *checker) valueOf(l *line) (value string, offset int) {
	value = ascii.TrimLeft(c.flat[l.value:l.end])
	return ascii.TrimRight(value), l.end - len(value)
}

// match matches a line against its rule of the grammar.
func (c *checker) match(l *line, rule finding.Rule, path string) bool {
	syntax, text := c.syntax.headers[l.row], c.head[l.start:l.end]
	if c.depth > 0 {
		text = ascii.TrimRight(text) // MIME allows blanks after any token
	}
	if syntax.MatchString(text) {
		return true
	}
	conform.Mismatch(&c.Report, rule, l.start, path, syntax, text)
	return false
}

func (c *checker) parse(h *Header, l *line) bool {
	value, _ := c.valueOf(l)
	c.parser.start(value)
	return c.parser.value(h, c.spec)
}

// read checks the syntax of all lines of the header whose first line is l. It
// reads those that it can into h, and reports whether there are any.
func (c *checker) read(h *Header, first *line) bool {
	spec := c.spec
	var room [8]*line
	readable, damaged := room[:0], false
	for l := first; l != nil; l = l.following(c.lines) {
		matches := c.match(l, ruleSyntax.In(spec.clause), spec.name)
		switch {
		case l.repeat && !spec.shape.isList():
			c.report(ruleHeaderRepeated, l.start, "", "expected one "+spec.name+" header, found another")
		case c.parse(h, l):
			readable = append(readable, l)
		default:
			if _, offset := c.valueOf(l); matches {
				c.unreadable(offset)
			}
			spec.clear(h)
			damaged = true
		}
	}
	if damaged {
		// The failure took the lines before it along.
		spec.clear(h)
		for _, l := range readable {
			if !c.parse(h, l) {
				spec.clear(h)
				return false
			}
		}
	}
	return len(readable) > 0
}

// each checks the elements of a list.
func each[T any](c *checker, list []T, check func(*checker, *T)) {
	for i := range list {
		c.index = i
		check(c, &list[i])
	}
	c.index = -1
}

// value checks the parameters and URIs of the header that was just read, and
// then applies the rules that are its own.
func (c *checker) value(h *Header) {
	switch spec := c.spec; spec.shape {
	case viaListShape:
		each(c, *fieldOf[[]Via](h, spec), (*checker).via)
	case addressShape:
		c.address(*fieldOf[*Address](h, spec))
	case addressListShape:
		each(c, *fieldOf[[]Address](h, spec), (*checker).address)
	case contactsShape:
		each(c, (*fieldOf[*Contacts](h, spec)).Addresses, (*checker).address)
	case linkListShape:
		each(c, *fieldOf[[]Link](h, spec), (*checker).link)
	case itemShape:
		c.item(*fieldOf[*Item](h, spec))
	case itemListShape:
		each(c, *fieldOf[[]Item](h, spec), (*checker).item)
	case authListShape:
		each(c, *fieldOf[[]Auth](h, spec), (*checker).auth)
	case warningListShape:
		each(c, *fieldOf[[]Warning](h, spec), func(c *checker, w *Warning) { c.port(w.Host, w.Port, "Port") })
	case paramGroupsShape:
		// RFC 3455 repeats ccf and ecf.
		each(c, *fieldOf[[]Params](h, spec), func(c *checker, ps *Params) { c.paramValues(*ps, spec.params, "") })
	case semicolonParamsShape, commaParamsShape:
		c.params(*fieldOf[Params](h, spec), spec.params, "")
	case dialogShape:
		c.params((*fieldOf[*DialogID](h, spec)).Params, spec.params, "Params")
	case numberShape:
		c.params((*fieldOf[*Number](h, spec)).Params, spec.params, "Params")
	case retryAfterShape:
		c.params((*fieldOf[*RetryAfter](h, spec)).Params, spec.params, "Params")
	}
	c.ownRules(h)
}

// leastInterval is the shortest session interval, in seconds (RFC 4028 §4).
const leastInterval = 90

func (c *checker) ownRules(h *Header) {
	switch c.spec.name {
	case "Max-Forwards":
		c.inRange(int64(*h.MaxForwards), 0, math.MaxUint8, c.offset, "")
	case "CSeq":
		if h.CSeq.Seq > math.MaxInt32 {
			value, _ := ascii.Field(c.flat[c.offset:])
			c.outOfRange(ruleRange.In("RFC 3261 §8.1.1.5"), value, 0, math.MaxInt32, c.offset, "Seq")
		}
	case "RSeq":
		c.inRange(int64(*h.RSeq), 1, math.MaxUint32, c.offset, "")
	case "RAck":
		c.inRange(int64(h.RAck.RSeq), 1, math.MaxUint32, c.offset, "RSeq")
		c.inRange(int64(h.RAck.Seq), 0, math.MaxInt32, c.offset, "Seq")
	case "Session-Expires":
		c.inRange(int64(h.SessionExpires.Value), leastInterval, math.MaxUint32, c.offset, "Value")
	case "Min-SE":
		c.inRange(int64(h.MinSE.Value), leastInterval, math.MaxUint32, c.offset, "Value")
	case "Date":
		c.date(h.Date)
	case "From":
		c.components(&h.From.URI, notInIdentity)
	case "To":
		c.components(&h.To.URI, notInIdentity)
	case "Contact":
		each(c, h.Contact.Addresses, func(c *checker, a *Address) { c.components(&a.URI, methodComponent) })
	case "Route", "Record-Route":
		each(c, *fieldOf[[]Address](h, c.spec), func(c *checker, a *Address) { c.components(&a.URI, notInRoute) })
	case "Path", "Service-Route":
		each(c, *fieldOf[[]Address](h, c.spec), (*checker).looseRoute)
	case "P-Asserted-Identity", "P-Preferred-Identity":
		c.identities(*fieldOf[[]Address](h, c.spec))
	case "P-Asserted-Service", "P-Preferred-Service":
		if services := *fieldOf[[]string](h, c.spec); len(services) > 1 {
			c.report(ruleValueCount, c.at(services[1]), "", "expected one service, found also "+fault.Quote(services[1]))
		}
	case "Resource-Priority":
		c.priorities(h.ResourcePriority)
	case "Request-Disposition":
		c.directives(h.RequestDisposition)
	case "Privacy":
		c.privacy(h.Privacy)
	case "Security-Client", "Security-Server", "Security-Verify":
		c.mechanisms(*fieldOf[[]Item](h, c.spec))
	case "Reason":
		c.reasons(h.Reason)
	case "Subscription-State":
		if state := h.SubscriptionState; isOneOf(state.Value, "active", "pending") {
			c.require(state.Params, "expires", "RFC 6665 §4.2.2", c.offset)
		}
	}
}

func (c *checker) via(v *Via) {
	if !ascii.EqualFold(v.Protocol, "SIP") || v.Version != "2.0" {
		c.report(ruleVersion.In("RFC 3261 §8.1.1.7"), c.at(v.Protocol), "Version",
			`expected "SIP/2.0", found `+fault.Quote(v.Protocol+"/"+v.Version))
	}
	c.port(v.Host, v.Port, "Port")
	c.params(v.Params, c.spec.params, "Params")
}

func (c *checker) item(item *Item) { c.params(item.Params, c.spec.params, "Params") }

func (c *checker) link(l *Link) {
	c.uri(&l.URI)
	c.params(l.Params, c.spec.params, "Params")
}

// date checks the ranges in a SIP-date. Its form is the grammar's business.
func (c *checker) date(text string) {
	_, err := time.ParseInLocation(time.RFC1123, text, time.UTC)
	if e, ok := errors.AsType[*time.ParseError](err); ok && strings.HasSuffix(e.Message, "out of range") {
		c.report(ruleRange, c.offset, "", "expected a day and a time that exist, found "+fault.Quote(text))
	}
}

// identities checks for a sip or sips URI, a tel URI, or one of each (RFC 3325 §9.1).
func (c *checker) identities(list []Address) {
	var hasSIP, hasTel bool
	for i := range list {
		u := &list[i].URI
		switch {
		case isSIPScheme(u.Scheme) && !hasSIP:
			hasSIP = true
		case u.Scheme == "tel" && !hasTel:
			hasTel = true
		default:
			c.index = i
			c.report(ruleIdentity, c.uriStart(u), "URI", "expected at most one sip or sips URI and one tel URI, found "+fault.Quote(u.String()))
		}
	}
}

func (c *checker) priorities(values []string) {
	namespace := func(value *string) string {
		name, _, _ := strings.Cut(*value, ".")
		return name
	}
	if c.index = conform.Repeat(values, namespace); c.index >= 0 {
		value := values[c.index]
		c.report(ruleValueCount, c.at(value), "", "expected one value for each namespace, found also "+fault.Quote(value))
	}
}

// directives checks for one directive of each type (RFC 3841 §9.1).
func (c *checker) directives(values []string) {
	kind := func(value *string) string {
		switch directive := ascii.ToLower(*value); directive {
		case "redirect":
			return "proxy"
		case "sequential":
			return "parallel"
		default:
			return strings.TrimPrefix(directive, "no-")
		}
	}
	if c.index = conform.Repeat(values, kind); c.index >= 0 {
		value := values[c.index]
		c.report(ruleValueCount.In("RFC 3841 §9.1"), c.at(value), "", "expected one directive of each type, found also "+fault.Quote(value))
	}
}

func (c *checker) privacy(values []string) {
	if c.index = conform.Repeat(values, func(v *string) string { return *v }); c.index >= 0 {
		value := values[c.index]
		c.report(rulePrivacy, c.at(value), "", "expected each value once, found "+fault.Quote(value)+" again")
	}
	for i, value := range values {
		if len(values) > 1 && isOneOf(value, "none") {
			c.index = i
			c.report(rulePrivacy, c.at(value), "", `expected "none" to stand alone, found other values`)
			return
		}
	}
}

// reasons checks each reason, and that SIP and Q.850 have at most one each (RFC
// 3326 §2). Later protocols may allow more.
func (c *checker) reasons(list []Item) {
	each(c, list, (*checker).reason)
	protocol := func(r *Item) string {
		if isOneOf(r.Value, "SIP", "Q.850") {
			return r.Value
		}
		return ""
	}
	if c.index = conform.Repeat(list, protocol); c.index >= 0 {
		value := list[c.index].Value
		c.report(ruleValueCount, c.at(value), "", "expected one reason for each protocol, found "+fault.Quote(value)+" again")
	}
}

func (c *checker) reason(r *Item) {
	cause, _ := r.Params.Get("cause")
	switch {
	case isOneOf(r.Value, "SIP"):
		c.number(cause, 100, 699, ruleRange, "Params")
	case isOneOf(r.Value, "Q.850"):
		c.number(cause, 0, 127, ruleRange, "Params")
	}
}
