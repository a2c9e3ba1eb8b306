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
	OptionClientID:               {"CLIENTID", "RFC 3315 §22.2", between(3, maxDUID), direct, 0, inMessage, false},
	OptionServerID:               {"SERVERID", "RFC 3315 §22.3", between(3, maxDUID), direct, solicit | confirm | rebind, inMessage, false},
	OptionIANA:                   {"IA_NA", "RFC 3315 §22.4", atLeast(12), stateful, inform, inMessage, true},
	OptionIATA:                   {"IA_TA", "RFC 3315 §22.5", atLeast(4), stateful, inform, inMessage, true},
	OptionIAAddress:              {"IAADDR", "RFC 3315 §22.6", atLeast(24), 0, 0, inIA, true},
	OptionORO:                    {"ORO", "RFC 3315 §22.7", listOf(2, 0), fromClient | reconfigure, 0, inMessage, false},
	OptionPreference:             {"PREFERENCE", "RFC 3315 §22.8", exactly(1), answers, 0, inMessage, false},
	OptionElapsedTime:            {"ELAPSED_TIME", "RFC 3315 §22.9", exactly(2), fromClient, 0, inMessage, false},
	OptionRelayMessage:           {"RELAY_MSG", "RFC 3315 §22.10", atLeast(headerSize), relays, direct, inMessage, false},
	OptionAuthentication:         {"AUTH", "RFC 3315 §22.11", atLeast(11), direct | relays, 0, inMessage, false},
	OptionServerUnicast:          {"UNICAST", "RFC 3315 §22.12", exactly(16), answers, 0, inMessage, false},
	OptionStatusCode:             {"STATUS_CODE", "RFC 3315 §22.13", atLeast(2), answers, 0, inMessage | inIA | inIAPD | inLease, false},
	OptionRapidCommit:            {"RAPID_COMMIT", "RFC 3315 §22.14", exactly(0), solicit | reply, 0, inMessage, false},
	OptionUserClass:              {"USER_CLASS", "RFC 3315 §22.15", atLeast(2), fromClient | answers | relays, 0, inMessage, false},
	OptionVendorClass:            {"VENDOR_CLASS", "RFC 3315 §22.16", atLeast(4), fromClient | answers | relays, 0, inMessage, true},
	OptionVendorInformation:      {"VENDOR_OPTS", "RFC 3315 §22.17", atLeast(4), fromClient | answers | relays, 0, inMessage, true},
	OptionInterfaceID:            {"INTERFACE_ID", "RFC 3315 §22.18", atLeast(0), relays, direct, inMessage, false},
	OptionReconfigureMessage:     {"RECONF_MSG", "RFC 3315 §22.19", exactly(1), reconfigure, ^reconfigure, inMessage, false},
	OptionReconfigureAccept:      {"RECONF_ACCEPT", "RFC 3315 §22.20", exactly(0), settings, 0, inMessage, false},
	OptionSIPServerNames:         {"SIP_SERVER_D", "RFC 3319 §3.1", atLeast(0), direct, 0, inMessage, false},
	OptionSIPServerAddresses:     {"SIP_SERVER_A", "RFC 3319 §3.2", listOf(16, 0), direct, 0, inMessage, false},
	OptionDNSServers:             {"DNS_SERVERS", "RFC 3646 §3", listOf(16, 16), settings, ^settings, inMessage, false},
	OptionDomainList:             {"DOMAIN_LIST", "RFC 3646 §4", atLeast(0), settings, ^settings, inMessage, false},
	OptionIAPD:                   {"IA_PD", "RFC 3633 §9", atLeast(12), stateful &^ confirm, inform, inMessage, true},
	OptionIAPrefix:               {"IAPREFIX", "RFC 3633 §10", atLeast(25), 0, 0, inIAPD, true},
	OptionInformationRefreshTime: {"INFORMATION_REFRESH_TIME", "RFC 8415 §21.23", exactly(4), reply, ^reply, inMessage, false},
	OptionSolMaxRT:               {"SOL_MAX_RT", "RFC 8415 §21.24", exactly(4), answers, 0, inMessage, false},
	OptionInfMaxRT:               {"INF_MAX_RT", "RFC 8415 §21.25", exactly(4), answers, 0, inMessage, false},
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
