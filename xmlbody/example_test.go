package xmlbody_test

import (
	"fmt"
	"log"

	"github.com/imscodec/imscodec/xmlbody"
)

func ExampleDecode() {
	document, err := xmlbody.Decode([]byte(`<?xml version="1.0"?>
		<r:reginfo xmlns:r="urn:ietf:params:xml:ns:reginfo" version="3" state="full">
		  <r:registration aor="sip:ue@ims.example.org" id="r1" state="active">
		    <r:contact id="c1" state="active" event="shortened" expires="60">
		      <r:uri>sip:ue@192.0.2.10</r:uri>
		    </r:contact>
		  </r:registration>
		</r:reginfo>`))
	if err != nil {
		log.Fatal(err)
	}
	if info, ok := document.(*xmlbody.RegInfo); ok {
		contact := info.Registrations[0].Contacts[0]
		fmt.Println(info.Version, contact.URI, contact.Event, *contact.Expires)
	}
	// Output: 3 sip:ue@192.0.2.10 shortened 60
}

func ExampleEncode() {
	wire, err := xmlbody.Encode(&xmlbody.IMS3GPP{AlternativeService: &xmlbody.AlternativeService{
		Type:   xmlbody.AlternativeTypeEmergency,
		Reason: "Use CS & try again",
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", wire)
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <ims-3gpp version="1"><alternative-service><type>emergency</type><reason>Use CS &amp; try again</reason></alternative-service></ims-3gpp>
}

func ExampleCheck() {
	for _, finding := range xmlbody.Check([]byte(`<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" state="FULL"/>`)) {
		fmt.Println(finding)
	}
	// Output:
	// offset 0: error: expected the attribute "version", found none [xml.missing-attribute] (RFC 3680 §5.4)
	// offset 48: error: expected one of "full", "partial", found "FULL" [xml.value] (RFC 3680 §5.4)
}

func ExampleServiceOf() {
	document, err := xmlbody.Decode([]byte(`
		<simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:cp="urn:ietf:params:xml:ns:common-policy">
		  <outgoing-communication-barring active="true"><cp:ruleset><cp:rule id="abroad">
		    <cp:conditions><international/></cp:conditions>
		    <cp:actions><allow>false</allow></cp:actions>
		  </cp:rule></cp:ruleset></outgoing-communication-barring>
		</simservs>`))
	if err != nil {
		log.Fatal(err)
	}
	if barring, ok := xmlbody.ServiceOf[*xmlbody.OutgoingBarring](document.(*xmlbody.Simservs)); ok {
		rule, _ := barring.RuleSet.Get("abroad")
		fmt.Println(rule.Conditions.Has(xmlbody.FlagInternational), rule.Conditions.Has(xmlbody.FlagRoaming), *rule.Actions.Allow)
	}
	// Output: true false false
}
