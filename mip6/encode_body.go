package mip6

import "math"

func (w *writer) body() {
	start := len(w.Buf)
	switch b := w.m.Body.(type) {
	case *RouterAdvertisement:
		w.advertisement(b)
	case *BindingUpdate:
		w.beginMobility(&b.Header, MobilityTypeBindingUpdate)
		w.Uint16(b.Sequence)
		w.Uint16(pack(16, b.Acknowledge, b.HomeRegistration, b.LinkLocal, b.KeyManagement,
			b.MAPRegistration, b.MobileRouter, b.Proxy, b.ForceUDP) | uint16(b.Reserved))
		w.Uint16(b.Lifetime)
		w.options(b.Options, inUpdate, start, b.Header.Length)
		w.endMobility(&b.Header, start)
	case *BindingAck:
		w.beginMobility(&b.Header, MobilityTypeBindingAck)
		w.Uint8(b.Status)
		w.Uint8(uint8(pack(8, b.KeyManagement, b.MobileRouter, b.Proxy)) | bits(w, "Reserved", b.Reserved, 5))
		w.Uint16(b.Sequence)
		w.Uint16(b.Lifetime)
		w.options(b.Options, inAck, start, b.Header.Length)
		w.endMobility(&b.Header, start)
	case *RevocationIndication:
		w.revocation(revocationIndication, b)
	case *RevocationAck: // the same layout
		w.revocation(revocationAck,
			&RevocationIndication{b.Header, b.Status, b.Sequence, b.Proxy, b.IPv4Only, b.Global, b.Reserved, b.Options})
	case *RawMobility:
		w.beginMobility(&b.Header, b.Type)
		w.Bytes(b.Data)
		w.endMobility(&b.Header, start)
	default:
		w.foreign(b)
	}
}

func (w *writer) revocation(kind uint8, b *RevocationIndication) {
	start := len(w.Buf)
	w.beginMobility(&b.Header, MobilityTypeBindingRevocation)
	w.Uint8(kind)
	w.Uint8(b.Trigger)
	w.Uint16(b.Sequence)
	w.Uint16(pack(16, b.Proxy, b.IPv4Only, b.Global) | bits(w, "Reserved", b.Reserved, 13))
	w.options(b.Options, inRevocation, start, b.Header.Length)
	w.endMobility(&b.Header, start)
}

func (w *writer) beginMobility(h *MobilityHeader, t MobilityType) {
	payload := ProtocolNone
	if h.PayloadProto != nil {
		payload = *h.PayloadProto
	}
	w.Buf = append(w.Buf, uint8(payload), 0, uint8(t), h.Reserved, 0, 0)
}

func (w *writer) endMobility(h *MobilityHeader, start int) {
	w.endHeader(start, "Header.Length", h.Length)
	w.checksum(start, mobilityChecksumAt, h.Checksum)
	w.Bytes(h.Payload)
}

// checksum fills in the checksum of the body, which begins at start.
func (w *writer) checksum(start, at int, given uint16) {
	w.put16(start+at, choose(w, given, w.m.bodyChecksum(w.Buf[start:], at)))
}

// options writes the options of the header at start, whose length field is
// given. If that is to be computed, so is the padding.
func (w *writer) options(list Options, where place, start int, given uint8) {
	for i := 0; i < len(list) && w.Err == nil; i++ {
		if isNil(list[i]) {
			w.Fail("", "the option is nil")
		} else {
			if w.align && w.computes(given) {
				w.pad(gap(list[i], where, len(w.Buf)-start))
			}
			w.option(list[i], where)
		}
		w.Element("Options", i)
	}
	if w.computes(given) {
		w.pad((start - len(w.Buf)) & 7)
	}
}

// gap returns the padding that o needs at an offset in its header.
func gap(o Option, where place, offset int) int {
	switch o := o.(type) {
	case *RawOption:
		return 0
	case *AuthorizationData: // must come last, so no padding may follow it
		return -(offset + 2 + len(o.Authenticator)) & 7
	}
	if s := o.Code().spec(where); s != nil {
		return s.gap(offset)
	}
	return 0
}

func (w *writer) pad(n int) {
	if n > 1 {
		w.Uint8(uint8(OptionPadN))
		w.Uint8(uint8(n - 2))
		n -= 2
	}
	w.Zeros(n)
}

func (w *writer) option(o Option, where place) {
	if _, raw := o.(*RawOption); !raw && !w.Literal && o.Code().spec(where) == nil {
		w.Fail("", "expected an option of this header, found %T", o)
	}
	w.Uint8(uint8(o.Code()))
	if _, alone := o.(*Pad1); alone {
		return
	}
	mark := w.Begin8()
	switch o := o.(type) {
	case *PadN:
		w.Bytes(o.Data)
	case *RefreshAdvice:
		w.Uint16(o.Interval)
	case *AlternateCareOf:
		w.Addr16("Address", o.Address)
	case *NonceIndices:
		w.Uint16(o.Home)
		w.Uint16(o.CareOf)
	case *AuthorizationData:
		w.Bytes(o.Authenticator)
	case *IPv4HomeAddress:
		w.Uint16(uint16(bits(w, "PrefixLength", o.PrefixLength, 6))<<10 | pack(10, o.RequestPrefix) |
			bits(w, "Reserved", o.Reserved, 9))
		w.Addr4("Address", o.Address)
	case *IPv4AddressAck:
		w.Uint8(o.Status)
		w.Uint8(bits(w, "PrefixLength", o.PrefixLength, 6)<<2 | bits(w, "Reserved", o.Reserved, 2))
		w.Addr4("Address", o.Address)
	case *NATDetection:
		w.Uint16(pack(16, o.ForceUDP) | bits(w, "Reserved", o.Reserved, 15))
		w.Uint32(o.RefreshTime)
	case *IPv4CareOf:
		w.Uint16(o.Reserved)
		w.Addr4("Address", o.Address)
	case *HomeAddress:
		w.Addr16("Address", o.Address)
	case *RawOption:
		w.Bytes(o.Data)
	default:
		w.foreign(o)
	}
	w.End8(mark, "Length", o.length())
}

func (w *writer) advertisement(b *RouterAdvertisement) {
	start := len(w.Buf)
	flags := uint8(pack(8, b.Managed, b.Other, b.HomeAgent)|pack(3, b.Proxy)) |
		bits(w, "Preference", b.Preference, 2)<<3 | bits(w, "Reserved", b.Reserved, 2)
	w.Buf = append(w.Buf, icmpRouterAdvertisement, b.Code, 0, 0, b.CurHopLimit, flags)
	w.Uint16(b.RouterLifetime)
	w.Uint32(b.ReachableTime)
	w.Uint32(b.RetransTimer)
	for i := 0; i < len(b.Options) && w.Err == nil; i++ {
		w.ndOption(b.Options[i])
		w.Element("Options", i)
	}
	w.Bytes(b.Malformed)
	w.checksum(start, icmpChecksumAt, b.Checksum)
}

func (w *writer) ndOption(o NDOption) {
	if isNil(o) {
		w.Fail("", "the option is nil")
		return
	}
	start := len(w.Buf)
	w.Uint8(uint8(o.Code()))
	w.Uint8(0)
	switch o := o.(type) {
	case *SourceLinkAddress:
		w.Bytes(o.Address)
	case *PrefixInformation:
		w.Uint8(o.PrefixLength)
		w.Uint8(uint8(pack(8, o.OnLink, o.Autonomous, o.RouterAddress)) | bits(w, "Reserved1", o.Reserved1, 5))
		w.Uint32(o.ValidLifetime)
		w.Uint32(o.PreferredLifetime)
		w.Uint32(o.Reserved2)
		w.Addr16("Prefix", o.Prefix)
	case *MTU:
		w.Uint16(o.Reserved)
		w.Uint32(o.Octets)
	case *AdvertisementInterval:
		w.Uint16(o.Reserved)
		w.Uint32(o.Milliseconds)
	case *HomeAgentInformation:
		w.Uint16(pack(16, o.MobileRouter) | bits(w, "Reserved", o.Reserved, 15))
		w.Uint16(o.Preference)
		w.Uint16(o.Lifetime)
	case *RawNDOption:
		w.Bytes(o.Data)
	default:
		w.foreign(o)
	}
	if w.computes(o.units()) {
		w.Zeros((start - len(w.Buf)) & 7)
	}
	w.Buf[start+1] = uint8(w.Length("Length", int(o.units()), (len(w.Buf)-start)/8, math.MaxUint8))
}
