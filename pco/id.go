package pco

import "strconv"

// An ID is a container identifier or a PPP protocol identifier.
type ID uint16

// The containers. In the uplink each is empty: a request for what the comment
// gives as its downlink contents, or a sign of support.
const (
	IDPCSCFIPv6         ID = 0x0001 // an Address
	IDSignallingFlag    ID = 0x0002 // empty: the IM CN subsystem signalling flag
	IDDNSIPv6           ID = 0x0003 // an Address
	IDPolicyRejection   ID = 0x0004 // a Code; downlink only
	IDBearerControlMode ID = 0x0005 // a Code: 1 is UE only, 2 is UE and network
	IDHomeAgentIPv6     ID = 0x0007 // an Address
	IDHomeNetworkPrefix ID = 0x0008 // a Prefix
	IDHomeAgentIPv4     ID = 0x0009 // an Address
	IDAddressViaNAS     ID = 0x000A // uplink only
	IDAddressViaDHCPv4  ID = 0x000B // uplink only
	IDPCSCFIPv4         ID = 0x000C // an Address
	IDDNSIPv4           ID = 0x000D // an Address
	IDMSISDN            ID = 0x000E // Raw
	IDIPv4LinkMTU       ID = 0x0010 // an MTU
	IDLocalAddressInTFT ID = 0x0011 // empty
	IDPCSCFReselection  ID = 0x0012 // uplink only
)

// The PPP protocols, whose contents are a [PPP] packet in both directions.
const (
	IDIPCP ID = 0x8021
	IDLCP  ID = 0xC021
	IDPAP  ID = 0xC023
	IDCHAP ID = 0xC223
)

// String returns the id's name, such as "pcscfIPv6", or else its decimal number.
func (id ID) String() string {
	if name := id.spec().name; name != "" {
		return name
	}
	return strconv.Itoa(int(id))
}

// A form is the layout of an option's contents.
type form uint8

const (
	formRaw      form = iota // any octets
	formReserved             // the id has no meaning in this direction
	formEmpty
	formIPv4
	formIPv6
	formPrefix
	formMTU
	formCode
	formPPP
)

// forms describes each form. A size of -1 is any.
var forms = [...]struct {
	name string
	size int
}{
	formRaw:      {"raw octets", -1},
	formReserved: {"raw octets", -1},
	formEmpty:    {"no contents", 0},
	formIPv4:     {"an IPv4 address", 4},
	formIPv6:     {"an IPv6 address", 16},
	formPrefix:   {"a prefix", 17},
	formMTU:      {"an MTU", 2},
	formCode:     {"a code", 1},
	formPPP:      {"a PPP packet", -1},
}

func (f form) String() string { return forms[f].name }

func (f form) fits(n int) bool { return forms[f].size < 0 || forms[f].size == n }

type spec struct {
	name             string
	uplink, downlink form
}

var containers = [...]spec{
	IDPCSCFIPv6:         {"pcscfIPv6", formEmpty, formIPv6},
	IDSignallingFlag:    {"signallingFlag", formEmpty, formEmpty},
	IDDNSIPv6:           {"dnsIPv6", formEmpty, formIPv6},
	IDPolicyRejection:   {"policyRejection", formReserved, formCode},
	IDBearerControlMode: {"bearerControlMode", formEmpty, formCode},
	IDHomeAgentIPv6:     {"homeAgentIPv6", formEmpty, formIPv6},
	IDHomeNetworkPrefix: {"homeNetworkPrefix", formEmpty, formPrefix},
	IDHomeAgentIPv4:     {"homeAgentIPv4", formEmpty, formIPv4},
	IDAddressViaNAS:     {"addressViaNAS", formEmpty, formReserved},
	IDAddressViaDHCPv4:  {"addressViaDHCPv4", formEmpty, formReserved},
	IDPCSCFIPv4:         {"pcscfIPv4", formEmpty, formIPv4},
	IDDNSIPv4:           {"dnsIPv4", formEmpty, formIPv4},
	IDMSISDN:            {"msisdn", formEmpty, formRaw},
	IDIPv4LinkMTU:       {"ipv4LinkMTU", formEmpty, formMTU},
	IDLocalAddressInTFT: {"localAddressInTFT", formEmpty, formEmpty},
	IDPCSCFReselection:  {"pcscfReselection", formEmpty, formReserved},
}

func (id ID) spec() spec {
	switch {
	case int(id) < len(containers):
		return containers[id]
	case id == IDIPCP:
		return spec{"ipcp", formPPP, formPPP}
	case id == IDLCP:
		return spec{"lcp", formPPP, formPPP}
	case id == IDPAP:
		return spec{"pap", formPPP, formPPP}
	case id == IDCHAP:
		return spec{"chap", formPPP, formPPP}
	}
	return spec{}
}

func (id ID) form(dir Direction) form {
	if dir == DirectionUplink {
		return id.spec().uplink
	}
	return id.spec().downlink
}

// hasLongLength reports whether the length takes two octets (the note to
// figure 10.5.136 of TS 24.008).
func (id ID) hasLongLength(dir Direction) bool {
	switch id {
	case 0x0023, 0x0024, 0x0030, 0x0031, 0x0032: // QoS rules and flows, ATSSS, DNS server security, ECS address
		return dir == DirectionDownlink
	case 0x0041, 0x0051, 0x0056: // service-level-AA, SDNAEPC EAP message, UE policy
		return true
	}
	return false
}
