package sip

import "github.com/imscodec/imscodec/internal/ascii"

// The parameters whose values the grammars want in quotes, for the quoted
// column of the header table.

func isOneOf(name string, names ...string) bool {
	for _, n := range names {
		if ascii.EqualFold(name, n) {
			return true
		}
	}
	return false
}

// RFC 3261 §25.1 and RFC 3310 §3.4.
func isQuotedCredential(name string) bool {
	return isOneOf(name, "username", "realm", "nonce", "uri", "response", "cnonce", "opaque", "auts")
}

// RFC 3261 §25.1, with the keys of TS 24.229 §7.2A.1.
func isQuotedChallenge(name string) bool {
	return isOneOf(name, "realm", "nonce", "domain", "opaque", "qop", "ik", "ck")
}

// RFC 3261 §25.1.
func isQuotedAuthInfo(name string) bool { return isOneOf(name, "nextnonce", "rspauth", "cnonce") }

// RFC 3840 §9.
func isFeatureTag(name string) bool {
	return name != "" && name[0] == '+' || isOneOf(name,
		"audio", "automata", "class", "duplex", "data", "control", "mobility", "description", "events", "priority",
		"methods", "schemes", "application", "video", "language", "type", "isfocus", "actor", "text", "extensions")
}

// RFC 7315 §5.4.
func isQuotedAccessInfo(name string) bool {
	return isOneOf(name, "local-time-zone", "dvb-rcs2-node-id")
}

func isDigestVerify(name string) bool  { return isOneOf(name, "d-ver") }       // RFC 3329 §2.2
func isReasonText(name string) bool    { return isOneOf(name, "text") }        // RFC 3326 §2
func isCID(name string) bool           { return isOneOf(name, "cid") }         // RFC 3892 §3
func isErrorCodeText(name string) bool { return isOneOf(name, "code") }        // RFC 6442 §4.4
func isTransitIOI(name string) bool    { return isOneOf(name, "transit-ioi") } // RFC 7315 §5.6

// isEchoed reports whether a parameter identifies a dialog or transaction. A
// peer that sent an illegal one must get it back as it was, not in quotes.
func isEchoed(name string) bool {
	return isOneOf(name, "tag", "branch", "to-tag", "from-tag", "local-tag", "remote-tag")
}
