package xmlbody_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/testutil/codectest"
	"github.com/imscodec/imscodec/xmlbody"
)

// xmllint runs that program on documents, and returns what it printed and the
// name by which it knows each.
func xmllint(t *testing.T, documents [][]byte, options ...string) (output string, names []string) {
	t.Helper()
	command := exec.Command(codectest.Program(t, "xmllint"), append([]string{"--nonet", "--noout"}, options...)...)
	command.Dir = t.TempDir()
	for i, document := range documents {
		names = append(names, fmt.Sprintf("d%d.xml", i))
		if err := os.WriteFile(filepath.Join(command.Dir, names[i]), document, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	command.Args = append(command.Args, names...)
	printed, _ := command.CombinedOutput() // it fails if any document does
	return string(printed), names
}

// validate reports for each document whether xmllint finds it valid by the schemas.
func validate(t *testing.T, documents [][]byte) (valid []bool, output string) {
	t.Helper()
	return validateBy(t, "all.xsd", documents)
}

func validateBy(t *testing.T, file string, documents [][]byte) (valid []bool, output string) {
	t.Helper()
	schema, err := filepath.Abs(codectest.Vectors(t, "../schema/"+file)[0])
	if err != nil {
		t.Fatal(err)
	}
	output, names := xmllint(t, documents, "--schema", schema)
	for _, name := range names {
		valid = append(valid, strings.Contains(output, name+" validates\n"))
	}
	return valid, output
}

func TestEncodingIsValid(t *testing.T) {
	values := []xmlbody.Document{
		&xmlbody.RegInfo{State: xmlbody.StateFull},
		&xmlbody.RegInfo{State: xmlbody.StatePartial, Registrations: []xmlbody.Registration{{
			AOR: "sip:a@example.org", ID: markup, State: xmlbody.StateActive, Contacts: []xmlbody.Contact{{
				ID: markup, State: xmlbody.StateActive, Event: xmlbody.EventCreated, URI: "sip:a@example.org?a=b&c=d",
				DisplayName: &xmlbody.DisplayName{Value: markup}, TempGRUU: &xmlbody.TempGRUU{URI: "sip:t@example.org"},
			}},
		}}},
		&xmlbody.Simservs{}, &xmlbody.Diversion{}, &xmlbody.RuleSet{}, &xmlbody.ForwardTo{}, &xmlbody.ExternalList{},
		xmlbody.FlagBusy, xmlbody.FlagAnonymousRequest, xmlbody.Media(markup), xmlbody.NoReplyTimer(5), xmlbody.Allow(false),
		&xmlbody.XCAPError{Conflict: &xmlbody.Conflict{Kind: xmlbody.ConflictKindNotUTF8, Phrase: markup}},
	}
	paths := codectest.Vectors(t, "xml/*.xml")
	for _, name := range []string{"reginfo-full", "simservs-full", "xcap-error-uniqueness", "xcap-error-no-parent", "other-presence"} {
		paths = append(paths, "../testdata/xml/"+name+".xml")
	}
	var documents [][]byte
	for _, path := range paths {
		values = append(values, decode(t, codectest.Read(t, path)))
	}
	for i, d := range values {
		wire, err := xmlbody.Encode(d)
		if err != nil {
			t.Fatal(err)
		}
		// Only real documents may be faulty; ims-3gpp has its own test.
		_, isIMS := d.(*xmlbody.IMS3GPP)
		if isReal := i >= len(values)-len(paths) && i < len(values)-5; !isIMS && (!isReal || xmlbody.Check(wire) == nil) {
			documents = append(documents, wire)
		}
	}
	valid, output := validate(t, documents)
	if i := slices.Index(valid, false); i >= 0 {
		t.Errorf("xmllint refuses\n%s\n%s", documents[i], output)
	}
}

func TestDTDFormIsValid(t *testing.T) {
	// The declarations of TS 34.229-3 clause 7.3.7.2.
	const doctype = `<!DOCTYPE ims-3gpp [
		<!ELEMENT ims-3gpp (alternative-service?, service-info?)> <!ATTLIST ims-3gpp version CDATA #REQUIRED>
		<!ELEMENT alternative-service (type, reason)> <!ELEMENT type (emergency)> <!ELEMENT emergency EMPTY>
		<!ELEMENT reason (#PCDATA)> <!ELEMENT service-info (#PCDATA)>]>`
	for _, asElement := range []bool{true, false} {
		wire, _ := xmlbody.Encode(&xmlbody.IMS3GPP{ServiceInfo: new(markup), AlternativeService: &xmlbody.AlternativeService{
			Type: xmlbody.AlternativeTypeEmergency, TypeAsElement: asElement,
		}})
		wire = bytes.Replace(wire, []byte("\n"), []byte(doctype), 1)
		if output, _ := xmllint(t, [][]byte{wire}, "--valid"); (output == "") != asElement {
			t.Errorf("%s\nxmllint says %q", wire, output)
		}
	}
}

// mutations returns the documents that differ from wire in one attribute,
// element or text. Wire has no ">" but at the ends of tags.
func mutations(wire string) (list [][]byte) {
	splice := func(start, end int, text string) { list = append(list, []byte(wire[:start]+text+wire[end:])) }
	values := []string{"", "x", "a:b", "0", "181", "-1", "true", "%"}
	for _, at := range regexp.MustCompile(` ([\w-]+|xml:lang)="([^"]*)"`).FindAllStringSubmatchIndex(wire, -1) {
		if wire[at[2]:at[3]] == "xmlns" {
			continue
		}
		splice(at[0], at[1], "")
		for _, value := range values {
			splice(at[4], at[5], value)
		}
	}
	var open [][]int
	for _, at := range regexp.MustCompile(`<[^>]*>`).FindAllStringIndex(wire, -1) {
		tag, start := wire[at[0]:at[1]], at
		if tag[1] == '/' {
			start, open = open[len(open)-1], open[:len(open)-1]
			if start[1] < at[0] && !strings.Contains(wire[start[1]:at[0]], "<") {
				for _, value := range values {
					splice(start[1], at[0], value)
				}
			}
		} else {
			inner := strings.TrimRight(tag[1:], "/>")
			name, _, _ := strings.Cut(inner, " ")
			splice(at[0]+1+len(inner), at[0]+1+len(inner), ` extra=""`)
			isEmpty := strings.HasSuffix(tag, "/>")
			for _, content := range []string{"text", " ", "<extra/>", `<extra xmlns=""/>`, `<extra xmlns="urn:example:extra"/>`} {
				if isEmpty {
					content += "</" + name + ">"
				}
				splice(at[0], at[1], "<"+inner+">"+content)
			}
			if !isEmpty {
				open = append(open, at)
				continue
			}
		}
		if len(open) > 0 {
			element, parent := wire[start[0]:at[1]], open[len(open)-1][1]
			splice(start[0], at[1], "")
			splice(start[0], start[0], element)
			splice(parent, at[1], element+wire[parent:start[0]])
		}
	}
	return list
}

func TestCheckAgreesWithSchemas(t *testing.T) {
	var documents [][]byte
	for _, name := range []string{"reginfo-full", "simservs-full", "xcap-error-uniqueness", "xcap-error-no-parent"} {
		wire, _ := xmlbody.Encoder{Fragment: true}.Append(nil, decode(t, golden(t, name+".xml")))
		documents = append(documents, mutations(string(wire))...)
	}
	// XML Schema collapses the white space before a dateTime; xmllint does not.
	documents = slices.DeleteFunc(documents, regexp.MustCompile(`<cp:(from|until)> `).Match)
	valid, _ := validate(t, documents)
	invalid := 0
	for i, wire := range documents {
		findings := xmlbody.Check(wire)
		if !valid[i] {
			invalid++
		}
		if valid[i] && slices.ContainsFunc(findings, seenByXmllint) || !valid[i] && findings == nil {
			t.Errorf("xmllint says valid = %v, and Check %v:\n%s", valid[i], findings, wire)
		}
	}
	t.Logf("%d documents, %d invalid", len(documents), invalid)
	if invalid < len(documents)/4 || invalid > len(documents)*3/4 {
		t.Errorf("%d of %d documents are invalid", invalid, len(documents))
	}
}

func TestIMS3GPPAgreesWithSchema(t *testing.T) {
	encoded, err := xmlbody.Encode(&xmlbody.IMS3GPP{AlternativeService: &xmlbody.AlternativeService{
		Type: xmlbody.AlternativeTypeRestoration, Reason: markup, Action: xmlbody.AlternativeActionInitialRegistration,
	}})
	require.NoError(t, err)
	documents := [][]byte{encoded}
	for _, content := range []string{
		`<service-info>a</service-info>`,
		`<alternative-service><type>emergency</type><reason>a</reason><action>emergency-registration</action>` +
			`<type>restoration</type><action>initial-registration</action></alternative-service>`,
	} {
		wire := `<ims-3gpp version="1">` + content + `</ims-3gpp>`
		require.Empty(t, xmlbody.Check([]byte(wire)))
		again, err := xmlbody.Encode(decode(t, []byte(wire)))
		require.NoError(t, err)
		documents = append(documents, again)
		documents = append(documents, mutations(wire)...)
	}
	valid, _ := validateBy(t, "ims-3gpp.xsd", documents)
	require.True(t, valid[0])
	require.Contains(t, valid, false)
	for i, wire := range documents {
		// The schema admits any attribute that another schema declares, and xmllint has no other.
		if bytes.Contains(wire, []byte(` extra=""`)) {
			continue
		}
		findings := xmlbody.Check(wire)
		if valid[i] && diag.FirstError(findings) != nil || !valid[i] && findings == nil {
			t.Errorf("xmllint says valid = %v, and Check %v:\n%s", valid[i], findings, wire)
		}
	}
}

// seenByXmllint reports whether f is a fault that xmllint can find. It does not
// know what only the text of RFC 3680 and RFC 5628 says, and against the
// schema's sequence it lets extensions precede a list of elements.
func seenByXmllint(f diag.Finding) bool {
	if f.Rule == "xml.order" && strings.Count(f.Path, "[") < 2 && f.Clause == "RFC 3680 §5.4" {
		return false
	}
	return f.Clause != "RFC 3680 §5.1" && !strings.Contains(f.Message, "a URI with a scheme") &&
		(f.Rule != "xml.repeated-element" || !strings.HasSuffix(f.Path, "GRUU"))
}
