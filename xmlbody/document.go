package xmlbody

import "github.com/imscodec/imscodec/internal/xmltree"

// A Document is a decoded body. Its root element decides its type:
//
//   - a whole document is a [*RegInfo], [*IMS3GPP], [*Simservs] or [*XCAPError];
//   - an element of a simservs document, as XCAP carries it, is a [Service], a
//     [Condition], a [*RuleSet], [*Rule], [*Conditions], [*Actions],
//     [*ForwardTo], [*One], [*Many] or [*Except], or a [NoReplyTimer], [Target],
//     [Allow] or [DefaultBehaviour];
//   - anything else is an [*Element].
type Document interface{ name() xmltree.Name }

// The media types of the whole documents.
const (
	MediaTypeRegInfo   = "application/reginfo+xml"
	MediaTypeIMS3GPP   = "application/3gpp-ims+xml"
	MediaTypeSimservs  = "application/vnd.etsi.simservs+xml"
	MediaTypeXCAPError = "application/xcap-error+xml"
)

// The namespaces that the package knows.
const (
	NamespaceRegInfo      = "urn:ietf:params:xml:ns:reginfo"
	NamespaceGRUU         = "urn:ietf:params:xml:ns:gruuinfo"
	NamespaceSimservs     = "http://uri.etsi.org/ngn/params/xml/simservs/xcap"
	NamespaceCommonPolicy = "urn:ietf:params:xml:ns:common-policy"
	NamespaceOMAPolicy    = "urn:oma:xml:xdm:common-policy"
	NamespaceXCAPError    = "urn:ietf:params:xml:ns:xcap-error"
	// NamespaceXML is that of xml:lang.
	NamespaceXML = xmltree.NamespaceXML
	// NamespaceXMLNS is that of an [Attr] that binds a prefix.
	NamespaceXMLNS = xmltree.NamespaceXMLNS

	namespaceXSI = "http://www.w3.org/2001/XMLSchema-instance"
)

// A Binding binds a prefix to a namespace. The empty prefix is that of the
// default namespace.
type Binding struct {
	Prefix    string `json:"prefix,omitzero"`
	Namespace string `json:"namespace"`
}

// customary holds the prefixes that the standards' examples and real senders
// use. The encoder prefers them, and the decoder assumes them if undeclared.
var customary = [...]Binding{
	{"ss", NamespaceSimservs},
	{"cp", NamespaceCommonPolicy},
	{"ocp", NamespaceOMAPolicy},
	{"xe", NamespaceXCAPError},
	{"gr", NamespaceGRUU},
	{"xsi", namespaceXSI},
}

func plain(local string) xmltree.Name { return xmltree.Name{Local: local} }
func reg(local string) xmltree.Name   { return xmltree.Name{Space: NamespaceRegInfo, Local: local} }
func gr(local string) xmltree.Name    { return xmltree.Name{Space: NamespaceGRUU, Local: local} }
func ss(local string) xmltree.Name    { return xmltree.Name{Space: NamespaceSimservs, Local: local} }
func cp(local string) xmltree.Name    { return xmltree.Name{Space: NamespaceCommonPolicy, Local: local} }
func ocp(local string) xmltree.Name   { return xmltree.Name{Space: NamespaceOMAPolicy, Local: local} }
func xe(local string) xmltree.Name    { return xmltree.Name{Space: NamespaceXCAPError, Local: local} }

// isUt reports whether the elements of a namespace belong in simservs documents.
func isUt(namespace string) bool {
	return namespace == NamespaceSimservs || namespace == NamespaceCommonPolicy || namespace == NamespaceOMAPolicy
}

// An Extra holds what an element has, or lacks, beside the fields of its type.
// It is zero for an element that keeps to its schema and has no extensions.
type Extra struct {
	// Attrs are the attributes that have no field, and those whose field
	// cannot hold them: an unreadable number, or an optional text that is empty.
	Attrs []Attr `json:"attr,omitzero"`
	// Elements are the children that have no field, are repeated, or do not
	// fit their field. They are encoded after the others.
	Elements []Element `json:"elem_list,omitzero"`
	// Text is text where only elements belong, its pieces joined by a space.
	Text string `json:"strayText,omitzero"`
	// Missing holds the XML names of the required attributes and elements that
	// were absent or unreadable, such as "version". The encoder writes every
	// required field unless it is zero and named here.
	Missing []string `json:"missing,omitzero"`
}

// An Element is an element that has no type of its own. All its text is kept,
// white space too.
type Element struct {
	// Namespace is empty for an element in no namespace.
	Namespace string `json:"namespace,omitzero"`
	// Name is the local name, which has no prefix.
	Name  string `json:"name"`
	Attrs []Attr `json:"attr,omitzero"`
	// Text is the text before the first child.
	Text     string    `json:"text,omitzero"`
	Children []Element `json:"elem_list,omitzero"`
	// Tail is the text after the element's end. Only Children have one.
	Tail string `json:"tail,omitzero"`
}

// An Attr is an attribute.
//
// The encoder declares the namespaces of names itself. But a value or a text
// may use a prefix too, as xsi:type="a:b" does. The binding of such a prefix is
// kept as an Attr in [NamespaceXMLNS], whose Name is the prefix.
type Attr struct {
	// Namespace is empty for an attribute without a prefix.
	Namespace string `json:"namespace,omitzero"`
	Name      string `json:"name"`
	Value     string `json:"value"`
}

func (e *Element) name() xmltree.Name { return xmltree.Name{Space: e.Namespace, Local: e.Name} }
func (a *Attr) name() xmltree.Name    { return xmltree.Name{Space: a.Namespace, Local: a.Name} }
