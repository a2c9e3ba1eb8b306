package dhcp6

import (
	"fmt"
	"math"
)

// A spec is what the standards say of one option.
type spec struct {
	name   string
	clause string
	size   size
	// usual holds the messages that RFC 3315 appendix A or RFC 8415 appendix B
	// gives the option to, and banned those that a MUST keeps it out of.
	usual, banned messages
	scope         scope
	repeats       bool
}

// messages is a set of message types.
type messages uint16

const (
	solicit messages = 1 << (iota + 1)
	advertise
	request
	confirm
	renew
	rebind
	reply
	release
	decline
	reconfigure
	inform
	relayForward
	relayReply

	relays     = relayForward | relayReply
	answers    = advertise | reply
	leasing    = solicit | request | renew | rebind
	fromClient = leasing | confirm | release | decline | inform
	stateful   = fromClient&^inform | answers | reconfigure
	settings   = leasing | inform | answers // RFC 3646 §5
	direct     = fromClient | answers | reconfigure
)

func (set messages) has(t MessageType) bool { return set>>t&1 != 0 }

// A scope is a set of the option lists that an option may be in.
type scope uint8

const (
	inMessage scope = 1 << iota
	inIA            // IA_NA and IA_TA
	inIAPD
	inLease // IA Address and IA Prefix
)

var specs = [...]*spec{
	OptionClientID: {
		name: "CLIENTID", clause: "RFC 3315 §22.2", size: between(3, maxDUID),
		usual: direct, scope: inMessage,
	},
	OptionServerID: {
		name: "SERVERID", clause: "RFC 3315 §22.3", size: between(3, maxDUID),
		usual: direct, banned: solicit | confirm | rebind, scope: inMessage,
	},
	OptionIANA: {
		name: "IA_NA", clause: "RFC 3315 §22.4", size: atLeast(12),
		usual: stateful, banned: inform, scope: inMessage, repeats: true,
	},
	OptionIATA: {
		name: "IA_TA", clause: "RFC 3315 §22.5", size: atLeast(4),
		usual: stateful, banned: inform, scope: inMessage, repeats: true,
	},
	OptionIAAddress: {
		name: "IAADDR", clause: "RFC 3315 §22.6", size: atLeast(24),
		scope: inIA, repeats: true,
	},
	OptionORO: {
		name: "ORO", clause: "RFC 3315 §22.7", size: listOf(2, 0),
		usual: fromClient | reconfigure, scope: inMessage,
	},
	OptionPreference: {
		name: "PREFERENCE", clause: "RFC 3315 §22.8", size: exactly(1),
		usual: answers, scope: inMessage,
	},
	OptionElapsedTime: {
		name: "ELAPSED_TIME", clause: "RFC 3315 §22.9", size: exactly(2),
		usual: fromClient, scope: inMessage,
	},
	OptionRelayMessage: {
		name: "RELAY_MSG", clause: "RFC 3315 §22.10", size: atLeast(headerSize),
		usual: relays, banned: direct, scope: inMessage,
	},
	OptionAuthentication: {
		name: "AUTH", clause: "RFC 3315 §22.11", size: atLeast(11),
		usual: direct | relays, scope: inMessage,
	},
	OptionServerUnicast: {
		name: "UNICAST", clause: "RFC 3315 §22.12", size: exactly(16),
		usual: answers, scope: inMessage,
	},
	OptionStatusCode: {
		name: "STATUS_CODE", clause: "RFC 3315 §22.13", size: atLeast(2),
		usual: answers, scope: inMessage | inIA | inIAPD | inLease,
	},
	OptionRapidCommit: {
		name: "RAPID_COMMIT", clause: "RFC 3315 §22.14", size: exactly(0),
		usual: solicit | reply, scope: inMessage,
	},
	OptionUserClass: {
		name: "USER_CLASS", clause: "RFC 3315 §22.15", size: atLeast(2),
		usual: fromClient | answers | relays, scope: inMessage,
	},
	OptionVendorClass: {
		name: "VENDOR_CLASS", clause: "RFC 3315 §22.16", size: atLeast(4),
		usual: fromClient | answers | relays, scope: inMessage, repeats: true,
	},
	OptionVendorInformation: {
		name: "VENDOR_OPTS", clause: "RFC 3315 §22.17", size: atLeast(4),
		usual: fromClient | answers | relays, scope: inMessage, repeats: true,
	},
	OptionInterfaceID: {
		name: "INTERFACE_ID", clause: "RFC 3315 §22.18", size: atLeast(0),
		usual: relays, banned: direct, scope: inMessage,
	},
	OptionReconfigureMessage: {
		name: "RECONF_MSG", clause: "RFC 3315 §22.19", size: exactly(1),
		usual: reconfigure, banned: ^reconfigure, scope: inMessage,
	},
	OptionReconfigureAccept: {
		name: "RECONF_ACCEPT", clause: "RFC 3315 §22.20", size: exactly(0),
		usual: settings, scope: inMessage,
	},
	OptionSIPServerNames: {
		name: "SIP_SERVER_D", clause: "RFC 3319 §3.1", size: atLeast(0),
		usual: direct, scope: inMessage,
	},
	OptionSIPServerAddresses: {
		name: "SIP_SERVER_A", clause: "RFC 3319 §3.2", size: listOf(16, 0),
		usual: direct, scope: inMessage,
	},
	OptionDNSServers: {
		name: "DNS_SERVERS", clause: "RFC 3646 §3", size: listOf(16, 16),
		usual: settings, banned: ^settings, scope: inMessage,
	},
	OptionDomainList: {
		name: "DOMAIN_LIST", clause: "RFC 3646 §4", size: atLeast(0),
		usual: settings, banned: ^settings, scope: inMessage,
	},
	OptionIAPD: {
		name: "IA_PD", clause: "RFC 3633 §9", size: atLeast(12),
		usual: stateful &^ confirm, banned: inform, scope: inMessage, repeats: true,
	},
	OptionIAPrefix: {
		name: "IAPREFIX", clause: "RFC 3633 §10", size: atLeast(25),
		scope: inIAPD, repeats: true,
	},
	OptionInformationRefreshTime: {
		name: "INFORMATION_REFRESH_TIME", clause: "RFC 8415 §21.23", size: exactly(4),
		usual: reply, banned: ^reply, scope: inMessage,
	},
	OptionSolMaxRT: {
		name: "SOL_MAX_RT", clause: "RFC 8415 §21.24", size: exactly(4),
		usual: answers, scope: inMessage,
	},
	OptionInfMaxRT: {
		name: "INF_MAX_RT", clause: "RFC 8415 §21.25", size: exactly(4),
		usual: answers, scope: inMessage,
	},
}

// spec returns nil for a code that has no type.
func (c OptionCode) spec() *spec {
	if int(c) < len(specs) {
		return specs[c]
	}
	return nil
}

// A size is a set of lengths: the multiples of unit, a power of two, from min to max.
type size struct{ min, max, unit int }

func between(low, high int) size  { return size{low, high, 1} }
func exactly(n int) size          { return size{n, n, 1} }
func atLeast(n int) size          { return size{n, math.MaxUint16, 1} }
func listOf(unit, least int) size { return size{least, math.MaxUint16, unit} }

func (s size) fits(n int) bool { return s.min <= n && n <= s.max && n&(s.unit-1) == 0 }

func (s size) String() string {
	switch {
	case s.min == s.max:
		return fmt.Sprintf("a length of %d", s.min)
	case s.unit > 1 && s.min > 0:
		return fmt.Sprintf("a length that is a positive multiple of %d", s.unit)
	case s.unit > 1:
		return fmt.Sprintf("a length that is a multiple of %d", s.unit)
	case s.max == math.MaxUint16:
		return fmt.Sprintf("a length of at least %d", s.min)
	}
	return fmt.Sprintf("a length of %d to %d", s.min, s.max)
}
