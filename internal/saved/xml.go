package saved

import (
	"bytes"

	"github.com/imscodec/imscodec/internal/protocol"
)

// readXML leaves a document as it is if it can be read, since XML allows a
// byte-order mark, UTF-16 and any line end. Otherwise it tries the text: an
// editor may have changed the encoding and not its declaration.
func readXML(content, text []byte, repairs Repairs) File {
	asItIs := Exact(content, protocol.XML)
	if protocol.XML.Decodes(content) {
		return asItIs
	}
	document := bytes.TrimLeft(text, blank)
	before := text[:len(text)-len(document)]
	if len(before) > 0 {
		repairs |= RepairBefore
	}
	if trimmed := bytes.TrimRight(document, "\x1a"); len(trimmed) < len(document) {
		document, repairs = trimmed, repairs|RepairAfter
	}
	if !protocol.XML.Decodes(document) {
		return asItIs
	}
	return File{Messages: []Message{{protocol.XML, document, 1 + count(before, "\n")}}, Repairs: repairs}
}
