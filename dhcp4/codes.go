package dhcp4

import "strconv"

// An OptionCode is the code of an option.
type OptionCode uint8

// The known options, each with the type of its [Value].
const (
	OptionPad                       OptionCode = 0   // no length and no value
	OptionSubnetMask                OptionCode = 1   // *Address
	OptionTimeOffset                OptionCode = 2   // *Int32
	OptionRouter                    OptionCode = 3   // *Addresses
	OptionTimeServer                OptionCode = 4   // *Addresses
	OptionNameServer                OptionCode = 5   // *Addresses
	OptionDomainNameServer          OptionCode = 6   // *Addresses
	OptionLogServer                 OptionCode = 7   // *Addresses
	OptionCookieServer              OptionCode = 8   // *Addresses
	OptionLPRServer                 OptionCode = 9   // *Addresses
	OptionImpressServer             OptionCode = 10  // *Addresses
	OptionResourceLocationServer    OptionCode = 11  // *Addresses
	OptionHostName                  OptionCode = 12  // *Text
	OptionBootFileSize              OptionCode = 13  // *Uint16
	OptionMeritDumpFile             OptionCode = 14  // *Text
	OptionDomainName                OptionCode = 15  // *Text
	OptionSwapServer                OptionCode = 16  // *Address
	OptionRootPath                  OptionCode = 17  // *Text
	OptionExtensionsPath            OptionCode = 18  // *Text
	OptionIPForwarding              OptionCode = 19  // *Bool
	OptionNonLocalSourceRouting     OptionCode = 20  // *Bool
	OptionPolicyFilter              OptionCode = 21  // *PolicyFilters
	OptionMaxDatagramReassemblySize OptionCode = 22  // *Uint16
	OptionDefaultIPTTL              OptionCode = 23  // *Uint8
	OptionPathMTUAgingTimeout       OptionCode = 24  // *Uint32
	OptionPathMTUPlateauTable       OptionCode = 25  // *Uint16s
	OptionInterfaceMTU              OptionCode = 26  // *Uint16
	OptionAllSubnetsLocal           OptionCode = 27  // *Bool
	OptionBroadcastAddress          OptionCode = 28  // *Address
	OptionPerformMaskDiscovery      OptionCode = 29  // *Bool
	OptionMaskSupplier              OptionCode = 30  // *Bool
	OptionPerformRouterDiscovery    OptionCode = 31  // *Bool
	OptionRouterSolicitationAddress OptionCode = 32  // *Address
	OptionStaticRoute               OptionCode = 33  // *StaticRoutes
	OptionTrailerEncapsulation      OptionCode = 34  // *Bool
	OptionARPCacheTimeout           OptionCode = 35  // *Uint32
	OptionEthernetEncapsulation     OptionCode = 36  // *Bool
	OptionTCPDefaultTTL             OptionCode = 37  // *Uint8
	OptionTCPKeepaliveInterval      OptionCode = 38  // *Uint32
	OptionTCPKeepaliveGarbage       OptionCode = 39  // *Bool
	OptionNISDomain                 OptionCode = 40  // *Text
	OptionNISServers                OptionCode = 41  // *Addresses
	OptionNTPServers                OptionCode = 42  // *Addresses
	OptionVendorSpecific            OptionCode = 43  // *VendorSpecific
	OptionNetBIOSNameServer         OptionCode = 44  // *Addresses
	OptionNetBIOSDatagramServer     OptionCode = 45  // *Addresses
	OptionNetBIOSNodeType           OptionCode = 46  // *Uint8
	OptionNetBIOSScope              OptionCode = 47  // *Text
	OptionXFontServer               OptionCode = 48  // *Addresses
	OptionXDisplayManager           OptionCode = 49  // *Addresses
	OptionRequestedAddress          OptionCode = 50  // *Address
	OptionLeaseTime                 OptionCode = 51  // *Uint32
	OptionOverload                  OptionCode = 52  // *Overload
	OptionMessageType               OptionCode = 53  // *MessageType
	OptionServerID                  OptionCode = 54  // *Address
	OptionParameterRequestList      OptionCode = 55  // *Codes
	OptionMessage                   OptionCode = 56  // *Text
	OptionMaxMessageSize            OptionCode = 57  // *Uint16
	OptionRenewalTime               OptionCode = 58  // *Uint32
	OptionRebindingTime             OptionCode = 59  // *Uint32
	OptionVendorClassID             OptionCode = 60  // *Text
	OptionClientID                  OptionCode = 61  // *ClientID
	OptionNISPlusDomain             OptionCode = 64  // *Text
	OptionNISPlusServers            OptionCode = 65  // *Addresses
	OptionTFTPServerName            OptionCode = 66  // *Text
	OptionBootFileName              OptionCode = 67  // *Text
	OptionMobileIPHomeAgent         OptionCode = 68  // *Addresses
	OptionSMTPServer                OptionCode = 69  // *Addresses
	OptionPOP3Server                OptionCode = 70  // *Addresses
	OptionNNTPServer                OptionCode = 71  // *Addresses
	OptionWWWServer                 OptionCode = 72  // *Addresses
	OptionFingerServer              OptionCode = 73  // *Addresses
	OptionIRCServer                 OptionCode = 74  // *Addresses
	OptionStreetTalkServer          OptionCode = 75  // *Addresses
	OptionSTDAServer                OptionCode = 76  // *Addresses
	OptionRelayAgentInformation     OptionCode = 82  // *RelayAgentInformation
	OptionDomainSearch              OptionCode = 119 // *DomainSearch
	OptionSIPServers                OptionCode = 120 // *SIPServers
	OptionEnd                       OptionCode = 255 // no length and no value
)

// optionTable describes each known option. Any other has shapeRaw.
var optionTable = [256]struct {
	name   string
	shape  shape
	clause string
}{
	OptionPad:                       {"Pad", shapeRaw, "RFC 2132 §3.1"},
	OptionSubnetMask:                {"SubnetMask", shapeAddress, "RFC 2132 §3.3"},
	OptionTimeOffset:                {"TimeOffset", shapeInt32, "RFC 2132 §3.4"},
	OptionRouter:                    {"Router", shapeAddresses, "RFC 2132 §3.5"},
	OptionTimeServer:                {"TimeServer", shapeAddresses, "RFC 2132 §3.6"},
	OptionNameServer:                {"NameServer", shapeAddresses, "RFC 2132 §3.7"},
	OptionDomainNameServer:          {"DomainNameServer", shapeAddresses, "RFC 2132 §3.8"},
	OptionLogServer:                 {"LogServer", shapeAddresses, "RFC 2132 §3.9"},
	OptionCookieServer:              {"CookieServer", shapeAddresses, "RFC 2132 §3.10"},
	OptionLPRServer:                 {"LPRServer", shapeAddresses, "RFC 2132 §3.11"},
	OptionImpressServer:             {"ImpressServer", shapeAddresses, "RFC 2132 §3.12"},
	OptionResourceLocationServer:    {"ResourceLocationServer", shapeAddresses, "RFC 2132 §3.13"},
	OptionHostName:                  {"HostName", shapeText, "RFC 2132 §3.14"},
	OptionBootFileSize:              {"BootFileSize", shapeUint16, "RFC 2132 §3.15"},
	OptionMeritDumpFile:             {"MeritDumpFile", shapeText, "RFC 2132 §3.16"},
	OptionDomainName:                {"DomainName", shapeText, "RFC 2132 §3.17"},
	OptionSwapServer:                {"SwapServer", shapeAddress, "RFC 2132 §3.18"},
	OptionRootPath:                  {"RootPath", shapeText, "RFC 2132 §3.19"},
	OptionExtensionsPath:            {"ExtensionsPath", shapeText, "RFC 2132 §3.20"},
	OptionIPForwarding:              {"IPForwarding", shapeBool, "RFC 2132 §4.1"},
	OptionNonLocalSourceRouting:     {"NonLocalSourceRouting", shapeBool, "RFC 2132 §4.2"},
	OptionPolicyFilter:              {"PolicyFilter", shapePolicyFilters, "RFC 2132 §4.3"},
	OptionMaxDatagramReassemblySize: {"MaxDatagramReassemblySize", shapeUint16, "RFC 2132 §4.4"},
	OptionDefaultIPTTL:              {"DefaultIPTTL", shapeUint8, "RFC 2132 §4.5"},
	OptionPathMTUAgingTimeout:       {"PathMTUAgingTimeout", shapeUint32, "RFC 2132 §4.6"},
	OptionPathMTUPlateauTable:       {"PathMTUPlateauTable", shapeUint16s, "RFC 2132 §4.7"},
	OptionInterfaceMTU:              {"InterfaceMTU", shapeUint16, "RFC 2132 §5.1"},
	OptionAllSubnetsLocal:           {"AllSubnetsLocal", shapeBool, "RFC 2132 §5.2"},
	OptionBroadcastAddress:          {"BroadcastAddress", shapeAddress, "RFC 2132 §5.3"},
	OptionPerformMaskDiscovery:      {"PerformMaskDiscovery", shapeBool, "RFC 2132 §5.4"},
	OptionMaskSupplier:              {"MaskSupplier", shapeBool, "RFC 2132 §5.5"},
	OptionPerformRouterDiscovery:    {"PerformRouterDiscovery", shapeBool, "RFC 2132 §5.6"},
	OptionRouterSolicitationAddress: {"RouterSolicitationAddress", shapeAddress, "RFC 2132 §5.7"},
	OptionStaticRoute:               {"StaticRoute", shapeStaticRoutes, "RFC 2132 §5.8"},
	OptionTrailerEncapsulation:      {"TrailerEncapsulation", shapeBool, "RFC 2132 §6.1"},
	OptionARPCacheTimeout:           {"ARPCacheTimeout", shapeUint32, "RFC 2132 §6.2"},
	OptionEthernetEncapsulation:     {"EthernetEncapsulation", shapeBool, "RFC 2132 §6.3"},
	OptionTCPDefaultTTL:             {"TCPDefaultTTL", shapeUint8, "RFC 2132 §7.1"},
	OptionTCPKeepaliveInterval:      {"TCPKeepaliveInterval", shapeUint32, "RFC 2132 §7.2"},
	OptionTCPKeepaliveGarbage:       {"TCPKeepaliveGarbage", shapeBool, "RFC 2132 §7.3"},
	OptionNISDomain:                 {"NISDomain", shapeText, "RFC 2132 §8.1"},
	OptionNISServers:                {"NISServers", shapeAddresses, "RFC 2132 §8.2"},
	OptionNTPServers:                {"NTPServers", shapeAddresses, "RFC 2132 §8.3"},
	OptionVendorSpecific:            {"VendorSpecific", shapeVendorSpecific, "RFC 2132 §8.4"},
	OptionNetBIOSNameServer:         {"NetBIOSNameServer", shapeAddresses, "RFC 2132 §8.5"},
	OptionNetBIOSDatagramServer:     {"NetBIOSDatagramServer", shapeAddresses, "RFC 2132 §8.6"},
	OptionNetBIOSNodeType:           {"NetBIOSNodeType", shapeUint8, "RFC 2132 §8.7"},
	OptionNetBIOSScope:              {"NetBIOSScope", shapeText, "RFC 2132 §8.8"},
	OptionXFontServer:               {"XFontServer", shapeAddresses, "RFC 2132 §8.9"},
	OptionXDisplayManager:           {"XDisplayManager", shapeAddresses, "RFC 2132 §8.10"},
	OptionRequestedAddress:          {"RequestedAddress", shapeAddress, "RFC 2132 §9.1"},
	OptionLeaseTime:                 {"LeaseTime", shapeUint32, "RFC 2132 §9.2"},
	OptionOverload:                  {"Overload", shapeOverload, "RFC 2132 §9.3"},
	OptionMessageType:               {"MessageType", shapeMessageType, "RFC 2132 §9.6"},
	OptionServerID:                  {"ServerID", shapeAddress, "RFC 2132 §9.7"},
	OptionParameterRequestList:      {"ParameterRequestList", shapeCodes, "RFC 2132 §9.8"},
	OptionMessage:                   {"Message", shapeText, "RFC 2132 §9.9"},
	OptionMaxMessageSize:            {"MaxMessageSize", shapeUint16, "RFC 2132 §9.10"},
	OptionRenewalTime:               {"RenewalTime", shapeUint32, "RFC 2132 §9.11"},
	OptionRebindingTime:             {"RebindingTime", shapeUint32, "RFC 2132 §9.12"},
	OptionVendorClassID:             {"VendorClassID", shapeText, "RFC 2132 §9.13"},
	OptionClientID:                  {"ClientID", shapeClientID, "RFC 2132 §9.14"},
	OptionNISPlusDomain:             {"NISPlusDomain", shapeText, "RFC 2132 §8.11"},
	OptionNISPlusServers:            {"NISPlusServers", shapeAddresses, "RFC 2132 §8.12"},
	OptionTFTPServerName:            {"TFTPServerName", shapeText, "RFC 2132 §9.4"},
	OptionBootFileName:              {"BootFileName", shapeText, "RFC 2132 §9.5"},
	OptionMobileIPHomeAgent:         {"MobileIPHomeAgent", shapeAddresses, "RFC 2132 §8.13"},
	OptionSMTPServer:                {"SMTPServer", shapeAddresses, "RFC 2132 §8.14"},
	OptionPOP3Server:                {"POP3Server", shapeAddresses, "RFC 2132 §8.15"},
	OptionNNTPServer:                {"NNTPServer", shapeAddresses, "RFC 2132 §8.16"},
	OptionWWWServer:                 {"WWWServer", shapeAddresses, "RFC 2132 §8.17"},
	OptionFingerServer:              {"FingerServer", shapeAddresses, "RFC 2132 §8.18"},
	OptionIRCServer:                 {"IRCServer", shapeAddresses, "RFC 2132 §8.19"},
	OptionStreetTalkServer:          {"StreetTalkServer", shapeAddresses, "RFC 2132 §8.20"},
	OptionSTDAServer:                {"STDAServer", shapeAddresses, "RFC 2132 §8.21"},
	OptionRelayAgentInformation:     {"RelayAgentInformation", shapeRelayAgentInformation, "RFC 3046 §2.0"},
	OptionDomainSearch:              {"DomainSearch", shapeDomainSearch, "RFC 3397 §2"},
	OptionSIPServers:                {"SIPServers", shapeSIPServers, "RFC 3361 §3"},
	OptionEnd:                       {"End", shapeRaw, "RFC 2132 §3.2"},
}

// String returns the name of the code's constant without "Option", such as
// "SIPServers", or else the decimal number.
func (c OptionCode) String() string {
	if name := optionTable[c].name; name != "" {
		return name
	}
	return strconv.Itoa(int(c))
}

func (c OptionCode) shape() shape { return optionTable[c].shape }

func (c OptionCode) hasLength() bool { return c != OptionPad && c != OptionEnd }
