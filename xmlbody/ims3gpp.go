package xmlbody

import (
	"cmp"
	"fmt"

	"github.com/imscodec/imscodec/internal/fault"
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
	Type   AlternativeType `json:"typeName"`
	Reason string          `json:"reason"`
	// Action is the first action. Further actions and types are in Extra.Elements.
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
	b.firstOfEach()
	b.anyOrder()
	one(b, "AlternativeService", plain("alternative-service"), &m.AlternativeService)
	b.leaf("ServiceInfo", plain("service-info"), optional, optionalText{&m.ServiceInfo}, &anyString)
	b.end(anyElements | anyAttributes)
	if b.findings != nil {
		b.checkChoice()
	}
}

// checkChoice checks that the body starts with an alternative service or service
// information. The DTD of TS 34.229-3 lets it have neither, and the schema does not.
func (b *binder) checkChoice() {
	n := b.in.First
	for n != nil && n.Name != plain("alternative-service") && n.Name != plain("service-info") {
		n = n.Next
	}
	switch n {
	case nil:
		b.report(ruleAlternativeService, b.in.Offset, "AlternativeService",
			`expected the element "alternative-service" or "service-info", found neither`)
	case b.in.First:
	default:
		b.report(ruleOrder, n.Offset, "",
			"expected "+fault.Quote(n.Local)+" before "+fault.Quote(b.in.First.Local)+", found it after")
	}
}

func (s *AlternativeService) bind(b *binder) {
	b.begin(&s.Extra, ims3GPPClause)
	b.firstOfEach()
	b.keyword("Type", "type", required, (*string)(&s.Type), &s.TypeAsElement)
	b.leaf("Reason", plain("reason"), required, text(&s.Reason), &anyString)
	b.anyOrder()
	b.keyword("Action", "action", optional, (*string)(&s.Action), &s.ActionAsElement)
	if b.findings != nil {
		b.checkKeywords("Type", "type", &alternativeType, string(AlternativeTypeEmergency), 1)
		b.checkKeywords("Action", "action", &alternativeAction, string(AlternativeActionEmergencyRegistration), 3)
	}
	b.end(anyElements | anyAttributes)
}

// checkKeywords checks each child of a name, of which there may be several. One
// word has a fixed position among all children (TS 24.229 clause 7.6.3). Later
// releases may add words, so one that is not known is only a warning.
func (b *binder) checkKeywords(field, local string, known *simpleType, fixed string, position int) {
	i := 0
	for n := b.in.First; n != nil; n = n.Next {
		i++
		isRefused := n.Place != 0 && !n.Taken // and so reported
		var word string
		if n.Name != plain(local) || isRefused || !b.readKeyword(field, n, required, &word, new(bool)) {
			continue
		}
		switch {
		case !known.allows(word):
			b.report(ruleAlternativeService, n.Offset, field, known.complaint(word))
		case word == fixed && i > position && (n.Place == 0 || position > 1):
			b.report(ruleAlternativeService, n.Offset, field,
				fmt.Sprintf("expected %q as child %d of the alternative service, found it as child %d", word, position, i))
		}
	}
}

// A versionField is "1" by default.
type versionField struct{ p *string }

func (f versionField) get() (string, bool) { return cmp.Or(*f.p, "1"), *f.p == "" }
func (f versionField) set(s string) bool   { *f.p = s; return s != "" }

// keyword binds a child that holds a word, as text or as an empty element.
func (b *binder) keyword(field, local string, use presence, word *string, asElement *bool) {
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
	b.single(field, name, use, func(n *xmltree.Node) bool { return b.readKeyword(field, n, use, word, asElement) })
}

func (b *binder) readKeyword(field string, n *xmltree.Node, use presence, word *string, asElement *bool) bool {
	inner := n.First
	if inner != nil && inner.Space == "" && inner.Next == nil && len(n.Attrs) == 0 &&
		isBare(inner) && xmltree.Trim(n.Text+inner.Text+inner.Tail) == "" {
		*word, *asElement = inner.Local, true
		return true
	}
	return b.readLeaf(field, n, use, text(word), &token)
}
