package pco

import (
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/finding"
	"github.com/imscodec/imscodec/internal/wire"
)

// ppp reads the packet in option i, or returns nil if its lengths disagree.
func (p *parser) ppp(i int, id ID, r wire.Reader) *PPP {
	start, size := r.Offset(), r.Len()
	packet := &PPP{Code: r.Uint8(), Identifier: r.Uint8(), Length: r.Uint16()}
	if r.Short() {
		p.report(finding.Must("pco.ppp", "RFC 1661 §5"), start, i, "Contents",
			"expected a PPP header of %d octets, found %d", pppHeaderSize, size)
		return nil
	}
	data := r.Part(int(packet.Length) - pppHeaderSize)
	if r.Short() {
		p.report(finding.Must("pco.ppp", "RFC 1661 §5"), start+2, i, "Contents",
			"expected a PPP length of %d to %d, found %d", pppHeaderSize, size, packet.Length)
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
			p.report(finding.Must("pco.ppp", "RFC 1661 §6"), offset, i, "Contents",
				"expected a PPP option of 2 octets or more within the %d that are left, found the length %d", left,
				o.Length)
			return nil
		case holdsAddress(id, o.Type) && value.Len() == 4:
			o.Address = value.Addr4()
		case holdsAddress(id, o.Type):
			p.report(finding.Must("pco.ppp", "RFC 1877 §1"), offset+1, i,
				"Contents."+fault.Index("Options", len(packet.Options))+".Length",
				"expected a length of 6 in IPCP option %d, found %d", o.Type, o.Length)
			fallthrough
		default:
			o.Data = rest(&value)
		}
		packet.Options = append(packet.Options, o)
	}
	return packet
}
