package shapes

import (
	"errors"
	"strconv"

	"github.com/imscodec/imscodec/internal/jsonform"
	"github.com/imscodec/imscodec/xmlbody"
)

// xmlShapes holds the union MsgBodyTypes of clause 7.3.4, widened by the
// XCAPMessage of clause 6.4, and the records of clause 7.3.7.
func xmlShapes() []jsonform.Shape {
	type document = xmlbody.Document
	documents := []jsonform.Alternative[document]{
		jsonform.Is[document, *xmlbody.RegInfo]("regE"),
		jsonform.Is[document, *xmlbody.IMS3GPP]("IMCNBody"),
		jsonform.Is[document, *xmlbody.Simservs]("simservs"),
		jsonform.Is[document, *xmlbody.XCAPError]("xcap_error"),
		jsonform.Is[document, *xmlbody.RuleSet]("ruleset"),
		jsonform.Is[document, *xmlbody.Rule]("rule"),
		jsonform.Is[document, *xmlbody.Conditions]("conditions"),
		jsonform.Is[document, *xmlbody.Actions]("actions"),
		jsonform.Is[document, *xmlbody.ForwardTo]("forward_to"),
		jsonform.Is[document, *xmlbody.One]("one"),
		jsonform.Is[document, *xmlbody.Many]("many"),
		jsonform.Is[document, *xmlbody.Except]("except"),
		jsonform.Is[document, xmlbody.NoReplyTimer]("noReplyTimer"),
		jsonform.Is[document, xmlbody.Target]("target"),
		jsonform.Is[document, xmlbody.Allow]("allow"),
		jsonform.Is[document, xmlbody.DefaultBehaviour]("default_behaviour"),
		elementBranch[document](),
	}
	documents = append(append(documents, serviceBranches[document]()...), conditionBranches[document]()...)
	return []jsonform.Shape{
		jsonform.Choice(documents...),
		jsonform.Choice(append(serviceBranches[xmlbody.Service](), elementBranch[xmlbody.Service]())...),
		jsonform.Choice(append(conditionBranches[xmlbody.Condition](), elementBranch[xmlbody.Condition]())...),
		jsonform.View(viewRegInfo, reginfoElement.regInfo),
		jsonform.View(viewRegistration, registration.registration),
		jsonform.View(viewIMS3GPP, imcnBody.ims3GPP),
	}
}

func elementBranch[T any]() jsonform.Alternative[T] {
	return jsonform.Is[T, *xmlbody.Element]("element")
}

func serviceBranches[T any]() []jsonform.Alternative[T] {
	return []jsonform.Alternative[T]{
		jsonform.Is[T, *xmlbody.Diversion]("communication_diversion"),
		jsonform.Is[T, *xmlbody.IncomingBarring]("incoming_communication_barring"),
		jsonform.Is[T, *xmlbody.OutgoingBarring]("outgoing_communication_barring"),
		jsonform.Is[T, *xmlbody.Waiting]("communication_waiting"),
		jsonform.Is[T, *xmlbody.OIP]("originating_identity_presentation"),
		jsonform.Is[T, *xmlbody.OIR]("originating_identity_presentation_restriction"),
		jsonform.Is[T, *xmlbody.TIP]("terminating_identity_presentation"),
		jsonform.Is[T, *xmlbody.TIR]("terminating_identity_presentation_restriction"),
	}
}

func conditionBranches[T any]() []jsonform.Alternative[T] {
	return []jsonform.Alternative[T]{
		jsonform.Is[T, xmlbody.Flag]("flag"),
		jsonform.Is[T, xmlbody.Media]("media"),
		jsonform.Is[T, xmlbody.PresenceStatus]("presence_status"),
		jsonform.Is[T, *xmlbody.Identity]("identity"),
		jsonform.Is[T, *xmlbody.Sphere]("sphere"),
		jsonform.Is[T, *xmlbody.Validity]("validity"),
		jsonform.Is[T, *xmlbody.ExternalList]("external_list"),
	}
}

// A sequenceExtra is an Extra whose elements are the sequence's anyName.
type sequenceExtra struct {
	Attrs    []xmlbody.Attr    `json:"attr,omitzero"`
	Elements []xmlbody.Element `json:"sequence.anyName,omitzero"`
	Text     string            `json:"strayText,omitzero"`
	Missing  []string          `json:"missing,omitzero"`
}

type reginfoElement struct {
	Registrations []xmlbody.Registration `json:"sequence.registration,omitzero"`
	Version       uint32                 `json:"version"`
	State         xmlbody.State          `json:"state"`
	sequenceExtra
}

func viewRegInfo(r xmlbody.RegInfo) reginfoElement {
	return reginfoElement{r.Registrations, r.Version, r.State, sequenceExtra(r.Extra)}
}

func (v reginfoElement) regInfo() (xmlbody.RegInfo, error) {
	return xmlbody.RegInfo{Registrations: v.Registrations, Version: v.Version, State: v.State,
		Extra: xmlbody.Extra(v.sequenceExtra)}, nil
}

type registration struct {
	Contacts []xmlbody.Contact `json:"sequence.contact,omitzero"`
	AOR      string            `json:"aor"`
	ID       string            `json:"id"`
	State    xmlbody.State     `json:"state"`
	sequenceExtra
}

func viewRegistration(r xmlbody.Registration) registration {
	return registration{r.Contacts, r.AOR, r.ID, r.State, sequenceExtra(r.Extra)}
}

func (v registration) registration() (xmlbody.Registration, error) {
	return xmlbody.Registration{Contacts: v.Contacts, AOR: v.AOR, ID: v.ID, State: v.State,
		Extra: xmlbody.Extra(v.sequenceExtra)}, nil
}

// An imcnBody is an IMCN_Subsystem_XMLBody, whose version is an integer (clause
// 7.3.7.2). Any other, such as the decimal of later releases, is VersionText.
type imcnBody struct {
	AlternativeService *xmlbody.AlternativeService `json:"alternativeService,omitzero"`
	ServiceInfo        *string                     `json:"serviceInfo,omitzero"`
	Version            *int32                      `json:"version,omitzero"`
	VersionText        string                      `json:"versionText,omitzero"`
	xmlbody.Extra
}

func viewIMS3GPP(m xmlbody.IMS3GPP) imcnBody {
	v := imcnBody{
		AlternativeService: m.AlternativeService, ServiceInfo: m.ServiceInfo, VersionText: m.Version, Extra: m.Extra,
	}
	if n, err := strconv.ParseInt(m.Version, 10, 32); err == nil && strconv.FormatInt(n, 10) == m.Version {
		v.Version, v.VersionText = new(int32(n)), ""
	}
	return v
}

func (v imcnBody) ims3GPP() (xmlbody.IMS3GPP, error) {
	m := xmlbody.IMS3GPP{
		AlternativeService: v.AlternativeService, ServiceInfo: v.ServiceInfo, Version: v.VersionText, Extra: v.Extra,
	}
	if v.Version != nil {
		if v.VersionText != "" {
			return xmlbody.IMS3GPP{}, errors.New("expected either version or versionText")
		}
		m.Version = strconv.Itoa(int(*v.Version))
	}
	return m, nil
}
