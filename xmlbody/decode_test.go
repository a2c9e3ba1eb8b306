package xmlbody_test

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/xmlbody"
)

func TestDecode(t *testing.T) {
	const other = "urn:example:other"
	for name, test := range map[string]struct {
		wire string
		want xmlbody.Document
	}{
		"any prefix": {
			`<gr:reginfo xmlns:gr="urn:ietf:params:xml:ns:reginfo" version=" +007" state="partial"/>`,
			&xmlbody.RegInfo{Version: 7, State: xmlbody.StatePartial},
		},
		"a known name in another namespace": {
			`<reginfo @reg version="0" state="full"><registration xmlns="urn:example:other"/></reginfo>`,
			&xmlbody.RegInfo{State: "full", Extra: xmlbody.Extra{Elements: []xmlbody.Element{{Namespace: other, Name: "registration"}}}},
		},
		"a known attribute in another namespace": {
			`<reginfo @reg xmlns:o="urn:example:other" o:version="9" version="1" state="full"/>`,
			&xmlbody.RegInfo{Version: 1, State: "full", Extra: xmlbody.Extra{Attrs: []xmlbody.Attr{{Namespace: other, Name: "version", Value: "9"}}}},
		},
		"a version beyond 32 bits": {
			`<reginfo @reg version="4294967296" state="full"/>`,
			&xmlbody.RegInfo{State: "full", Extra: xmlbody.Extra{Attrs: []xmlbody.Attr{{Name: "version", Value: "4294967296"}}, Missing: []string{"version"}}},
		},
		"reginfo in no namespace": {`<reginfo/>`, &xmlbody.Element{Name: "reginfo"}},
		"a customary prefix that is bound otherwise": {
			`<cp:rule xmlns:cp="urn:example:other"/>`, &xmlbody.Element{Namespace: other, Name: "rule"},
		},
		"both forms of keyword": {
			`<ims-3gpp version="1"><alternative-service><type> emergency </type><action> <emergency-registration/> </action></alternative-service></ims-3gpp>`,
			&xmlbody.IMS3GPP{Version: "1", AlternativeService: &xmlbody.AlternativeService{
				Type: "emergency", Action: "emergency-registration", ActionAsElement: true, Extra: xmlbody.Extra{Missing: []string{"reason"}},
			}},
		},
		"a fragment without bindings": {`<communication-waiting active="FALSE"/>`, &xmlbody.Waiting{Active: new(false)}},
		"a fragment in no namespace":  {`<communication-waiting xmlns=""/>`, &xmlbody.Element{Name: "communication-waiting"}},
		"the defaults of empty elements": {
			`<forward-to @ut><target/><notify-caller/><notify-served-user/><reveal-identity-to-target/></forward-to>`,
			&xmlbody.ForwardTo{NotifyCaller: new(true), NotifyServedUser: new(false), RevealIdentityToTarget: xmlbody.RevealTrue},
		},
		"a flag":                 {`<rule-deactivated @ut/>`, xmlbody.FlagRuleDeactivated},
		"a flag that holds text": {`<busy @ut>no</busy>`, &xmlbody.Element{Namespace: xmlbody.NamespaceSimservs, Name: "busy", Text: "no"}},
		"a target":               {`<target @ut> tel:1 </target>`, xmlbody.Target("tel:1")},
		"allow":                  {`<allow @ut>1</allow>`, xmlbody.Allow(true)},
		"a behaviour":            {`<default-behaviour @ut/>`, xmlbody.DefaultBehaviourRestricted},
		"an unreadable timer":    {`<NoReplyTimer @ut>2s</NoReplyTimer>`, &xmlbody.Element{Namespace: xmlbody.NamespaceSimservs, Name: "NoReplyTimer", Text: "2s"}},
		"line ends and references": {
			"<a b='1\r\n2\t&#9;&#10;'>1\r\n2\r3&#13;<![CDATA[&amp;\r\n]]>&#x1F600;&apos;</a>",
			&xmlbody.Element{Name: "a", Attrs: []xmlbody.Attr{{Name: "b", Value: "1 2 \t\n"}}, Text: "1\n2\n3\r&amp;\n😀'"},
		},
		"a prefix in a text": {
			`<a xmlns:ns1="urn:example:other" xmlns:unused="urn:u">/ns1:b</a>`,
			&xmlbody.Element{Name: "a", Attrs: []xmlbody.Attr{{Namespace: xmlbody.NamespaceXMLNS, Name: "ns1", Value: other}}, Text: "/ns1:b"},
		},
		"a document type gives no defaults": {`<!DOCTYPE a [<!ATTLIST a b CDATA "c">%p;]><a/>`, &xmlbody.Element{Name: "a"}},
	} {
		t.Run(name, func(t *testing.T) {
			got, _ := codec.RoundTrip(t, []byte(spell(test.wire)))
			requireSame(t, test.want, got)
		})
	}
}

func TestFragmentInContext(t *testing.T) {
	scope := []xmlbody.Binding{{Namespace: xmlbody.NamespaceSimservs}, {Prefix: "p", Namespace: xmlbody.NamespaceCommonPolicy}}
	const wire = `<p:rule id="a"><p:conditions><busy/></p:conditions></p:rule>`
	decoder := xmlbody.Decoder{Strict: true, Namespaces: scope}
	rule, err := decoder.Decode([]byte(wire))
	if err != nil {
		t.Fatal(err)
	}
	requireSame(t, &xmlbody.Rule{ID: "a", Conditions: &xmlbody.Conditions{List: []xmlbody.Condition{xmlbody.FlagBusy}}}, rule)
	if got, err := (xmlbody.Encoder{Namespaces: scope}).Append(nil, rule); string(got) != wire {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestEncodings(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) encoding.Encoding {
		return unicode.UTF16(order, mark)
	}
	for name, test := range map[string]struct {
		actual            encoding.Encoding
		declared, charset string
		text              string
		mislabelled       bool
	}{
		"UTF-8 with a mark":        {actual: unicode.UTF8BOM, text: "Zoë 😀"},
		"UTF-16LE with a mark":     {actual: utf16(unicode.LittleEndian, unicode.UseBOM), declared: "UTF-16", text: "Zoë 😀\uFFFD"},
		"UTF-16BE with a mark":     {actual: utf16(unicode.BigEndian, unicode.UseBOM), text: "Zoë 😀"},
		"UTF-16LE":                 {actual: utf16(unicode.LittleEndian, unicode.IgnoreBOM), declared: "utf-16le", text: "Zoë 😀"},
		"UTF-16BE without a label": {actual: utf16(unicode.BigEndian, unicode.IgnoreBOM), text: "Zoë 😀", mislabelled: true},
		"UTF-16 saved as UTF-8":    {actual: unicode.UTF8, declared: "UTF-16", text: "Zoë", mislabelled: true},
		"UTF-8 saved as UTF-16":    {actual: utf16(unicode.LittleEndian, unicode.UseBOM), declared: "UTF-8", text: "Zoë", mislabelled: true},
		"ISO-8859-1":               {actual: charmap.ISO8859_1, declared: "iso-8859-1", text: "Zoë"},
		"windows-1252":             {actual: charmap.Windows1252, declared: "Cp1252", text: "Zoë €"},
		"Shift_JIS":                {actual: japanese.ShiftJIS, declared: "Shift_JIS", text: "表示名"},
		"ISO-2022-JP":              {actual: japanese.ISO2022JP, declared: "ISO-2022-JP", text: "表示名"},
		"GB2312":                   {actual: simplifiedchinese.GBK, declared: "GB2312", text: "显示"},
		"the parameter wins":       {actual: charmap.KOI8R, declared: "UTF-8", charset: "koi8-r", text: "Зоя"},
		"the mark wins":            {actual: unicode.UTF8BOM, charset: "ISO-8859-1", text: "Zoë", mislabelled: true},
	} {
		t.Run(name, func(t *testing.T) {
			before := "<ims-3gpp version='1'><service-info>" + test.text + "</service-info><alternative-service><type>emergency</type><reason/>"
			if test.declared != "" {
				before = "<?xml version='1.0' encoding='" + test.declared + "'?>" + before
			}
			wire, err := test.actual.NewEncoder().Bytes([]byte(before + "<action>later</action></alternative-service></ims-3gpp>"))
			if err != nil {
				t.Fatal(err)
			}
			decoder := xmlbody.Decoder{Charset: test.charset}
			got, err := decoder.Decode(wire)
			if err != nil {
				t.Fatal(err)
			}
			requireSame(t, &xmlbody.IMS3GPP{
				Version: "1", ServiceInfo: &test.text,
				AlternativeService: &xmlbody.AlternativeService{Type: xmlbody.AlternativeTypeEmergency, Action: "later"},
			}, got)

			findings := decoder.Check(wire)
			if mislabelled := findings[0].Rule == "xml.encoding-label"; mislabelled != test.mislabelled {
				t.Errorf("got the findings %v", findings)
			}
			head, _ := test.actual.NewEncoder().Bytes([]byte(before))
			if last := findings[len(findings)-1]; last.Rule != "xml.alternative-service" || last.Offset != len(head) {
				t.Errorf("got %v, want the unknown action at offset %d", last, len(head))
			}
		})
	}
}

func TestUndecodable(t *testing.T) {
	// The place of the fault is marked with a bar.
	for wire, want := range map[string]string{
		`|text`:                               "expected the root element",
		`<a/>|<b/>`:                           "expected nothing after the root",
		`<a>|</b>`:                            `the end tag of "a"`,
		`<a>|</ab>`:                           `the end tag of "a"`,
		`<a b="1" |b="2"/>`:                   "each attribute once",
		`<a b="1"|c="2"/>`:                    "expected white space",
		`<a b=|1/>`:                           "a value in quotes",
		`<a b="|<"/>`:                         "&lt;",
		`<a>AT|&T</a>`:                        "&amp;",
		`<a>|]]></a>`:                         "]]&gt;",
		`<a>|&#0;</a>`:                        "a character that XML allows",
		`<a>|&#xD800;</a>`:                    "a character that XML allows",
		"<a>|\x01</a>":                        "a character that XML allows",
		"<a>Zo|\xeb</a>":                      "another encoding must be declared",
		`<a><!-- a --|b --></a>`:              "in a comment",
		`<a>|<?xml version="1.0"?></a>`:       "only at the start",
		`|<p:a/>`:                             `the prefix "p"`,
		`<a |p:b=""/>`:                        `the prefix "p"`,
		`<a |xmlns:p=""/>`:                    "not empty or reserved",
		`<a |xmlns:xml="urn:a"/>`:             "not empty or reserved",
		`<a:b|:c/>`:                           "expected white space",
		"|\x00\x00\x00<":                      "UTF-32",
		"\xff\xfe<\x00|\x00\xdc>\x00":         "expected text in UTF-16LE",
		`<?xml version="1.0" |encoding="x"?>`: "supported character encoding",
		`<a xmlns:p="u" xmlns:q="u" p:b="" |q:b=""/>`:                     "each attribute once",
		"<?xml version='1.0' encoding='US-ASCII'?><a>|\xeb</a>":           "expected text in US-ASCII",
		`<!DOCTYPE a [<!ENTITY e "text">]><a>|&e;</a>`:                    "no other is expanded",
		`<!DOCTYPE a [<!ENTITY e SYSTEM "decode_test.go">]><a b="|&e;"/>`: "no other is expanded",
	} {
		offset, b := strings.Index(wire, "|"), []byte(strings.Replace(wire, "|", "", 1))
		d, err := xmlbody.Decode(b)
		e, ok := errors.AsType[*diag.Error](err)
		if d != nil || !ok || !errors.Is(e, diag.ErrSyntax) || e.Offset != offset || !strings.Contains(e.Message, want) {
			t.Errorf("%q: got %v, want %q at offset %d", wire, err, want, offset)
		}
		if findings := xmlbody.Check(b); len(findings) != 1 || findings[0].Rule != "xml.syntax" || findings[0].Offset != offset {
			t.Errorf("%q: got the findings %v", wire, findings)
		}
	}
}

func TestTruncated(t *testing.T) {
	for _, name := range []string{"reginfo-full.xml", "reginfo-sloppy.xml"} {
		wire := bytes.TrimSpace(golden(t, name))
		for n := range len(wire) {
			if _, err := xmlbody.Decode(wire[:n]); !errors.Is(err, diag.ErrTruncated) {
				t.Errorf("%s cut after %q: got %v", name, wire[max(n-20, 0):n], err)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	for name, test := range map[string]struct {
		limit int
		wire  func(n int) string
	}{
		"size":      {xmlbody.DefaultMaxSize, func(n int) string { return "<a/>" + strings.Repeat(" ", n-len("<a/>")) }},
		"depth":     {xmlbody.MaxDepth, func(n int) string { return strings.Repeat("<a>", n) + strings.Repeat("</a>", n) }},
		"namespace": {xmlbody.MaxNamespace, func(n int) string { return `<a xmlns="` + strings.Repeat("u", n) + `"/>` }},
	} {
		// Not RoundTrip: go-cmp takes exponential time on deeply nested slices.
		d := decode(t, []byte(test.wire(test.limit)))
		if wire, err := xmlbody.Encode(d); err != nil || !reflect.DeepEqual(d, decode(t, wire)) {
			t.Errorf("%s: at the limit the encoding is %q, %v", name, wire, err)
		}
		over := []byte(test.wire(test.limit + 1))
		if _, err := xmlbody.Decode(over); !errors.Is(err, diag.ErrTooLarge) {
			t.Errorf("%s: got %v", name, err)
		}
		if findings := xmlbody.Check(over); len(findings) != 1 || findings[0].Rule != "xml.too-large" {
			t.Errorf("%s: got the findings %v", name, findings)
		}
	}
	decoder := xmlbody.Decoder{MaxSize: 3}
	if _, err := decoder.Decode([]byte("<a/>")); !errors.Is(err, diag.ErrTooLarge) {
		t.Errorf("MaxSize: got %v", err)
	}
}
