package sip

import (
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// DecodeFragment decodes a message/sipfrag body, which it does not keep. It is
// as tolerant as [Decode] and fails as that does, but needs neither an empty
// line nor a last line end. A Content-Length without a body is no fault. Where
// there is no start line, a line that is no header is one.
func DecodeFragment(b []byte) (*Fragment, error) {
	if len(b) > DefaultMaxSize {
		return nil, fault.Oversize(DefaultMaxSize)
	}
	scanner, hasStartLine := fragmentScanner(b)
	s := scanner.section(nil)
	head := string(b[:s.end])
	if at := ascii.StrayCR(head, scanner.lineEndCRs); at >= 0 {
		return nil, fault.Syntax(at, "", "expected LF after CR")
	}
	p, f := new(parser), new(Fragment)
	p.reset(head, s.lines)
	if hasStartLine && !p.fragmentStart(f, head[:scanner.start.end]) {
		return nil, fault.Syntax(p.i, "", p.failure())
	}
	for _, l := range s.lines {
		// Once encoded it might come first, and pass for a start line.
		if l.row == rowNameless && !hasStartLine {
			found := fault.Quote(head[l.start:l.end])
			return nil, fault.Syntax(l.start, "", "expected a header name and a colon, found "+found)
		}
	}
	if err := p.header(&f.Header, head, s.lines, true); err != nil {
		return nil, err
	}
	if s.end == len(b) {
		return f, nil
	}
	body, err := p.body(&f.Header, b, s.end)
	if err != nil {
		return nil, err
	}
	f.Body = body
	return f, nil
}

func (p *parser) fragmentStart(f *Fragment, text string) bool {
	m, ok := p.startLine(text)
	switch m := m.(type) {
	case *Request:
		f.Method, f.URI, f.Version = m.Method, m.URI, m.Version
	case *Response:
		f.Version, f.StatusCode, f.Reason = m.Version, m.StatusCode, m.Reason
	}
	return ok
}
