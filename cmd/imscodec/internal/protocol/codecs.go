package protocol

import (
	"errors"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/mip6"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// codec returns the codec of t, or nil.
func (t Type) codec() anyCodec {
	switch t {
	case SIP:
		return codec[sip.Message]{"SIP", sip.Decode, sip.Check, nil, func(m sip.Message, literal bool) ([]byte, error) {
			return sip.Encoder{Literal: literal}.Append(nil, m)
		}}
	case SDP:
		return codec[*sdp.Message]{"SDP", sdp.Decode, sdp.Check, nil,
			func(m *sdp.Message, literal bool) ([]byte, error) {
				return sdp.Encoder{Literal: literal}.Append(nil, m)
			}}
	case XML:
		return codec[xmlbody.Document]{"XML", xmlbody.Decode, xmlbody.Check, nil,
			func(m xmlbody.Document, literal bool) ([]byte, error) {
				return xmlbody.Encoder{Literal: literal}.Append(nil, m)
			}}
	case DNS:
		return codec[*dns.Message]{"DNS", dns.Decode, dns.Check, describeDNS,
			func(m *dns.Message, literal bool) ([]byte, error) {
				return dns.Encoder{Literal: literal}.Append(nil, m)
			}}
	case DHCP4:
		return codec[*dhcp4.Message]{"DHCPv4", dhcp4.Decode, dhcp4.Check, describeDHCP4,
			func(m *dhcp4.Message, literal bool) ([]byte, error) {
				return dhcp4.Encoder{Literal: literal}.Append(nil, m)
			}}
	case DHCP6:
		return codec[*dhcp6.Message]{"DHCPv6", dhcp6.Decode, dhcp6.Check, describeDHCP6,
			func(m *dhcp6.Message, literal bool) ([]byte, error) {
				return dhcp6.Encoder{Literal: literal}.Append(nil, m)
			}}
	case MIP6:
		return codec[*mip6.Message]{"MIPv6", mip6.Decode, mip6.Check, describeMIP6,
			func(m *mip6.Message, literal bool) ([]byte, error) {
				return mip6.Encoder{Literal: literal}.Append(nil, m)
			}}
	case PCOUL:
		return pcoCodec(pco.DirectionUplink)
	case PCODL:
		return pcoCodec(pco.DirectionDownlink)
	}
	return nil
}

func pcoCodec(direction pco.Direction) anyCodec {
	return codec[*pco.Message]{
		name:   "PCO",
		decode: func(b []byte) (*pco.Message, error) { return pco.Decode(b, direction) },
		check:  func(b []byte) []diag.Finding { return pco.Check(b, direction) },
		encode: func(m *pco.Message, literal bool) ([]byte, error) {
			if m != nil && m.Direction == 0 {
				m.Direction = direction
			} else if m != nil && m.Direction != direction {
				return nil, errors.New("the direction of the value is not that of its type")
			}
			return pco.Encoder{Literal: literal}.Append(nil, m)
		},
	}
}
