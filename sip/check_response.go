package sip

import "slices"

// This file holds the rules for provisional and successful responses.

const (
	dialogClause   = "RFC 3261 §12.1.1"
	reliableClause = "RFC 3262 §3"
	timerClause    = "RFC 4028 §9"
)

// answeredMethod returns the method that a response answers, or "".
func answeredMethod(h *Header) Method {
	if h.CSeq == nil {
		return ""
	}
	return h.CSeq.Method
}

// requiredAt returns the index of an option tag in Require, or -1.
func requiredAt(h *Header, tag string) int {
	return slices.IndexFunc(h.Require, func(t string) bool { return isOneOf(t, tag) })
}

// needsTag reports that Require lacks an option tag, unless it is unreadable.
func (c *checker) needsTag(h *Header, tag, clause, where string, missingAt int) {
	switch {
	case !c.present.has(rowRequire):
		c.Add(ruleHeaderMissing.In(clause), missingAt, "Require",
			"expected the header Require: "+tag+" in "+where+", found none")
	case len(h.Require) > 0 && requiredAt(h, tag) < 0:
		c.enter(rowRequire)
		c.report(ruleOptionTag.In(clause), c.offset, "", "expected "+tag+" in the Require of "+where+", found only others")
	}
}

// forbidReliable reports 100rel in Require.
func (c *checker) forbidReliable(h *Header, clause string, method Method, status int) {
	i := requiredAt(h, "100rel")
	if i >= 0 {
		c.enter(rowRequire)
		c.reportElement(ruleOptionTag.In(clause), i,
			"expected no 100rel in the Require of "+describe(method, status)+", found it")
	}
}

func (c *checker) trying(h *Header) {
	c.forbidReliable(h, reliableClause, answeredMethod(h), StatusTrying)
	if h.RSeq != nil && answeredMethod(h) == MethodInvite {
		c.enter(rowRSeq)
		c.report(ruleHeaderInapplicable.In(reliableClause), c.offset, "",
			"expected no RSeq header in a 100 response, found one")
	}
}

// provisional checks a response from 101 to 199.
func (c *checker) provisional(r *Response, missingAt int) {
	const earlyDialogTerminated = 199 // ends a dialog (RFC 6228)
	h := &r.Header
	reliable := requiredAt(h, "100rel") >= 0
	if reliable && !c.present.has(rowRSeq) {
		c.missing(ruleHeaderMissing.In(reliableClause), missingAt, "RSeq", "a response that requires 100rel")
	}
	if answeredMethod(h) != MethodInvite {
		return
	}
	if h.RSeq != nil {
		c.needsTag(h, "100rel", reliableClause, "a response that has RSeq", missingAt)
	}
	if h.To == nil || h.To.Params.value("tag") == "" || r.StatusCode == earlyDialogTerminated {
		return
	}
	c.remoteTarget(h)
	// The prose demands a Contact and table 2 does not, so its absence is an
	// error only where a PRACK must be sent to it.
	switch {
	case c.present.has(rowContact):
	case reliable:
		c.missing(ruleHeaderMissing.In(dialogClause), missingAt, "Contact", "a reliable response that starts a dialog")
	default:
		c.missing(ruleHeaderRecommended.In(dialogClause), missingAt, "Contact", "a response that starts a dialog")
	}
}

// success checks a 2xx response.
func (c *checker) success(h *Header, missingAt int) {
	method := answeredMethod(h)
	if methodBit(method)&(forInvite|forSubscribe|forRefer|forUpdate) != 0 {
		c.remoteTarget(h)
	}
	if method == MethodRegister && h.Contact != nil {
		c.enter(rowContact)
		each(c, h.Contact.Addresses, (*checker).binding)
	}
	if h.SessionExpires == nil {
		return
	}
	c.enter(rowSessionExpires)
	c.require(h.SessionExpires.Params, "refresher", timerClause, c.offset)
	if isOneOf(h.SessionExpires.Params.value("refresher"), "uac") {
		c.needsTag(h, "timer", timerClause, "a response with refresher=uac", missingAt)
	}
}

// remoteTarget checks the Contact to which the requests of a dialog will go.
func (c *checker) remoteTarget(h *Header) {
	if h.Contact != nil && len(h.Contact.Addresses) > 0 {
		c.sipScheme(rowContact, &h.Contact.Addresses[0].URI, dialogClause)
	}
}

// binding checks a contact that a registrar lists.
func (c *checker) binding(a *Address) {
	c.require(a.Params, "expires", "RFC 3261 §10.3", c.place().start)
}
