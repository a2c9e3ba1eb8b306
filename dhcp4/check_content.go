package dhcp4

import (
	"net/netip"

	"github.com/imscodec/imscodec/internal/finding"
)

const tables = "RFC 2131 §4.3.1, §4.4.1" // tables 3 and 5

var (
	ruleMessageType     = finding.Must("dhcp4.message-type", "RFC 2131 §3")
	ruleOptionMissing   = finding.Must("dhcp4.option-missing", tables)
	ruleOptionForbidden = finding.Must("dhcp4.option-forbidden", tables)
	ruleAddress         = finding.Must("dhcp4.address", tables)
	ruleRequestState    = finding.Must("dhcp4.request-state", "RFC 2131 §4.3.2")
	ruleMaskOrder       = finding.Must("dhcp4.mask-order", "RFC 2132 §3.3")
	ruleTimers          = finding.Must("dhcp4.timers", "RFC 2131 §4.4.5")
)

// A use says whether an address field must be filled in.
type use uint8

const (
	optional use = iota
	zero
	filled
)

// A profile is a column of table 3 or 5 of RFC 2131. RFC 6842 has since let
// servers return the client identifier, and relay agents add their option to
// any message. Other options that the tables forbid only as "all others" are
// let pass, since later RFCs put their own in these messages.
type profile struct {
	op                   Op
	client, your, server use
	required, forbidden  []OptionCode
}

var (
	onlyFromClients = []OptionCode{OptionRequestedAddress, OptionParameterRequestList, OptionMaxMessageSize}

	profiles = [...]profile{
		MessageTypeDiscover: {
			op: OpRequest, client: zero, your: zero, server: zero,
			forbidden: []OptionCode{OptionServerID},
		},
		MessageTypeRequest: {
			op: OpRequest, client: optional, your: zero, server: zero,
		},
		MessageTypeInform: {
			op: OpRequest, client: filled, your: zero, server: zero,
			forbidden: []OptionCode{OptionRequestedAddress, OptionLeaseTime, OptionServerID},
		},
		MessageTypeDecline: {
			op: OpRequest, client: zero, your: zero, server: zero,
			required: []OptionCode{OptionRequestedAddress, OptionServerID},
			forbidden: []OptionCode{OptionLeaseTime, OptionVendorClassID, OptionParameterRequestList,
				OptionMaxMessageSize},
		},
		MessageTypeRelease: {
			op: OpRequest, client: filled, your: zero, server: zero,
			required: []OptionCode{OptionServerID},
			forbidden: []OptionCode{OptionRequestedAddress, OptionLeaseTime, OptionVendorClassID,
				OptionParameterRequestList, OptionMaxMessageSize},
		},
		MessageTypeOffer: {
			op: OpReply, client: zero, your: optional, server: optional,
			required:  []OptionCode{OptionLeaseTime, OptionServerID},
			forbidden: onlyFromClients,
		},
		MessageTypeAck: {
			op: OpReply, client: optional, your: optional, server: optional,
			required:  []OptionCode{OptionServerID},
			forbidden: onlyFromClients,
		},
		MessageTypeNak: {
			op: OpReply, client: zero, your: zero, server: zero,
			required: []OptionCode{OptionServerID},
			forbidden: []OptionCode{OptionRequestedAddress, OptionLeaseTime, OptionOverload, OptionParameterRequestList,
				OptionMaxMessageSize},
		},
	}
)

// content checks the rules that relate options to each other and to the fields.
func (c *checker) content() {
	if c.m.Op == OpReply {
		if mask, router := c.position[OptionSubnetMask], c.position[OptionRouter]; router != 0 && mask > router {
			c.report(ruleMaskOrder, c.option(OptionSubnetMask), "expected SubnetMask before Router, found it after")
		}
		c.earlier(OptionRenewalTime, OptionRebindingTime)
		c.earlier(OptionRebindingTime, OptionLeaseTime)
		if c.option(OptionRebindingTime) == nil {
			c.earlier(OptionRenewalTime, OptionLeaseTime)
		}
	}
	o := c.option(OptionMessageType)
	if o == nil {
		c.untyped()
	} else if t, ok := o.value.(*MessageType); ok && *t != 0 && int(*t) < len(profiles) {
		c.profile(*t, &profiles[*t])
	}
}

// untyped checks a message with no message type, which is BOOTP or wrong.
func (c *checker) untyped() {
	for code := OptionRequestedAddress; code <= OptionClientID; code++ {
		if c.option(code) != nil {
			c.Addf(ruleMessageType, optionsOffset, "Options",
				"expected MessageType in a message with the DHCP option %v, found none", code)
			return
		}
	}
	c.Addf(ruleBOOTP, optionsOffset, "Options", "expected MessageType, found none, so this is plain BOOTP")
}

func (c *checker) profile(t MessageType, p *profile) {
	m := c.m
	if m.Op != p.op && (m.Op == OpRequest || m.Op == OpReply) {
		c.Addf(ruleOp, 0, "Op", "expected %v in a %v, found %v", p.op, t, m.Op)
	}
	c.address(t, "ClientAddress", clientAddrOffset, m.ClientAddress, p.client)
	c.address(t, "YourAddress", yourAddrOffset, m.YourAddress, p.your)
	c.address(t, "ServerAddress", serverAddrOffset, m.ServerAddress, p.server)
	for _, code := range p.required {
		c.require(t, code)
	}
	for _, code := range p.forbidden {
		if o := c.option(code); o != nil {
			c.report(ruleOptionForbidden, o, "expected no %v in a %v, found one", code, t)
		}
	}
	if t == MessageTypeAck && isSet(m.YourAddress) { // so it does not answer a DHCPINFORM
		c.require(t, OptionLeaseTime)
	} else if o := c.option(OptionLeaseTime); t == MessageTypeAck && o != nil {
		c.report(ruleOptionForbidden, o, "expected no %v in a %v that gives no address, found one", o.code, t)
	}
	if t == MessageTypeRequest {
		c.requestState()
	}
}

func (c *checker) require(t MessageType, code OptionCode) {
	if c.option(code) == nil {
		c.Addf(ruleOptionMissing, optionsOffset, "Options", "expected %v in a %v, found none", code, t)
	}
}

func (c *checker) address(t MessageType, field string, offset int, a netip.Addr, u use) {
	if u == zero && isSet(a) {
		c.Addf(ruleAddress, offset, field, "expected 0.0.0.0 in a %v, found %v", t, a)
	} else if u == filled && !isSet(a) {
		c.Addf(ruleAddress, offset, field, "expected the client's address in a %v, found 0.0.0.0", t)
	}
}

// requestState checks that a DHCPREQUEST fits one of the client's states.
func (c *checker) requestState() {
	requested, bound := c.option(OptionRequestedAddress), isSet(c.m.ClientAddress)
	switch server := c.option(OptionServerID); {
	case !bound && requested == nil:
		c.Addf(ruleRequestState, optionsOffset, "Options",
			"expected RequestedAddress or a client address, found neither")
	case bound && requested != nil:
		c.report(ruleRequestState, requested, "expected RequestedAddress or a client address, found both")
	case bound && server != nil:
		c.report(ruleRequestState, server, "expected no ServerID from a client that renews or rebinds, found one")
	}
}

// earlier checks that one time is less than another, if both are there and finite.
func (c *checker) earlier(first, second OptionCode) {
	a, b := c.option(first), c.option(second)
	if a == nil || b == nil {
		return
	}
	x, _ := a.value.(*Uint32)
	y, _ := b.value.(*Uint32)
	if x != nil && y != nil && *x >= *y && *y != Infinity {
		c.report(ruleTimers, a, "expected %v to be less than %v, which is %d, found %d", first, second, *y, *x)
	}
}
