package xmlbody

import (
	"cmp"

	"github.com/imscodec/imscodec/internal/xmltree"
)

// An IMS3GPP is the IM CN subsystem body (TS 24.229 clause 7.6;
// IMCN_Subsystem_XMLBody in TS 34.229-3 clause 7.3.7.2).
type IMS3GPP struct {
	AlternativeService *AlternativeService `json:"alternativeService,omitzero"`
	// ServiceInfo is data from the HSS for an application server.
	ServiceInfo *string `json:"serviceInfo,omitzero"`
	// Version is a decimal number. If it is empty, "1" is encoded.
	Version string `json:"version,omitzero"`
	Extra
}

// An AlternativeService tells a UE what to do instead, in a 380 or 504 response.
type AlternativeService struct {
	Type   AlternativeType   `json:"typeName"`
	Reason string            `json:"reason"`
	Action AlternativeAction `json:"action,omitzero"`
	// TypeAsElement and ActionAsElement choose the form of the DTD,
	// <type><emergency/></type>, over the later <type>emergency</type>.
	TypeAsElement   bool `json:"typeAsElement,omitzero"`
	ActionAsElement bool `json:"actionAsElement,omitzero"`
	Extra
}

// An AlternativeType says why an [AlternativeService] is offered.
type AlternativeType string

// The types of TS 24.229 clause 7.6.
const (
	AlternativeTypeEmergency   AlternativeType = "emergency"
	AlternativeTypeRestoration AlternativeType = "restoration"
)

// An AlternativeAction is what an [AlternativeService] asks of the UE.
type AlternativeAction string

// The actions of TS 24.229 clause 7.6.
const (
	AlternativeActionEmergencyRegistration  AlternativeAction = "emergency-registration"
	AlternativeActionInitialRegistration    AlternativeAction = "initial-registration"
	AlternativeActionAnonymousEmergencyCall AlternativeAction = "anonymous-emergencycall"
)

const ims3GPPClause = "TS 24.229 §7.6"

var (
	alternativeType   = simpleType{oneOf: "emergency restoration"}
	alternativeAction = simpleType{oneOf: "emergency-registration initial-registration anonymous-emergencycall"}
)

func (*IMS3GPP) name() xmltree.Name { return plain("ims-3gpp") }

func (m *IMS3GPP) bind(b *binder) {
	b.begin(&m.Extra, ims3GPPClause)
	b.attr("Version", plain("version"), required, versionField{&m.Version}, &decimal)
	one(b, "AlternativeService", plain("alternative-service"), &m.AlternativeService)
	b.leaf("ServiceInfo", plain("service-info"), optional, optionalText{&m.ServiceInfo}, &anyString)
	b.end(anyElements | anyAttributes)
}

func (s *AlternativeService) bind(b *binder) {
	b.begin(&s.Extra, ims3GPPClause)
	b.keyword("Type", "type", required, (*string)(&s.Type), &s.TypeAsElement, &alternativeType)
	b.leaf("Reason", plain("reason"), required, text(&s.Reason), &anyString)
	b.anyOrder()
	b.keyword("Action", "action", optional, (*string)(&s.Action), &s.ActionAsElement, &alternativeAction)
	b.end(anyElements | anyAttributes)
}

// A versionField is "1" by default.
type versionField struct{ p *string }

func (f versionField) get() (string, bool) { return cmp.Or(*f.p, "1"), *f.p == "" }
func (f versionField) set(s string) bool   { *f.p = s; return s != "" }

// keyword binds a child that holds a word, as text or as an empty element.
// Later releases may add words, so one that is not known is only a warning.
func (b *binder) keyword(field, local string, use presence, word *string, asElement *bool, known *simpleType) {
	name := plain(local)
	if b.out != nil {
		if *asElement && *word != "" {
			b.checkName(field, *word)
			b.out.Children = append(b.out.Children, Element{Name: local, Children: []Element{{Name: *word}}})
		} else {
			b.leaf(field, name, use, text(word), &token)
		}
		return
	}
	n := b.single(field, name, use, func(n *xmltree.Node) bool {
		if inner := n.First; inner != nil && inner.Space == "" && inner.Next == nil && len(n.Attrs) == 0 &&
			isBare(inner) && xmltree.Trim(n.Text+inner.Text+inner.Tail) == "" {
			*word, *asElement = inner.Local, true
			return true
		}
		return b.readLeaf(field, n, use, text(word), &token)
	})
	if n != nil && b.findings != nil && !known.allows(*word) {
		b.report(ruleAlternativeService, n.Offset, field, known.complaint(*word))
	}
}
