package titan

import (
	"slices"
	"sync"

	"github.com/imscodec/imscodec/dhcp4"
	"github.com/imscodec/imscodec/dhcp6"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/dns"
	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/mip6"
	"github.com/imscodec/imscodec/pco"
	"github.com/imscodec/imscodec/sdp"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/ttcn/internal/shapes"
	"github.com/imscodec/imscodec/xmlbody"
)

const modulePrefix = "IMSCodec_"

// A module is a generated TTCN-3 module.
type module struct {
	name    string // without modulePrefix
	topic   string
	imports []*module
	// content is a function so that a co-process describes only what its test uses.
	content func() content

	once      sync.Once
	generated *generated
	err       error
}

// The content of a module is what it offers.
type content struct {
	roots     roots
	functions []function
	written   string // definitions in TTCN-3
}

// The roots of a module are the places from which its table of names starts.
type roots = map[string]*jsonform.Type

var schema = sync.OnceValue(func() *jsonform.Schema {
	return jsonform.NewSchema(slices.Concat(shapes.All(), akaShapes(), sigcompShapes())...)
})

func describe[T any]() *jsonform.Type { return jsonform.Describe[T](schema()) }

var modules = sync.OnceValue(func() []*module {
	var all []*module
	add := func(name, topic string, content func() content, imports ...*module) *module {
		m := &module{name: name, topic: topic, imports: imports, content: content}
		all = append(all, m)
		return m
	}
	common := add("Common", "Findings, and the test suite operations of TS 34.229-3 clause 8.3", commonContent)
	sdpModule := add("SDP", "SDP (TS 34.229-3 clause 7.3.5)",
		protocol[sdp.Message]("SDP", "SDP_Message", sdp.Check), common)
	xml := add("XML", "The XML bodies of SIP (TS 34.229-3 clause 7.3.7)", xmlContent, common)
	add("SIP", "SIP (TS 34.229-3 clause 7.3.3), and Digest authentication", sipContent, common, sdpModule, xml)
	add("XCAP", "The XML documents of the Ut interface", xcapContent, common, xml)
	add("DNS", "DNS", protocol[dns.Message]("DNS", "DNS_Message", dns.Check), common)
	add("DHCP", "DHCP for IPv4", protocol[dhcp4.Message]("DHCP", "DHCP_Message", dhcp4.Check), common)
	add("DHCPv6", "DHCP for IPv6", protocol[dhcp6.Message]("DHCPv6", "DHCPv6_Message", dhcp6.Check), common)
	add("PCO", "Protocol configuration options (TS 24.008 clause 10.5.6.3)", pcoContent, common)
	add("DSMIPv6", "Dual-stack Mobile IPv6", protocol[mip6.Message]("DSMIPv6", "DSMIPv6_Message", mip6.Check), common)
	add("AKA", "Authentication and key agreement (TS 33.102 clause 6.3, RFC 3310)", akaContent)
	add("SigComp", "Signaling Compression (TS 34.229-3 clause 5.2.4)", sigcompContent)
	return all
})

// protocol is the content of a module with one message type, M.
func protocol[M any](name, typeName string, check func([]byte) []diag.Finding) func() content {
	return func() content {
		return content{
			roots:     roots{"message": describe[M]()},
			functions: append(codecFunctions(typeName), checkFunction(name, check)),
		}
	}
}

func commonContent() content {
	return content{
		roots: roots{
			"texts":    describe[[]string](),
			"tokens":   describe[[]string](),
			"findings": describe[[]diag.Finding](),
			"address":  describe[charstring](),
		},
		functions: suiteOperations(),
	}
}

func xmlContent() content {
	return content{
		roots: roots{
			"element": describe[xmlbody.Element](),
			"reginfo": describe[xmlbody.RegInfo](),
			"ims3gpp": describe[xmlbody.IMS3GPP](),
		},
		functions: append(codecFunctions("reginfoElement", "IMCN_Subsystem_XMLBody"),
			checkFunction("XML", xmlbody.Check)),
	}
}

func xcapContent() content {
	return content{roots: roots{"document": describe[xmlbody.Document]()}, functions: codecFunctions("XCAPMessage")}
}

func sipContent() content {
	typeNames := []string{"Request", "Response"}
	for _, method := range shapes.SIPMethods() {
		typeNames = append(typeNames, string(method)+"_Request")
	}
	functions := slices.Concat(codecFunctions(typeNames...), rawFunctions(), digestFunctions())
	return content{
		roots:     roots{"request": describe[sip.Request](), "response": describe[sip.Response](), "raw": describe[string]()},
		functions: append(functions, checkFunction("SIP", sip.Check)),
		written:   requestUnion(),
	}
}

func pcoContent() content {
	type arguments struct {
		Message   []byte        `json:"p_message"`
		Direction pco.Direction `json:"p_direction"`
	}
	check := operation("f_check_PCO", checkDoc,
		func(_ *session, a arguments) ([]diag.Finding, error) { return pco.Check(a.Message, a.Direction), nil })
	return content{
		roots:     roots{"message": describe[pco.Message]()},
		functions: append(codecFunctions("ConfigOptList", "ConfigOptList_Downlink"), check),
	}
}
