package dhcp6

import "net/netip"

// ClientID identifies the client (RFC 3315 §22.2).
type ClientID struct {
	Length uint16 `json:"len"`
	DUID   DUID   `json:"duid"`
}

// ServerID identifies the server (RFC 3315 §22.3).
type ServerID struct {
	Length uint16 `json:"len"`
	DUID   DUID   `json:"duid"`
}

// IANA is an identity association for non-temporary addresses (RFC 3315 §22.4).
type IANA struct {
	Length uint16 `json:"len"`
	IAID   uint32 `json:"iaid"`
	// T1 and T2 are the seconds until the client renews and rebinds.
	T1      uint32  `json:"t1"`
	T2      uint32  `json:"t2"`
	Options Options `json:"options,omitzero"`
}

// IATA is an identity association for temporary addresses (RFC 3315 §22.5).
type IATA struct {
	Length  uint16  `json:"len"`
	IAID    uint32  `json:"iaid"`
	Options Options `json:"options,omitzero"`
}

// IAAddress is an address in an [IANA] or [IATA] (RFC 3315 §22.6).
type IAAddress struct {
	Length  uint16     `json:"len"`
	Address netip.Addr `json:"address"`
	// The lifetimes are in seconds.
	PreferredLifetime uint32  `json:"preferred_lifetime"`
	ValidLifetime     uint32  `json:"valid_lifetime"`
	Options           Options `json:"options,omitzero"`
}

// ORO is the Option Request option (RFC 3315 §22.7).
type ORO struct {
	Length uint16       `json:"len"`
	Codes  []OptionCode `json:"codes,omitzero"`
}

// Preference ranks a server; the highest wins (RFC 3315 §22.8).
type Preference struct {
	Length uint16 `json:"len"`
	Value  uint8  `json:"pref_value"`
}

// ElapsedTime tells for how long the client has been trying (RFC 3315 §22.9).
type ElapsedTime struct {
	Length       uint16 `json:"len"`
	Centiseconds uint16 `json:"elapsed_time"`
}

// RelayMessage carries the message that is relayed (RFC 3315 §22.10).
type RelayMessage struct {
	Length  uint16   `json:"len"`
	Message *Message `json:"message,omitzero"`
}

// Authentication authenticates a message (RFC 3315 §22.11).
type Authentication struct {
	Length    uint16 `json:"len"`
	Protocol  uint8  `json:"protocol"`
	Algorithm uint8  `json:"algorithm"`
	// RDM is the replay detection method.
	RDM             uint8   `json:"rdm"`
	ReplayDetection [8]byte `json:"replay_detection"`
	Information     []byte  `json:"information,omitzero"`
}

// ServerUnicast lets the client send straight to the server (RFC 3315 §22.12).
type ServerUnicast struct {
	Length  uint16     `json:"len"`
	Address netip.Addr `json:"address"`
}

// StatusCode is the outcome for the message or option that holds it (RFC 3315 §22.13).
type StatusCode struct {
	Length  uint16 `json:"len"`
	Status  Status `json:"status_code"`
	Message string `json:"status_message,omitzero"`
}

// RapidCommit asks for or confirms the two-message exchange (RFC 3315 §22.14).
type RapidCommit struct {
	Length uint16 `json:"len"`
}

// UserClass lists the classes of the user (RFC 3315 §22.15).
type UserClass struct {
	Length  uint16   `json:"len"`
	Classes [][]byte `json:"classes,omitzero"`
}

// VendorClass describes the client's hardware (RFC 3315 §22.16).
type VendorClass struct {
	Length           uint16   `json:"len"`
	EnterpriseNumber uint32   `json:"enterprise_number"`
	Classes          [][]byte `json:"classes,omitzero"`
}

// VendorInformation holds options that a vendor defines (RFC 3315 §22.17).
type VendorInformation struct {
	Length           uint16         `json:"len"`
	EnterpriseNumber uint32         `json:"enterprise_number"`
	Options          []VendorOption `json:"options,omitzero"`
}

// A VendorOption is one option in a [VendorInformation].
type VendorOption struct {
	Code   uint16 `json:"code"`
	Length uint16 `json:"len"`
	Data   []byte `json:"data,omitzero"`
}

// InterfaceID names a relay agent's interface (RFC 3315 §22.18).
type InterfaceID struct {
	Length uint16 `json:"len"`
	ID     []byte `json:"interface_id,omitzero"`
}

// ReconfigureMessage tells the client which message to send (RFC 3315 §22.19).
type ReconfigureMessage struct {
	Length uint16      `json:"len"`
	Type   MessageType `json:"msg_type"`
}

// ReconfigureAccept allows Reconfigure messages (RFC 3315 §22.20).
type ReconfigureAccept struct {
	Length uint16 `json:"len"`
}

// SIPServerNames lists outbound proxies, such as P-CSCFs, by domain name, the
// best first (RFC 3319 §3.1). A name is text as in RFC 1035 §5.1. It is decoded
// without a final dot, and may be given with one.
type SIPServerNames struct {
	Length uint16   `json:"len"`
	Names  []string `json:"names,omitzero"`
}

// SIPServerAddresses lists outbound proxies by address, the best first (RFC 3319 §3.2).
type SIPServerAddresses struct {
	Length    uint16       `json:"len"`
	Addresses []netip.Addr `json:"addresses,omitzero"`
}

// DNSServers lists one or more recursive name servers, the best first (RFC 3646 §3).
type DNSServers struct {
	Length    uint16       `json:"len"`
	Addresses []netip.Addr `json:"addresses,omitzero"`
}

// DomainList is the domain search list (RFC 3646 §4), with names as in [SIPServerNames].
type DomainList struct {
	Length uint16   `json:"len"`
	Names  []string `json:"names,omitzero"`
}

// IAPD is an identity association for prefix delegation (RFC 3633 §9).
type IAPD struct {
	Length uint16 `json:"len"`
	IAID   uint32 `json:"iaid"`
	// T1 and T2 are the seconds until the client renews and rebinds.
	T1      uint32  `json:"t1"`
	T2      uint32  `json:"t2"`
	Options Options `json:"options,omitzero"`
}

// IAPrefix is a prefix in an [IAPD] (RFC 3633 §10).
type IAPrefix struct {
	Length uint16 `json:"len"`
	// The lifetimes are in seconds.
	PreferredLifetime uint32 `json:"preferred_lifetime"`
	ValidLifetime     uint32 `json:"valid_lifetime"`
	// PrefixLength is in bits.
	PrefixLength uint8      `json:"prefix_length"`
	Prefix       netip.Addr `json:"prefix"`
	Options      Options    `json:"options,omitzero"`
}

// InformationRefreshTime tells a stateless client when to ask again (RFC 8415 §21.23).
type InformationRefreshTime struct {
	Length  uint16 `json:"len"`
	Seconds uint32 `json:"seconds"`
}

// SolMaxRT bounds the time between Solicit messages (RFC 8415 §21.24).
type SolMaxRT struct {
	Length  uint16 `json:"len"`
	Seconds uint32 `json:"seconds"`
}

// InfMaxRT bounds the time between Information-request messages (RFC 8415 §21.25).
type InfMaxRT struct {
	Length  uint16 `json:"len"`
	Seconds uint32 `json:"seconds"`
}

// RawOption is an option that is unknown or could not be read. It is encoded as
// it is, whatever its code.
type RawOption struct {
	OptionCode OptionCode `json:"code"`
	Length     uint16     `json:"len"`
	Data       []byte     `json:"data,omitzero"`
}

// A Status is the outcome in a [StatusCode].
type Status uint16

// The outcomes (RFC 8415 §21.13).
const (
	StatusSuccess Status = iota
	StatusUnspecFail
	StatusNoAddrsAvail
	StatusNoBinding
	StatusNotOnLink
	StatusUseMulticast
	StatusNoPrefixAvail
)

var statusNames = [...]string{
	"Success", "UnspecFail", "NoAddrsAvail", "NoBinding", "NotOnLink", "UseMulticast", "NoPrefixAvail",
}

// String returns the outcome's name, such as "NoBinding", or else its number.
func (s Status) String() string { return name(statusNames[:], int(s)) }
