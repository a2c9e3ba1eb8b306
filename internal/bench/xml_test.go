package bench

import (
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/xmlbody"
)

// peerRegInfo is a reginfo document as a user of encoding/xml would declare it.
type peerRegInfo struct {
	XMLName       xml.Name `xml:"urn:ietf:params:xml:ns:reginfo reginfo"`
	Version       uint32   `xml:"version,attr"`
	State         string   `xml:"state,attr"`
	Registrations []struct {
		AOR      string `xml:"aor,attr"`
		ID       string `xml:"id,attr"`
		State    string `xml:"state,attr"`
		Contacts []struct {
			ID      string `xml:"id,attr"`
			State   string `xml:"state,attr"`
			Event   string `xml:"event,attr"`
			Expires uint64 `xml:"expires,attr"`
			Q       string `xml:"q,attr"`
			URI     string `xml:"uri"`
			Params  []struct {
				Name  string `xml:"name,attr"`
				Value string `xml:",chardata"`
			} `xml:"unknown-param"`
		} `xml:"contact"`
	} `xml:"registration"`
}

const regInfoVector = "xml/reginfo-kamailio-scscf.xml"

func BenchmarkXMLDecode(b *testing.B) {
	wire := codectest.Vector(b, regInfoVector)
	compare(b, "reginfo", len(wire),
		impl{"peer", func() error { return xml.Unmarshal(wire, new(peerRegInfo)) }},
		impl{"imscodec", func() error { return errorOf(xmlbody.Decode(wire)) }})
}

func BenchmarkXMLEncode(b *testing.B) {
	wire := codectest.Vector(b, regInfoVector)
	var theirs peerRegInfo
	if err := xml.Unmarshal(wire, &theirs); err != nil {
		b.Fatal(err)
	}
	ours := must(xmlbody.Decode(wire))
	compare(b, "reginfo", len(wire),
		impl{"peer", func() error { return errorOf(xml.Marshal(&theirs)) }},
		impl{"imscodec", func() error { return errorOf(xmlbody.Encode(ours)) }})
}

func BenchmarkScaleXML(b *testing.B) {
	const contact = `<contact id="c" state="active" event="registered"><uri>sip:ue@192.0.2.10</uri>`
	const registration = `<registration aor="sip:ue@example.org" id="r" state="active">`
	// Each item, with its number in place of "#", is repeated between before and after.
	for _, d := range []struct{ name, before, item, after string }{
		{"registrations", ">", `<registration aor="sip:#@example.org" id="r#" state="init"/>`, ""},
		{"contacts", ">" + registration, strings.Replace(contact, `"c"`, `"c#"`, 1) + "</contact>", "</registration>"},
		{"params", ">" + registration + contact, `<unknown-param name="p#">"&lt;#&gt;"</unknown-param>`, "</contact></registration>"},
		{"attributes", `><x xmlns="urn:example"`, ` attribute#="value"`, "/>"},
		{"namespaces", ">", `<p:x xmlns:p="urn:example:#">p:y</p:x>`, ""},
	} {
		document := func(times int) []byte {
			text := []byte(`<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="0" state="full"` + d.before)
			for i := range 8 * times {
				text = append(text, strings.ReplaceAll(d.item, "#", fmt.Sprintf("%03d", i))...)
			}
			return append(text, d.after+"</reginfo>"...)
		}
		scale(b, "decode-"+d.name, func(times int) (func() error, int) {
			wire := document(times)
			return func() error { return errorOf(xmlbody.Decode(wire)) }, len(wire)
		})
		scale(b, "encode-"+d.name, func(times int) (func() error, int) {
			wire := document(times)
			value := must(xmlbody.Decode(wire))
			return func() error { return errorOf(xmlbody.Encode(value)) }, len(wire)
		})
		scale(b, "check-"+d.name, func(times int) (func() error, int) {
			wire := document(times)
			return func() error { return diag.FirstError(xmlbody.Check(wire)) }, len(wire)
		})
	}
}
