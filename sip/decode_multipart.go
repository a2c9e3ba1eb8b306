package sip

import (
	"bytes"

	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// A multipartLayout locates the pieces of a multipart body.
type multipartLayout struct {
	preamble, epilogue span
	parts              []span
}

// cutMultipart finds the delimiter lines in b (RFC 2046 §5.1.1), and reports
// whether they enclose a part and are closed. It stops after more than most parts.
func cutMultipart(b []byte, boundary string, most int) (layout multipartLayout, ok bool) {
	dashBoundary := []byte("--" + boundary)
	open := -1 // where the current part starts
	for start := 0; start < len(b) && boundary != "" && len(layout.parts) <= most; {
		end, next, _ := cutLine(b, start)
		rest, isDelimiter := bytes.CutPrefix(b[start:end], dashBoundary)
		rest, closes := bytes.CutPrefix(rest, []byte("--"))
		if isDelimiter && len(bytes.Trim(rest, " \t")) == 0 {
			// The line end before a delimiter belongs to the delimiter.
			before := len(bytes.TrimSuffix(bytes.TrimSuffix(b[:start], []byte("\n")), []byte("\r")))
			if open < 0 {
				layout.preamble = span{0, before}
			} else {
				layout.parts = append(layout.parts, span{open, max(open, before)})
			}
			open = next
			if closes {
				layout.epilogue = span{next, len(b)}
				return layout, len(layout.parts) > 0
			}
		}
		start = next
	}
	return layout, false
}

// multipart sets the parts of body, unless they are unreadable.
func (p *parser) multipart(body *Body, boundary string, offset, depth int) *diag.Error {
	if depth == MaxMultipartDepth {
		return tooDeep(offset)
	}
	layout, ok := cutMultipart(body.Raw, boundary, MaxParts-p.bodies.parts)
	p.bodies.parts += len(layout.parts)
	if p.bodies.parts > MaxParts {
		return tooManyParts(offset)
	}
	if !ok {
		return nil
	}
	parts := make([]Part, len(layout.parts))
	for i, place := range layout.parts {
		part, b := &parts[i], place.of(body.Raw)
		var buf [8]line
		scanner := headerScanner(b)
		s := scanner.partSection(buf[:0])
		head := string(b[:s.end])
		if ascii.StrayCR(head, scanner.lineEndCRs) >= 0 {
			return nil
		}
		if err := p.header(&part.Header, head, s.lines, false); err != nil {
			return nil
		}
		if s.end == len(b) {
			continue
		}
		part.Body = &Body{Raw: b[s.end:]}
		if err := p.typeBody(part.Body, &part.Header, offset+place.start+s.end, depth+1); err != nil {
			return fault.Within(fault.Index("Parts", i)+".Body", err)
		}
	}
	body.Parts, body.Preamble, body.Epilogue = parts, layout.preamble.of(body.Raw), layout.epilogue.of(body.Raw)
	return nil
}
