package sip

import (
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/internal/ascii"
	"github.com/imscodec/imscodec/internal/fault"
)

// DefaultMaxSize is the size limit of a [Decoder] that sets none: 1 MiB.
const DefaultMaxSize = 1 << 20

// Decode decodes one message with a zero [Decoder].
func Decode(b []byte) (Message, error) {
	var d Decoder
	return d.Decode(b)
}

// DecodeRequest is [Decode] for a message that must be a request.
func DecodeRequest(b []byte) (*Request, error) {
	return decodeAs[*Request](b, "expected a request, found a response")
}

// DecodeResponse is [Decode] for a message that must be a response.
func DecodeResponse(b []byte) (*Response, error) {
	return decodeAs[*Response](b, "expected a response, found a request")
}

func decodeAs[T Message](b []byte, mismatch string) (T, error) {
	m, err := Decode(b)
	typed, ok := m.(T)
	if err == nil && !ok {
		err = fault.Syntax(skipLineEnds(b), "", mismatch)
	}
	return typed, err
}

// A Decoder decodes messages. The zero value is tolerant, and safe for
// concurrent use unless Reuse is set.
type Decoder struct {
	// Strict makes Decode refuse what [Check] calls an error, with the first
	// such finding as a [*diag.Error] that wraps [diag.ErrNonconforming].
	Strict bool
	// Reuse lets Decode recycle the memory of its previous result, which is
	// then valid only until the next call. Its strings stay valid for good;
	// [Request.Clone] and [Response.Clone] keep the rest.
	Reuse bool
	// MaxSize is the longest input in octets; 0 means [DefaultMaxSize].
	MaxSize int

	parser *parser
}

// Decode decodes the message in the datagram b, which it does not keep. Line
// ends before the message are skipped. Octets beyond Content-Length are no
// part of it; without that header the body is the rest of b (RFC 3261 §18.3).
//
// It returns nil and a [*diag.Error] if b is cut short or passes a limit, if a
// line holds a lone CR, or if the start line, Via, From, To, Call-ID, CSeq or
// Content-Length is there but unreadable. Any other fault leaves its header in
// Header.Malformed, or its body raw.
func (d *Decoder) Decode(b []byte) (Message, error) {
	if limit := fault.Limit(d.MaxSize, DefaultMaxSize); len(b) > limit {
		return nil, fault.Oversize(limit)
	}
	if d.Strict {
		if err := diag.FirstError(d.Check(b)); err != nil {
			return nil, err
		}
	}
	if d.Reuse && d.parser == nil {
		d.parser = new(parser)
	}
	p := d.parser
	if !d.Reuse {
		p = new(parser) // on the stack
	}
	p.bodies.configure(d)
	return p.message(b)
}

// usualLines is more header lines than nearly any message has.
const usualLines = 32

func (p *parser) message(b []byte) (Message, error) {
	scanner := NewScanner(b)
	start, end := scanner.start.start, scanner.start.end
	if start == len(b) {
		return nil, fault.Truncated(start, "", "expected a start line, found the end of the input")
	}
	terminated := b[scanner.next-1] == '\n'
	var buf [usualLines]line
	s := scanner.section(buf[:0])
	head := string(b[:s.end])
	p.reset(head, s.lines)

	m, ok := p.startLine(head[start:end])
	switch {
	case !ok && (terminated || !p.done()):
		return nil, fault.Syntax(start+p.i, "", p.failure())
	case !s.closed:
		return nil, fault.Truncated(len(b), "", "expected an empty line after the header, found the end of the input")
	}
	if at := ascii.StrayCR(head[start:], scanner.lineEndCRs); at >= 0 {
		return nil, fault.Syntax(start+at, "", "expected LF after CR")
	}
	h := m.MessageHeader()
	if err := p.header(h, head, s.lines, true); err != nil {
		return nil, err
	}

	body, err := p.body(h, b, s.end)
	if err != nil {
		return nil, err
	}
	switch m := m.(type) {
	case *Request:
		m.Body = body
	case *Response:
		m.Body = body
	}
	return m, nil
}
