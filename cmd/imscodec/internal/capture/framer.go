package capture

import (
	"bytes"
	"errors"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/cmd/imscodec/internal/siptext"
	"github.com/imscodec/imscodec/sigcomp"
	"github.com/imscodec/imscodec/sip"
)

// errDrained tells a sip.Reader to wait for the next segment.
var errDrained = errors.New("no more octets yet")

// A framer cuts the octets of a TCP stream into messages.
type framer struct {
	d     *dissector
	place Place  // of the latest segment
	buf   []byte // what has been neither emitted nor skipped

	fault *Place // the first ESP packet with a wrong ICV since the latest message

	aligned bool // buf is known to start where a message should
	plain   bool // the stream has carried a message that was not compressed

	reader *sip.Reader // while buf starts with a SIP message
	fed    int         // how much of buf the reader has

	splitter *sigcomp.Splitter // if the stream is compressed
}

// memory returns about how much the buffers take.
func (f *framer) memory() int {
	switch {
	case f.splitter != nil:
		return 2 * f.splitter.Buffered()
	case f.reader != nil:
		return cap(f.buf) + max(2*f.fed, 4096)
	}
	return cap(f.buf)
}

func (f *framer) write(b []byte) {
	if !f.plain && f.reader == nil && f.splitter == nil && !f.place.uses(portDNS) && sigcomp.IsCompressed(b) {
		f.interrupt()
		f.splitter = new(sigcomp.Splitter)
	}
	if f.splitter != nil {
		f.writeSigComp(b)
		return
	}
	f.buf = append(f.buf, b...)
	if f.place.uses(portDNS) {
		f.frameDNS()
	} else {
		for (f.reader != nil || f.findSIP()) && f.frameSIP() {
		}
	}
	if len(f.buf) == 0 {
		f.buf, f.reader, f.fed = nil, nil, 0 // an idle stream holds no memory
	}
}

func (f *framer) emit(t protocol.Type, b []byte) {
	f.plain = true
	f.d.emit(Message{Place: f.place, Type: t, Data: b, Findings: icvFindings(f.fault)})
	f.fault = nil
}

// frameDNS follows RFC 1035 §4.2.2. After a gap, it takes a segment to start a message.
func (f *framer) frameDNS() {
	for len(f.buf) >= 2 && len(f.buf) >= 2+uint16At(f.buf, 0) {
		end := 2 + uint16At(f.buf, 0)
		f.emit(protocol.DNS, f.buf[2:end])
		f.buf = f.buf[end:]
	}
}

// findSIP skips to the start of a SIP message, and reports whether there is one.
func (f *framer) findSIP() bool {
	if f.aligned {
		f.buf = bytes.TrimLeft(f.buf, "\r\n") // keep-alives
		if bytes.IndexByte(f.buf, '\n') < 0 && len(f.buf) < siptext.MaxStartLine {
			return false
		}
		f.aligned = siptext.Resembles(f.buf)
	}
	if !f.aligned {
		start := siptext.Index(f.buf)
		f.aligned = start >= 0
		if !f.aligned {
			start = len(f.buf) - undecided(f.buf)
		}
		f.d.skip(skipUnframed, len(bytes.Trim(f.buf[:start], "\r\n")))
		f.buf = f.buf[start:]
		if !f.aligned {
			f.buf = bytes.Clone(f.buf) // and not the segment around it
			return false
		}
	}
	f.reader, f.fed = sip.NewReader(f), 0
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
func (f *framer) Read(p []byte) (int, error) {
	n := copy(p, f.buf[f.fed:])
	f.fed += n
	if n == 0 {
		return 0, errDrained
	}
	return n, nil
}

// frameSIP emits the message that buf starts with, if it is all there.
func (f *framer) frameSIP() bool {
	b, err := f.reader.ReadRaw()
	if errors.Is(err, errDrained) {
		return false
	}
	if err != nil {
		// Its length is unknown. The header alone lets a decoder say why.
		b, f.aligned = f.buf, false
		if siptext.HeadLength(b) >= 0 {
			b = b[:siptext.HeadLength(b)]
		}
	}
	f.emit(protocol.SIP, b)
	f.buf, f.reader, f.fed = f.buf[len(b):], nil, 0
	return true
}

// close ends the stream at its sender's wish. A message that is unfinished then
// is the sender's fault, so it is emitted.
func (f *framer) close() {
	if f.reader != nil {
		f.emit(protocol.SIP, f.buf)
		f.buf, f.reader = nil, nil
	}
	f.interrupt()
}

// interrupt drops what cannot be finished, because the capture lacks the rest.
func (f *framer) interrupt() {
	if f.reader != nil || f.splitter != nil && f.splitter.Buffered() > 0 || f.place.uses(portDNS) && len(f.buf) > 0 {
		f.d.skip(skipUnfinished, 1)
	} else {
		f.d.skip(skipUnframed, len(bytes.Trim(f.buf, "\r\n")))
	}
	f.d.emitFault(f.fault)
	*f = framer{d: f.d, place: f.place, plain: f.plain}
}
