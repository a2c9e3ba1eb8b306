package sip_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/require"
)

const (
	hexDigits32 = "0123456789abcdef0123456789abcdef"

	// The least values that have all that they need.
	leastChallenge   = `Digest realm="r",nonce="n"`
	leastCredentials = `Digest username="u",realm="r",nonce="n",uri="sip:example.com",response="` + hexDigits32 + `"`
	leastIPsec       = "ipsec-3gpp;alg=hmac-sha-1-96;spi-c=1;spi-s=2;port-c=3;port-s=4"
)

// A paramPlace is where a set of parameters stands: in each of some headers,
// between the same start and end of a value.
type paramPlace struct{ headers, start, end string }

var (
	inAccept        = paramPlace{"Accept", "text/plain", ""}
	inAcceptOthers  = paramPlace{"Accept-Encoding Accept-Language", "en", ""}
	inAcceptContact = paramPlace{"Accept-Contact", "*", ""}
	inAccess        = paramPlace{"P-Access-Network-Info Cellular-Network-Info", "ADSL", ""}
	inAuthInfo      = paramPlace{"Authentication-Info", "a=1", ""}
	inChallenge     = paramPlace{"WWW-Authenticate Proxy-Authenticate", leastChallenge, ""}
	inChargers      = paramPlace{"P-Charging-Function-Addresses", "a=1", ""}
	inContact       = paramPlace{"Contact", "<sip:example.com>", ""}
	inCredentials   = paramPlace{"Authorization Proxy-Authorization", leastCredentials, ""}
	inDialog        = paramPlace{"Replaces Join", "a;to-tag=1;from-tag=2", ""}
	inDiversion     = paramPlace{"Diversion", "<sip:example.com>", ""}
	inHistory       = paramPlace{"History-Info", "<sip:example.com>;index=1", ""}
	inIPsec         = paramPlace{"Security-Client Security-Server Security-Verify", leastIPsec, ""}
	inPreferences   = paramPlace{"Accept-Contact Reject-Contact", "*", ""}
	inReason        = paramPlace{"Reason", "SIP", ""}
	inReferredBy    = paramPlace{"Referred-By", "<sip:example.com>", ""}
	inRetryAfter    = paramPlace{"Retry-After", "1", ""}
	inSecurity      = paramPlace{"Security-Client Security-Server Security-Verify", "digest", ""}
	inSIPURI        = paramPlace{"Refer-To", "<sip:example.com", ">"}
	inState         = paramPlace{"Subscription-State", "terminated", ""}
	inTargets       = paramPlace{"Contact Refer-To", "<sip:example.com>", ""}
	inTelURI        = paramPlace{"Refer-To", "<tel:+1", ">"}
	inVector        = paramPlace{"P-Charging-Vector", "icid-value=1", ""}
	inVia           = paramPlace{"Via", "SIP/2.0/UDP example.com", ""}
	inLocationError = paramPlace{"Geolocation-Error", "100", ""}
)

// lines returns the line of each header, without the parameter of that name
// and, unless it is empty, with param at the end.
func (p paramPlace) lines(name, param string) (lines []string) {
	scheme, separator := "", ";"
	if strings.Contains(p.headers, "Auth") {
		separator = ","
	}
	rest, isDigest := strings.CutPrefix(p.start, "Digest ")
	if isDigest {
		scheme = "Digest "
	}
	params := slices.DeleteFunc(strings.Split(rest, separator), func(s string) bool {
		return strings.HasPrefix(s, name+"=")
	})
	if param != "" {
		params = append(params, param)
	}
	for header := range strings.FieldsSeq(p.headers) {
		lines = append(lines, header+": "+scheme+strings.Join(params, separator)+p.end)
	}
	return lines
}

// expectRules checks a place that has param in place of the parameter name.
func (p paramPlace) expectRules(t *testing.T, name, param string, want ...string) {
	t.Helper()
	for _, line := range p.lines(name, param) {
		if diff := cmp.Diff(want, lineRules(line)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", line, diff)
		}
	}
}

// Each illegal form would pass as a generic parameter. "-" stands for no value.
func TestParamsFollowTheirRules(t *testing.T) {
	const quoted32 = `"` + hexDigits32 + `"`
	withQOP := paramPlace{inCredentials.headers, leastCredentials + `,qop=auth,cnonce="c",nc=00000001`, ""}
	withoutUser := paramPlace{inCredentials.headers, strings.Replace(leastCredentials, `username="u",`, "", 1), ""}
	for _, c := range []struct {
		place                 paramPlace
		names, legal, illegal string
	}{
		// RFC 3261 §25.1.
		{inAccept, "q", "0 0.999 1.000", "1.1 0.1234 2 a -"},
		{inAcceptOthers, "q", "0 0.999 1.000", "1.1 0.1234 2 a -"},
		{inAuthInfo, "nextnonce cnonce", `"a" ""`, "a"},
		{inAuthInfo, "qop", "auth auth-int a", `"auth"`},
		{inAuthInfo, "rspauth", `"0a"`, `0a "g"`},
		{inAuthInfo, "nc", "0000000a", `1 0000000g "00000001"`},
		{paramPlace{"Call-Info", "<http://example.com>", ""}, "purpose", "icon info card a", `"icon" -`},
		{inChallenge, "realm nonce opaque", `"a" ""`, "a"},
		{inChallenge, "algorithm", "MD5 MD5-sess a", `"MD5"`},
		{inChallenge, "qop", `"auth" "auth,auth-int"`, `auth ""`},
		{inChallenge, "domain", `"sip:example.com" "/a"`, `a ""`},
		{inChallenge, "stale", "true false", `a "true"`},
		{inContact, "expires", "1", `a "1" -`},
		{inContact, "q", "0 0.999 1.000", "1.1 a -"},
		{inCredentials, "username realm nonce cnonce opaque", `"a" ""`, "a"},
		{inCredentials, "uri", `"sip:example.com"`, `a ""`},
		{inCredentials, "response", quoted32, hexDigits32 + ` "0a"`},
		{inCredentials, "algorithm", "MD5 MD5-sess a", `"MD5"`},
		{withQOP, "qop", "auth auth-int a", `"auth"`},
		{withQOP, "nc", "0000000a", `1 0000000g "00000001"`},
		{paramPlace{"Content-Disposition", "session", ""}, "handling", "optional required a", `"optional" -`},
		{inRetryAfter, "duration", "1", "a -"},
		{inSIPURI, "transport", "udp tcp sctp tls a", "a/b -"},
		{inSIPURI, "user", "phone ip a", "a/b -"},
		{inSIPURI, "method", "INVITE a", "a/b -"},
		{inSIPURI, "ttl", "1", "a 0001 -"},
		{inSIPURI, "maddr", "example.com 192.0.2.1 [2001:db8::1]", "a_b -"},
		{paramPlace{"From To", "<sip:example.com>", ""}, "tag", "a", `"a" -`},
		{inVia, "branch", "a", `"a" -`},
		{inVia, "received", "192.0.2.1 2001:db8::1", "example.com [2001:db8::1] -"},
		{inVia, "maddr", "example.com 192.0.2.1 [2001:db8::1]", "a_b -"},
		{inVia, "ttl", "1", "a 0001 -"},

		{inCredentials, "auts", `"AAAAAAAAAAAAAAAAAAA="`, "a"},                    // RFC 3310 §3.4
		{inReason, "cause", "200", "a -"},                                         // RFC 3326 §2
		{inReason, "text", `"a"`, "a -"},                                          // RFC 3326 §2
		{inSecurity, "q", "0 0.999 1.000", "1.1 a -"},                             // RFC 3329 §2.2
		{inSecurity, "d-alg d-qop", "a", `"a" -`},                                 // RFC 3329 §2.2
		{inSecurity, "d-ver", quoted32, hexDigits32 + ` "0a"`},                    // RFC 3329 §2.2
		{inSIPURI, "comp", "sigcomp a", "a/b -"},                                  // RFC 3486 §8
		{inVia, "comp", "sigcomp a", `"sigcomp" -`},                               // RFC 3486 §8
		{inVia, "rport", "- 1", "a"},                                              // RFC 3581 §5
		{inTargets, baseTags + " +a", `- "TRUE" "a,!b" "<a>" "#>=1"`, `a ""`},     // RFC 3840 §9
		{inPreferences, baseTags + " +a", `- "TRUE"`, "a"},                        // RFC 3841 §10
		{inAcceptContact, "require explicit", "-", "a"},                           // RFC 3841 §10
		{inDialog, "to-tag from-tag", "a", `"a" -`},                               // RFC 3891 §6.1, RFC 3911 §7.1
		{paramPlace{"Replaces", inDialog.start, ""}, "early-only", "-", "a"},      // RFC 3891 §6.1
		{inReferredBy, "cid", `"a@example.com"`, `a "a" -`},                       // RFC 3892 §3
		{inTelURI, "ext", "1-2", "a -"},                                           // RFC 3966 §3
		{inTelURI, "isub", "a", "-"},                                              // RFC 3966 §3
		{paramPlace{"Refer-To", "<tel:1", ">"}, "phone-context", "+1 a.com", "1"}, // RFC 3966 §3

		{paramPlace{"Session-Expires", "90", ""}, "refresher", "uac uas", "a -"},         // RFC 4028 §4
		{paramPlace{"Target-Dialog", "a", ""}, "local-tag remote-tag", "a", `"a" -`},     // RFC 4538 §7
		{inVia, "sigcomp-id", `"urn:a:b"`, "a -"},                                        // RFC 5049 §9.1
		{paramPlace{"Answer-Mode Priv-Answer-Mode", "Auto", ""}, "require", "-", "a"},    // RFC 5373 §2
		{paramPlace{"P-Served-User", "<tel:+1>", ""}, "sescase", "orig term", "reg -"},   // RFC 5502 §6
		{paramPlace{"P-Served-User", "<tel:+1>", ""}, "regstate", "reg unreg", "orig -"}, // RFC 5502 §6
		{inContact, "+sip.instance", `"<urn:a:b>"`, `a "urn:a:b" -`},                     // RFC 5626 §10
		{inContact, "reg-id", "1", "a -"},                                                // RFC 5626 §10
		{inContact, "pub-gruu temp-gruu", `"sip:example.com;gr"`, "a -"},                 // RFC 5627 §7
		{inDiversion, "reason privacy screen", `a "a"`, "-"},                             // RFC 5806 §4
		{inDiversion, "counter limit", "0 99", "100 a -"},                                // RFC 5806 §4
		{inVia, "keep", "- 30", "a"},                                                     // RFC 6223 §8.2
		{inLocationError, "code", `"a"`, "a -"},                                          // RFC 6442 §4.4
		{paramPlace{"Event", "reg", ""}, "id", "a", `"a" -`},                             // RFC 6665 §8.4
		{inState, "expires retry-after", "1", "a -"},                                     // RFC 6665 §8.4
		{inState, "reason", "timeout a", `"a" -`},                                        // RFC 6665 §8.4
		{inHistory, "index rc mp np", "1 1.10", "a 1. -"},                                // RFC 7044 §5
		{inContact, "rc mp np", "1 1.10", "a 1. -"},                                      // RFC 7044 §5
		{inAccess, accessLocations, `a "a"`, "-"},                                        // RFC 7315 §5.4
		{inAccess, "dvb-rcs2-node-id local-time-zone", `"a"`, "a -"},                     // RFC 7315 §5.4
		{inAccess, "network-provided", "-", "a"},                                         // RFC 7315 §5.4
		{inChargers, "ccf ecf ccf-2 ecf-2", `a "a" [2001:db8::1]`, "-"},                  // RFC 7315 §5.5
		{inVector, "orig-ioi term-ioi related-icid", `a "a" [2001:db8::1]`, "-"},         // RFC 7315 §5.6
		{inVector, "icid-generated-at related-icid-generated-at", "a.com", `a_b "a" -`},  // RFC 7315 §5.6
		{inVector, "transit-ioi", `"a.1,void"`, `a.1 "a" -`},                             // RFC 7315 §5.6
		{paramPlace{"User-to-User", "a", ""}, "purpose content encoding", "a", `"a" -`},  // RFC 7433 §4.1
		{withoutUser, "username*", "UTF-8''a%20b", `a "UTF-8''a"`},                       // RFC 7616 §3.4
		{inCredentials, "userhash", "true false", "a"},                                   // RFC 7616 §3.4
		{paramPlace{"Session-ID", hexDigits32, ""}, "remote", hexDigits32, "0a -"},       // RFC 7989 §5
		{paramPlace{"Cellular-Network-Info", "a", ""}, "cell-info-age", "1", "a -"},      // TS 24.229 §7.2
		{inChallenge, "ik ck", quoted32, hexDigits32 + ` "g"`},                           // TS 24.229 §7.2A.1
		{inVector, "ggsn", `a "a"`, "-"},                                                 // TS 24.229 §7.2A.5
		{inVector, "auth-token", "0A", "g -"},                                            // TS 24.229 §7.2A.5
		{inVector, "pdp-info", `"pdp-item=1;pdp-sig=no;gcid=0A"`, `a "pdp-item=1" -`},    // TS 24.229 §7.2A.5
		{inIPsec, "alg", "hmac-sha-1-96 hmac-md5-96 aes-gmac", `"aes-gmac" -`},           // TS 33.203 annex H
		{inIPsec, "ealg", "aes-cbc des-ede3-cbc null", `"null" -`},                       // TS 33.203 annex H
		{inIPsec, "prot", "ah esp", `"esp" -`},                                           // TS 33.203 annex H
		{inIPsec, "mod", "trans tun UDP-enc-tun", `"tun" -`},                             // TS 33.203 annex H
		{inIPsec, "spi-c spi-s port-c port-s", "1", `a "1" -`},                           // TS 33.203 annex H
	} {
		if c.place != withoutUser && c.names != "phone-context" {
			c.place.expectRules(t, "", "") // no further parameter is required
		}
		for name := range strings.FieldsSeq(c.names) {
			for value := range strings.FieldsSeq(c.legal) {
				c.place.expectRules(t, name, strings.TrimSuffix(name+"="+value, "=-"))
			}
			for value := range strings.FieldsSeq(c.illegal) {
				c.place.expectRules(t, name, strings.TrimSuffix(name+"="+value, "=-"), "sip.param-syntax")
			}
		}
	}
}

const (
	baseTags = "audio automata class duplex data control mobility description events priority methods schemes " +
		"application video language type isfocus actor text extensions"
	accessLocations = "cgi-3gpp utran-cell-id-3gpp i-wlan-node-id dsl-location eth-location fiber-location ci-3gpp2 " +
		"ci-3gpp2-femto gstn-location operator-specific-GI utran-sai-3gpp"
)

// A parameter that another clause defines than its header's is reported under that.
func TestParamsCiteTheirOwnClauses(t *testing.T) {
	for _, c := range []struct {
		place                paramPlace
		names, wrong, clause string
	}{
		{inChallenge, "realm nonce", "=a", "RFC 2617 §3.2.1"},
		{inCredentials, "username realm nonce uri response", "=a", "RFC 2617 §3.2.2"},
		{inSIPURI, "transport user method ttl maddr", "", "RFC 3261 §19.1.1"},
		{inCredentials, "auts", "=a", "RFC 3310 §3.4"},
		{inSIPURI, "comp", "", "RFC 3486 §8"},
		{inVia, "comp", "", "RFC 3486 §8"},
		{inVia, "rport", "=a", "RFC 3581 §5"},
		{inContact, "audio", "=a", "RFC 3840 §9"},
		{inTelURI, "phone-context ext isub", "", "RFC 3966 §3"},
		{inVia, "sigcomp-id", "", "RFC 5049 §9.1"},
		{inContact, "+sip.instance reg-id", "", "RFC 5626 §10"},
		{inContact, "pub-gruu temp-gruu", "", "RFC 5627 §7"},
		{inVia, "keep", "=a", "RFC 6223 §8.2"},
		{inContact, "rc mp np", "", "RFC 7044 §5"},
		{inCredentials, "username* userhash", "=a", "RFC 7616 §3.4"},
		{inChallenge, "ik ck", "=a", "TS 24.229 §7.2A.1"},
		{inVector, "ggsn auth-token pdp-info", "", "TS 24.229 §7.2A.5"},
		{inIPsec, "alg ealg prot mod spi-c spi-s port-c port-s", "", "TS 33.203 annex H"},
	} {
		for name := range strings.FieldsSeq(c.names) {
			for _, line := range c.place.lines(name, name+c.wrong) {
				if found := lineFindings(line); len(found) == 0 || found[0].Clause != c.clause {
					t.Errorf("%s gives %v, want a finding under %s", line, found, c.clause)
				}
			}
		}
	}
}

func TestLaterIPsecWordsAreOnlyUnknown(t *testing.T) {
	for _, name := range []string{"alg", "ealg", "prot", "mod"} {
		inIPsec.expectRules(t, name, name+"=later", "sip.param-unknown")
	}
}

func TestRequiredParams(t *testing.T) {
	for place, names := range map[paramPlace]string{
		inChallenge:   "realm nonce",                       // RFC 2617 §3.2.1
		inCredentials: "username realm nonce uri response", // RFC 2617 §3.2.2
		inDialog:      "to-tag from-tag",                   // RFC 3891 §6.1, RFC 3911 §7.1
		inHistory:     "index",                             // RFC 7044 §5
		inIPsec:       "alg spi-c spi-s port-c port-s",     // TS 33.203 §7.2 and annex H
	} {
		place.expectRules(t, "", "")
		for name := range strings.FieldsSeq(names) {
			place.expectRules(t, name, "", "sip.param-missing")
		}
	}
}

func TestParamRanges(t *testing.T) {
	for _, c := range []struct {
		place       paramPlace
		names       string
		least, most int64
	}{
		{inVia, "ttl", 0, 255},                         // RFC 3261 §25.1
		{inSIPURI, "ttl", 0, 255},                      // RFC 3261 §25.1
		{inVia, "rport", 0, 1<<16 - 1},                 // a port
		{inIPsec, "port-c port-s", 0, 1<<16 - 1},       // a port
		{inIPsec, "spi-c spi-s", 0, 1<<32 - 1},         // TS 33.203 annex H
		{inContact, "reg-id", 1, 1<<31 - 1},            // RFC 5626 §10
		{inContact, "expires", 0, 1<<32 - 1},           // RFC 3261 §20.19
		{inRetryAfter, "duration", 0, 1<<32 - 1},       // as other seconds
		{inState, "expires retry-after", 0, 1<<32 - 1}, // as other seconds
	} {
		for name := range strings.FieldsSeq(c.names) {
			param := func(n int64) string { return name + "=" + strconv.FormatInt(n, 10) }
			c.place.expectRules(t, name, param(c.least))
			c.place.expectRules(t, name, param(c.most))
			c.place.expectRules(t, name, param(c.most+1), "sip.range")
			if c.least > 0 {
				c.place.expectRules(t, name, param(c.least-1), "sip.range")
			}
		}
	}
}

// The encoder gives a value the form that its rule wants. The clauses are as in TestParamsFollowTheirRules.
func TestParamsAreDelimited(t *testing.T) {
	const token, quoted, flag, empty = "=a", `="a"`, "", `=""`
	inCapabilities := paramPlace{"Feature-Caps", "*", ""}
	for _, c := range []struct {
		place              paramPlace
		names, given, want string
	}{
		{inCredentials, "username realm nonce uri response cnonce opaque auts", token, quoted},
		{inCredentials, "algorithm qop nc userhash username* other", token, token},
		{inChallenge, "realm nonce domain opaque qop ik ck", token, quoted},
		{inChallenge, "algorithm stale other", token, token},
		{inAuthInfo, "nextnonce rspauth cnonce", token, quoted},
		{inAuthInfo, "qop nc other", token, token},
		{inTargets, baseTags + " +a", token, quoted},
		{inTargets, baseTags + " +a", flag, flag},
		{inPreferences, baseTags + " +a", token, quoted},
		{inPreferences, baseTags + " +a", flag, flag},
		{inCapabilities, "+a", token, quoted},
		{inCapabilities, "+a", flag, flag},
		{inContact, "pub-gruu temp-gruu", token, quoted},
		{inContact, "expires q reg-id other", token, token},
		{inVia, "sigcomp-id", token, quoted},
		{inVia, "branch comp other", token, token},
		{inVia, "maddr", "=2001:db8::1", "=[2001:db8::1]"},
		{inVia, "received", "=2001:db8::1", "=2001:db8::1"},
		{inSecurity, "d-ver", token, quoted},
		{inSecurity, "d-alg d-qop", token, token},
		{inReason, "text", token, quoted},
		{inReferredBy, "cid", token, quoted},
		{inLocationError, "code", token, quoted},
		{inAccess, "local-time-zone dvb-rcs2-node-id", token, quoted},
		{inAccess, accessLocations, token, token},
		{inAccess, accessLocations, flag, empty},
		{inAccess, "network-provided", flag, flag},
		{inChargers, "ccf ecf ccf-2 ecf-2", flag, empty},
		{inVector, "transit-ioi pdp-info", token, quoted},
		{inVector, "icid-value orig-ioi term-ioi related-icid ggsn", token, token},
		{inVector, "icid-value orig-ioi term-ioi related-icid ggsn", flag, empty},
		{inVector, "icid-generated-at related-icid-generated-at", "=2001:db8::1", "=[2001:db8::1]"},
		{inDiversion, "reason privacy screen", flag, empty},
		{paramPlace{"Content-Type", "text/plain", ""}, "other", flag, empty},
	} {
		for name := range strings.FieldsSeq(c.names) {
			for _, line := range c.place.lines(name, name+c.given) {
				header, _, _ := strings.Cut(line, ":")
				got, ok := headerWith(t, line).Get(header)
				require.True(t, ok, line)
				if !strings.HasSuffix(got, name+c.want) {
					t.Errorf("%s is encoded as %s, want %s at the end", line, got, name+c.want)
				}
			}
		}
	}
}
