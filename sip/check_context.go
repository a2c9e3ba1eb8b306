package sip

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// This file holds the rules that depend on the method or the status.

// branchCookie starts every branch of RFC 3261 (§8.1.1.7).
const branchCookie = "z9hG4bK"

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
		var method Method
		if m.Header.CSeq != nil {
			method = m.Header.CSeq.Method
		}
		if m.StatusCode != 0 {
			c.usage(method, m.StatusCode, missingAt)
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
	for row := range headers {
		spec := &headers[row]
		switch need := spec.usage.needIn(place, bit); {
		case c.present[row] && need == inapplicable:
			c.Add(ruleHeaderInapplicable.In(spec.clause), c.firstLine(row).start, spec.name,
				"expected no "+spec.name+" header in "+describe(method, status)+", found one")
		case c.present[row]:
		case need == must:
			c.missing(ruleHeaderMissing.In(spec.clause), missingAt, spec.name, describe(method, status))
		case need == should:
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

// firstLine returns the first line of a header that is present.
func (c *checker) firstLine(row int) *line {
	return &c.lines[slices.IndexFunc(c.lines, func(l line) bool { return l.row == row })]
}

// in makes a header that is present the one being checked, and returns c.
func (c *checker) in(name string) *checker {
	c.enter(c.firstLine(findRow(headerIndex(), name)))
	return c
}

func (c *checker) has(name string) bool { return c.present[findRow(headerIndex(), name)] }

func (c *checker) request(r *Request, missingAt int) {
	h := &r.Header
	if h.CSeq != nil && h.CSeq.Method != r.Method {
		method := string(h.CSeq.Method)
		c.in("CSeq").report(ruleCSeqMethod, c.at(method), "Method",
			"expected the request's method "+fault.Quote(string(r.Method))+", found "+fault.Quote(method))
	}
	if len(h.Via) > 0 {
		c.branch(&h.Via[0])
	}
	c.tag("From", h.From, "RFC 3261 §8.1.1.3")
	if r.Method == MethodRegister && h.To != nil {
		c.sipScheme("To", &h.To.URI, "RFC 3261 §10.2")
	}
	if r.Method == MethodPublish && !c.present[contentTypeRow] && !c.has("SIP-If-Match") {
		c.missing(ruleHeaderMissing.In("RFC 3903 §4.1"), missingAt, "SIP-If-Match", "a PUBLISH without event state")
	}
	if interval, least := h.SessionExpires, h.MinSE; interval != nil && least != nil && interval.Value >= leastInterval && interval.Value < least.Value {
		c.in("Session-Expires")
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
		// The request can establish a dialog.
		const clause = "RFC 3261 §8.1.1.8"
		if u := &contact.Addresses[0].URI; u.Scheme == "sip" && (r.URI.Scheme == "sips" || len(h.Route) > 0 && h.Route[0].URI.Scheme == "sips") {
			c.in("Contact").report(ruleURIScheme.In(clause), c.uriStart(u), "URI.Scheme",
				"expected a sips URI in Contact, as in the Request-URI or the first Route, found "+fault.Quote(u.String()))
		} else {
			c.sipScheme("Contact", u, clause)
		}
		if n := len(contact.Addresses); n > 1 {
			c.in("Contact").report(ruleValueCount.In(clause), c.uriStart(&contact.Addresses[1].URI), "",
				"expected one address in "+describe(r.Method, 0)+", found "+strconv.Itoa(n))
		}
	}
}

func (c *checker) response(r *Response, missingAt int) {
	h := &r.Header
	if r.StatusCode != StatusTrying {
		c.tag("To", h.To, "RFC 3261 §8.2.6.2")
	}
	if h.Contact != nil && h.Contact.Wildcard {
		c.wildcard()
	}
	isReliable := func(tag string) bool { return isOneOf(tag, "100rel") }
	if r.StatusCode != StatusTrying && placeOf(r.StatusCode) == in1xx && slices.ContainsFunc(h.Require, isReliable) && !c.has("RSeq") {
		c.missing(ruleHeaderMissing.In("RFC 3262 §3"), missingAt, "RSeq", "a response that requires 100rel")
	}
	if r.StatusCode == StatusTrying && h.RSeq != nil && h.CSeq != nil && h.CSeq.Method == MethodInvite {
		c.in("RSeq").report(ruleHeaderInapplicable.In("RFC 3262 §3"), c.offset, "", "expected no RSeq header in a 100 response, found one")
	}
	if h.SessionExpires != nil && placeOf(r.StatusCode) == in2xx {
		c.in("Session-Expires")
		c.require(h.SessionExpires.Params, "refresher", "RFC 4028 §9", c.offset)
	}
	if r.StatusCode == StatusSecurityAgreementRequired && !c.has("Security-Server") {
		c.missing(ruleHeaderMissing.In("RFC 3329 §2.3.1"), missingAt, "Security-Server", "a 494 response")
	}
	if r.StatusCode == StatusUnsupportedMediaType && !c.has("Accept") && !c.has("Accept-Encoding") && !c.has("Accept-Language") {
		c.Add(ruleHeaderMissing.In("RFC 3261 §21.4.13"), missingAt, "Accept",
			"expected Accept, Accept-Encoding or Accept-Language in this 415 response, found none")
	}
}

// branch checks the topmost hop of a request. The others are not its sender's.
func (c *checker) branch(v *Via) {
	branch, ok := v.Params.Get("branch")
	if len(branch) > len(branchCookie) && strings.HasPrefix(branch, branchCookie) {
		return
	}
	c.in("Via").index = 0
	found := "none"
	if ok {
		found = fault.Quote(branch)
	}
	c.report(ruleBranchCookie, c.at(branch), "Params", "expected a branch of "+branchCookie+" and a unique value, found "+found)
}

func (c *checker) tag(name string, a *Address, clause string) {
	if a == nil {
		return
	}
	if _, ok := a.Params.Get("tag"); !ok {
		c.in(name)
		c.report(ruleTagMissing.In(clause), c.offset, "Params", "expected a tag in "+name+", found none")
	}
}

func (c *checker) sipScheme(name string, u *URI, clause string) {
	if !isSIPScheme(u.Scheme) {
		c.in(name)
		c.report(ruleURIScheme.In(clause), c.uriStart(u), "URI.Scheme", "expected a sip or sips URI in "+name+", found "+fault.Quote(u.String()))
	}
}

func (c *checker) wildcard() {
	c.in("Contact")
	c.report(ruleContactWildcard, c.offset, "Wildcard", `expected "*" only in a REGISTER with Expires: 0, found it here`)
}
