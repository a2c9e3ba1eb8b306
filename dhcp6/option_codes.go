package dhcp6

import "strconv"

// An OptionCode is the code of an option.
type OptionCode uint16

// The codes of the typed options. Each is named for its type.
const (
	OptionClientID               OptionCode = 1
	OptionServerID               OptionCode = 2
	OptionIANA                   OptionCode = 3
	OptionIATA                   OptionCode = 4
	OptionIAAddress              OptionCode = 5
	OptionORO                    OptionCode = 6
	OptionPreference             OptionCode = 7
	OptionElapsedTime            OptionCode = 8
	OptionRelayMessage           OptionCode = 9
	OptionAuthentication         OptionCode = 11
	OptionServerUnicast          OptionCode = 12
	OptionStatusCode             OptionCode = 13
	OptionRapidCommit            OptionCode = 14
	OptionUserClass              OptionCode = 15
	OptionVendorClass            OptionCode = 16
	OptionVendorInformation      OptionCode = 17
	OptionInterfaceID            OptionCode = 18
	OptionReconfigureMessage     OptionCode = 19
	OptionReconfigureAccept      OptionCode = 20
	OptionSIPServerNames         OptionCode = 21
	OptionSIPServerAddresses     OptionCode = 22
	OptionDNSServers             OptionCode = 23
	OptionDomainList             OptionCode = 24
	OptionIAPD                   OptionCode = 25
	OptionIAPrefix               OptionCode = 26
	OptionInformationRefreshTime OptionCode = 32
	OptionSolMaxRT               OptionCode = 82
	OptionInfMaxRT               OptionCode = 83
)

// String returns the code's name in its RFC without "OPTION_", such as
// "SIP_SERVER_A", or else its number.
func (c OptionCode) String() string {
	if s := c.spec(); s != nil {
		return s.name
	}
	return strconv.Itoa(int(c))
}

// Code returns [OptionClientID].
func (*ClientID) Code() OptionCode { return OptionClientID }

// Code returns [OptionServerID].
func (*ServerID) Code() OptionCode { return OptionServerID }

// Code returns [OptionIANA].
func (*IANA) Code() OptionCode { return OptionIANA }

// Code returns [OptionIATA].
func (*IATA) Code() OptionCode { return OptionIATA }

// Code returns [OptionIAAddress].
func (*IAAddress) Code() OptionCode { return OptionIAAddress }

// Code returns [OptionORO].
func (*ORO) Code() OptionCode { return OptionORO }

// Code returns [OptionPreference].
func (*Preference) Code() OptionCode { return OptionPreference }

// Code returns [OptionElapsedTime].
func (*ElapsedTime) Code() OptionCode { return OptionElapsedTime }

// Code returns [OptionRelayMessage].
func (*RelayMessage) Code() OptionCode { return OptionRelayMessage }

// Code returns [OptionAuthentication].
func (*Authentication) Code() OptionCode { return OptionAuthentication }

// Code returns [OptionServerUnicast].
func (*ServerUnicast) Code() OptionCode { return OptionServerUnicast }

// Code returns [OptionStatusCode].
func (*StatusCode) Code() OptionCode { return OptionStatusCode }

// Code returns [OptionRapidCommit].
func (*RapidCommit) Code() OptionCode { return OptionRapidCommit }

// Code returns [OptionUserClass].
func (*UserClass) Code() OptionCode { return OptionUserClass }

// Code returns [OptionVendorClass].
func (*VendorClass) Code() OptionCode { return OptionVendorClass }

// Code returns [OptionVendorInformation].
func (*VendorInformation) Code() OptionCode { return OptionVendorInformation }

// Code returns [OptionInterfaceID].
func (*InterfaceID) Code() OptionCode { return OptionInterfaceID }

// Code returns [OptionReconfigureMessage].
func (*ReconfigureMessage) Code() OptionCode { return OptionReconfigureMessage }

// Code returns [OptionReconfigureAccept].
func (*ReconfigureAccept) Code() OptionCode { return OptionReconfigureAccept }

// Code returns [OptionSIPServerNames].
func (*SIPServerNames) Code() OptionCode { return OptionSIPServerNames }

// Code returns [OptionSIPServerAddresses].
func (*SIPServerAddresses) Code() OptionCode { return OptionSIPServerAddresses }

// Code returns [OptionDNSServers].
func (*DNSServers) Code() OptionCode { return OptionDNSServers }

// Code returns [OptionDomainList].
func (*DomainList) Code() OptionCode { return OptionDomainList }

// Code returns [OptionIAPD].
func (*IAPD) Code() OptionCode { return OptionIAPD }

// Code returns [OptionIAPrefix].
func (*IAPrefix) Code() OptionCode { return OptionIAPrefix }

// Code returns [OptionInformationRefreshTime].
func (*InformationRefreshTime) Code() OptionCode { return OptionInformationRefreshTime }

// Code returns [OptionSolMaxRT].
func (*SolMaxRT) Code() OptionCode { return OptionSolMaxRT }

// Code returns [OptionInfMaxRT].
func (*InfMaxRT) Code() OptionCode { return OptionInfMaxRT }

// Code returns o.OptionCode.
func (o *RawOption) Code() OptionCode { return o.OptionCode }

func (o *ClientID) length() uint16               { return o.Length }
func (o *ServerID) length() uint16               { return o.Length }
func (o *IANA) length() uint16                   { return o.Length }
func (o *IATA) length() uint16                   { return o.Length }
func (o *IAAddress) length() uint16              { return o.Length }
func (o *ORO) length() uint16                    { return o.Length }
func (o *Preference) length() uint16             { return o.Length }
func (o *ElapsedTime) length() uint16            { return o.Length }
func (o *RelayMessage) length() uint16           { return o.Length }
func (o *Authentication) length() uint16         { return o.Length }
func (o *ServerUnicast) length() uint16          { return o.Length }
func (o *StatusCode) length() uint16             { return o.Length }
func (o *RapidCommit) length() uint16            { return o.Length }
func (o *UserClass) length() uint16              { return o.Length }
func (o *VendorClass) length() uint16            { return o.Length }
func (o *VendorInformation) length() uint16      { return o.Length }
func (o *InterfaceID) length() uint16            { return o.Length }
func (o *ReconfigureMessage) length() uint16     { return o.Length }
func (o *ReconfigureAccept) length() uint16      { return o.Length }
func (o *SIPServerNames) length() uint16         { return o.Length }
func (o *SIPServerAddresses) length() uint16     { return o.Length }
func (o *DNSServers) length() uint16             { return o.Length }
func (o *DomainList) length() uint16             { return o.Length }
func (o *IAPD) length() uint16                   { return o.Length }
func (o *IAPrefix) length() uint16               { return o.Length }
func (o *InformationRefreshTime) length() uint16 { return o.Length }
func (o *SolMaxRT) length() uint16               { return o.Length }
func (o *InfMaxRT) length() uint16               { return o.Length }
func (o *RawOption) length() uint16              { return o.Length }
