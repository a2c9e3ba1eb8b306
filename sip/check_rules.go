package sip

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/conform"
)

// The rules of Check, which docs/rules/sip.md describes. One without a clause
// takes that of the header or parameter at fault.
var (
	// Framing and syntax.
	ruleTooLarge  = conform.Rule{ID: "sip.too-large", Severity: diag.SeverityError, Clause: "RFC 3261 §21.5.7"}
	ruleTruncated = conform.Rule{ID: "sip.truncated", Severity: diag.SeverityError, Clause: "RFC 3261 §7"}
	ruleLineEnd   = conform.Rule{ID: "sip.line-end", Severity: diag.SeverityError, Clause: "RFC 3261 §7"}
	ruleSyntax    = conform.Rule{ID: "sip.syntax", Severity: diag.SeverityError, Clause: "RFC 3261 §25.1"}
	ruleRange     = conform.Rule{ID: "sip.range", Severity: diag.SeverityError}
	ruleVersion   = conform.Rule{ID: "sip.version", Severity: diag.SeverityError, Clause: "RFC 3261 §7.1"}

	// Which headers a message has.
	ruleHeaderMissing      = conform.Rule{ID: "sip.header-missing", Severity: diag.SeverityError}
	ruleHeaderRecommended  = conform.Rule{ID: "sip.header-recommended", Severity: diag.SeverityWarning}
	ruleHeaderInapplicable = conform.Rule{ID: "sip.header-inapplicable", Severity: diag.SeverityWarning}
	ruleHeaderRepeated     = conform.Rule{ID: "sip.header-repeated", Severity: diag.SeverityError, Clause: "RFC 3261 §7.3.1"}

	// Parameters.
	ruleParamSyntax   = conform.Rule{ID: "sip.param-syntax", Severity: diag.SeverityError}
	ruleParamMissing  = conform.Rule{ID: "sip.param-missing", Severity: diag.SeverityError}
	ruleParamRepeated = conform.Rule{ID: "sip.param-repeated", Severity: diag.SeverityError, Clause: "RFC 3261 §7.3.1"}

	// URIs.
	ruleURIBrackets  = conform.Rule{ID: "sip.uri-brackets", Severity: diag.SeverityError, Clause: "RFC 3261 §20"}
	ruleURIComponent = conform.Rule{ID: "sip.uri-component", Severity: diag.SeverityWarning, Clause: "RFC 3261 §19.1.1"}
	ruleURIScheme    = conform.Rule{ID: "sip.uri-scheme", Severity: diag.SeverityError}
	ruleRequestURI   = conform.Rule{ID: "sip.request-uri", Severity: diag.SeverityError, Clause: "RFC 3261 §19.1.1"}
	ruleTelContext   = conform.Rule{ID: "sip.tel-context", Severity: diag.SeverityError, Clause: "RFC 3966 §5.1.5"}
	ruleTelOrder     = conform.Rule{ID: "sip.tel-order", Severity: diag.SeverityWarning, Clause: telURIClause}
	ruleLRMissing    = conform.Rule{ID: "sip.lr-missing", Severity: diag.SeverityError}
	ruleLRValue      = conform.Rule{ID: "sip.lr-value", Severity: diag.SeverityWarning, Clause: "RFC 3261 §25.1"}

	// Single headers.
	ruleCSeqMethod      = conform.Rule{ID: "sip.cseq-method", Severity: diag.SeverityError, Clause: "RFC 3261 §8.1.1.5"}
	ruleBranchCookie    = conform.Rule{ID: "sip.branch-cookie", Severity: diag.SeverityWarning, Clause: "RFC 3261 §8.1.1.7"}
	ruleTagMissing      = conform.Rule{ID: "sip.tag-missing", Severity: diag.SeverityError}
	ruleContactWildcard = conform.Rule{ID: "sip.contact-wildcard", Severity: diag.SeverityError, Clause: "RFC 3261 §10.2.2"}
	ruleValueCount      = conform.Rule{ID: "sip.value-count", Severity: diag.SeverityError}
	ruleIdentity        = conform.Rule{ID: "sip.identity", Severity: diag.SeverityError}
	rulePrivacy         = conform.Rule{ID: "sip.privacy", Severity: diag.SeverityError, Clause: "RFC 3323 §4.2"}
	ruleSecurityQ       = conform.Rule{ID: "sip.security-q", Severity: diag.SeverityError, Clause: "RFC 3329 §2.2"}
	ruleIPsecAlgorithms = conform.Rule{ID: "sip.ipsec-algorithms", Severity: diag.SeverityError, Clause: ipsecClause}

	// The body.
	ruleContentLength = conform.Rule{ID: "sip.content-length", Severity: diag.SeverityError, Clause: "RFC 3261 §18.3"}
	ruleTrailingData  = conform.Rule{ID: "sip.trailing-data", Severity: diag.SeverityWarning, Clause: "RFC 3261 §18.3"}
	ruleContentType   = conform.Rule{ID: "sip.content-type", Severity: diag.SeverityError, Clause: "RFC 3261 §20.15"}
	ruleBodyType      = conform.Rule{ID: "sip.body-type", Severity: diag.SeverityError, Clause: "RFC 3261 §7.4.1"}
	ruleMultipart     = conform.Rule{ID: "sip.multipart", Severity: diag.SeverityError, Clause: "RFC 2046 §5.1.1"}
)

const ipsecClause = "TS 33.203 annex H"
