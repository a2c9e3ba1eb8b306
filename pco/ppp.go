package pco

import (
	"encoding/binary"
	"math"
	"net/netip"

	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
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

// ppp reads the packet in option i, or returns nil if its lengths disagree.
func (p *parser) ppp(i int, id ID, r wire.Reader) *PPP {
	start, size := r.Offset(), r.Len()
	packet := &PPP{Code: r.Uint8(), Identifier: r.Uint8(), Length: r.Uint16()}
	if r.Short() {
		p.report(wire.Must("pco.ppp", "RFC 1661 §5"), start, i, "Contents", "expected a PPP header of %d octets, found %d", pppHeaderSize, size)
		return nil
	}
	data := r.Part(int(packet.Length) - pppHeaderSize)
	if r.Short() {
		p.report(wire.Must("pco.ppp", "RFC 1661 §5"), start+2, i, "Contents", "expected a PPP length of %d to %d, found %d", pppHeaderSize, size, packet.Length)
		return nil
	}
	packet.Padding = rest(&r)
	if !configures(id, packet.Code) {
		packet.Data = rest(&data)
	}
	for data.Len() > 0 {
		offset, left := data.Offset(), data.Len()
		o := PPPOption{Type: data.Uint8(), Length: data.Uint8()}
		value := data.Part(int(o.Length) - pppOptionHeaderSize)
		switch {
		case data.Short():
			p.report(wire.Must("pco.ppp", "RFC 1661 §6"), offset, i, "Contents", "expected a PPP option of 2 octets or more within the %d that are left, found the length %d", left, o.Length)
			return nil
		case holdsAddress(id, o.Type) && value.Len() == 4:
			o.Address = value.Addr4()
		case holdsAddress(id, o.Type):
			p.report(wire.Must("pco.ppp", "RFC 1877 §1"), offset+1, i, "Contents."+fault.Index("Options", len(packet.Options))+".Length",
				"expected a length of 6 in IPCP option %d, found %d", o.Type, o.Length)
			fallthrough
		default:
			o.Data = rest(&value)
		}
		packet.Options = append(packet.Options, o)
	}
	return packet
}

func (w *writer) ppp(id ID, packet *PPP) {
	if len(packet.Options) > 0 && !configures(id, packet.Code) && !w.Literal {
		w.Fail("Options", "expected options only in a Configure packet of LCP or IPCP, found them in %v with code %d", id, packet.Code)
	}
	start := len(w.Buf)
	w.Uint8(packet.Code)
	w.Uint8(packet.Identifier)
	w.Uint16(0)
	for i := 0; i < len(packet.Options) && w.Err == nil; i++ {
		o := &packet.Options[i]
		at := len(w.Buf)
		w.Uint8(o.Type)
		w.Uint8(0)
		if o.Address.IsValid() {
			w.Addr4("Address", o.Address)
		}
		w.Bytes(o.Data)
		w.Buf[at+1] = uint8(w.Length("Length", int(o.Length), len(w.Buf)-at, math.MaxUint8))
		w.Element("Options", i)
	}
	w.Bytes(packet.Data)
	binary.BigEndian.PutUint16(w.Buf[start+2:], uint16(w.Length("Length", int(packet.Length), len(w.Buf)-start, math.MaxUint16)))
	w.Bytes(packet.Padding)
}
