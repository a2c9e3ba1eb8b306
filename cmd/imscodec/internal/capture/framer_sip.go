package capture

import (
	"bytes"
	"errors"
	"strings"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/diag"
	"github.com/imscodec/imscodec/sip"
)

// errDrained tells a sip.Reader to wait for the next segment.
var errDrained = errors.New("no more octets yet")

// A sipCutter finds plain SIP in a stream.
type sipCutter struct {
	buf     []byte // what has been neither emitted nor skipped
	aligned bool   // buf is known to start where a message should

	reader *sip.Reader // while buf starts with a SIP message
	fed    int         // how much of buf the reader has
}

func (c *sipCutter) memory() int {
	if c.reader != nil {
		return cap(c.buf) + max(2*c.fed, 4096)
	}
	return cap(c.buf)
}

func (c *sipCutter) write(f *framer, b []byte) {
	c.buf = append(c.buf, b...)
	length := len(c.buf)
	for (c.reader != nil || c.find(f)) && c.cut(f) {
	}
	c.buf = remainder(c.buf, length)
	if len(c.buf) == 0 {
		*c = sipCutter{aligned: c.aligned} // an idle stream holds no memory
	}
}

// find skips to the start of a SIP message, and reports whether there is one.
func (c *sipCutter) find(f *framer) bool {
	if c.aligned {
		c.buf = bytes.TrimLeft(c.buf, "\r\n") // keep-alives
		if bytes.IndexByte(c.buf, '\n') < 0 && len(c.buf) < siptext.MaxStartLine {
			return false
		}
		c.aligned = siptext.Resembles(c.buf)
	}
	if !c.aligned {
		start := siptext.Index(c.buf)
		c.aligned = start >= 0
		if !c.aligned {
			start = len(c.buf) - undecided(c.buf)
		}
		f.judgeStray(c.buf[:start])
		f.isSIP = f.isSIP || c.aligned
		f.skip(c.buf[:start])
		c.buf = c.buf[start:]
		if !c.aligned {
			return false
		}
	}
	c.reader, c.fed, f.isSIP = sip.NewReader(c), 0, true
	return true
}

// undecided returns how much of the end of b more octets could make the start
// of a message: a line, and the start of the next.
func undecided(b []byte) int {
	b = b[max(len(b)-siptext.MaxStartLine, 0):]
	last := bytes.LastIndexByte(b, '\n')
	return len(b) - (bytes.LastIndexByte(b[:max(last, 0)], '\n') + 1)
}

// Read feeds the reader.
func (c *sipCutter) Read(p []byte) (int, error) {
	n := copy(p, c.buf[c.fed:])
	c.fed += n
	if n == 0 {
		return 0, errDrained
	}
	return n, nil
}

// cut emits the message that buf starts with, if it is all there.
func (c *sipCutter) cut(f *framer) bool {
	b, err := c.reader.ReadRaw()
	if errors.Is(err, errDrained) {
		return false
	}
	if err != nil {
		// Its length is unknown. The header alone lets a decoder say why.
		b, c.aligned = c.buf, false
		if siptext.HeadLength(b) >= 0 {
			b = b[:siptext.HeadLength(b)]
		}
	}
	if errors.Is(err, diag.ErrTooLarge) {
		f.tooLarge()
	} else {
		f.emit(protocol.SIP, b)
	}
	c.buf, c.reader, c.fed = c.buf[len(b):], nil, 0
	return true
}

// close emits a message that is unfinished when its sender ends the stream, since
// that is the sender's fault.
func (c *sipCutter) close(f *framer) {
	if c.reader != nil {
		c.flush(f, func(b []byte) { f.emit(protocol.SIP, b) })
	}
}

// stop gives up what it holds.
func (c *sipCutter) stop(f *framer) {
	switch {
	case c.reader != nil:
		c.flush(f, func([]byte) { f.unfinished() })
	case c.aligned && !isKeepAlive(c.buf) && (f.isSIP || showsSIP(c.buf)):
		f.unfinished() // within its start line
	default:
		f.judgeStray(c.buf)
		f.skip(c.buf)
	}
	*c = sipCutter{}
}

// flush hands an unfinished message to a function. If its Content-Length is too
// large, it has swallowed the messages behind it, which flush then emits.
func (c *sipCutter) flush(f *framer, unfinished func([]byte)) {
	for b := c.buf; len(b) > 0; {
		head := siptext.HeadLength(b)
		if head < 0 {
			unfinished(b)
			break
		}
		length, _ := siptext.ContentLength(b[:head])
		if length <= len(b)-head {
			f.emit(protocol.SIP, b[:head+length])
			next := nextMessage(b, head+length)
			f.skip(b[head+length : next])
			b = b[next:]
			continue
		}
		end := len(b)
		if !mayEmbedSIP(b[:head]) {
			end = nextMessage(b, head)
		}
		unfinished(b[:end])
		b = b[end:]
	}
	*c = sipCutter{}
}

// nextMessage returns where the first message from an offset on starts, or len(b).
func nextMessage(b []byte, offset int) int {
	if i := siptext.Index(b[offset:]); i >= 0 {
		return offset + i
	}
	return len(b)
}

// mayEmbedSIP reports whether a header announces a body in which SIP is at home.
func mayEmbedSIP(head []byte) bool {
	media := strings.ToLower(siptext.Header(head, "Content-Type"))
	return strings.HasPrefix(media, "message/sip") || strings.HasPrefix(media, "multipart/")
}
