package sip

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/imscodec/imscodec/internal/fault"
)

// A Reader reads messages from a stream such as a TCP connection, however its
// octets are segmented (RFC 3261 §18.3). A message without Content-Length is
// taken to have no body.
type Reader struct {
	// Decoder decodes each message. Its MaxSize bounds the Reader's buffer too.
	Decoder Decoder
	// KeepAlive, if not nil, is called for each double CR LF between
	// messages: the ping that RFC 5626 §4.4.1 answers with one CR LF.
	KeepAlive func()

	source   io.Reader
	buf      []byte
	start    int   // of the current message in buf
	cut      int   // how much of it has been cut into whole lines
	searched int   // how much of it has been searched for a line end
	length   int   // of the whole message, once its header is complete
	lineEnds int   // since the last message or keep-alive
	readErr  error // from a read that also gave data; reported after that data
	lost     error // the framing is lost for good
}

// NewReader returns a Reader that reads from source, which it buffers.
func NewReader(source io.Reader) *Reader { return &Reader{source: source} }

// Read returns the next message. Its errors are those of [Reader.ReadRaw] and
// of [Decoder.Decode]; after one of the latter the next message can be read.
func (r *Reader) Read() (Message, error) {
	b, err := r.ReadRaw()
	if err != nil {
		return nil, err
	}
	return r.Decoder.Decode(b)
}

// ReadRaw returns the octets of the next message, valid until the next call.
//
// When the stream ends between messages it returns [io.EOF]. When it ends
// within one, or a message is too long or has an unreadable Content-Length, it
// returns a [*diag.Error], and from then on the same again: the next message
// cannot be found. Offsets count from the start of the message. Any other error
// of the source, such as a timeout, is passed on, and reading may be resumed.
func (r *Reader) ReadRaw() ([]byte, error) {
	for r.lost == nil {
		if r.length == 0 {
			r.lost = r.frame()
		}
		if end := r.start + r.length; r.lost == nil && r.length > 0 && end <= len(r.buf) {
			b := r.buf[r.start:end:end]
			r.start = end
			r.cut, r.searched, r.length, r.lineEnds = 0, 0, 0, 0
			return b, nil
		}
		if r.lost != nil {
			break
		}
		err := r.fill()
		if errors.Is(err, io.EOF) && r.start < len(r.buf) {
			r.lost = fault.Truncated(len(r.buf)-r.start, "", "the stream ends within a message")
		} else if err != nil {
			return nil, err
		}
	}
	return nil, r.lost
}

// frame looks at the new octets, and sets r.length if they complete a header.
func (r *Reader) frame() error {
	if r.searched == 0 {
		r.skipKeepAlives()
	}
	limit := fault.Limit(r.Decoder.MaxSize, DefaultMaxSize)
	b := r.buf[r.start:]
	if !r.findEmptyLine(b[:min(len(b), limit)]) {
		if len(b) > limit {
			return fault.Oversize(limit)
		}
		return nil
	}
	bodyLength, err := contentLength(b[:r.cut])
	if err != nil {
		return err
	}
	if bodyLength > limit-r.cut {
		return fault.Oversize(limit)
	}
	r.length = r.cut + bodyLength
	return nil
}

func (r *Reader) skipKeepAlives() {
	for n := skipLineEnds(r.buf[r.start:]); n > 0; n-- {
		c := r.buf[r.start]
		r.start++
		if c != '\n' {
			continue
		}
		r.lineEnds++
		if r.lineEnds%2 == 0 && r.KeepAlive != nil {
			r.KeepAlive()
		}
	}
}

// findEmptyLine cuts the whole lines of b that are new, and reports whether it
// has come to an empty one.
func (r *Reader) findEmptyLine(b []byte) bool {
	// Searching only the new octets keeps a line that trickles in from being
	// read again and again.
	for bytes.IndexByte(b[r.searched:], '\n') >= 0 {
		start := r.cut
		end, next, _ := cutLine(b, start)
		r.cut, r.searched = next, next
		if end == start {
			return true
		}
	}
	r.searched = len(b)
	return false
}

// contentLength returns the length that a start line and header section declare.
func contentLength(head []byte) (int, error) {
	length := -1
	scanner := NewScanner(head)
	for scanner.Scan() {
		l := &scanner.line
		if findRow(headerIndex(), head[l.start:l.nameEnd]) != rowContentLength {
			continue
		}
		lx := lexer{s: unfold(string(head[l.value:l.end]))}
		var n int
		ok := lx.integer(&n) && lx.end()
		if ok && length >= 0 && n != length {
			lx.i = 0
			ok = lx.fail("no second Content-Length with another value")
		}
		if !ok {
			return 0, fault.Syntax(l.offset(string(head), lx.i), "Content-Length", lx.failure())
		}
		length = n
	}
	return max(length, 0), nil
}

// fill reads more octets into the buffer.
func (r *Reader) fill() error {
	if err := r.readErr; err != nil {
		r.readErr = nil
		return err
	}
	if r.start > 0 {
		n := copy(r.buf, r.buf[r.start:])
		r.buf, r.start = r.buf[:n], 0
	}
	if len(r.buf) == cap(r.buf) {
		r.buf = slices.Grow(r.buf, max(len(r.buf), 4096))
	}
	const patience = 100 // as in bufio
	for range patience {
		n, err := r.source.Read(r.buf[len(r.buf):cap(r.buf)])
		if n > 0 {
			r.buf, r.readErr = r.buf[:len(r.buf)+n], err
			return nil
		}
		if err != nil {
			return err
		}
	}
	return io.ErrNoProgress
}
