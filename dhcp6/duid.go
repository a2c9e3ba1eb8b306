package dhcp6

import (
	"bytes"
)

// A DUID identifies a client or a server (RFC 3315 §9). The fields that its
// Type lacks are zero.
type DUID struct {
	Type DUIDType `json:"type"`
	// HardwareType belongs to DUID-LLT and DUID-LL; 1 is Ethernet.
	HardwareType uint16 `json:"hardware_type,omitzero"`
	// Time belongs to DUID-LLT. It counts seconds from the start of 2000, UTC.
	Time uint32 `json:"time,omitzero"`
	// EnterpriseNumber belongs to DUID-EN.
	EnterpriseNumber uint32 `json:"enterprise_number,omitzero"`
	// Identifier is the rest: the link-layer address, the vendor's
	// identifier, the UUID, or all that follows an unknown type.
	Identifier []byte `json:"identifier,omitzero"`
}

// Equivalent reports whether d and other are the same DUID.
func (d DUID) Equivalent(other DUID) bool {
	return d.Type == other.Type && d.HardwareType == other.HardwareType && d.Time == other.Time &&
		d.EnterpriseNumber == other.EnterpriseNumber && bytes.Equal(d.Identifier, other.Identifier)
}

// A DUIDType tells how a [DUID] was made.
type DUIDType uint16

// The DUID types (RFC 8415 §11.1).
const (
	DUIDTypeLLT  DUIDType = 1 // link-layer address plus time
	DUIDTypeEN   DUIDType = 2 // assigned by a vendor
	DUIDTypeLL   DUIDType = 3 // link-layer address
	DUIDTypeUUID DUIDType = 4
)

var duidTypeNames = [...]string{1: "LLT", "EN", "LL", "UUID"}

// String returns the type's name, such as "LLT", or else its number.
func (t DUIDType) String() string { return name(duidTypeNames[:], int(t)) }

const maxDUID = 2 + 128 // RFC 8415 §11.1

// size returns the lengths that a DUID of this type can have.
func (t DUIDType) size() size {
	switch t {
	case DUIDTypeLLT:
		return between(8, maxDUID)
	case DUIDTypeEN:
		return between(6, maxDUID)
	case DUIDTypeLL:
		return between(4, maxDUID)
	case DUIDTypeUUID:
		return exactly(18)
	}
	return between(3, maxDUID)
}
