package dhcp6

import (
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// Check checks a message with a zero [Decoder].
func Check(b []byte) []diag.Finding {
	var d Decoder
	return d.Check(b)
}

// Check returns every place where b departs from the standards, by offset, and
// at most 100 for each rule. A message passes if RFC 3315 or RFC 8415 allows it.
// Of d it reads only MaxSize.
func (d *Decoder) Check(b []byte) []diag.Finding {
	m, err := (&Decoder{MaxSize: d.MaxSize}).decode(b)
	if err != nil {
		var f finding.Report
		truncated := finding.Must("dhcp6.truncated", "RFC 3315 §6")
		f.AddRefusal(err, truncated, finding.Must("dhcp6.too-large", "RFC 3315 §6"), truncated)
		return f.Sorted()
	}
	return check(m)
}

// check checks a decoded message, whose lengths give each option's offset.
func check(m *Message) []diag.Finding {
	var c checker
	c.message(m, 0)
	return c.findings.Sorted()
}

type checker struct {
	findings finding.Report
	path     []step // to the message or option in hand
	// byClient tells that the innermost message so far is a client's.
	byClient bool
}

// A step of a path is an index into Options, or intoMessage.
type step int

const intoMessage step = -1

// report notes a breach in a field of the message or option in hand.
func (c *checker) report(rule finding.Rule, offset int, field, format string, args ...any) {
	if !c.findings.Wants(rule) {
		return
	}
	var parts []string
	for _, s := range c.path {
		if s == intoMessage {
			parts = append(parts, "Message")
		} else {
			parts = append(parts, fault.Index("Options", int(s)))
		}
	}
	if field != "" {
		parts = append(parts, field)
	}
	c.findings.Addf(rule, offset, strings.Join(parts, "."), format, args...)
}

func (c *checker) enter(s step) { c.path = append(c.path, s) }
func (c *checker) leave()       { c.path = c.path[:len(c.path)-1] }

// required lists the options that messages cannot do without.
var required = [...]struct {
	code   OptionCode
	in     messages
	clause string
}{
	{OptionClientID, fromClient&^inform | advertise | reconfigure, "RFC 3315 §15"},
	{OptionServerID, request | renew | release | decline | answers | reconfigure, "RFC 3315 §15"},
	{OptionElapsedTime, fromClient, "RFC 3315 §22.9"},
	{OptionRelayMessage, relays, "RFC 3315 §7"},
	{OptionAuthentication, reconfigure, "RFC 3315 §15.11"},
	{OptionReconfigureMessage, reconfigure, "RFC 3315 §15.11"},
}

const hopCountLimit = 32 // RFC 3315 §5.5

// isLater reports whether t is left for other standards to assign.
func (t MessageType) isLater() bool { return t != 0 && !(direct | relays).has(t) }

func (c *checker) message(m *Message, offset int) {
	const unknownType = "expected a message type from 1 to 13, found %v"
	switch {
	case m.Type == 0:
		c.report(finding.Must("dhcp6.message-type", "RFC 8415 §16"), offset, "Type", unknownType, m.Type)
	case m.Type.isLater():
		c.report(finding.Should("dhcp6.unknown-type", "RFC 8415 §16"), offset, "Type", unknownType, m.Type)
	}
	if m.HopCount > hopCountLimit {
		c.report(finding.Must("dhcp6.hop-count", "RFC 3315 §20.1.2"), offset+1, "HopCount",
			"expected a hop count of at most %d, found %d", hopCountLimit, m.HopCount)
	}
	c.byClient = fromClient.has(m.Type)
	present := c.options(m.Options, offset+m.Type.headerSize(), inMessage, m.Type)
	for _, r := range required {
		if r.in.has(m.Type) && !present[r.code] {
			c.report(finding.Must("dhcp6.missing-option", r.clause), offset, "Options",
				"expected the option %v in %v, found none", r.code, m.Type)
		}
	}
}

// An association is an identity association: each kind numbers its own.
type association struct {
	code OptionCode
	iaid uint32
}

// options checks a list, and returns the known codes in it. The type t is given
// for a message's own list only.
func (c *checker) options(list Options, offset int, where scope, t MessageType) (present [len(specs)]bool) {
	associations := make(map[association]bool)
	for i, o := range list {
		code := o.Code()
		if s := code.spec(); s != nil {
			c.enter(step(i))
			c.place(code, offset, where, t)
			if present[code] && !s.repeats {
				c.report(finding.Must("dhcp6.repeated-option", "RFC 3315 §22"), offset, "",
					"expected one option %v, found another", code)
			}
			present[code] = true
			if iaid, ok := iaidOf(o); ok {
				if associations[association{code, iaid}] {
					c.report(finding.Must("dhcp6.iaid", s.clause), offset+optionHeaderSize, "IAID",
						"expected an IAID of its own for each %v, found %d again", code, iaid)
				}
				associations[association{code, iaid}] = true
			}
			c.data(o, offset+optionHeaderSize)
			c.leave()
		}
		offset += optionHeaderSize + int(o.length())
	}
	return present
}

func iaidOf(o Option) (uint32, bool) {
	switch o := o.(type) {
	case *IANA:
		return o.IAID, true
	case *IATA:
		return o.IAID, true
	case *IAPD:
		return o.IAID, true
	}
	return 0, false
}

// place checks that an option may stand where it does.
func (c *checker) place(code OptionCode, offset int, where scope, t MessageType) {
	switch s := code.spec(); {
	case t.isLater(): // its own standard says what it holds
	case s.scope&where == 0:
		c.report(finding.Must("dhcp6.option-scope", s.clause), offset, "",
			"expected the option %v %v, found it %v", code, s.scope, where)
	case !(direct | relays).has(t):
	case s.banned.has(t):
		c.report(finding.Must("dhcp6.forbidden-option", banClause(code)), offset, "",
			"expected no option %v in %v, found one", code, t)
	case !s.usual.has(t):
		c.report(finding.Should("dhcp6.unexpected-option", "RFC 3315 appendix A"), offset, "",
			"expected no option %v in %v, found one", code, t)
	}
}

// banClause cites what keeps an option out of some messages.
func banClause(code OptionCode) string {
	switch code {
	case OptionServerID, OptionIANA, OptionIATA, OptionIAPD:
		return "RFC 3315 §15"
	case OptionDNSServers, OptionDomainList:
		return "RFC 3646 §5"
	}
	return code.spec().clause
}

func (s scope) String() string {
	switch s {
	case inMessage:
		return "directly in a message"
	case inIA:
		return "in IA_NA or IA_TA"
	case inIAPD:
		return "in IA_PD"
	}
	return "in IAADDR or IAPREFIX"
}
