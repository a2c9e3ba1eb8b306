package flow

import (
	"net/netip"
	"time"

	"github.com/imscodec/imscodec/diag"
)

// An Observation is one SIP message, and what is known of how it travelled.
// Only Data is needed. A rule that depends on a field that is zero stays silent.
type Observation struct {
	// ID is the caller's number for the message, such as its frame. Findings
	// name messages by it. It should not be negative.
	ID int
	// Data is the whole message, decrypted and decompressed.
	Data []byte
	// Time is when it was seen.
	Time time.Time
	// Src and Dst are the addresses of the packet that carried it.
	Src, Dst netip.AddrPort
	// Transport is as in Via, such as "UDP" or "TCP", in any case.
	Transport string
	// Protection says whether it came in ESP.
	Protection Protection
	// SPI is that of the ESP packet, or 0 if there is none or it is unknown.
	SPI uint32
	// Sender says who sent it, if the caller knows.
	Sender Sender
}

// Protection says how a message was protected on its way.
type Protection uint8

// The kinds of protection.
const (
	ProtectionUnknown Protection = iota // as in a log
	ProtectionNone                      // seen outside ESP
	ProtectionESP                       // taken out of ESP
)

// A Sender is one end of the link between a UE and its P-CSCF.
type Sender uint8

// The senders.
const (
	// SenderUnknown leaves it to the [Checker], which takes for a UE whoever
	// sends a REGISTER of its own, with the [IMS] profile or a mark of the IMS.
	SenderUnknown Sender = iota
	// SenderUE marks a message from a UE to the network.
	SenderUE
	// SenderNetwork marks a message from the network to a UE.
	SenderNetwork
)

// NoID stands where a [Finding] has no message to name.
const NoID = -1

// A Finding is one place where a message departs from what the messages before
// it, or the profile, demand. Its Offset counts from the start of that message.
type Finding struct {
	diag.Finding
	// ID is that of the message at fault.
	ID int `json:"id"`
	// Earlier is the ID of the message that it contradicts, or [NoID].
	Earlier int `json:"earlier"`
}
