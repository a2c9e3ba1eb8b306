package xmlbody

import "github.com/imscodec/imscodec/internal/finding"

// The rules of Check, which docs/rules/xml.md describes. One without a clause
// takes that of the schema of the element at fault.
var (
	// The document as text.
	ruleSyntax              = finding.Must("xml.syntax", "XML 1.0 §2.1")
	ruleTooLarge            = finding.Must("xml.too-large", "imscodec's limits")
	ruleDeclaration         = finding.Must("xml.declaration", "XML 1.0 §2.8")
	ruleEncodingLabel       = finding.Must("xml.encoding-label", "XML 1.0 §4.3.3")
	ruleUndeclaredNamespace = finding.Must("xml.undeclared-namespace", "Namespaces in XML 1.0 §5")
	ruleUTF8                = finding.Must("xml.utf-8", "")

	// The schemas.
	ruleRoot                = finding.Must("xml.root", "")
	ruleMissingElement      = finding.Must("xml.missing-element", "")
	ruleMissingAttribute    = finding.Must("xml.missing-attribute", "")
	ruleRepeatedElement     = finding.Must("xml.repeated-element", "")
	ruleUnexpectedElement   = finding.Must("xml.unexpected-element", "")
	ruleUnknownElement      = finding.Should("xml.unknown-element", "")
	ruleUnexpectedAttribute = finding.Must("xml.unexpected-attribute", "")
	ruleUnexpectedText      = finding.Must("xml.unexpected-text", "")
	ruleOrder               = finding.Must("xml.order", "")
	ruleValue               = finding.Must("xml.value", "")

	// What the standards add to their schemas.
	ruleUnique             = finding.Must("xml.unique", "")
	ruleEventAttribute     = finding.Must("xml.event-attribute", "RFC 3680 §5.1")
	ruleAlternativeService = finding.Should("xml.alternative-service", ims3GPPClause)
)
