package dhcp4

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"slices"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/dnsname"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

// value decodes the whole value of an option.
func (s *slabs) value(code OptionCode, data []byte) Value {
	if code.fits(len(data)) {
		if v := s.typed(code.shape(), data); v != nil {
			return v
		}
	}
	return s.raws.New(s.keep(data))
}

// typed decodes data, whose size fits the shape, or returns nil.
func (s *slabs) typed(shape shape, data []byte) Value {
	switch shape {
	case shapeAddress:
		return s.singles.New(Address{addr(data)})
	case shapeAddresses:
		return s.lists.New(s.addresses(data))
	case shapeBool:
		if data[0] <= 1 {
			return s.bools.New(data[0] == 1)
		}
	case shapeUint8:
		return (*Uint8)(&s.keep(data)[0])
	case shapeMessageType:
		return (*MessageType)(&s.keep(data)[0])
	case shapeOverload:
		return (*Overload)(&s.keep(data)[0])
	case shapeUint16:
		return (*Uint16)(s.uint16s.New(binary.BigEndian.Uint16(data)))
	case shapeUint32:
		return s.uint32s.New(Uint32(binary.BigEndian.Uint32(data)))
	case shapeText:
		return s.texts.New(Text(s.text.String(data)))
	case shapeVendorSpecific:
		return (*VendorSpecific)(s.raws.New(s.keep(data)))
	case shapeCodes:
		slots := ensure(&s.client)
		list := slices.Grow(slots.codes[:0], len(data))
		for _, code := range data {
			list = append(list, OptionCode(code))
		}
		return set(&slots.requested, slices.Clip(list))
	case shapeClientID:
		return set(&ensure(&s.client).id, ClientID{data[0], s.keep(data[1:])})
	case shapeSIPServers:
		if servers, ok := s.serverList(data); ok {
			return s.sipServers.New(servers)
		}
	case shapeRaw:
	default:
		return s.rareValue(shape, data)
	}
	return nil
}

func (s *slabs) rareValue(shape shape, data []byte) Value {
	slots, r := ensure(&s.rare), wire.NewReader(data)
	switch shape {
	case shapeInt32:
		return set(&slots.timeOffset, Int32(r.Uint32()))
	case shapeUint16s:
		var list []uint16
		for r.Len() > 0 {
			list = s.uint16s.Append(list, r.Uint16())
		}
		return set(&slots.plateaus, list)
	case shapePolicyFilters:
		list := make(PolicyFilters, len(data)/8)
		for i := range list {
			list[i] = PolicyFilter{r.Addr4(), r.Addr4()}
		}
		return set(&slots.filters, list)
	case shapeStaticRoutes:
		list := make(StaticRoutes, len(data)/8)
		for i := range list {
			list[i] = StaticRoute{r.Addr4(), r.Addr4()}
		}
		return set(&slots.routes, list)
	case shapeRelayAgentInformation:
		var list []Suboption
		for r.Len() > 0 {
			code, length := r.Uint8(), r.Uint8()
			list = s.suboptions.Append(list, Suboption{code, length, s.keep(r.Bytes(int(length)))})
		}
		if r.Done() {
			return set(&slots.relay, list)
		}
	case shapeDomainSearch:
		if names, compressed, err := s.nameList(data); err == nil {
			return set(&slots.search, DomainSearch{names, compressed})
		}
	}
	return nil
}

func set[T any](slot *T, v T) *T {
	*slot = v
	return slot
}

func addr(data []byte) netip.Addr { return netip.AddrFrom4([4]byte(data)) }

func (s *slabs) addresses(data []byte) (list []netip.Addr) {
	for ; len(data) > 0; data = data[4:] {
		list = s.addrs.Append(list, addr(data))
	}
	return list
}

func (s *slabs) serverList(data []byte) (SIPServers, bool) {
	switch {
	case len(data) == 0:
		return SIPServers{}, true
	case data[0] == encodingNames && len(data) >= minSIPNames:
		names, compressed, err := s.nameList(data[1:])
		return SIPServers{Names: names, Compressed: compressed}, err == nil
	case data[0] == encodingAddresses && len(data) > 1 && len(data)%4 == 1:
		return SIPServers{Addresses: s.addresses(data[1:])}, true
	}
	return SIPServers{}, false
}

// minSIPNames is the least length of a list of SIP server names (RFC 3361 §3.1).
const minSIPNames = 3

// nameList decodes domain names whose pointers count from the start of data.
func (s *slabs) nameList(data []byte) (list []string, compressed bool, err *diag.Error) {
	// A pointer must lead to the start of a label. One into the middle of a
	// label could make a list that no encoding of its names is as short as.
	var buf [256]bool
	starts := buf[:]
	if len(data) > len(buf) {
		starts = make([]bool, len(data))
	}
	for at := 0; at < len(data); {
		name, err := s.text.Read(data, at)
		if err != nil {
			return nil, false, err
		}
		for ; at < name.End; at += 1 + int(data[at]) {
			starts[at] = true
			if target, ok := dnsname.Pointer(data, at); ok {
				if !starts[target] {
					return nil, false,
						fault.Syntax(at, "",
							fmt.Sprintf("expected a pointer to a label, found one into the middle of one at offset %d",
								target))
				}
				break
			}
		}
		list, compressed, at = s.names.Append(list, name.Text), compressed || name.Compressed, name.End
	}
	return list, compressed, nil
}
