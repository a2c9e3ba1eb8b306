package sip

import (
	"bytes"
	"sync"

	"github.com/imscodec/imscodec/internal/conform"
	"github.com/imscodec/imscodec/internal/fault"
)

// partSyntaxes is [syntaxes] for the header of a body part.
var partSyntaxes = sync.OnceValue(func() *syntaxTable {
	t := *syntaxes()
	for _, r := range [...]row{rowContentType, rowContentDisposition, rowContentLanguage, rowMIMEVersion} {
		t.headers[r] = conform.MustGet(Grammar(), "part-"+r.spec().name)
	}
	t.headers[rowUndefined] = conform.MustGet(Grammar(), "part-field")
	return &t
})

// part checks a part of a multipart body, and reads its header into h.
func (c *checker) part(h *Header, b []byte) {
	scanner := headerScanner(b)
	s := scanner.partSection(c.lines[:0])
	c.open(b, 0, s)
	// MIME allows folds and comments between any two tokens.
	c.flat = blankComments(c.flat, s.lines)
	c.head = c.flat
	c.syntax = partSyntaxes()
	c.header(h)
	c.syntax = syntaxes()
	c.body(h, b[s.end:], s.end)
}

// falseDelimiter reports the first line of the preamble or of a part that starts
// like a delimiter, which a receiver would take for one (RFC 2046 §5.1.1).
func (c *checker) falseDelimiter(b []byte, place span, boundary string, offset int) {
	dashBoundary := []byte("--" + boundary)
	start := offset + place.start
	for text := range bytes.Lines(place.of(b)) {
		if bytes.HasPrefix(text, dashBoundary) {
			c.Add(ruleMultipart, start, "Body", "expected only a delimiter to start with "+
				fault.Quote(string(dashBoundary))+", found "+fault.Quote(string(bytes.TrimRight(text, "\r\n"))))
			return
		}
		start += len(text)
	}
}
