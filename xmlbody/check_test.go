package xmlbody_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/xmlbody"
)

func TestCheck(t *testing.T) {
	registrations := func(text string) string { return `<reginfo @reg @gr version="0" state="full">` + text + `</reginfo>` }
	contacts := func(text string) string {
		return registrations(`<registration aor="sip:a" id="a" state="init">` + text + `</registration>`)
	}
	alternative := func(text string) string {
		return `<ims-3gpp version="1"><alternative-service><type>emergency</type><reason/>` + text + `</alternative-service></ims-3gpp>`
	}
	const contact = `<contact id="c" state="active" event="created">`
	const first = "Registrations[0].Contacts[0]"
	// Each document has one fault, whose place is marked with a bar.
	for _, test := range []struct{ wire, rule, path string }{
		{`| <?xml version="1.0"?><a/>`, "xml.declaration", ""},
		{`<?xml |version="1.1"?><a/>`, "xml.declaration", ""},
		{`<?xml version="1.0" |encoding="UTF-16"?><a/>`, "xml.encoding-label", ""},
		{`|<?xml version="1.0" encoding="ISO-8859-1"?>` + registrations(""), "xml.utf-8", ""},
		{`|<ss:communication-waiting xmlns=""/>`, "xml.undeclared-namespace", ""},
		{`|<communication-waiting/>`, "xml.undeclared-namespace", ""},
		{`|<reginfo version="0" state="full"/>`, "xml.root", ""},
		{`|<cp:call-forwarding @ut/>`, "xml.root", ""},
		{`|<flexible-alerting-default @ut/>`, "xml.unknown-element", ""},
		{`<simservs @ut>|<flexible-alerting-default active="false"/></simservs>`, "xml.unknown-element", "Services[0]"},
		{`<simservs @ut>|<busy/></simservs>`, "xml.unexpected-element", "Services[0]"},
		{`|<ims-3gpp><service-info/></ims-3gpp>`, "xml.missing-attribute", "Version"},
		{`<ims-3gpp |version="one"><service-info/></ims-3gpp>`, "xml.value", "Version"},
		{`|<ims-3gpp version="1"/>`, "xml.alternative-service", "AlternativeService"},
		{`<ims-3gpp version="1"><a/>|<service-info/></ims-3gpp>`, "xml.order", ""},
		{alternative(`|<action>later</action>`), "xml.alternative-service", "AlternativeService.Action"},
		{alternative(`<type>restoration</type>|<type>emergency</type>`), "xml.alternative-service", "AlternativeService.Type"},
		{alternative(`<action>initial-registration</action>|<action>later</action>`), "xml.alternative-service", "AlternativeService.Action"},
		{alternative(`<a/>|<action>emergency-registration</action>`), "xml.alternative-service", "AlternativeService.Action"},
		{`<ims-3gpp version="1"><alternative-service>|<type>later</type><reason/></alternative-service></ims-3gpp>`, "xml.alternative-service", "AlternativeService.Type"},
		{`<ims-3gpp version="1"><alternative-service><reason/>|<type>emergency</type></alternative-service></ims-3gpp>`, "xml.order", "AlternativeService"},
		{contacts(`|` + contact + `</contact>`), "xml.missing-element", first + ".URI"},
		{contacts(contact + `|<uri>no scheme</uri></contact>`), "xml.value", first + ".URI"},
		{contacts(contact + `<uri |a="">sip:a</uri></contact>`), "xml.unexpected-attribute", first + ".URI"},
		{contacts(contact + `<uri>sip:a</uri>|<path/></contact>`), "xml.unexpected-element", first + ".Elements"},
		{contacts(contact + `<uri>sip:a</uri><gr:pub-gruu uri="sip:a"/>|<gr:pub-gruu uri="sip:b"/></contact>`), "xml.repeated-element", first + ".PubGRUU"},
		{contacts(contact + `<uri>sip:a</uri><display-name |xml:lang="e n"/></contact>`), "xml.value", first + ".DisplayName.Lang"},
		{contacts(`|<contact id="c" state="active" event="shortened"><uri>sip:a</uri></contact>`), "xml.event-attribute", first + ".Expires"},
		{contacts(`|<contact id="c" state="terminated" event="probation"><uri>sip:a</uri></contact>`), "xml.event-attribute", first + ".RetryAfter"},
		{contacts(contact + `<uri>sip:a</uri></contact><contact |id="c" state="active" event="created"><uri>sip:b</uri></contact>`), "xml.unique", "Registrations[0].Contacts[1].ID"},
		{registrations(`<registration aor="sip:a" id="a" state="init"/><registration |aor="sip:a" id="b" state="init"/>`), "xml.unique", "Registrations[1].AOR"},
		{registrations(`|<registration aor="sip:a" id="a" state="init">text</registration>`), "xml.unexpected-text", "Registrations[0].Text"},
		{`<simservs @ut><communication-diversion>|<NoReplyTimer>4</NoReplyTimer></communication-diversion></simservs>`, "xml.value", "Services[0].NoReplyTimer"},
		{`<communication-waiting @ut |active="True"/>`, "xml.value", "Active"},
		{`|<notify-caller @ut>yes</notify-caller>`, "xml.value", ""},
		{`<cp:actions @ut><allow>1</allow>|<allow>no</allow></cp:actions>`, "xml.value", "Allow"},
		{`<cp:validity @ut>|<cp:from>2026-02-29T00:00:00</cp:from><cp:until>2028-02-29T24:00:00.0-14:00</cp:until></cp:validity>`, "xml.value", "Periods[0].From"},
		{`|<xcap-error @xe/>`, "xml.missing-element", "Conflict"},
		{`<xcap-error @xe>|<full><a/></full></xcap-error>`, "xml.unknown-element", "Conflict.Kind"},
	} {
		marked := spell(test.wire)
		wire := []byte(strings.Replace(marked, "|", "", 1))
		got := xmlbody.Check(wire)
		if len(got) != 1 || got[0].Rule != test.rule || got[0].Path != test.path || got[0].Offset != strings.Index(marked, "|") {
			t.Errorf("%s\ngot %#v", test.wire, got)
			continue
		}
		codec.RoundTrip(t, wire)
		strict := xmlbody.Decoder{Strict: true}
		if _, err := strict.Decode(wire); errors.Is(err, diag.ErrNonconforming) != (got[0].Severity == diag.SeverityError) {
			t.Errorf("%s: a strict decoder gives %v", test.wire, err)
		}
	}
}

func TestGoldenConforms(t *testing.T) {
	for _, path := range codectest.Glob(t, "../testdata/xml/*.norm") {
		findings := xmlbody.Check(codectest.Read(t, path))
		if sloppy := strings.Contains(filepath.Base(path), "sloppy"); sloppy != (findings != nil) {
			t.Errorf("%s: got %v", path, findings)
		}
	}
}

func TestFindingsAreBounded(t *testing.T) {
	// Every finding is of the one rule xml.missing-attribute.
	if got := xmlbody.Check([]byte(spell("<reginfo @reg>" + strings.Repeat("<registration/>", 5000) + "</reginfo>"))); len(got) != 100 {
		t.Errorf("got %d findings", len(got))
	}
}
