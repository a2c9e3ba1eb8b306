package sip

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// leastInterval is the shortest session interval, in seconds (RFC 4028 §4).
const leastInterval = 90

// ownRules applies the rules that belong to one header, which was just read.
func (c *checker) ownRules(h *Header, r row) {
	switch r {
	case rowMaxForwards:
		c.inRange(int64(*h.MaxForwards), 0, math.MaxUint8, c.offset, "")
	case rowCSeq:
		if h.CSeq.Seq > math.MaxInt32 {
			value, _ := ascii.Field(c.flat[c.offset:])
			c.outOfRange(ruleRange.In("RFC 3261 §8.1.1.5"), value, 0, math.MaxInt32, c.offset, "Seq")
		}
	case rowRSeq:
		c.inRange(int64(*h.RSeq), 1, math.MaxUint32, c.offset, "")
	case rowRAck:
		c.inRange(int64(h.RAck.RSeq), 1, math.MaxUint32, c.offset, "RSeq")
		c.inRange(int64(h.RAck.Seq), 0, math.MaxInt32, c.offset, "Seq")
	case rowSessionExpires:
		c.inRange(int64(h.SessionExpires.Value), leastInterval, math.MaxUint32, c.offset, "Value")
	case rowMinSE:
		c.inRange(int64(h.MinSE.Value), leastInterval, math.MaxUint32, c.offset, "Value")
	case rowDate:
		c.date(h.Date)
	case rowFrom:
		c.components(&h.From.URI, notInIdentity)
	case rowTo:
		c.components(&h.To.URI, notInIdentity)
	case rowContact:
		each(c, h.Contact.Addresses, (*checker).contact)
	case rowRoute:
		each(c, h.Route, (*checker).route)
	case rowRecordRoute:
		each(c, h.RecordRoute, (*checker).recordRoute)
	case rowPath:
		each(c, h.Path, (*checker).looseRoute)
	case rowServiceRoute:
		each(c, h.ServiceRoute, (*checker).looseRoute)
	case rowPAssertedIdentity:
		c.identities(h.PAssertedIdentity)
	case rowPPreferredIdentity:
		c.identities(h.PPreferredIdentity)
	case rowPAssertedService:
		c.services(h.PAssertedService)
	case rowPPreferredService:
		c.services(h.PPreferredService)
	case rowResourcePriority:
		c.priorities(h.ResourcePriority)
	case rowRequestDisposition:
		c.directives(h.RequestDisposition)
	case rowPrivacy:
		c.privacy(h.Privacy)
	case rowSecurityClient:
		c.mechanisms(h.SecurityClient)
	case rowSecurityServer:
		c.mechanisms(h.SecurityServer)
	case rowSecurityVerify:
		c.mechanisms(h.SecurityVerify)
	case rowReason:
		c.reasons(h.Reason)
	case rowSubscriptionState:
		if state := h.SubscriptionState; isOneOf(state.Value, "active", "pending") {
			c.require(state.Params, "expires", "RFC 6665 §4.2.2", c.offset)
		}
	}
}

// reportElement adds a finding about the i-th element of the header being checked.
func (c *checker) reportElement(rule finding.Rule, i int, message string) {
	c.index = i
	c.report(rule, c.place().start, "", message)
	c.index = -1
}

// date checks the ranges in a SIP-date. Its form is the grammar's business.
func (c *checker) date(text string) {
	_, err := time.ParseInLocation(time.RFC1123, text, time.UTC)
	if e, ok := errors.AsType[*time.ParseError](err); ok && strings.HasSuffix(e.Message, "out of range") {
		c.report(ruleRange, c.offset, "", "expected a day and a time that exist, found "+fault.Quote(text))
	}
}

// services checks for one service (RFC 6050 §4).
func (c *checker) services(values []string) {
	if len(values) > 1 {
		c.report(ruleValueCount, c.element(1).start, "", "expected one service, found also "+fault.Quote(values[1]))
	}
}

// priorities checks for one value of each namespace (RFC 4412 §3.1).
func (c *checker) priorities(values []string) {
	namespace := func(value *string) string {
		name, _, _ := strings.Cut(*value, ".")
		return name
	}
	if i := conform.Repeat(values, namespace); i >= 0 {
		c.reportElement(ruleValueCount, i, "expected one value for each namespace, found also "+fault.Quote(values[i]))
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
	if i := conform.Repeat(values, kind); i >= 0 {
		c.reportElement(ruleValueCount.In("RFC 3841 §9.1"), i,
			"expected one directive of each type, found also "+fault.Quote(values[i]))
	}
}

// privacy checks that no value is repeated, and that "none" stands alone (RFC 3323 §4.2).
func (c *checker) privacy(values []string) {
	if i := conform.Repeat(values, func(v *string) string { return *v }); i >= 0 {
		c.reportElement(rulePrivacy, i, "expected each value once, found "+fault.Quote(values[i])+" again")
	}
	isNone := func(value string) bool { return isOneOf(value, "none") }
	if i := slices.IndexFunc(values, isNone); i >= 0 && len(values) > 1 {
		c.reportElement(rulePrivacy, i, `expected "none" to stand alone, found other values`)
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
	if i := conform.Repeat(list, protocol); i >= 0 {
		c.reportElement(ruleValueCount, i,
			"expected one reason for each protocol, found "+fault.Quote(list[i].Value)+" again")
	}
}

func (c *checker) reason(r *Item) {
	var least, most int64
	switch {
	case isOneOf(r.Value, "SIP"):
		least, most = 100, 699
	case isOneOf(r.Value, "Q.850"):
		least, most = 0, 127
	default:
		return
	}
	if cause := r.Params.value("cause"); isOutOfRange(cause, least, most) {
		c.outOfRange(ruleRange, cause, least, most, c.namedValueAt(c.paramsOf(r.Params), "cause"), "Params")
	}
}
