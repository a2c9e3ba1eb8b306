package ttcn

import (
	"sync"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/fault"
	"github.com/imscodec/imscodec/mip6"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn/internal/shapes"
	"github.com/imscodec/imscodec/xmlbody"
)

// A messageType converts between the wire and JSON forms of one TTCN-3 type.
type messageType struct {
	decode func(wire []byte) (json []byte, err error)
	encode func(json []byte) (wire []byte, err error)
}

var messageTypes = sync.OnceValue(func() map[string]messageType {
	types := map[string]messageType{
		"Request":                sipType(sip.DecodeRequest),
		"Response":               sipType(sip.DecodeResponse),
		"SDP_Message":            newType(sdp.Decode, sdp.Encoder{Literal: true}.Append),
		"reginfoElement":         xmlType[*xmlbody.RegInfo]("a reginfo document"),
		"IMCN_Subsystem_XMLBody": xmlType[*xmlbody.IMS3GPP]("an ims-3gpp document"),
		"XCAPMessage":            xmlType[xmlbody.Document]("an XML document"),
		"ConfigOptList":          pcoType(pco.DirectionUplink), // which is what a test system receives

		// The specification leaves these unnamed.
		"ConfigOptList_Downlink": pcoType(pco.DirectionDownlink),
		"DNS_Message":            newType(dns.Decode, dns.Encoder{Literal: true}.Append),
		"DHCP_Message":           newType(dhcp4.Decode, dhcp4.Encoder{Literal: true}.Append),
		"DHCPv6_Message":         newType(dhcp6.Decode, dhcp6.Encoder{Literal: true}.Append),
		"DSMIPv6_Message":        newType(mip6.Decode, mip6.Encoder{Literal: true}.Append),
	}
	for _, method := range shapes.SIPMethods() {
		types[string(method)+"_Request"] = requestType(method)
	}
	return types
})

func newType[M any](decode func([]byte) (M, error), encode func([]byte, M) ([]byte, error)) messageType {
	return messageType{
		decode: func(wire []byte) ([]byte, error) {
			m, err := decode(wire)
			if err != nil {
				return nil, err
			}
			return Marshal(m)
		},
		encode: func(json []byte) ([]byte, error) {
			m, err := Unmarshal[M](json)
			if err != nil {
				return nil, err
			}
			return encode(nil, m)
		},
	}
}

func sipType[M sip.Message](decode func([]byte) (M, error)) messageType {
	return newType(decode, func(dst []byte, m M) ([]byte, error) { return sip.Encoder{Literal: true}.Append(dst, m) })
}

// requestType is the record of one method (clause 7.3.3.1).
func requestType(method sip.Method) messageType {
	mismatch := func(r *sip.Request) string {
		return "expected " + string(method) + ", found " + fault.Quote(string(r.Method))
	}
	return newType(
		func(wire []byte) (*sip.Request, error) {
			r, err := sip.DecodeRequest(wire)
			if err == nil && r.Method != method {
				return nil, fault.Syntax(0, "Method", mismatch(r))
			}
			return r, err
		},
		func(dst []byte, r *sip.Request) ([]byte, error) {
			if r.Method != method {
				return nil, fault.Value("Method", mismatch(r))
			}
			return sip.Encoder{Literal: true}.Append(dst, r)
		})
}

func xmlType[D xmlbody.Document](what string) messageType {
	return newType(
		func(wire []byte) (D, error) {
			document, err := xmlbody.Decode(wire)
			typed, ok := document.(D)
			if err == nil && !ok {
				err = fault.Syntax(0, "", "expected "+what+", found another root element")
			}
			return typed, err
		},
		func(dst []byte, d D) ([]byte, error) { return xmlbody.Encoder{Literal: true}.Append(dst, d) })
}

func pcoType(direction pco.Direction) messageType {
	return newType(
		func(wire []byte) (*pco.Message, error) { return pco.Decode(wire, direction) },
		pco.Encoder{Literal: true}.Append)
}
