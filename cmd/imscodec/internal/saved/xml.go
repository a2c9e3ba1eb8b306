package saved

import (
	"bytes"
	"math"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/repair"
	"github.com/imscodec/imscodec/diag"
)

// readXML leaves a document as it is, since XML allows a byte-order mark, UTF-16
// and any line end, unless its trimmed text has fewer errors: an editor may have
// changed the encoding and not its declaration.
func readXML(content, text []byte, repairs repair.Set) *File {
	document := bytes.TrimLeft(text, blank)
	before := text[:len(text)-len(document)]
	if len(before) > 0 {
		repairs |= repair.Before
	}
	if trimmed := bytes.TrimRight(document, "\x1a"); len(trimmed) < len(document) {
		document, repairs = trimmed, repairs|repair.After
	}
	if repairs == 0 || xmlErrors(document) >= xmlErrors(content) {
		return Exact(content, protocol.XML)
	}
	m := Message{Type: protocol.XML, Data: document, Line: 1 + count(before, "\n")}
	return &File{Messages: only(m), Repairs: repairs}
}

func xmlErrors(b []byte) int {
	if !protocol.XML.Decodes(b) {
		return math.MaxInt
	}
	n := 0
	for _, f := range protocol.XML.Check(b) {
		if f.Severity == diag.SeverityError {
			n++
		}
	}
	return n
}
