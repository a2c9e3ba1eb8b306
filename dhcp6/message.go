// Package dhcp6 decodes, encodes and checks DHCPv6 messages (RFC 3315 and
// RFC 8415), with the options for SIP servers (RFC 3319), DNS (RFC 3646) and
// prefix delegation (RFC 3633).
//
// [Find] looks an option up by its type, and [Message.Reply] builds a server's
// answer. An option that is unknown or unreadable is a [*RawOption].
//
// [Decode] reads what it can, legal or not. [Check] lists each place where a
// message departs from the standards.
package dhcp6

import (
	"net/netip"
	"slices"
	"strconv"

	"github.com/imscodec/imscodec/internal/clone"
)

// The UDP ports (RFC 3315 §5.2). Relay agents listen on the server's.
const (
	ClientPort = 546
	ServerPort = 547
)

// Infinity is the lifetime, T1 or T2 that never runs out (RFC 3315 §5.6).
const Infinity uint32 = 0xFFFFFFFF

// A Message is a message between client and server (RFC 3315 §6) or, if its
// Type is [MessageType.IsRelay], between relay agent and server (§7). The
// fields of the other format are zero.
type Message struct {
	Type MessageType `json:"msg_type"`
	// TransactionID has 24 bits. Relay messages have none.
	TransactionID uint32 `json:"transaction_id"`

	// HopCount, LinkAddress and PeerAddress belong to relay messages.
	HopCount    uint8      `json:"hop_count"`
	LinkAddress netip.Addr `json:"link_address"`
	PeerAddress netip.Addr `json:"peer_address"`

	Options Options `json:"options,omitzero"`
}

// Clone returns a copy of m that shares no mutable memory with it.
func (m *Message) Clone() *Message { return clone.Of(m) }

// Inner returns the client's or server's message that m relays, through all
// relay agents, or m itself if it is no relay message. It returns nil if a
// relay message holds none.
func (m *Message) Inner() *Message {
	for range MaxRelayDepth + 1 {
		if m == nil || !m.Type.IsRelay() {
			return m
		}
		m = m.relayed()
	}
	return nil
}

func (m *Message) relayed() *Message {
	if o, ok := Find[*RelayMessage](m.Options); ok {
		return o.Message
	}
	return nil
}

// Requests reports whether the Option Request option of [Message.Inner] lists code.
func (m *Message) Requests(code OptionCode) bool {
	m = m.Inner()
	if m == nil {
		return false
	}
	oro, ok := Find[*ORO](m.Options)
	return ok && slices.Contains(oro.Codes, code)
}

// Reply returns a server's answer of type t to m. It has m's transaction id,
// and a copy of m's Client Identifier option before the given options.
//
// If m is a relay message, the answer is to [Message.Inner], inside Relay-reply
// messages that lead back through the same relay agents (RFC 3315 §20.3). It
// is nil if there is no inner message.
func (m *Message) Reply(t MessageType, options ...Option) *Message {
	if m.Inner() == nil {
		return nil
	}
	if !m.Type.IsRelay() {
		return &Message{Type: t, TransactionID: m.TransactionID, Options: append(m.echo(OptionClientID), options...)}
	}
	return &Message{
		Type: MessageTypeRelayReply, HopCount: m.HopCount, LinkAddress: m.LinkAddress, PeerAddress: m.PeerAddress,
		Options: append(m.echo(OptionInterfaceID), &RelayMessage{Message: m.relayed().Reply(t, options...)}),
	}
}

// echo returns a list with a copy of m's option of that code, if there is one.
func (m *Message) echo(code OptionCode) Options {
	if o, ok := m.Options.Get(code); ok {
		return Options{*clone.Of(&o)}
	}
	return nil
}

// A MessageType is the msg-type of a message.
type MessageType uint8

// The message types (RFC 3315 §5.3).
const (
	MessageTypeSolicit MessageType = iota + 1
	MessageTypeAdvertise
	MessageTypeRequest
	MessageTypeConfirm
	MessageTypeRenew
	MessageTypeRebind
	MessageTypeReply
	MessageTypeRelease
	MessageTypeDecline
	MessageTypeReconfigure
	MessageTypeInformationRequest
	MessageTypeRelayForward
	MessageTypeRelayReply
)

var messageTypeNames = [...]string{
	1: "SOLICIT", "ADVERTISE", "REQUEST", "CONFIRM", "RENEW", "REBIND", "REPLY", "RELEASE", "DECLINE",
	"RECONFIGURE", "INFORMATION_REQUEST", "RELAY_FORW", "RELAY_REPL",
}

// String returns the type's name, such as "SOLICIT", or else its number.
func (t MessageType) String() string { return name(messageTypeNames[:], int(t)) }

// IsRelay reports whether t is Relay-forward or Relay-reply.
func (t MessageType) IsRelay() bool {
	return t == MessageTypeRelayForward || t == MessageTypeRelayReply
}

func name(names []string, n int) string {
	if n < len(names) && names[n] != "" {
		return names[n]
	}
	return strconv.Itoa(n)
}
