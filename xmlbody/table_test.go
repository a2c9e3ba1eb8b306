package xmlbody_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/xmlbody"
)

// The expectations of this file are those of the schemas: RFC 3680 §5.4, RFC 4745
// §13, RFC 4825 §11.2, RFC 5628 §9, TS 24.229 §7.6, and those of simservs.

const (
	simservsPrefixes = ` xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap"` +
		` xmlns:cp="urn:ietf:params:xml:ns:common-policy" xmlns:ocp="urn:oma:xml:xdm:common-policy"`
	conflictStart = `<xcap-error xmlns="urn:ietf:params:xml:ns:xcap-error">`
)

// Each of these has every attribute and element of its schema.
const (
	wholeRegInfo = `<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" xmlns:gr="urn:ietf:params:xml:ns:gruuinfo"
		version="0" state="full"><registration aor="sip:a" id="r" state="init">
		<contact id="c" state="active" event="created" duration-registered="1" expires="2" retry-after="3" q="0.5"
		callid="i" cseq="4"><uri>sip:c</uri><display-name xml:lang="en">n</display-name>
		<unknown-param name="p">v</unknown-param><gr:pub-gruu uri="sip:p"/><gr:temp-gruu uri="sip:t" first-cseq="5"/>
		</contact></registration></reginfo>`
	wholeSimservs = `<simservs` + simservsPrefixes + `><communication-diversion active="true">
		<NoReplyTimer>20</NoReplyTimer><cp:ruleset><cp:rule id="r"><cp:conditions>
		<cp:identity><cp:one id="sip:o"/><cp:many domain="m"><cp:except domain="x" id="sip:x"/></cp:many></cp:identity>
		<cp:sphere value="work"/><cp:validity><cp:from>2026-01-01T00:00:00Z</cp:from>
		<cp:until>2026-01-02T00:00:00Z</cp:until></cp:validity>
		<ocp:external-list><ocp:entry anc="http://a"/></ocp:external-list></cp:conditions>
		<cp:actions><allow>true</allow><forward-to><target>sip:t</target><notify-caller>true</notify-caller>
		<reveal-identity-to-caller>true</reveal-identity-to-caller>
		<reveal-served-user-identity-to-caller>true</reveal-served-user-identity-to-caller>
		<notify-served-user>true</notify-served-user>
		<notify-served-user-on-outbound-call>true</notify-served-user-on-outbound-call>
		<reveal-identity-to-target>true</reveal-identity-to-target></forward-to></cp:actions>
		</cp:rule></cp:ruleset></communication-diversion>
		<originating-identity-presentation-restriction><default-behaviour>presentation-restricted</default-behaviour>
		</originating-identity-presentation-restriction></simservs>`
	wholeIMS3GPP = `<ims-3gpp version="1"><alternative-service><type>emergency</type><reason>r</reason>
		<action>emergency-registration</action></alternative-service></ims-3gpp>`
	wholeUniqueness = conflictStart + `<uniqueness-failure phrase="p"><exists field="f"><alt-value>v</alt-value></exists>
		</uniqueness-failure></xcap-error>`
	wholeNoParent = conflictStart + `<no-parent><ancestor>http://a</ancestor></no-parent></xcap-error>`
)

// Words that are values of a simple type, or not.
const (
	legalLongs, illegalLongs       = "0 18446744073709551615", "-1 a 18446744073709551616"
	legalBooleans, illegalBooleans = "true false 1 0", "TRUE 2"
	legalReveals, illegalReveals   = "true false not-reveal-GRUU", "1 0"
	legalURIs, illegalURIs         = "sip:b tel:+1", "%"
	legalTimes, illegalTimes       = "2026-02-28T23:59:59+01:00", "2026-02-29T00:00:00Z 2026-01-01"
	legalStrings                   = "% a"
)

// standardItems has each attribute and simple element: its text in a whole
// document, whether it is required, and values that it may and may not have.
var standardItems = []struct {
	document, item string
	required       bool
	legal, illegal string
}{
	{wholeRegInfo, `version="0"`, true, "4294967295", "-1 a"},
	{wholeRegInfo, `state="full"`, true, "full partial", "init active terminated"},
	{wholeRegInfo, `aor="sip:a"`, true, legalURIs, illegalURIs},
	{wholeRegInfo, `id="r"`, true, legalStrings, ""},
	{wholeRegInfo, `state="init"`, true, "init active terminated", "full partial"},
	{wholeRegInfo, `id="c"`, true, legalStrings, ""},
	{wholeRegInfo, `state="active"`, true, "active terminated", "init full partial"},
	{wholeRegInfo, `event="created"`, true,
		"registered created refreshed shortened expired deactivated probation unregistered rejected", "active"},
	{wholeRegInfo, `duration-registered="1"`, false, legalLongs, illegalLongs},
	{wholeRegInfo, `expires="2"`, false, legalLongs, illegalLongs},
	{wholeRegInfo, `retry-after="3"`, false, legalLongs, illegalLongs},
	{wholeRegInfo, `q="0.5"`, false, legalStrings, ""},
	{wholeRegInfo, `callid="i"`, false, legalStrings, ""},
	{wholeRegInfo, `cseq="4"`, false, legalLongs, illegalLongs},
	{wholeRegInfo, `<uri>sip:c</uri>`, true, legalURIs, illegalURIs},
	{wholeRegInfo, `xml:lang="en"`, false, "de-CH", "1 a_b"},
	{wholeRegInfo, `name="p"`, true, legalStrings, ""},
	{wholeRegInfo, `uri="sip:p"`, true, legalURIs, illegalURIs},
	{wholeRegInfo, `uri="sip:t"`, true, legalURIs, illegalURIs},
	{wholeRegInfo, `first-cseq="5"`, true, legalLongs, illegalLongs},

	{wholeSimservs, `active="true"`, false, legalBooleans, illegalBooleans},
	{wholeSimservs, `<NoReplyTimer>20</NoReplyTimer>`, false, "5 180", "4 181"},
	{wholeSimservs, `id="r"`, true, "a_1", "1 a:b"},
	{wholeSimservs, `id="sip:o"`, true, legalURIs, illegalURIs},
	{wholeSimservs, `domain="m"`, false, legalStrings, ""},
	{wholeSimservs, `domain="x"`, false, legalStrings, ""},
	{wholeSimservs, `id="sip:x"`, false, legalURIs, illegalURIs},
	{wholeSimservs, `value="work"`, true, legalStrings, ""},
	{wholeSimservs, `<cp:from>2026-01-01T00:00:00Z</cp:from>`, true, legalTimes, illegalTimes},
	{wholeSimservs, `<cp:until>2026-01-02T00:00:00Z</cp:until>`, true, legalTimes, illegalTimes},
	{wholeSimservs, `anc="http://a"`, false, legalURIs, illegalURIs},
	{wholeSimservs, leafOf("allow", "true"), false, legalBooleans, illegalBooleans},
	{wholeSimservs, leafOf("target", "sip:t"), true, legalURIs, illegalURIs},
	{wholeSimservs, leafOf("notify-caller", "true"), false, legalBooleans, illegalBooleans},
	{wholeSimservs, leafOf("reveal-identity-to-caller", "true"), false, legalReveals, illegalReveals},
	{wholeSimservs, leafOf("reveal-served-user-identity-to-caller", "true"), false, legalReveals, illegalReveals},
	{wholeSimservs, leafOf("notify-served-user", "true"), false, legalBooleans, illegalBooleans},
	{wholeSimservs, leafOf("notify-served-user-on-outbound-call", "true"), false, legalBooleans, illegalBooleans},
	{wholeSimservs, leafOf("reveal-identity-to-target", "true"), false, legalReveals, illegalReveals},
	{wholeSimservs, leafOf("default-behaviour", "presentation-restricted"), false,
		"presentation-restricted presentation-not-restricted", "restricted"},

	{wholeIMS3GPP, `version="1"`, true, "1.5", "a"},
	{wholeIMS3GPP, leafOf("type", "emergency"), true, "emergency restoration", "a"},
	{wholeIMS3GPP, leafOf("reason", "r"), true, legalStrings, ""},
	{wholeIMS3GPP, leafOf("action", "emergency-registration"), false,
		"emergency-registration initial-registration anonymous-emergencycall", "a"},

	{wholeUniqueness, `phrase="p"`, false, legalStrings, ""},
	{wholeUniqueness, `field="f"`, true, legalStrings, ""},
	{wholeUniqueness, leafOf("alt-value", "v"), false, legalStrings, ""},
	{wholeNoParent, leafOf("ancestor", "http://a"), false, legalURIs, illegalURIs},
}

func leafOf(name, text string) string { return "<" + name + ">" + text + "</" + name + ">" }

// withValue gives an attribute or a simple element another value.
func withValue(item, value string) string {
	if name, _, isAttribute := strings.Cut(item, `="`); isAttribute {
		return name + `="` + value + `"`
	}
	name, _, _ := strings.Cut(item[1:], ">")
	return leafOf(name, value)
}

func TestItemsFollowTheSchemas(t *testing.T) {
	for _, c := range standardItems {
		require.Equal(t, 1, strings.Count(c.document, c.item), c.item)
		expect := func(item string, isWrong bool) {
			found := xmlbody.Check([]byte(strings.Replace(c.document, c.item, item, 1)))
			if len(found) > 0 != isWrong {
				t.Errorf("%q in place of %s gives %v", item, c.item, found)
			}
		}
		expect("", c.required)
		for value := range strings.FieldsSeq(c.legal) {
			expect(withValue(c.item, value), false)
		}
		for value := range strings.FieldsSeq(c.illegal) {
			expect(withValue(c.item, value), true)
		}
	}
}

func TestEmptyElementsHaveTheirDefaults(t *testing.T) {
	d, err := xmlbody.Decode([]byte(`<forward-to` + simservsPrefixes + `><target/><notify-caller/>
		<reveal-identity-to-caller/><reveal-served-user-identity-to-caller/><notify-served-user/>
		<notify-served-user-on-outbound-call/><reveal-identity-to-target/></forward-to>`))
	require.NoError(t, err)
	want := &xmlbody.ForwardTo{
		NotifyCaller: new(true), NotifyServedUser: new(false), NotifyServedUserOnOutboundCall: new(false),
		RevealIdentityToCaller: "true", RevealServedUserIdentityToCaller: "true", RevealIdentityToTarget: "true",
	}
	if diff := cmp.Diff(want, d); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	d, err = xmlbody.Decode([]byte(`<default-behaviour` + simservsPrefixes + `/>`))
	require.NoError(t, err)
	if diff := cmp.Diff(xmlbody.DefaultBehaviour("presentation-restricted"), d); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestElementsHaveTheirTypes(t *testing.T) {
	types := map[string]string{
		"simservs": "Simservs", "communication-diversion": "Diversion", "communication-waiting": "Waiting",
		"incoming-communication-barring": "IncomingBarring", "outgoing-communication-barring": "OutgoingBarring",
		"originating-identity-presentation": "OIP", "originating-identity-presentation-restriction": "OIR",
		"terminating-identity-presentation": "TIP", "terminating-identity-presentation-restriction": "TIR",
		"forward-to": "ForwardTo", "target": "Target", "default-behaviour": "DefaultBehaviour", "allow": "Allow",
		"NoReplyTimer": "NoReplyTimer", "media": "Media", "presence-status": "PresenceStatus",
		"cp:ruleset": "RuleSet", "cp:rule": "Rule", "cp:conditions": "Conditions", "cp:actions": "Actions",
		"cp:identity": "Identity", "cp:one": "One", "cp:many": "Many", "cp:except": "Except", "cp:sphere": "Sphere",
		"cp:validity": "Validity", "ocp:external-list": "ExternalList",
		"cp:busy": "Element", "other-identity": "Element", "rule": "Element", // in another namespace
	}
	for flag := range strings.FieldsSeq(`anonymous communication-diverted rule-deactivated not-registered busy no-answer
		not-reachable roaming international international-exHC ocp:other-identity ocp:anonymous-request`) {
		types[flag] = "Flag"
	}
	texts := map[string]string{"allow": "true", "NoReplyTimer": "5"}
	for name, want := range types {
		d, err := xmlbody.Decode([]byte("<" + name + simservsPrefixes + ">" + texts[name] + "</" + name + ">"))
		require.NoError(t, err, name)
		if _, got, _ := strings.Cut(fmt.Sprintf("%T", d), "."); got != want {
			t.Errorf("%s is a %s, want a %s", name, got, want)
		}
	}
}

func TestConflictKinds(t *testing.T) {
	known := strings.Fields(`extension schema-validation-error not-xml-frag no-parent cannot-insert not-xml-att-value
		uniqueness-failure not-well-formed constraint-failure cannot-delete not-utf-8`)
	contents := map[string]string{"uniqueness-failure": `<exists field="f"/>`}
	for _, kind := range append([]string{"other"}, known...) {
		found := xmlbody.Check([]byte(conflictStart + leafOf(kind, contents[kind]) + "</xcap-error>"))
		if len(found) == 0 != slices.Contains(known, kind) {
			t.Errorf("%s gives %v", kind, found)
		}
	}
}
