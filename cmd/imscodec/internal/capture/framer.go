package capture

import (
	"bytes"

	"github.com/imscodec/imscodec/cmd/imscodec/internal/protocol"
	"github.com/imscodec/imscodec/sigcomp"
)

// A cutter cuts a stream that is something other than plain SIP into messages.
type cutter interface {
	// write takes the next octets. If the stream turns out to be of another
	// kind, it reports false and gives back what it has not used.
	write(f *framer, b []byte) (rest []byte, ok bool)
	// stop says that the next octets are missing, and gives back as write does.
	stop(f *framer) (rest []byte)
	// memory returns about how much the buffers take.
	memory() int
}

// remainder returns what is left of a buffer of the given length, without the
// memory of the octets that were cut off before it.
func remainder(rest []byte, length int) []byte {
	if len(rest) == length {
		return rest
	}
	return append([]byte(nil), rest...)
}

// A framer finds the messages in the octets of a TCP stream.
type framer struct {
	d     *dissector
	place Place  // of the latest segment
	fault *Place // the first ESP packet with a wrong ICV since the latest message

	// While there is no cutter, the stream is searched for plain SIP.
	cutter cutter
	plain  sipCutter

	fromStart  bool   // no octet of the stream is missing so far
	started    bool   // some have come since the start or the latest gap
	compressed bool   // it has carried SigComp
	isSIP      bool   // it has carried SIP, plain or in WebSocket
	mixed      bool   // it may be another protocol that only quotes SIP
	name       string // of what else it seems to be
}

func newFramer(d *dissector, place Place, fromStart bool) framer {
	return framer{d: d, place: place, fromStart: fromStart, plain: sipCutter{aligned: fromStart}}
}

func (f *framer) memory() int {
	if f.cutter != nil {
		return f.cutter.memory()
	}
	return f.plain.memory()
}

// write takes the next segment.
func (f *framer) write(b []byte) {
	if f.name == "" {
		f.name = streamName(f.place, b)
	}
	if f.cutter == nil && f.plain.reader == nil {
		f.cutter, b = f.choose(b)
		if f.cutter != nil {
			f.plain.stop(f)
		}
	}
	f.started = true
	if f.cutter != nil {
		rest, ok := f.cutter.write(f, b)
		if ok {
			return
		}
		f.cutter, b = nil, rest
	}
	f.plain.write(f, b)
}

// choose returns the cutter that a segment calls for, or nil, and the octets for it.
func (f *framer) choose(b []byte) (cutter, []byte) {
	// In mid-stream, any segment may be the first to start a record.
	mayStart := !f.started || !f.fromStart
	switch frames, isHandshake := cutWebSocketHandshake(b); {
	case f.place.uses(portDNS):
		return &dnsCutter{aligned: f.fromStart}, b
	case isHandshake:
		return new(webSocketCutter), frames
	case startsWebSocketSIP(b):
		return new(webSocketCutter), b
	case f.isSIP:
		return nil, b
	case bytes.HasPrefix(b, []byte(hepMagic)):
		return new(hepCutter), b
	case mayStart && sigcomp.IsCompressed(b):
		return new(sigcompCutter), b
	}
	return nil, b
}

func (f *framer) emit(t protocol.Type, b []byte) {
	f.d.emit(Message{Place: f.place, Type: t, Data: b, Findings: icvFindings(f.fault, f.place.Frame)})
	f.fault = nil
}

// skip counts octets that belong to no message.
func (f *framer) skip(b []byte) {
	n := len(bytes.Trim(b, "\r\n"))
	if n > 0 && !f.isSIP && !f.compressed && f.name != "" {
		f.d.named(skipUnframed, f.name)
	}
	f.d.skip(skipUnframed, n)
}

// judgeStray notes octets that stand where a SIP message should. Before a stream's
// first message, they are the end of one that the capture began in, or no SIP at all.
func (f *framer) judgeStray(b []byte) {
	switch {
	case isKeepAlive(b):
	case !f.isSIP && !f.compressed:
		f.mixed = !f.place.uses(portSIP) && f.place.SPI == 0
	case !f.mixed:
		f.d.summary.firstStray = earlier(f.d.summary.firstStray, f.place.Frame)
	}
}

// unfinished counts a SIP message whose end the capture lacks.
func (f *framer) unfinished() {
	f.d.skip(skipUnfinished, 1)
	f.d.unread(f.place.Frame)
}

// tooLarge counts a SIP message that is beyond the limit, which is no fault of its sender.
func (f *framer) tooLarge() {
	f.d.skip(skipTooLarge, 1)
	f.d.summary.firstTooLarge = earlier(f.d.summary.firstTooLarge, f.place.Frame)
}

// close ends the stream at its sender's wish.
func (f *framer) close() {
	f.plain.close(f)
	f.interrupt()
}

// interrupt gives up what cannot be finished, because the capture lacks the rest.
func (f *framer) interrupt() {
	if f.cutter != nil {
		f.plain.write(f, f.cutter.stop(f))
	}
	f.plain.stop(f)
	f.d.emitFault(f.fault)
	f.cutter, f.fault, f.fromStart, f.started = nil, nil, false, false
}
