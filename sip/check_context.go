package sip

import (
	"fmt"
	"strconv"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// This file holds the rules that depend on the method or the status.

// context checks the headers against the start line. A missing header is
// reported at missingAt.
func (c *checker) context(m Message, missingAt int) {
	switch m := m.(type) {
	case *Request:
		if m.Method != "" {
			c.usage(m.Method, 0, missingAt)
			c.request(m, missingAt)
		}
	case *Response:
		if m.StatusCode != 0 {
			c.usage(answeredMethod(&m.Header), m.StatusCode, missingAt)
			c.response(m, missingAt)
		}
	}
}

// usage checks which headers there are in a request, or in a response if status is not 0.
func (c *checker) usage(method Method, status, missingAt int) {
	place, bit := inRequests, methodBit(method)
	if status != 0 {
		place = placeOf(status)
	}
	for r := range c.syntax.demands.unmet(place, bit, c.present).all {
		switch spec := r.spec(); spec.usage.needIn(place, bit) {
		case inapplicable:
			c.Add(ruleHeaderInapplicable.In(spec.clause), c.firstLine(r).start, spec.name,
				"expected no "+spec.name+" header in "+describe(method, status)+", found one")
		case must:
			c.missing(ruleHeaderMissing.In(spec.clause), missingAt, spec.name, describe(method, status))
		case should:
			c.missing(ruleHeaderRecommended.In(spec.clause), missingAt, spec.name, describe(method, status))
		}
	}
}

// describe names a kind of message.
func describe(method Method, status int) string {
	known := methodBit(method) != forOther
	switch {
	case status == 0 && known:
		return "this " + string(method) + " request"
	case status == 0:
		return "this request"
	case known:
		return "this " + strconv.Itoa(status) + " response to " + string(method)
	}
	return "this " + strconv.Itoa(status) + " response"
}

func (c *checker) missing(rule finding.Rule, offset int, name, where string) {
	c.Add(rule, offset, name, "expected the header "+name+" in "+where+", found none")
}

func (c *checker) request(r *Request, missingAt int) {
	h := &r.Header
	if h.CSeq != nil && h.CSeq.Method != r.Method {
		method := string(h.CSeq.Method)
		c.enter(rowCSeq)
		value, start := c.valueOf(c.firstLine(rowCSeq))
		c.report(ruleCSeqMethod, start+len(value)-len(method), "Method",
			"expected the request's method "+fault.Quote(string(r.Method))+", found "+fault.Quote(method))
	}
	if len(h.Via) > 0 {
		c.branch(&h.Via[0])
	}
	c.tag(rowFrom, h.From, "RFC 3261 §8.1.1.3")
	if r.Method == MethodRegister && h.To != nil {
		c.sipScheme(rowTo, &h.To.URI, "RFC 3261 §10.2")
	}
	if r.Method == MethodPublish && !c.present.has(rowContentType) && !c.present.has(rowSIPIfMatch) {
		c.missing(ruleHeaderMissing.In("RFC 3903 §4.1"), missingAt, "SIP-If-Match", "a PUBLISH without event state")
	}
	// The table of TS 34.229-3 annex F has RSeq for SUBSCRIBE and NOTIFY too.
	if methodBit(r.Method)&(forInvite|forAck|forSubscribe|forNotify|forOther) == 0 {
		c.forbidReliable(h, "RFC 3262 §4", r.Method, 0)
	}
	interval, least := h.SessionExpires, h.MinSE
	if interval != nil && least != nil && interval.Value >= leastInterval && interval.Value < least.Value {
		c.enter(rowSessionExpires)
		c.report(ruleRange.In("RFC 4028 §7.1"), c.offset, "Value",
			fmt.Sprintf("expected at least the %d seconds of Min-SE, found %d", least.Value, interval.Value))
	}

	switch contact := h.Contact; {
	case contact == nil:
	case contact.Wildcard:
		if r.Method != MethodRegister || h.Expires == nil || *h.Expires != 0 {
			c.wildcard()
		}
	case len(contact.Addresses) > 0 && methodBit(r.Method)&(forInvite|forSubscribe|forRefer) != 0:
		c.dialogContact(r)
	}
}

// dialogContact checks the Contact of a request that can establish a dialog.
func (c *checker) dialogContact(r *Request) {
	const clause = "RFC 3261 §8.1.1.8"
	h := &r.Header
	addresses := h.Contact.Addresses
	secure := r.URI.Scheme == "sips" || len(h.Route) > 0 && h.Route[0].URI.Scheme == "sips"
	if u := &addresses[0].URI; u.Scheme == "sip" && secure {
		c.enter(rowContact)
		c.report(ruleURIScheme.In(clause), c.place().uriStart, "URI.Scheme",
			"expected a sips URI in Contact, as in the Request-URI or the first Route, found "+fault.Quote(u.String()))
	} else {
		c.sipScheme(rowContact, u, clause)
	}
	if n := len(addresses); n > 1 {
		c.enter(rowContact)
		c.report(ruleValueCount.In(clause), c.element(1).uriStart, "",
			"expected one address in "+describe(r.Method, 0)+", found "+strconv.Itoa(n))
	}
}

func (c *checker) response(r *Response, missingAt int) {
	h := &r.Header
	if r.StatusCode != StatusTrying {
		c.tag(rowTo, h.To, "RFC 3261 §8.2.6.2")
	}
	if h.Contact != nil && h.Contact.Wildcard {
		c.wildcard()
	}
	switch {
	case r.StatusCode == StatusTrying:
		c.trying(h)
	case placeOf(r.StatusCode) == in1xx:
		c.provisional(r, missingAt)
	case placeOf(r.StatusCode) == in2xx:
		c.success(h, missingAt)
	}
	if answeredMethod(h) == MethodCancel {
		return // the tables allow its responses none of the headers below
	}
	if r.StatusCode == StatusSecurityAgreementRequired && !c.present.has(rowSecurityServer) {
		c.missing(ruleHeaderMissing.In("RFC 3329 §2.3.1"), missingAt, "Security-Server", "a 494 response")
	}
	accepts := c.present.has(rowAccept) || c.present.has(rowAcceptEncoding) || c.present.has(rowAcceptLanguage)
	if r.StatusCode == StatusUnsupportedMediaType && !accepts {
		c.Add(ruleHeaderMissing.In("RFC 3261 §21.4.13"), missingAt, "Accept",
			"expected Accept, Accept-Encoding or Accept-Language in this 415 response, found none")
	}
}

func (c *checker) tag(r row, a *Address, clause string) {
	if a == nil {
		return
	}
	if _, ok := a.Params.Get("tag"); !ok {
		c.enter(r)
		c.report(ruleTagMissing.In(clause), c.offset, "Params", "expected a tag in "+c.spec.name+", found none")
	}
}

func (c *checker) sipScheme(r row, u *URI, clause string) {
	if !isSIPScheme(u.Scheme) {
		c.enter(r)
		c.notSIP(u, clause)
	}
}

func (c *checker) wildcard() {
	c.enter(rowContact)
	c.report(ruleContactWildcard, c.offset, "Wildcard",
		`expected "*" only in a REGISTER with Expires: 0, found it here`)
}
