package pco

import (
	"net/netip"
)

// A PPP is a packet of LCP, IPCP, PAP or CHAP (RFC 1661 §5).
type PPP struct {
	// Code is the kind of packet. In LCP and IPCP, 1 to 4 are
	// Configure-Request, Configure-Ack, Configure-Nak and Configure-Reject.
	Code       uint8 `json:"code"`
	Identifier uint8 `json:"identifier"`
	// Length counts the header and the data. It is like [Option.Length].
	Length uint16 `json:"length"`
	// Options is the data of a Configure packet, and Data that of any other.
	Options []PPPOption `json:"options,omitzero"`
	Data    []byte      `json:"data,omitzero"`
	// Padding is what follows the packet in its container.
	Padding []byte `json:"padding,omitzero"`
}

// A PPPOption is a configuration option of LCP or IPCP (RFC 1661 §6).
type PPPOption struct {
	Type uint8 `json:"type"`
	// Length counts Type, itself and the data. It is like [Option.Length].
	Length uint8 `json:"length"`
	// Address is the data of an IPCP option that holds one, and Data that of any other.
	Address netip.Addr `json:"address,omitzero"`
	Data    []byte     `json:"data,omitzero"`
}

// The types of the IPCP options that hold an IPv4 address (RFC 1332 §3.3, RFC 1877 §1).
const (
	IPCPAddress       uint8 = 3
	IPCPPrimaryDNS    uint8 = 129
	IPCPPrimaryNBNS   uint8 = 130
	IPCPSecondaryDNS  uint8 = 131
	IPCPSecondaryNBNS uint8 = 132
)

const (
	pppHeaderSize       = 4
	pppOptionHeaderSize = 2
)

func configures(id ID, code uint8) bool {
	return (id == IDLCP || id == IDIPCP) && 1 <= code && code <= 4
}

func holdsAddress(id ID, option uint8) bool {
	return id == IDIPCP && (option == IPCPAddress || IPCPPrimaryDNS <= option && option <= IPCPSecondaryNBNS)
}
