package sip

import "github.com/imscodec/imscodec/internal/ascii"

// A valueForm is what a parameter's grammar wants of its value.
type valueForm uint8

const (
	genericForm  valueForm = iota // none, a token, a host or a quoted-string
	plainForm                     // never a quoted-string
	extendedForm                  // an ext-value, which is wider than a token (RFC 7616 §3.4)
	hostForm                      // a host
	featureForm                   // none, or one in quotes (RFC 3840 §9)
	textForm                      // a token or a quoted-string, which may be empty
	quotedForm                    // a quoted-string, which may be empty
)

// needsValue reports whether an empty value is written as "", not left out.
func (f valueForm) needsValue() bool { return f == textForm || f == quotedForm }

// formOf returns the form of the named parameter of a header.
func (spec *headerSpec) formOf(name string) valueForm {
	switch {
	case isQuotedIn(spec.params, name):
		return quotedForm
	case spec.quoted != nil && spec.quoted(name):
		if spec.hasFeatureTags() {
			return featureForm
		}
		return quotedForm
	case isTextIn(spec.params, name):
		return textForm
	case isHostIn(spec.params, name):
		return hostForm
	case spec.params == rowAuthorization.spec().params && isOneOf(name, "username*"):
		return extendedForm
	case findParamRule(paramRules[spec.params], name) >= 0:
		return plainForm
	case spec.shape == commaParamsShape && isOneOf(name, "qop", "nc"):
		return plainForm
	case spec.takesNoFlag():
		return textForm
	}
	return genericForm
}

// mayQuoteToken reports whether a parameter whose value is a token, or empty,
// may need quotes. It is a cheap test that comes before formOf.
func (spec *headerSpec) mayQuoteToken(name, value string) bool {
	if isQuotedIn(spec.params, name) {
		return true
	}
	if value == "" && (spec.takesNoFlag() || isTextIn(spec.params, name)) {
		return true
	}
	return spec.quoted != nil && (value != "" || !spec.hasFeatureTags()) && spec.quoted(name)
}

func (spec *headerSpec) hasFeatureTags() bool {
	return spec.params.hasFeatures() || spec == rowFeatureCaps.spec()
}

// takesNoFlag reports whether each parameter of a header needs a value, as an
// auth-param and an m-parameter do (RFC 3261 §25.1).
func (spec *headerSpec) takesNoFlag() bool {
	return spec.shape == authListShape || spec.shape == commaParamsShape || spec == rowContentType.spec()
}

// takesNoHost reports whether the parameters of a header take only a token or a
// quoted-string.
func (spec *headerSpec) takesNoHost() bool {
	return spec.takesNoFlag() || spec.has(mediaTypes) || spec.params == diversionParams
}

// isQuotedIn reports whether a set's parameter is a quoted-string, beside those
// that the header's quoted column names.
func isQuotedIn(set knownParams, name string) bool {
	switch set {
	case viaParams:
		return ascii.EqualFold(name, "sigcomp-id") // RFC 5049 §9.1
	case contactParams:
		return isOneOf(name, "pub-gruu", "temp-gruu") // RFC 5627 §7
	case accessParams:
		return isQuotedAccessInfo(name)
	case chargingVectorParams:
		return ascii.EqualFold(name, "pdp-info") // TS 24.229 §7.2A.5
	}
	return false
}

// isTextIn reports whether a set's parameter has a value that may be quoted.
func isTextIn(set knownParams, name string) bool {
	switch set {
	case accessParams: // RFC 7315 §5.4
		rules := paramRules[set]
		i := findParamRule(rules, name)
		return i >= 0 && rules[i].syntax == "access-location"
	case chargingAddressParams: // RFC 7315 §5.5
		return isOneOf(name, "ccf", "ccf-2", "ecf", "ecf-2")
	case chargingVectorParams: // RFC 7315 §5.6, TS 24.229 §7.2A.5
		return isOneOf(name, "icid-value", "orig-ioi", "term-ioi", "related-icid", "ggsn")
	case diversionParams: // RFC 5806 §4
		return isOneOf(name, "reason", "privacy", "screen")
	}
	return false
}

// isHostIn reports whether a set's parameter is a host (RFC 3261 §25.1, RFC 7315 §5.6).
func isHostIn(set knownParams, name string) bool {
	return set == viaParams && isOneOf(name, "maddr") ||
		set == chargingVectorParams && isOneOf(name, "icid-generated-at", "related-icid-generated-at")
}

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
