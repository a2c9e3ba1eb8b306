package sdp

import "github.com/imscodec/imscodec/internal/finding"

// The rules of Check, which docs/rules/sdp.md describes. One without a clause
// takes that of the line or attribute at fault.
var (
	ruleTooLarge          = finding.Must("sdp.too-large", "RFC 8866 §5")
	ruleLineEnd           = finding.Must("sdp.line-end", "RFC 8866 §9")
	ruleLineType          = finding.Must("sdp.line-type", "RFC 8866 §5")
	ruleLineOrder         = finding.Must("sdp.line-order", "RFC 8866 §5")
	ruleLineMissing       = finding.Must("sdp.line-missing", "")
	ruleLineRepeated      = finding.Must("sdp.line-repeated", "")
	ruleSyntax            = finding.Must("sdp.syntax", "")
	ruleRange             = finding.Must("sdp.range", "")
	ruleVersion           = finding.Must("sdp.version", "RFC 8866 §5.1")
	ruleCharset           = finding.Must("sdp.charset", "")
	ruleAddress           = finding.Must("sdp.address", "")
	ruleKey               = finding.Should("sdp.key", "RFC 8866 §5.12")
	rulePayloadType       = finding.Must("sdp.payload-type", "")
	ruleRTPMapMissing     = finding.Must("sdp.rtpmap-missing", "RFC 8866 §8.2.3")
	ruleAttributeSyntax   = finding.Must("sdp.attribute-syntax", "")
	ruleAttributeLevel    = finding.Should("sdp.attribute-level", "")
	ruleAttributeFormat   = finding.Should("sdp.attribute-format", "")
	ruleDirectionRepeated = finding.Must("sdp.direction-repeated", "RFC 8866 §6.7")
)
