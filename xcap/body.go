package xcap

import (
	"strings"

	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/sip"
	"github.com/imscodec/imscodec/xmlbody"
)

// The media types of the nodes of a document (RFC 4825 §15.2).
const (
	MediaTypeElement    = "application/xcap-el+xml"
	MediaTypeAttribute  = "application/xcap-att+xml"
	MediaTypeNamespaces = "application/xcap-ns+xml"
)

// A Body is the body of a request or a response (XCAPMessage, TS 34.229-3
// clause 6.4).
//
// The decoder always sets Raw, and at most one typed member. The encoder writes
// the typed member if there is one, and Raw otherwise.
type Body struct {
	// ContentType is the whole header value. If it is empty, the encoder gives
	// a typed member its usual type.
	ContentType string `json:"contentType,omitzero"`
	// Raw is the body's octets.
	Raw []byte `json:"encodedMsg,omitzero"`
	// Document is a whole document, or one element of one.
	Document xmlbody.Document `json:"msgBody,omitzero"`
	// Attribute is an attribute's value, without quotes and references.
	Attribute *string `json:"attValue,omitzero"`
}

// parseContentType returns the type in lower case, and its charset parameter.
func parseContentType(value string) (mediaType, charset string) {
	var h sip.Header
	if h.Set("Content-Type", value) != nil {
		mediaType, _, _ = strings.Cut(value, ";")
		return ascii.ToLower(ascii.Trim(mediaType)), ""
	}
	charset, _ = h.ContentType.Params.Get("charset")
	return ascii.ToLower(h.ContentType.Value), charset
}
