package xcap

import "github.com/imscodec/imscodec/internal/finding"

// The rules behind Request.Findings, which docs/rules/xml.md describes.
var (
	ruleURI           = finding.Must("xml.xcap-uri", "RFC 4825 §6")
	ruleEscape        = finding.Must("xml.xcap-escape", "RFC 4825 §6.3")
	rulePrefix        = finding.Must("xml.xcap-prefix", "RFC 4825 §6.4")
	ruleAuthorization = finding.Must("xml.xcap-authorization", "RFC 2617 §3.2.2")
	ruleMediaType     = finding.Must("xml.xcap-media-type", "RFC 4825 §8.2.2")
	ruleBody          = finding.Must("xml.xcap-body", "RFC 4825 §8.2.2")
	ruleNode          = finding.Must("xml.xcap-node", "RFC 4825 §8.2.3")
	ruleRoot          = finding.Must("xml.root", "RFC 4825 §8.2.5")
	ruleUTF8          = finding.Must("xml.utf-8", "RFC 4825 §8.2.2")
)
