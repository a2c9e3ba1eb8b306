// Package dhcp4 decodes, encodes and checks DHCPv4 and BOOTP messages
// (RFC 2131), with every option of RFC 2132 and those for relay agents
// (RFC 3046), domain search (RFC 3397) and SIP servers (RFC 3361).
//
// A [Message] lists its options as they are on the wire. Read them with [Find]
// or [Message.Get], which join split options and follow overload (RFC 3396).
// Build a server's answer with [Message.Reply] and [Message.Set].
//
// [Decode] reads what it can, legal or not. [Check] lists each place where a
// message departs from the standards.
package dhcp4

import (
	"net/netip"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/clone"
)

// The UDP ports (RFC 2131 §4.1). Relay agents listen on the server's.
const (
	ServerPort = 67
	ClientPort = 68
)

const (
	// MagicCookie precedes the options (RFC 2131 §3).
	MagicCookie uint32 = 0x63825363
	// FlagBroadcast in [Message.Flags] asks for a broadcast reply (RFC 2131 §2).
	FlagBroadcast uint16 = 1 << 15
	// HardwareTypeEthernet is the [Message.HardwareType] of a 6-octet MAC address.
	HardwareTypeEthernet uint8 = 1
	// Infinity is the lease time that never runs out (RFC 2131 §3.3).
	Infinity Uint32 = 0xFFFFFFFF
)

// A Message is a DHCP or BOOTP message (RFC 2131 §2). A zero address is
// encoded as 0.0.0.0.
type Message struct {
	Op           Op    `json:"op"`
	HardwareType uint8 `json:"htype"`
	// HardwareLength is as received. Only a literal [Encoder] reads it.
	HardwareLength uint8      `json:"hlen"`
	Hops           uint8      `json:"hops"`
	TransactionID  uint32     `json:"xid"`
	Seconds        uint16     `json:"secs"`
	Flags          uint16     `json:"flags"`
	ClientAddress  netip.Addr `json:"ciaddr"`
	YourAddress    netip.Addr `json:"yiaddr"`
	ServerAddress  netip.Addr `json:"siaddr"` // the next server in bootstrap
	RelayAddress   netip.Addr `json:"giaddr"`
	// HardwareAddress is the first HardwareLength octets of the 16 of chaddr.
	// HardwarePadding is the rest, without trailing zeros.
	HardwareAddress []byte `json:"chaddr,omitzero"`
	HardwarePadding []byte `json:"chaddrPadding,omitzero"`

	// ServerName and File are the fields sname and file without trailing
	// zeros. In a field that holds options, they are what follows End.
	ServerName string `json:"sname,omitzero"`
	File       string `json:"file,omitzero"`
	// ServerNameOptions and FileOptions are the options in those fields, if
	// [OptionOverload] says that there are some.
	ServerNameOptions Options `json:"snameOptions,omitzero"`
	FileOptions       Options `json:"fileOptions,omitzero"`

	// Cookie is [MagicCookie], or 0 if there was none. Only a literal
	// [Encoder] reads it.
	Cookie uint32 `json:"magicCookie,omitzero"`
	// Options is nil in a BOOTP message that has no magic cookie.
	Options Options `json:"options,omitzero"`
	// Trailer is what follows End, or without a cookie the whole vendor field.
	Trailer []byte `json:"trailer,omitzero"`
}

// The layout of a message.
const (
	hardwareLengthOffset = 2
	flagsOffset          = 10
	clientAddrOffset     = 12
	yourAddrOffset       = 16
	serverAddrOffset     = 20
	relayAddrOffset      = 24
	hardwareOffset       = 28
	serverNameOffset     = hardwareOffset + hardwareSize
	fileOffset           = serverNameOffset + serverNameSize
	cookieOffset         = fileOffset + fileSize
	optionsOffset        = cookieOffset + 4

	hardwareSize   = 16
	serverNameSize = 64
	fileSize       = 128
	bootpSize      = cookieOffset + 64 // with a whole vendor field
)

// Op tells the direction of a message.
type Op uint8

// The directions.
const (
	OpRequest Op = 1 // from a client
	OpReply   Op = 2 // from a server
)

// String returns "BOOTREQUEST" or "BOOTREPLY", or else the decimal number.
func (o Op) String() string {
	switch o {
	case OpRequest:
		return "BOOTREQUEST"
	case OpReply:
		return "BOOTREPLY"
	}
	return strconv.Itoa(int(o))
}

// Type returns the DHCP message type, or 0 if m has none, as in BOOTP.
func (m *Message) Type() MessageType {
	if t, ok := Find[*MessageType](m, OptionMessageType); ok {
		return *t
	}
	return 0
}

// Requests reports whether m asks for an option: by its parameter request list
// or, as TS 34.229 has a UE ask for [OptionSIPServers], by sending it empty.
func (m *Message) Requests(code OptionCode) bool {
	if list, ok := Find[*Codes](m, OptionParameterRequestList); ok && slices.Contains(*list, code) {
		return true
	}
	if code != OptionSIPServers {
		return false
	}
	v, ok := m.Get(code)
	servers, _ := v.(*SIPServers)
	return ok && (v == nil || servers != nil && servers.empty())
}

// Reply returns a server's answer of type t to m, with the fields that RFC 2131
// §4.3 takes from the request, and copies of its client identifier (RFC 6842)
// and relay agent information (RFC 3046 §2.2). It shares no memory with m.
func (m *Message) Reply(t MessageType) *Message {
	reply := &Message{
		Op: OpReply, HardwareType: m.HardwareType, TransactionID: m.TransactionID, Flags: m.Flags,
		RelayAddress: m.RelayAddress, HardwareAddress: m.HardwareAddress,
	}
	if t == MessageTypeAck {
		reply.ClientAddress = m.ClientAddress
	}
	if t == MessageTypeNak && isSet(m.RelayAddress) {
		reply.Flags |= FlagBroadcast // §4.3.2
	}
	reply.Set(OptionMessageType, &t)
	for _, code := range [...]OptionCode{OptionClientID, OptionRelayAgentInformation} {
		if v, ok := m.Get(code); ok {
			reply.Set(code, v)
		}
	}
	return reply.Clone()
}

// Clone returns a copy of m that shares no mutable memory with it.
func (m *Message) Clone() *Message { return clone.Of(m) }

func isSet(a netip.Addr) bool { return a.IsValid() && !a.IsUnspecified() }
