package dns

import "github.com/imscodec/imscodec/internal/dnsname"

// EDNS is what an OPT record means, with its class and TTL taken apart
// (RFC 6891 §6.1).
type EDNS struct {
	// UDPSize is the largest payload that the sender can receive.
	UDPSize uint16
	// ExtendedRCode is the upper eight bits of the response code.
	ExtendedRCode uint8
	Version       uint8
	DNSSECOK      bool
	// Z is the 15 reserved bits.
	Z       uint16
	Options []Option
}

// An Option is an option of [EDNS], such as a cookie or a client subnet.
type Option struct {
	Code uint16 `json:"code"`
	// Length is as received. Only a literal [Encoder] reads it.
	Length uint16 `json:"len"`
	Data   []byte `json:"data,omitzero"`
}

const bitDO = 1 << 15 // of the TTL

// EDNS returns the content of the first OPT record of the additional section.
// Options is that record's own list, or nil if its data is [Raw].
func (m *Message) EDNS() (EDNS, bool) {
	for _, r := range m.Additionals {
		if r.Type != TypeOPT {
			continue
		}
		e := EDNS{
			UDPSize: uint16(r.Class), ExtendedRCode: uint8(r.TTL >> 24), Version: uint8(r.TTL >> 16),
			DNSSECOK: r.TTL&bitDO != 0, Z: uint16(r.TTL) &^ bitDO,
		}
		if opt, ok := r.Data.(*OPT); ok && opt != nil {
			e.Options = opt.Options
		}
		return e, true
	}
	return EDNS{}, false
}

// Record returns the OPT record for the additional section.
func (e EDNS) Record() Record {
	ttl := uint32(e.ExtendedRCode)<<24 | uint32(e.Version)<<16 | uint32(e.Z&^bitDO)
	if e.DNSSECOK {
		ttl |= bitDO
	}
	return Record{Name: dnsname.Root, Type: TypeOPT, Class: Class(e.UDPSize), TTL: ttl, Data: &OPT{e.Options}}
}
