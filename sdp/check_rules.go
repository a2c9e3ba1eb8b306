package sdp

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/conform"
)

// The rules of Check, which docs/rules/sdp.md describes. One without a clause
// takes that of the line or attribute at fault.
var (
	ruleTooLarge          = conform.Rule{ID: "sdp.too-large", Severity: diag.SeverityError, Clause: "RFC 8866 §5"}
	ruleLineEnd           = conform.Rule{ID: "sdp.line-end", Severity: diag.SeverityError, Clause: "RFC 8866 §9"}
	ruleLineType          = conform.Rule{ID: "sdp.line-type", Severity: diag.SeverityError, Clause: "RFC 8866 §5"}
	ruleLineOrder         = conform.Rule{ID: "sdp.line-order", Severity: diag.SeverityError, Clause: "RFC 8866 §5"}
	ruleLineMissing       = conform.Rule{ID: "sdp.line-missing", Severity: diag.SeverityError}
	ruleLineRepeated      = conform.Rule{ID: "sdp.line-repeated", Severity: diag.SeverityError}
	ruleSyntax            = conform.Rule{ID: "sdp.syntax", Severity: diag.SeverityError}
	ruleRange             = conform.Rule{ID: "sdp.range", Severity: diag.SeverityError}
	ruleVersion           = conform.Rule{ID: "sdp.version", Severity: diag.SeverityError, Clause: "RFC 8866 §5.1"}
	ruleCharset           = conform.Rule{ID: "sdp.charset", Severity: diag.SeverityError}
	ruleAddress           = conform.Rule{ID: "sdp.address", Severity: diag.SeverityError}
	ruleKey               = conform.Rule{ID: "sdp.key", Severity: diag.SeverityWarning, Clause: "RFC 8866 §5.12"}
	rulePayloadType       = conform.Rule{ID: "sdp.payload-type", Severity: diag.SeverityError}
	ruleRTPMapMissing     = conform.Rule{ID: "sdp.rtpmap-missing", Severity: diag.SeverityError, Clause: "RFC 8866 §8.2.3"}
	ruleAttributeSyntax   = conform.Rule{ID: "sdp.attribute-syntax", Severity: diag.SeverityError}
	ruleAttributeLevel    = conform.Rule{ID: "sdp.attribute-level", Severity: diag.SeverityWarning}
	ruleAttributeFormat   = conform.Rule{ID: "sdp.attribute-format", Severity: diag.SeverityWarning}
	ruleDirectionRepeated = conform.Rule{ID: "sdp.direction-repeated", Severity: diag.SeverityError, Clause: "RFC 8866 §6.7"}
)
