package mip6

import (
	"fmt"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/internal/wire"
)

func readMobility(packet *wire.Reader) (Body, *diag.Error) {
	r, err := cutHeader(packet, "a mobility header")
	if err != nil {
		return nil, fault.Within("Body", err)
	}
	raw := new(RawMobility)
	h := &raw.Header
	h.PayloadProto, h.Length, raw.Type = new(Protocol(r.Uint8())), r.Uint8(), MobilityType(r.Uint8())
	h.Reserved, h.Checksum, raw.Data, h.Payload = r.Uint8(), r.Uint16(), r.Rest(), rest(packet)
	if body, ok := raw.typed(); ok {
		return body, nil
	}
	return raw, nil
}

// typed returns m as a typed message if it is a readable one.
func (m *RawMobility) typed() (_ Body, ok bool) {
	r := wire.NewReader(m.Data)
	switch m.Type {
	case MobilityTypeBindingUpdate:
		b := &BindingUpdate{Header: m.Header, Sequence: r.Uint16()}
		b.Reserved = uint8(unpack(r.Uint16(), 16, &b.Acknowledge, &b.HomeRegistration, &b.LinkLocal, &b.KeyManagement,
			&b.MAPRegistration, &b.MobileRouter, &b.Proxy, &b.ForceUDP))
		b.Lifetime = r.Uint16()
		b.Options, ok = readOptions(&r, inUpdate)
		return b, ok
	case MobilityTypeBindingAck:
		b := &BindingAck{Header: m.Header, Status: r.Uint8()}
		b.Reserved = unpack(r.Uint8(), 8, &b.KeyManagement, &b.MobileRouter, &b.Proxy)
		b.Sequence, b.Lifetime = r.Uint16(), r.Uint16()
		b.Options, ok = readOptions(&r, inAck)
		return b, ok
	case MobilityTypeBindingRevocation:
		kind := r.Uint8()
		b := &RevocationIndication{Header: m.Header, Trigger: r.Uint8(), Sequence: r.Uint16()}
		b.Reserved = unpack(r.Uint16(), 16, &b.Proxy, &b.IPv4Only, &b.Global)
		b.Options, ok = readOptions(&r, inRevocation)
		if kind == revocationAck { // the same layout
			return &RevocationAck{b.Header, b.Trigger, b.Sequence, b.Proxy, b.IPv4Only, b.Global, b.Reserved,
				b.Options}, ok
		}
		return b, ok && kind == revocationIndication
	}
	return nil, false
}

// readOptions reads all of r. If an option runs past the end, it returns those
// before it and false.
func readOptions(r *wire.Reader, where place) (list Options, ok bool) {
	for r.Len() > 0 {
		code := OptionCode(r.Uint8())
		if code == OptionPad1 {
			list = append(list, &Pad1{})
			continue
		}
		data := r.Part(int(r.Uint8()))
		if r.Short() {
			break
		}
		list = append(list, readOption(code, &data, where))
	}
	return list, r.Done()
}

func readOption(code OptionCode, r *wire.Reader, where place) Option {
	n := uint8(r.Len())
	if s := code.spec(where); s != nil && s.fits(r.Len()) {
		switch code {
		case OptionPadN:
			return &PadN{n, rest(r)}
		case OptionRefreshAdvice:
			return &RefreshAdvice{n, r.Uint16()}
		case OptionAlternateCareOf:
			return &AlternateCareOf{n, r.Addr16()}
		case OptionNonceIndices:
			return &NonceIndices{n, r.Uint16(), r.Uint16()}
		case OptionAuthorizationData:
			return &AuthorizationData{n, rest(r)}
		case OptionIPv4HomeAddress:
			word := r.Uint16()
			o := &IPv4HomeAddress{Length: n, PrefixLength: uint8(word >> 10), Address: r.Addr4()}
			o.Reserved = unpack(word, 10, &o.RequestPrefix)
			return o
		case OptionIPv4AddressAck:
			status, octet := r.Uint8(), r.Uint8()
			return &IPv4AddressAck{n, status, octet >> 2, octet & 3, r.Addr4()}
		case OptionNATDetection:
			o := &NATDetection{Length: n}
			o.Reserved, o.RefreshTime = unpack(r.Uint16(), 16, &o.ForceUDP), r.Uint32()
			return o
		case OptionIPv4CareOf:
			return &IPv4CareOf{n, r.Uint16(), r.Addr4()}
		case OptionHomeAddress:
			return &HomeAddress{n, r.Addr16()}
		}
	}
	return &RawOption{code, n, rest(r)}
}

func readAdvertisement(r *wire.Reader) (Body, *diag.Error) {
	peek := *r
	if kind := peek.Uint8(); kind != icmpRouterAdvertisement && !peek.Short() {
		return nil, fault.Syntax(r.Offset(), "Body",
			fmt.Sprintf("expected a Router Advertisement, found the ICMPv6 type %d", kind))
	}
	if err := need(r, advertisementSize, "Body", "a Router Advertisement"); err != nil {
		return nil, err
	}
	r.Uint8()
	b := &RouterAdvertisement{Code: r.Uint8(), Checksum: r.Uint16(), CurHopLimit: r.Uint8()}
	low := unpack(r.Uint8(), 8, &b.Managed, &b.Other, &b.HomeAgent)
	b.Preference, b.Reserved = low>>3, unpack(low, 3, &b.Proxy)
	b.RouterLifetime, b.ReachableTime, b.RetransTimer = r.Uint16(), r.Uint32(), r.Uint32()
	for r.Len() > 0 {
		before := *r
		code, units := NDOptionCode(r.Uint8()), r.Uint8()
		data := r.Part(8*int(units) - 2)
		if r.Short() {
			b.Malformed = before.Rest()
			break
		}
		b.Options = append(b.Options, readNDOption(code, units, &data))
	}
	return b, nil
}

func readNDOption(code NDOptionCode, units uint8, r *wire.Reader) NDOption {
	switch {
	case code == NDOptionSourceLinkAddress:
		return &SourceLinkAddress{units, r.Rest()}
	case units != code.units():
	case code == NDOptionPrefixInformation:
		o := &PrefixInformation{Length: units, PrefixLength: r.Uint8()}
		o.Reserved1 = unpack(r.Uint8(), 8, &o.OnLink, &o.Autonomous, &o.RouterAddress)
		o.ValidLifetime, o.PreferredLifetime, o.Reserved2, o.Prefix = r.Uint32(), r.Uint32(), r.Uint32(), r.Addr16()
		return o
	case code == NDOptionMTU:
		return &MTU{units, r.Uint16(), r.Uint32()}
	case code == NDOptionAdvertisementInterval:
		return &AdvertisementInterval{units, r.Uint16(), r.Uint32()}
	case code == NDOptionHomeAgentInformation:
		o := &HomeAgentInformation{Length: units}
		o.Reserved, o.Preference, o.Lifetime = unpack(r.Uint16(), 16, &o.MobileRouter), r.Uint16(), r.Uint16()
		return o
	}
	return &RawNDOption{code, units, r.Rest()}
}
