package dhcp4

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
)

// The first three rules cite the clause of the option that breaks them.
var (
	ruleOptionFormat = finding.Must("dhcp4.option-format", "")
	ruleOptionValue  = finding.Must("dhcp4.option-value", "")
	ruleUnknownValue = finding.Should("dhcp4.unknown-value", "")
	ruleTrailingNUL  = finding.Should("dhcp4.trailing-nul", "RFC 2132 §2")
)

func (c OptionCode) cited(rule finding.Rule) finding.Rule {
	rule.Clause = optionTable[c].clause
	return rule
}

// values decodes the options that were split, and checks each on its own.
func (c *checker) values() {
	var s slabs
	for i := range c.options {
		o := &c.options[i]
		if o.code.shape() == shapeRaw {
			continue
		}
		if o.parts > 1 {
			s.text.Hint = len(o.data)
			o.value = s.value(o.code, o.data)
		}
		c.value(o)
	}
}

// The least sizes of a datagram that every host takes, and of an MTU.
const (
	minDatagram = 576
	minMTU      = 68
)

func (c *checker) value(o *joined) {
	illegal := func(format string, args ...any) {
		c.report(o.code.cited(ruleOptionValue), o, "expected %v "+format, append([]any{o.code}, args...)...)
	}
	switch v := o.value.(type) {
	case *Raw:
		c.malformed(o)
	case *Text:
		// The vendor class is octets, not NVT ASCII.
		if strings.HasSuffix(string(*v), "\x00") && o.code != OptionVendorClassID {
			c.report(ruleTrailingNUL, o,
				"expected %v without a trailing NUL, found %s", o.code, fault.Quote(string(*v)))
		}
	case *Uint8:
		if o.code == OptionNetBIOSNodeType && (*v > 8 || bits.OnesCount8(uint8(*v)) != 1) {
			illegal("to be 1, 2, 4 or 8, found %d", *v)
		} else if *v == 0 {
			illegal("to be at least 1, found 0")
		}
	case *Uint16:
		if least := leastSize(o.code); *v < least {
			illegal("to be at least %d, found %d", least, *v)
		}
	case *Uint16s:
		if least := slices.Min(*v); least < minMTU {
			illegal("to hold sizes of at least %d, found %d", minMTU, least)
		} else if !slices.IsSorted(*v) {
			illegal("to rise from smallest to largest, found it out of order")
		}
	case *StaticRoutes:
		if slices.ContainsFunc(*v, func(r StaticRoute) bool { return r.Destination.IsUnspecified() }) {
			illegal("to have no default route, found the destination 0.0.0.0")
		}
	case *Overload:
		if overloadOf(o.data) == 0 {
			illegal("to be 1, 2 or 3, found %d", *v)
		}
	case *MessageType:
		if *v == 0 {
			illegal("to be at least 1, found 0")
		}
	case *SIPServers:
		if v.empty() && c.m.Op != OpRequest {
			illegal("to list a server in a reply, found it empty")
		}
	}
}

func leastSize(code OptionCode) Uint16 {
	switch code {
	case OptionMaxDatagramReassemblySize, OptionMaxMessageSize:
		return minDatagram
	case OptionInterfaceMTU:
		return minMTU
	}
	return 0
}

// malformed says why a known option is raw.
func (c *checker) malformed(o *joined) {
	if o.code == OptionSIPServers && len(o.data) > 0 && o.data[0] > encodingAddresses {
		c.report(o.code.cited(ruleUnknownValue), o, "expected the encoding 0 or 1 in %v, found %d", o.code, o.data[0])
		return
	}
	rule, words := o.code.cited(ruleOptionFormat), formats[o.code.shape()].words
	var s slabs
	var err *diag.Error
	if o.code == OptionDomainSearch {
		_, _, err = s.nameList(o.data)
	} else if o.code == OptionSIPServers && o.data[0] == encodingNames {
		_, _, err = s.nameList(o.data[1:])
	}
	const shown = 8
	start, more := o.data[:min(len(o.data), shown)], ""
	if len(o.data) > shown {
		more = " ..."
	}
	switch {
	case err != nil:
		c.report(rule, o, "%s, at octet %d of the names in %v", err.Message, err.Offset, o.code)
	case len(o.data) == 0:
		c.report(rule, o, "expected %s in %v, found it empty", words, o.code)
	case o.parts > 1:
		c.report(rule, o, "expected %s in %v, found length %d when its %d parts are joined: % x%s", words, o.code,
			len(o.data), o.parts, start, more)
	default:
		c.report(rule, o, "expected %s in %v, found length %d: % x%s", words, o.code, len(o.data), start, more)
	}
}
