package sip

import "github.com/imscodec/imscodec/internal/finding"

// The rules of Check, which docs/rules/sip.md describes. One without a clause
// takes that of the header or parameter at fault.
var (
	// Framing and syntax.
	ruleTooLarge  = finding.Must("sip.too-large", "RFC 3261 §21.5.7")
	ruleTruncated = finding.Must("sip.truncated", "RFC 3261 §7")
	ruleLineEnd   = finding.Must("sip.line-end", "RFC 3261 §7")
	ruleSyntax    = finding.Must("sip.syntax", "RFC 3261 §25.1")
	ruleRange     = finding.Must("sip.range", "")
	ruleVersion   = finding.Must("sip.version", "RFC 3261 §7.1")

	// Which headers a message has.
	ruleHeaderMissing      = finding.Must("sip.header-missing", "")
	ruleHeaderRecommended  = finding.Should("sip.header-recommended", "")
	ruleHeaderInapplicable = finding.Should("sip.header-inapplicable", "")
	ruleHeaderRepeated     = finding.Must("sip.header-repeated", "RFC 3261 §7.3.1")

	// Parameters.
	ruleParamSyntax   = finding.Must("sip.param-syntax", "")
	ruleParamUnknown  = finding.Should("sip.param-unknown", "")
	ruleParamMissing  = finding.Must("sip.param-missing", "")
	ruleParamRepeated = finding.Must("sip.param-repeated", "RFC 3261 §7.3.1")

	// URIs.
	ruleURIBrackets  = finding.Must("sip.uri-brackets", "RFC 3261 §20")
	ruleURIComponent = finding.Should("sip.uri-component", "RFC 3261 §19.1.1")
	ruleURIScheme    = finding.Must("sip.uri-scheme", "")
	ruleRequestURI   = finding.Must("sip.request-uri", "RFC 3261 §19.1.1")
	ruleTelContext   = finding.Must("sip.tel-context", "RFC 3966 §5.1.5")
	ruleTelOrder     = finding.Should("sip.tel-order", telURIClause)
	ruleLRMissing    = finding.Must("sip.lr-missing", "")
	ruleLRValue      = finding.Should("sip.lr-value", "RFC 3261 §25.1")

	// Single headers.
	ruleCSeqMethod      = finding.Must("sip.cseq-method", "RFC 3261 §8.1.1.5")
	ruleBranchCookie    = finding.Should("sip.branch-cookie", "RFC 3261 §8.1.1.7")
	ruleTagMissing      = finding.Must("sip.tag-missing", "")
	ruleContactWildcard = finding.Must("sip.contact-wildcard", "RFC 3261 §10.2.2")
	ruleValueCount      = finding.Must("sip.value-count", "")
	ruleIdentity        = finding.Must("sip.identity", "")
	rulePrivacy         = finding.Must("sip.privacy", "RFC 3323 §4.2")
	ruleOptionTag       = finding.Must("sip.option-tag", "")
	ruleAuthScheme      = finding.Must("sip.auth-scheme", "RFC 3261 §22.1")
	ruleSecurityQ       = finding.Must("sip.security-q", "RFC 3329 §2.2")
	ruleIPsecAlgorithms = finding.Must("sip.ipsec-algorithms", ipsecClause)

	// The body.
	ruleContentLength = finding.Must("sip.content-length", "RFC 3261 §18.3")
	ruleTrailingData  = finding.Should("sip.trailing-data", "RFC 3261 §18.3")
	ruleContentType   = finding.Must("sip.content-type", "RFC 3261 §20.15")
	ruleBodyType      = finding.Must("sip.body-type", "RFC 3261 §7.4.1")
	ruleMultipart     = finding.Must("sip.multipart", "RFC 2046 §5.1.1")
)

const ipsecClause = "TS 33.203 annex H"
