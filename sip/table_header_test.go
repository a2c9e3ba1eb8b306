package sip_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

// A standardHeader is a header as its clause defines it.
type standardHeader struct {
	name, compact string
	clause        string
	repeats       bool   // it may have several lines (RFC 3261 §7.3.1)
	value         string // as the encoder spells it
}

// field returns the name of the header's field in [sip.Header].
func (h standardHeader) field() string {
	return strings.NewReplacer("-to-", "To", "-", "").Replace(h.name)
}

const once, many = false, true

var standardHeaders = []standardHeader{
	{"Accept", "", "RFC 3261 §20.1", many, "text/*;q=0.5"},
	{"Accept-Encoding", "", "RFC 3261 §20.2", many, "gzip;q=0.5"},
	{"Accept-Language", "", "RFC 3261 §20.3", many, "en-gb;q=0.5"},
	{"Alert-Info", "", "RFC 3261 §20.4", many, "<http://example.com/ring>;a=1"},
	{"Allow", "", "RFC 3261 §20.5", many, "BYE"},
	{"Authentication-Info", "", "RFC 3261 §20.6", many, `nextnonce="n"`},
	{"Authorization", "", "RFC 3261 §20.7", many, "Other a=1"},
	{"Call-ID", "i", "RFC 3261 §20.8", once, "a<1>@example.com"},
	{"Call-Info", "", "RFC 3261 §20.9", many, "<http://example.com/a>;purpose=icon"},
	{"Contact", "m", "RFC 3261 §20.10", many, "<sip:a@example.com>;expires=1"},
	{"Content-Disposition", "", "RFC 3261 §20.11", once, "session;handling=optional"},
	{"Content-Encoding", "e", "RFC 3261 §20.12", many, "gzip"},
	{"Content-Language", "", "RFC 3261 §20.13", many, "fr-CA"},
	{"Content-Length", "l", "RFC 3261 §20.14", once, "0"},
	{"Content-Type", "c", "RFC 3261 §20.15", once, "text/plain;charset=utf-8"},
	{"CSeq", "", "RFC 3261 §20.16", once, "1 BYE"},
	{"Date", "", "RFC 3261 §20.17", once, "Thu, 01 Jan 2026 00:00:00 GMT"},
	{"Error-Info", "", "RFC 3261 §20.18", many, "<sip:a@example.com>;a=1"},
	{"Expires", "", "RFC 3261 §20.19", once, "4294967295"},
	{"From", "f", "RFC 3261 §20.20", once, "<sip:a@example.com>;tag=1"},
	{"In-Reply-To", "", "RFC 3261 §20.21", many, "a<1>@example.com"},
	{"Max-Forwards", "", "RFC 3261 §20.22", once, "70"},
	{"Min-Expires", "", "RFC 3261 §20.23", once, "4294967295"},
	{"MIME-Version", "", "RFC 3261 §20.24", once, "1.0"},
	{"Organization", "", "RFC 3261 §20.25", once, "A, B; C"},
	{"Priority", "", "RFC 3261 §20.26", once, "urgent"},
	{"Proxy-Authenticate", "", "RFC 3261 §20.27", many, "Other a=1"},
	{"Proxy-Authorization", "", "RFC 3261 §20.28", many, "Other a=1"},
	{"Proxy-Require", "", "RFC 3261 §20.29", many, "a"},
	{"Record-Route", "", "RFC 3261 §20.30", many, "<sip:example.com;lr>;a=1"},
	{"Reply-To", "", "RFC 3261 §20.31", once, "<sip:a@example.com>;a=1"},
	{"Require", "", "RFC 3261 §20.32", many, "a"},
	{"Retry-After", "", "RFC 3261 §20.33", once, "5 (busy);duration=1"},
	{"Route", "", "RFC 3261 §20.34", many, "<sip:example.com;lr>;a=1"},
	{"Server", "", "RFC 3261 §20.35", once, "a/1 (b)"},
	{"Subject", "s", "RFC 3261 §20.36", once, "A, B; C"},
	{"Supported", "k", "RFC 3261 §20.37", many, "a"},
	{"Timestamp", "", "RFC 3261 §20.38", once, "1.5 0.5"},
	{"To", "t", "RFC 3261 §20.39", once, "<sip:a@example.com>;tag=1"},
	{"Unsupported", "", "RFC 3261 §20.40", many, "a"},
	{"User-Agent", "", "RFC 3261 §20.41", once, "a/1 (b)"},
	{"Via", "v", "RFC 3261 §20.42", many, "SIP/2.0/UDP example.com:5060;branch=z9hG4bK1"},
	{"Warning", "", "RFC 3261 §20.43", many, `399 example.com "a"`},
	{"WWW-Authenticate", "", "RFC 3261 §20.44", many, "Other a=1"},

	{"RSeq", "", "RFC 3262 §7.1", once, "4294967295"},
	{"RAck", "", "RFC 3262 §7.2", once, "1 2 INVITE"},
	{"P-Media-Authorization", "", "RFC 3313 §5.1", many, "00AB"},
	{"Privacy", "", "RFC 3323 §4.2", once, "id;user"},
	{"P-Asserted-Identity", "", "RFC 3325 §9.1", many, "<sip:a@example.com>"},
	{"P-Preferred-Identity", "", "RFC 3325 §9.2", many, "<sip:a@example.com>"},
	{"Reason", "", "RFC 3326 §2", many, "SIP;cause=200"},
	{"Path", "", "RFC 3327 §4", many, "<sip:example.com;lr>;a=1"},
	{"Security-Client", "", "RFC 3329 §2.2", many, "tls;q=0.1"},
	{"Security-Server", "", "RFC 3329 §2.2", many, "tls;q=0.1"},
	{"Security-Verify", "", "RFC 3329 §2.2", many, "tls;q=0.1"},
	{"Refer-To", "r", "RFC 3515 §2.1", once, "<sip:a@example.com>;a=1"},
	{"Service-Route", "", "RFC 3608 §5", many, "<sip:example.com;lr>;a=1"},
	{"Accept-Contact", "a", "RFC 3841 §10", many, "*;audio"},
	{"Reject-Contact", "j", "RFC 3841 §10", many, "*;audio"},
	{"Request-Disposition", "d", "RFC 3841 §10", many, "no-fork"},
	{"Replaces", "", "RFC 3891 §6.1", once, "a@example.com;to-tag=1;from-tag=2"},
	{"Referred-By", "b", "RFC 3892 §3", once, "<sip:a@example.com>;a=1"},
	{"SIP-ETag", "", "RFC 3903 §11.3.1", once, "a"},
	{"SIP-If-Match", "", "RFC 3903 §11.3.2", once, "a"},
	{"Join", "", "RFC 3911 §7.1", once, "a@example.com;to-tag=1;from-tag=2"},
	{"Session-Expires", "x", "RFC 4028 §4", once, "90;refresher=uas"},
	{"Min-SE", "", "RFC 4028 §5", once, "90;a=1"},
	{"Resource-Priority", "", "RFC 4412 §3.1", many, "ets.0"},
	{"Accept-Resource-Priority", "", "RFC 4412 §3.2", many, "ets.0"},
	{"Refer-Sub", "", "RFC 4488 §4", once, "false;a=1"},
	{"Target-Dialog", "", "RFC 4538 §7", once, "a@example.com;local-tag=1"},
	{"P-Early-Media", "", "RFC 5009 §8", many, "gated"},
	{"Answer-Mode", "", "RFC 5373 §2", once, "Auto;require"},
	{"Priv-Answer-Mode", "", "RFC 5373 §2", once, "Auto;require"},
	{"P-Served-User", "", "RFC 5502 §6", once, "<sip:a@example.com>;sescase=orig"},
	{"Flow-Timer", "", "RFC 5626 §10", once, "120"},
	{"Diversion", "", "RFC 5806 §4", many, "<sip:a@example.com>;counter=1"},
	{"P-Asserted-Service", "", "RFC 6050 §4.1", many, "urn:urn-7:a.b"},
	{"P-Preferred-Service", "", "RFC 6050 §4.2", many, "urn:urn-7:a.b"},
	{"Info-Package", "", "RFC 6086 §7.2", once, "a;b=1"},
	{"Recv-Info", "", "RFC 6086 §7.3", many, "a;b=1"},
	{"Geolocation", "", "RFC 6442 §4.1", many, "<cid:a@example.com>;a=1"},
	{"Geolocation-Routing", "", "RFC 6442 §4.2", once, "yes"},
	{"Geolocation-Error", "", "RFC 6442 §4.4", once, `100;code="a"`},
	{"Event", "o", "RFC 6665 §8.2.1", once, "reg;id=1"},
	{"Allow-Events", "u", "RFC 6665 §8.2.2", many, "reg"},
	{"Subscription-State", "", "RFC 6665 §8.2.3", once, "active;expires=1"},
	{"Feature-Caps", "", "RFC 6809 §6", many, "*;+g.a"},
	{"History-Info", "", "RFC 7044 §5", many, "<sip:a@example.com>;index=1"},
	{"P-Associated-URI", "", "RFC 7315 §5.1", many, "<sip:a@example.com>;a=1"},
	{"P-Called-Party-ID", "", "RFC 7315 §5.2", once, "<sip:a@example.com>;a=1"},
	{"P-Visited-Network-ID", "", "RFC 7315 §5.3", many, `"a b";c=1`},
	{"P-Access-Network-Info", "", "RFC 7315 §5.4", many, `ADSL;"a b"`},
	{"P-Charging-Function-Addresses", "", "RFC 7315 §5.5", many, "ccf=a;ecf=b"},
	{"P-Charging-Vector", "", "RFC 7315 §5.6", once, "icid-value=a;orig-ioi=b"},
	{"User-to-User", "", "RFC 7433 §4.1", many, `"a b";encoding=hex`},
	{"Session-ID", "", "RFC 7989 §5", once, "0123456789abcdef0123456789abcdef;a=1"},
	{"Content-ID", "", "RFC 8262 §3.2", once, "<a@example.com>"},
	{"Cellular-Network-Info", "", "TS 24.229 §7.2", once, `3GPP-GERAN;"a b"`},
}

// onlyLines returns a response that has only the given header lines.
func onlyLines(lines ...string) []byte {
	return []byte("SIP/2.0 400 Bad Request\r\n" + strings.Join(lines, "\r\n") + "\r\n\r\n")
}

// lineFindings returns what Check finds in header lines, apart from which headers a message should have.
func lineFindings(lines ...string) []diag.Finding {
	return slices.DeleteFunc(sip.Check(onlyLines(lines...)), func(f diag.Finding) bool {
		return slices.Contains(
			[]string{"sip.header-missing", "sip.header-recommended", "sip.header-inapplicable", "sip.tag-missing"}, f.Rule)
	})
}

// lineRules returns the rules of lineFindings.
func lineRules(lines ...string) (rules []string) {
	for _, f := range lineFindings(lines...) {
		rules = append(rules, f.Rule)
	}
	return rules
}

func headerWith(t *testing.T, line string) *sip.Header {
	t.Helper()
	m, err := sip.Decode(onlyLines(line))
	require.NoError(t, err, line)
	return m.MessageHeader()
}

// filledFields returns the names of the fields of h that are not zero.
func filledFields(h *sip.Header) (names []string) {
	for field, value := range reflect.ValueOf(*h).Fields() {
		if !value.IsZero() {
			names = append(names, field.Name)
		}
	}
	return names
}

func TestHeadersFollowTheirClauses(t *testing.T) {
	require.Len(t, standardHeaders, len(headerRules()))
	for _, h := range standardHeaders {
		t.Run(h.name, func(t *testing.T) {
			line := h.name + ": " + h.value
			header := headerWith(t, line)
			if diff := cmp.Diff([]string{h.field()}, filledFields(header)); diff != "" {
				t.Errorf("fields (-want +got):\n%s", diff)
			}
			if diff := cmp.Diff([]string{h.value}, header.Values(h.name)); diff != "" {
				t.Errorf("encoded (-want +got):\n%s", diff)
			}
			if found := lineFindings(line); len(found) > 0 {
				t.Errorf("a legal value gives %v", found)
			}
			if refused := slices.Contains(lineRules(line, line), "sip.header-repeated"); refused == h.repeats {
				t.Errorf("a second line is refused: %v", refused)
			}
			if found := lineFindings(h.name + ": \x01"); len(found) == 0 || found[0].Clause != h.clause {
				t.Errorf("an illegal value gives %v, want a finding under %s", found, h.clause)
			}
		})
	}
}

func TestCompactNames(t *testing.T) {
	for letter := 'a'; letter <= 'z'; letter++ {
		want, value := "Undefined", "a"
		for _, h := range standardHeaders {
			if h.compact == string(letter) {
				want, value = h.field(), h.value
			}
		}
		line := string(letter) + ": " + value
		if diff := cmp.Diff([]string{want}, filledFields(headerWith(t, line))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", line, diff)
		}
		if found := lineFindings(line); len(found) > 0 {
			t.Errorf("%s gives %v", line, found)
		}
	}
}

// A message is of no use without the headers that tell its transaction and its end.
func TestOnlyCoreHeadersSpoilAMessage(t *testing.T) {
	core := []string{"Via", "From", "To", "Call-ID", "CSeq", "Content-Length"}
	for _, h := range standardHeaders {
		_, err := sip.Decode(onlyLines(h.name+": "+h.value, h.name+": \x01"))
		if spoils := err != nil; spoils != slices.Contains(core, h.name) {
			t.Errorf("an unreadable %s gives the error %v", h.name, err)
		}
	}
}

func TestAddressesGetTheBracketsThatTheyNeed(t *testing.T) {
	const bare, enclosed = "sip:a@example.com", "<sip:a@example.com>"
	for _, c := range []struct{ headers, value, want string }{
		// name-addr
		{"Route Record-Route Path Service-Route History-Info Diversion P-Associated-URI P-Called-Party-ID", bare, enclosed},
		// name-addr / addr-spec, and then the header's parameters
		{"From To Contact Reply-To Refer-To Referred-By P-Served-User", bare + ";a=1", bare + ";a=1"},
		// name-addr / addr-spec, and nothing else
		{"P-Asserted-Identity P-Preferred-Identity", bare, bare},
	} {
		for name := range strings.FieldsSeq(c.headers) {
			if diff := cmp.Diff([]string{c.want}, headerWith(t, name+": "+c.value).Values(name)); diff != "" {
				t.Errorf("%s (-want +got):\n%s", name, diff)
			}
		}
	}
	asserted := headerWith(t, "P-Asserted-Identity: "+bare+";a=1").PAssertedIdentity
	preferred := headerWith(t, "P-Preferred-Identity: "+bare+";a=1").PPreferredIdentity
	for _, identities := range [][]sip.Address{asserted, preferred} {
		require.Len(t, identities, 1)
		if diff := cmp.Diff(sip.Params{{Name: "a", Value: "1"}}, identities[0].URI.Params); diff != "" {
			t.Errorf("the parameters of an identity's URI (-want +got):\n%s", diff)
		}
	}
}
