package mip6

import "strconv"

// A MobilityHeader holds what all mobility messages share (RFC 6275 §6.1.1).
// Its zero value is right for sending.
type MobilityHeader struct {
	// PayloadProto names the header that follows; nil is [ProtocolNone].
	PayloadProto *Protocol `json:"payloadProto,omitzero"`
	// Length is in units of 8 octets, without the first.
	Length   uint8  `json:"headerLen"`
	Reserved uint8  `json:"reserved,omitzero"`
	Checksum uint16 `json:"checksum"`
	// Payload is what follows the message within the IPv6 packet.
	Payload []byte `json:"payload,omitzero"`
}

// A BindingUpdate registers a care-of address (RFC 6275 §6.1.7, RFC 5555 §3.1.3).
type BindingUpdate struct {
	Header           MobilityHeader `json:"mobilityHeader"`
	Sequence         uint16         `json:"sequenceNumber"`
	Acknowledge      bool           `json:"a"`
	HomeRegistration bool           `json:"h"`
	LinkLocal        bool           `json:"l"`
	KeyManagement    bool           `json:"k"`
	MAPRegistration  bool           `json:"m"`
	MobileRouter     bool           `json:"r"`
	Proxy            bool           `json:"p"`
	ForceUDP         bool           `json:"f"`
	Reserved         uint8          `json:"reserved,omitzero"`
	// Lifetime is in units of 4 seconds; 0 deletes the binding.
	Lifetime uint16  `json:"lifetime"`
	Options  Options `json:"options,omitzero"`
}

// A BindingAck is a Binding Acknowledgement (RFC 6275 §6.1.8).
type BindingAck struct {
	Header MobilityHeader `json:"mobilityHeader"`
	// Status is 0 for plain acceptance, and 128 or more for a refusal.
	Status        uint8 `json:"status"`
	KeyManagement bool  `json:"k"`
	MobileRouter  bool  `json:"r"`
	Proxy         bool  `json:"p"`
	// Reserved has 5 bits.
	Reserved uint8  `json:"reserved,omitzero"`
	Sequence uint16 `json:"sequenceNumber"`
	// Lifetime is in units of 4 seconds.
	Lifetime uint16  `json:"lifetime"`
	Options  Options `json:"options,omitzero"`
}

// A RevocationIndication is a Binding Revocation Indication (RFC 5846 §5.1).
type RevocationIndication struct {
	Header MobilityHeader `json:"mobilityHeader"`
	// Trigger is the reason; 1 is an administrative one.
	Trigger  uint8  `json:"revocationTrigger"`
	Sequence uint16 `json:"sequenceNumber"`
	Proxy    bool   `json:"p"`
	IPv4Only bool   `json:"v"`
	Global   bool   `json:"g"`
	// Reserved has 13 bits.
	Reserved uint16  `json:"reserved,omitzero"`
	Options  Options `json:"options,omitzero"`
}

// A RevocationAck is a Binding Revocation Acknowledgement (RFC 5846 §5.2).
type RevocationAck struct {
	Header MobilityHeader `json:"mobilityHeader"`
	// Status is 0 for success, and 128 or more for a refusal.
	Status   uint8  `json:"status"`
	Sequence uint16 `json:"sequenceNumber"`
	Proxy    bool   `json:"p"`
	IPv4Only bool   `json:"v"`
	Global   bool   `json:"g"`
	// Reserved has 13 bits.
	Reserved uint16  `json:"reserved,omitzero"`
	Options  Options `json:"options,omitzero"`
}

// RawMobility is a mobility message of another type, or one that could not be read.
type RawMobility struct {
	Header MobilityHeader `json:"mobilityHeader"`
	Type   MobilityType   `json:"mhType"`
	// Data is what follows the checksum.
	Data []byte `json:"messageData,omitzero"`
}

func (*BindingUpdate) protocol() Protocol        { return ProtocolMobility }
func (*BindingAck) protocol() Protocol           { return ProtocolMobility }
func (*RevocationIndication) protocol() Protocol { return ProtocolMobility }
func (*RevocationAck) protocol() Protocol        { return ProtocolMobility }
func (*RawMobility) protocol() Protocol          { return ProtocolMobility }

// A MobilityType is the MH Type of a mobility message.
type MobilityType uint8

// The mobility messages of RFC 6275 §6.1 and RFC 5846 §5.
const (
	MobilityTypeBindingRefreshRequest MobilityType = iota
	MobilityTypeHomeTestInit
	MobilityTypeCareOfTestInit
	MobilityTypeHomeTest
	MobilityTypeCareOfTest
	MobilityTypeBindingUpdate
	MobilityTypeBindingAck
	MobilityTypeBindingError
	MobilityTypeBindingRevocation MobilityType = 16
)

// The B.R. Types (RFC 5846 §5).
const (
	revocationIndication = 1
	revocationAck        = 2
)

const (
	mobilityHeaderSize = 6
	bindingSize        = 12 // of each typed message, up to its options
)

// mobilityTypes gives each message's name and its size up to the options.
var mobilityTypes = [...]struct {
	name string
	size int
}{
	MobilityTypeBindingRefreshRequest: {"bindingRefreshRequest", 8},
	MobilityTypeHomeTestInit:          {"homeTestInit", 16},
	MobilityTypeCareOfTestInit:        {"careOfTestInit", 16},
	MobilityTypeHomeTest:              {"homeTest", 24},
	MobilityTypeCareOfTest:            {"careOfTest", 24},
	MobilityTypeBindingUpdate:         {"bindingUpdate", bindingSize},
	MobilityTypeBindingAck:            {"bindingAcknowledgement", bindingSize},
	MobilityTypeBindingError:          {"bindingError", 24},
	MobilityTypeBindingRevocation:     {"bindingRevocation", bindingSize},
}

func (t MobilityType) known() bool { return int(t) < len(mobilityTypes) && mobilityTypes[t].name != "" }

// String returns the type's name, such as "homeTest", or else its number.
func (t MobilityType) String() string {
	if t.known() {
		return mobilityTypes[t].name
	}
	return strconv.Itoa(int(t))
}
